package org.saltus.weak;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.numeric.Phases;
import org.saltus.support.numeric.Vectors;

/** A function of phase, with kinks and jumps, as panels that find them. Immutable. */
final class PeriodicFunction {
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

  private final List<Panel> panels = new ArrayList<>();
  private final double[] starts;
  private final double noise;

  /** A phase with the value there. */
  record Sample(double phase, double value) {}

  /** Tabulates a mean, which may have a kink or jump at each of these phases. */
  PeriodicFunction(Averaging averaging, DoubleStream kinks) {
    double magnitude =
        IntStream.range(0, LEAST_PANELS)
            .mapToDouble(k -> averaging.at((k + 0.382) / LEAST_PANELS).magnitude())
            .max()
            .orElseThrow();
    double allowed =
        Math.max(
            Double.MIN_NORMAL,
            Math.max(FINEST_FIT, LOOSER * averaging.receptivity().accuracy()) * magnitude);
    noise = LOOSER * allowed;
    double[] known = distinct(kinks.map(Phases::wrapped));
    double[] breaks =
        distinct(
            DoubleStream.concat(
                IntStream.rangeClosed(0, LEAST_PANELS).mapToDouble(k -> (double) k / LEAST_PANELS),
                known.length <= MOST_BREAKS ? Arrays.stream(known) : DoubleStream.empty()));
    breaks[breaks.length - 1] = 1;
    Progress progress = averaging.receptivity().cycle().oscillator().settings().progress();
    for (int k = 1; k < breaks.length; k++) {
      double from = breaks[k - 1];
      double to = breaks[k];
      progress.report("averaging the drive", from);
      Panel.fit(
          phase ->
              new double[] {
                averaging.at(Math.max(from + ASIDE / 8, Math.min(to - ASIDE / 8, phase))).value()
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

  /** A bound on the error of a value. */
  double noise() {
    return noise;
  }

  double at(double phase) {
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

  /** The maximum of sign × function between two phases, by golden section, which minds no kink. */
  private static Sample turn(DoubleUnaryOperator function, double sign, double from, double to) {
    double low = from;
    double high = to;
    while (high - low > ASIDE) {
      double inset = (high - low) * (3 - Math.sqrt(5)) / 2;
      if (sign * function.applyAsDouble(low + inset)
          < sign * function.applyAsDouble(high - inset)) {
        low += inset;
      } else {
        high -= inset;
      }
    }
    return new Sample(Phases.wrapped(low), function.applyAsDouble(low));
  }

  /**
   * Samples, in order, of a function smooth between these breaks: monotone from each to the next.
   */
  static List<Sample> outline(DoubleUnaryOperator function, DoubleStream breaks, double noise) {
    double[] edges =
        distinct(DoubleStream.concat(breaks.map(Phases::wrapped), DoubleStream.of(0, 1)));
    List<Sample> samples = new ArrayList<>();
    for (int k = 1; k < edges.length; k++) {
      double from = edges[k - 1] + ASIDE;
      double width = edges[k] - ASIDE - from;
      for (int j = 0; j <= SAMPLES_PER_PANEL; j++) {
        double phase = from + width * j / SAMPLES_PER_PANEL;
        samples.add(new Sample(phase, function.applyAsDouble(phase)));
      }
    }
    // The two samples at a break are too near each other to show a turn between their neighbours.
    List<Sample> spaced =
        IntStream.range(0, samples.size())
            .filter(k -> k % (SAMPLES_PER_PANEL + 1) != SAMPLES_PER_PANEL)
            .mapToObj(samples::get)
            .toList();
    for (int k = 0; k < spaced.size(); k++) {
      Sample before = spaced.get(Math.floorMod(k - 1, spaced.size()));
      Sample after = spaced.get((k + 1) % spaced.size());
      double rise = spaced.get(k).value() - before.value();
      double fall = spaced.get(k).value() - after.value();
      if (rise * fall >= 0 && Math.abs(rise + fall) > noise) {
        samples.add(
            turn(
                function,
                Math.signum(rise + fall),
                before.phase() - (k == 0 ? 1 : 0),
                after.phase() + (k == spaced.size() - 1 ? 1 : 0)));
      }
    }
    samples.sort(Comparator.comparingDouble(Sample::phase));
    return samples;
  }
}
