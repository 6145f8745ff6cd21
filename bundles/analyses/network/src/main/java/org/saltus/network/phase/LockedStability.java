package org.saltus.network.phase;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;

/**
 * The stability of a locked state of the phase model.
 *
 * @param isStable whether every disturbance is known to die away
 * @param rate the decay of the slowest mode; NaN if unknown
 * @param remark why it is unknown
 */
public record LockedStability(boolean isStable, double rate, Optional<String> remark) {
  /** Slopes on two sides that differ by this share of the steepest are a kink. */
  private static final double KINK = 1e-4;

  /** A rate below this share of the fastest is lost in the error of the slopes. */
  private static final double NEUTRAL = 1e-8;

  /** A rate above this many times the fastest comes from a jump of H, and is given as infinite. */
  private static final double FINITE_TIME = 1e3;

  private static final int TRIALS = 4;
  private static final double WORK_FOR_KINKS = 2e7;
  private static final double SETTLED = 1e-9;

  /** That of all nodes having one phase. */
  public static LockedStability ofSynchrony(PhaseModel model) {
    int[] held = new int[model.weights.entries()];
    Arrays.fill(held, model.h.jumpNear(0, Locking.SHARP));
    return of(model, new double[held.length], held, Budget.of(WORK_FOR_KINKS, model.settings));
  }

  /**
   * That of the state with these differences along the edges, each held on this jump or on none.
   * The work is charged to the meter.
   */
  static LockedStability of(PhaseModel model, double[] differences, int[] held, Budget meter) {
    SparseMatrix below = slopes(model, differences, held, -1);
    SparseMatrix above = slopes(model, differences, held, 1);
    boolean kinked =
        IntStream.range(0, held.length)
            .anyMatch(
                edge ->
                    held[edge] < 0
                        && Math.abs(
                                model.h.slope(differences[edge], 1)
                                    - model.h.slope(differences[edge], -1))
                            > KINK * (model.h.steepest() + model.h.size())
                                + model.h.noise() / KINK);
    double neutral =
        NEUTRAL * (model.rate() + model.load() * model.h.size()) + model.load() * model.h.noise();
    Spectrum spectrum = new Spectrum(slopes(model, differences, held, 0), model.settings, meter);
    double rate =
        kinked
            ? onKinks(below, above, spectrum.leaders(), Budget.of(WORK_FOR_KINKS, model.settings))
            : -spectrum.largest(value -> -value.getReal(), neutral);
    meter.spend(kinked ? Budget.of(WORK_FOR_KINKS, model.settings).total() : 0);
    if (Double.isNaN(rate)) {
      // Where every edge pulls its ends together, a graph with one leader must come together.
      boolean pulling =
          spectrum.leaders() == 1
              && IntStream.range(0, below.entries()).allMatch(k -> below.value(k) > 0)
              && IntStream.range(0, above.entries()).allMatch(k -> above.value(k) > 0);
      return new LockedStability(
          pulling,
          rate,
          Optional.of(
              "The slowest rate is not given: "
                  + (kinked
                      ? "the state sits on a kink of H, and disturbances take no one shape there."
                      : "its eigenvalue could not be resolved; --effort 10 tries harder.")
                  + (pulling ? "" : " So the state is not known to be stable.")));
    }
    double shown =
        Math.abs(rate) <= neutral
            ? 0
            : Math.abs(rate) > FINITE_TIME * model.rate() ? rate * Double.POSITIVE_INFINITY : rate;
    return new LockedStability(shown > 0, shown, Optional.empty());
  }

  /**
   * Each edge's weight times the slope of H below or above its difference, or for side 0 their
   * mean.
   */
  static SparseMatrix slopes(PhaseModel model, double[] differences, int[] held, int side) {
    double[] slopes = new double[held.length];
    Arrays.setAll(
        slopes,
        edge ->
            model.weights.value(edge)
                * (held[edge] >= 0
                    ? model.h.height(held[edge]) / (2 * Locking.SHARP)
                    : side != 0
                        ? model.h.slope(differences[edge], side)
                        : (model.h.slope(differences[edge], -1)
                                + model.h.slope(differences[edge], 1))
                            / 2));
    return model.weights.with(slopes, IntStream.range(0, slopes.length).toArray());
  }

  /**
   * On a kink a disturbance obeys a piecewise linear equation. This is the slowest decay of
   * several, each followed until it keeps its shape.
   */
  private static double onKinks(
      SparseMatrix below, SparseMatrix above, int leaders, Budget budget) {
    int n = below.rows();
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    double step =
        0.4
            / IntStream.range(0, n)
                .mapToDouble(i -> Math.max(below.absoluteDot(i, ones), above.absoluteDot(i, ones)))
                .max()
                .orElseThrow();
    double slowest = leaders > 1 ? 0 : Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] shape =
          Vectors.times(
              trial % 2 == 0 ? 1 : -1, new SplittableRandom(trial / 2).doubles(n).toArray());
      double rate = Double.NaN;
      Budget share = budget.share(1.0 / TRIALS);
      while (!share.isExhausted() && Double.isNaN(rate)) {
        share.spend(below.entries() + 10.0 * n);
        shape = Vectors.unit(PhaseModel.centred(shape));
        double[] change =
            PhaseModel.centred(
                Vectors.plus(oneSided(below, shape, -1), 1, oneSided(above, shape, 1)));
        double growth = Vectors.dot(shape, change);
        rate =
            step * Vectors.largest(Vectors.plus(change, -growth, shape)) < SETTLED ? -growth : rate;
        Vectors.add(shape, step, change);
      }
      slowest = Math.min(slowest, rate);
    }
    return slowest;
  }

  private static double[] oneSided(SparseMatrix slopes, double[] shape, int side) {
    double[] sums = new double[shape.length];
    for (int i = 0; i < sums.length; i++) {
      for (int edge = slopes.start(i); edge < slopes.start(i + 1); edge++) {
        sums[i] +=
            slopes.value(edge) * side * Math.max(0, side * (shape[slopes.column(edge)] - shape[i]));
      }
    }
    return sums;
  }
}
