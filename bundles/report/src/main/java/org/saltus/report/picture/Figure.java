package org.saltus.report.picture;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Plots in a grid, under a title.
 *
 * @param title the title
 * @param plots the plots, row by row
 */
public record Figure(String title, List<Plot> plots) {
  int columns() {
    return plots.size() == 1 ? 1 : plots.size() <= 6 ? 2 : plots.size() <= 12 ? 3 : 4;
  }

  int rows() {
    return (plots.size() + columns() - 1) / columns();
  }

  /** The first series of each name, which make the legend. */
  List<Series> legend() {
    Set<String> seen = new HashSet<>(Set.of(""));
    return plots.stream()
        .flatMap(plot -> plot.series().stream())
        .filter(series -> series.x().length > 0 && seen.add(series.name()))
        .toList();
  }

  /** Writes it as SVG. */
  public void writeSvg(Writer out) throws IOException {
    FigurePainter painter = new FigurePainter(this);
    SvgCanvas canvas = new SvgCanvas(painter.width(), painter.height(), title);
    painter.paint(canvas);
    out.write(canvas.finished());
  }

  /** Writes it as PNG, at about 300 dots per inch for a page's width. */
  public void writePng(OutputStream out) throws IOException {
    FigurePainter painter = new FigurePainter(this);
    RasterCanvas.write(painter.width(), painter.height(), painter::paint, out);
  }
}
