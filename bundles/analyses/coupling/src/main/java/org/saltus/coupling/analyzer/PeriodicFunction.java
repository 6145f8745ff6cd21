package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.InteractionFunction;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;

/** A function of phase, with kinks and jumps, as panels that find them. Immutable. */
final class PeriodicFunction implements InteractionFunction.Profile {
  /** Values at a break are taken this far to its side. */
  static final double ASIDE = 1e-11;

  private static final int LEAST_PANELS = 16;

  /** More known kinks than this are left to be found by halving. */
  private static final int MOST_BREAKS = 600;

  /** Halving to locate a jump stops at this width. */
  private static final double NARROWEST = 1e-10;

  private static final int MOST_PANELS = 20_000;
  private static final int SAMPLES_PER_PANEL = 12;

  /**
   * The fit is looser than the function's own error by this factor, so that it does not chase
   * noise.
   */
  private static final double LOOSER = 10;

  private static final double FINEST_FIT = 1e-11;

  /** A change across a break is a jump if it is above this share of the function's size. */
  private static final double LEAST_JUMP = 1e-5;

  private final List<Panel> panels = new ArrayList<>();
  private final double[] starts;
  private final double noise;
  private final double magnitude;

  /** A phase with the value there. */
  record Sample(double phase, double value) {}

  /** Tabulates a mean, which may have a kink or jump at each of these phases. */
  PeriodicFunction(AveragedGain averaging, DoubleStream kinks, Progress progress) {
    magnitude = averaging.magnitude();

    double allowed =
        Math.max(
            Double.MIN_NORMAL,
            Math.max(FINEST_FIT, LOOSER * averaging.accuracy()) * averaging.magnitude());
    noise = LOOSER * allowed;
    double[] known = distinct(kinks.map(Phases::wrapped));
    double[] breaks =
        distinct(
            DoubleStream.concat(
                IntStream.rangeClosed(0, LEAST_PANELS).mapToDouble(k -> (double) k / LEAST_PANELS),
                known.length <= MOST_BREAKS ? Arrays.stream(known) : DoubleStream.empty()));
    breaks[breaks.length - 1] = 1;

    for (int k = 1; k < breaks.length; k++) {
      double from = breaks[k - 1];
      double to = breaks[k];
      progress.report("averaging the drive", from);
      Panel.fit(
          phase ->
              new double[] {
                averaging.at(Math.max(from + ASIDE / 8, Math.min(to - ASIDE / 8, phase)))
              },
          from,
          to,
          new double[] {allowed},
          NARROWEST,
          this::add);
    }
    starts = panels.stream().mapToDouble(Panel::from).toArray();
  }

  private void add(Panel panel) {
    panels.add(panel);
    if (panels.size() > MOST_PANELS) {
      throw new SaltusException(
          Reason.NOT_CONVERGED,
          "The average of the drive is too rough to resolve. Try a smoother drive, or a larger"
              + " --tolerance.");
    }
  }

  private static double[] distinct(DoubleStream phases) {
    double[] sorted = phases.sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(k -> k == 0 || sorted[k] - sorted[k - 1] > NARROWEST)
        .mapToDouble(k -> sorted[k])
        .toArray();
  }

  @Override
  public double noise() {
    return noise;
  }

  @Override
  public double[] jumps() {
    double reach = 3 * NARROWEST;
    double[] steep =
        breaks()
            .filter(
                phase -> Math.abs(at(phase + reach) - at(phase - reach)) > LEAST_JUMP * magnitude)
            .toArray();
    return IntStream.range(0, steep.length)
        .filter(
            k ->
                k == 0
                    || (steep[k] - steep[k - 1] > 2 * reach && steep[0] + 1 - steep[k] > 2 * reach))
        .mapToDouble(k -> steep[k])
        .toArray();
  }

  @Override
  public double at(double phase) {
    double wrapped = Phases.wrapped(phase);
    return panels.get(Vectors.interval(starts, wrapped)).at(wrapped, 0);
  }

  /** The phases at which panels begin. */
  DoubleStream breaks() {
    return Arrays.stream(starts);
  }

  /** The integral over a period of this function times a wave of this many cycles. */
  double against(DoubleUnaryOperator wave, int cycles) {
    double sum = 0;
    for (Panel panel : panels) {
      Quadrature quadrature =
          new Quadrature(
              phase -> panel.at(phase, 0) * wave.applyAsDouble(2 * Math.PI * cycles * phase));
      int parts = 1 + (int) (2 * cycles * (panel.to() - panel.from()));
      double width = (panel.to() - panel.from()) / parts;
      for (int k = 0; k < parts; k++) {
        sum += quadrature.once(panel.from() + k * width, panel.from() + (k + 1) * width);
      }
    }
    return sum;
  }

  /**
   * Samples, in order, of a function that is one panel between these breaks: monotone from each to
   * the next.
   */
  static List<Sample> outline(DoubleUnaryOperator function, DoubleStream breaks) {
    double[] edges =
        distinct(DoubleStream.concat(breaks.map(Phases::wrapped), DoubleStream.of(0, 1)));
    List<Sample> samples = new ArrayList<>();
    for (int k = 1; k < edges.length; k++) {
      double from = edges[k - 1] + ASIDE;
      double to = edges[k] - ASIDE;
      DoubleStream.concat(
              IntStream.rangeClosed(0, SAMPLES_PER_PANEL)
                  .mapToDouble(j -> from + (to - from) * j / SAMPLES_PER_PANEL),
              Arrays.stream(
                  Panel.interpolating(
                          phase -> new double[] {function.applyAsDouble(phase)}, from, to)
                      .turns()))
          .sorted()
          .forEach(phase -> samples.add(new Sample(phase, function.applyAsDouble(phase))));
    }
    return samples;
  }
}
