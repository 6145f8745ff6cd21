package org.saltus.report.picture;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.saltus.document.Figure;
import org.saltus.document.Series;

/** A figure laid out in a grid, with its legend. */
public record Sheet(Figure figure) {
  int columns() {
    return figure.plots().size() == 1
        ? 1
        : figure.plots().size() <= 6 ? 2 : figure.plots().size() <= 12 ? 3 : 4;
  }

  int rows() {
    return (figure.plots().size() + columns() - 1) / columns();
  }

  /** The first series of each name, which make the legend. */
  List<Series> legend() {
    Set<String> seen = new HashSet<>(Set.of(""));
    return figure.plots().stream()
        .flatMap(plot -> plot.series().stream())
        .filter(
            series ->
                series.x().length > 0
                    && series.style() != Series.Style.LABELS
                    && seen.add(series.name()))
        .toList();
  }

  /** Writes it as SVG. */
  public void writeSvg(Writer out) throws IOException {
    FigurePainter painter = new FigurePainter(figure);
    SvgCanvas canvas = new SvgCanvas(painter.width(), painter.height(), figure.title());
    painter.paint(canvas);
    out.write(canvas.finished());
  }

  /** Writes it as PNG, at about 300 dots per inch for a page's width. */
  public void writePng(OutputStream out) throws IOException {
    FigurePainter painter = new FigurePainter(figure);
    RasterCanvas.write(painter.width(), painter.height(), painter::paint, out);
  }

  static boolean has(Series series, int k) {
    return Double.isFinite(series.x()[k]) && Double.isFinite(series.y()[k]);
  }

  static boolean isLine(Series series) {
    return series.style() == Series.Style.LINE
        || series.style() == Series.Style.THIN
        || series.style() == Series.Style.DASHED;
  }
}
