package org.saltus.document;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * One pair of axes with what is drawn on them.
 *
 * @param title what stands above it; may be empty
 * @param x the horizontal axis
 * @param y the vertical axis
 * @param series what is drawn, from the bottom up
 * @param colours the scale of any graded colours
 */
public record Plot(String title, Axis x, Axis y, List<Series> series, Optional<Axis> colours) {
  /** Fits the axes to the series. */
  public Plot {
    List<Series> drawn = series;
    x =
        x.fitted(
            drawn.stream()
                .flatMapToDouble(
                    each ->
                        DoubleStream.concat(
                            Arrays.stream(each.x()),
                            each.style() == Series.Style.BARS
                                ? DoubleStream.of(0)
                                : DoubleStream.empty())));
    y =
        y.fitted(
            drawn.stream()
                .filter(each -> each.style() != Series.Style.RULES)
                .flatMapToDouble(each -> Arrays.stream(each.y())));
  }

  /** A plot with no scale of colours. */
  public Plot(String title, Axis x, Axis y, List<Series> series) {
    this(title, x, y, series, Optional.empty());
  }
}
