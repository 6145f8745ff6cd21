package org.saltus.report.picture;

import java.util.ArrayList;
import java.util.List;
import org.saltus.document.Figure;
import org.saltus.document.Palette;
import org.saltus.document.Series;

/** Lays out a figure: the title, one legend for all its plots, and the plots in a grid. */
final class FigurePainter {
  private static final double TITLE = 34;
  private static final double LEGEND_LINE = 18;
  private static final double SAMPLE = 22;
  private static final double MARGIN = 14;

  private final Figure figure;
  private final double plotWidth;
  private final double plotHeight;
  private final List<List<Series>> legend = new ArrayList<>();

  FigurePainter(Figure figure) {
    this.figure = figure;
    plotWidth =
        new Sheet(figure).columns() == 1 ? 600 : new Sheet(figure).columns() == 2 ? 440 : 320;
    plotHeight =
        new Sheet(figure).columns() == 1
            ? 440
            : new Sheet(figure).rows() == 1
                ? 340
                : new Sheet(figure).columns() == 2 && figure.plots().size() != 3 ? 280 : 210;
    double room = 0;
    for (Series series : new Sheet(figure).legend()) {
      if (widthOf(series) > room) {
        legend.add(new ArrayList<>());
        room = width() - 2 * MARGIN;
      }
      legend.get(legend.size() - 1).add(series);
      room -= widthOf(series);
    }
  }

  private static double widthOf(Series entry) {
    return SAMPLE + 18 + 0.9 * Canvas.widthOf(entry.name(), PlotPainter.TEXT);
  }

  double width() {
    return plotWidth * new Sheet(figure).columns();
  }

  double height() {
    return TITLE + LEGEND_LINE * legend.size() + plotHeight * new Sheet(figure).rows();
  }

  void paint(Canvas canvas) {
    canvas.rectangle(0, 0, width(), height(), Palette.WHITE);
    canvas.text(
        figure.title(),
        width() / 2,
        TITLE / 2,
        Math.max(8, Math.min(14, (width() - 2 * MARGIN) / Canvas.widthOf(figure.title(), 1))),
        Canvas.Anchor.MIDDLE);
    double y = TITLE + LEGEND_LINE / 3;
    for (List<Series> line : legend) {
      double x = (width() - line.stream().mapToDouble(FigurePainter::widthOf).sum()) / 2;
      for (Series series : line) {
        sample(canvas, series, x, y);
        canvas.text(series.name(), x + SAMPLE + 5, y, PlotPainter.TEXT, Canvas.Anchor.START);
        x += widthOf(series);
      }
      y += LEGEND_LINE;
    }
    // Two columns leave no hole: of three plots the first is tall, and of five the last is wide.
    int count = figure.plots().size();
    for (int k = 0; k < count; k++) {
      int cell = count == 3 && k == 2 ? 3 : k;
      new PlotPainter(
              figure.plots().get(k),
              canvas,
              plotWidth * (cell % new Sheet(figure).columns()),
              TITLE
                  + LEGEND_LINE * legend.size()
                  + plotHeight * Math.floorDiv(cell, new Sheet(figure).columns()),
              plotWidth * (count == 5 && k == 4 ? 2 : 1),
              plotHeight * (count == 3 && k == 0 ? 2 : 1))
          .paint();
    }
  }

  private static void sample(Canvas canvas, Series series, double x, double y) {
    switch (series.style()) {
      case LINE, THIN, DASHED ->
          PlotPainter.stroke(canvas, series, new double[] {x, x + SAMPLE}, new double[] {y, y});
      case RULES ->
          PlotPainter.stroke(
              canvas,
              series,
              new double[] {x + SAMPLE - 6, x + SAMPLE - 6},
              new double[] {y - 6, y + 6});
      case DOTS, FILLED, OPEN -> PlotPainter.marker(canvas, series, x + SAMPLE - 6, y);
      case LABELS, HANDLES, FRAMES -> { // They have no entry.
      }
      case AREA, BARS, CELLS -> canvas.rectangle(x + 6, y - 5, x + SAMPLE, y + 5, series.colour());
    }
  }
}
