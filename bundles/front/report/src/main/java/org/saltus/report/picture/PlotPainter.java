package org.saltus.report.picture;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.support.Numbers;

/** Paints one plot: its frame, ticks, labels and series. */
final class PlotPainter {
  static final double TEXT = 11.5;

  private static final double TICK = 4;
  private static final double COLOUR_BAR = 84;

  /** A point this many plots away is as good as infinitely far, and keeps the numbers small. */
  private static final double FAR = 50;

  private final Plot plot;
  private final Canvas canvas;
  private final double edge;
  private final double left;
  private final double right;
  private final double top;
  private final double bottom;
  private final double[] yTicks;

  PlotPainter(Plot plot, Canvas canvas, double x, double y, double width, double height) {
    this.plot = plot;
    this.canvas = canvas;
    top = y + (plot.title().isEmpty() ? 10 : 24);
    bottom = y + height - 44;
    yTicks = new Ruler(plot.y()).ticks((int) ((bottom - top) / 45) + 1);
    edge = x;
    left =
        x
            + Math.min(
                width / 2,
                Math.max(
                    68,
                    32
                        + Arrays.stream(yTicks)
                            .map(tick -> Canvas.widthOf(new Ruler(plot.y()).tickLabel(tick), TEXT))
                            .max()
                            .orElse(0)));
    right = x + width - (plot.colours().isPresent() ? COLOUR_BAR : 20);
  }

  private double across(double x) {
    return left + (right - left) * Math.max(-FAR, Math.min(FAR, new Ruler(plot.x()).share(x)));
  }

  private double down(double y) {
    return bottom - (bottom - top) * Math.max(-FAR, Math.min(FAR, new Ruler(plot.y()).share(y)));
  }

  void paint() {
    if (plot.y().categories().isEmpty()
        && plot.y().low() < 0
        && plot.y().high() > 0
        && plot.x().label().startsWith("phase")) {
      canvas.segment(left, down(0), right, down(0), Palette.FAINT, 0.8);
    }
    canvas.clipped(left, top, right - left, bottom - top, () -> plot.series().forEach(this::body));
    canvas.line(
        new double[] {left, right, right, left, left, right},
        new double[] {top, top, bottom, bottom, top, top},
        Palette.INK,
        0.8,
        false);
    plot.series().forEach(this::markers);
    labels();
    for (double tick :
        new Ruler(plot.x())
            .ticks(
                Math.max(
                    2,
                    (int)
                        ((right - left)
                            / Math.max(
                                60,
                                1.6
                                    * Canvas.widthOf(
                                        Numbers.rounded(
                                            plot.x().high(),
                                            2
                                                + (int)
                                                    Math.log10(
                                                        Math.abs(plot.x().high())
                                                                / (plot.x().high() - plot.x().low())
                                                            + 1)),
                                        TEXT)))))) {
      canvas.segment(across(tick), bottom, across(tick), bottom + TICK, Palette.INK, 0.8);
      canvas.text(
          new Ruler(plot.x()).tickLabel(tick),
          across(tick),
          bottom + 13,
          TEXT,
          Canvas.Anchor.MIDDLE);
    }
    for (double tick : yTicks) {
      canvas.segment(left - TICK, down(tick), left, down(tick), Palette.INK, 0.8);
      canvas.text(
          new Ruler(plot.y()).tickLabel(tick),
          left - TICK - 3,
          down(tick),
          TEXT,
          Canvas.Anchor.END);
    }
    canvas.text(plot.title(), (left + right) / 2, top - 11, TEXT, Canvas.Anchor.MIDDLE);
    canvas.text(plot.x().label(), (left + right) / 2, bottom + 30, TEXT + 1, Canvas.Anchor.MIDDLE);
    canvas.text(plot.y().label(), edge + 15, (top + bottom) / 2, TEXT + 1, Canvas.Anchor.UPRIGHT);
    plot.colours().ifPresent(this::colourBar);
  }

  private void body(Series series) {
    double[] x = Arrays.stream(series.x()).map(this::across).toArray();
    double[] y = Arrays.stream(series.y()).map(this::down).toArray();
    switch (series.style()) {
      case LINE, THIN, DASHED -> stroke(canvas, series, x, y);
      case RULES ->
          Arrays.stream(x)
              .forEach(
                  at -> stroke(canvas, series, new double[] {at, at}, new double[] {top, bottom}));
      case AREA -> canvas.polygon(x, y, series.colour());
      case BARS ->
          IntStream.range(0, x.length)
              .forEach(
                  k ->
                      canvas.rectangle(
                          across(0),
                          down(series.y()[k] + 0.35),
                          x[k],
                          down(series.y()[k] - 0.35),
                          series.colour()));
      case CELLS -> cells(series, x, y);
      case DOTS,
          FILLED,
          OPEN,
          LABELS,
          HANDLES,
          FRAMES -> { // Markers and labels go over the frame, unclipped, and the rest need a page.
      }
    }
  }

  /** Cells overlap a little, so that no seams show between them. */
  private void cells(Series series, double[] x, double[] y) {
    double halfWidth = (right - left) / Arrays.stream(x).distinct().count() / 2 + 0.4;
    double halfHeight = (bottom - top) / Arrays.stream(y).distinct().count() / 2 + 0.4;
    for (int k = 0; k < x.length; k++) {
      canvas.rectangle(
          x[k] - halfWidth,
          y[k] - halfHeight,
          x[k] + halfWidth,
          y[k] + halfHeight,
          Double.isNaN(series.z()[k])
              ? series.colour()
              : Palette.graded(new Ruler(plot.colours().orElseThrow()).share(series.z()[k])));
    }
  }

  private void markers(Series series) {
    boolean marked =
        series.style() == Series.Style.DOTS
            || series.style() == Series.Style.FILLED
            || series.style() == Series.Style.OPEN;
    for (int k = 0; marked && k < series.x().length; k++) {
      double x = across(series.x()[k]);
      double y = down(series.y()[k]);
      if (x > left - 1 && x < right + 1 && y > top - 1 && y < bottom + 1) {
        marker(canvas, series, x, y);
      }
    }
  }

  private void labels() {
    Labels labels = new Labels(left, top, right, bottom, TEXT);
    for (Series series : plot.series()) {
      if (series.style() != Series.Style.HANDLES && series.style() != Series.Style.FRAMES) {
        labels.avoid(
            Arrays.stream(series.x()).map(this::across).toArray(),
            Arrays.stream(series.y()).map(this::down).toArray(),
            Set.of(Series.Style.LINE, Series.Style.THIN, Series.Style.DASHED)
                .contains(series.style()));
      }
    }
    for (Series series : plot.series()) {
      for (int k = 0; series.style() == Series.Style.LABELS && k < series.x().length; k++) {
        double x = across(series.x()[k]);
        double y = down(series.y()[k]);
        labels
            .place(x, y, Canvas.widthOf(series.name(), TEXT))
            .ifPresent(
                place -> {
                  canvas.text(
                      series.name(), place.left(), place.middle(), TEXT, Canvas.Anchor.START);
                  place
                      .leader()
                      .ifPresent(
                          ends ->
                              canvas.segment(
                                  ends[0], ends[1], ends[2], ends[3], Palette.GREY, 0.6));
                });
      }
    }
  }

  static void stroke(Canvas canvas, Series series, double[] x, double[] y) {
    canvas.line(
        x,
        y,
        series.colour(),
        series.style() == Series.Style.THIN || series.style() == Series.Style.RULES ? 0.9 : 1.8,
        series.style() == Series.Style.DASHED);
  }

  static void marker(Canvas canvas, Series series, double x, double y) {
    canvas.disc(
        x,
        y,
        series.style() == Series.Style.DOTS ? 1.4 : 3,
        series.style() == Series.Style.OPEN ? Palette.WHITE : series.colour(),
        series.colour());
  }

  private void colourBar(Axis scale) {
    int bands = 64;
    for (int k = 0; k < bands; k++) {
      canvas.rectangle(
          right + 10,
          bottom - (bottom - top) * (k + 1) / bands,
          right + 20,
          Math.min(bottom, bottom - (bottom - top) * k / bands + 0.5),
          Palette.graded((k + 0.5) / bands));
    }
    for (double tick : new Ruler(scale).ticks(5)) {
      canvas.text(
          new Ruler(scale).tickLabel(tick),
          right + 24,
          bottom - (bottom - top) * new Ruler(scale).share(tick),
          TEXT,
          Canvas.Anchor.START);
    }
    canvas.text(
        scale.label(),
        right + COLOUR_BAR - 12,
        (top + bottom) / 2,
        TEXT + 1,
        Canvas.Anchor.UPRIGHT);
  }
}
