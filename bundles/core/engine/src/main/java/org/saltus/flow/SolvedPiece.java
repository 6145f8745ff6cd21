package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;
import org.saltus.integration.Step;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/**
 * A smooth stretch of trajectory in one regime, with its own clock, so that a fast jump late in a
 * long period is still resolved in time. Immutable; the arrays that it returns are not to be
 * changed.
 */
public final class SolvedPiece implements Curve {
  /** A step that is this share of its piece may hide an extreme between its ends. */
  private static final double LONG_STEP = 0.3;

  private final Regime regime;
  private final Integrator integrator;
  private final ErrorControl control;
  private final List<Step> steps;
  private final double[] times;
  private final List<double[]> knots;
  private final List<SurfaceCrossing> crossings;

  SolvedPiece(
      Regime regime,
      Integrator integrator,
      ErrorControl control,
      List<Step> steps,
      double[] times,
      List<double[]> knots,
      List<SurfaceCrossing> crossings) {
    this.regime = regime;
    this.integrator = integrator;
    this.control = control;
    this.steps = steps;
    this.times = times;
    this.knots = knots;
    this.crossings = crossings;
  }

  /** The regime. */
  public Regime regime() {
    return regime;
  }

  /** The integrator that computed it. */
  public Integrator integrator() {
    return integrator;
  }

  /** What its errors were measured against. */
  public ErrorControl control() {
    return control;
  }

  /** The crossings that end it; none if it simply stops. */
  public List<SurfaceCrossing> crossings() {
    return crossings;
  }

  /** The number of steps, which may be 0. */
  public int stepCount() {
    return steps.size();
  }

  /** A step, which may reach beyond the piece. */
  public Step step(int k) {
    return steps.get(k);
  }

  /** The time at which step k begins within the piece or, after the last step, the piece ends. */
  public double time(int k) {
    return times[k];
  }

  /** The variables at that time. */
  public double[] knot(int k) {
    return knots.get(k);
  }

  /** The time at which it begins, on its own clock. */
  public double from() {
    return times[0];
  }

  /** The time at which it ends. */
  public double to() {
    return times[times.length - 1];
  }

  /** How long it lasts. */
  public double duration() {
    return to() - from();
  }

  /** How long some pieces last together. */
  public static double duration(List<SolvedPiece> pieces) {
    double sum = 0;
    for (SolvedPiece piece : pieces) {
      sum += piece.duration();
    }
    return sum;
  }

  /** Where the trajectory is once the piece and its crossings are over. */
  public Position end() {
    return crossings.isEmpty()
        ? new Position(knot(steps.size()), regime)
        : crossings.get(crossings.size() - 1).after();
  }

  @Override
  public void at(double time, double[] out) {
    at(time, 0, out);
  }

  /** Writes the variables at a time, given a guess at its step, and returns the next guess. */
  int at(double time, int guess, double[] out) {
    if (time >= to() || time <= from()) {
      System.arraycopy(knot(time <= from() ? 0 : steps.size()), 0, out, 0, out.length);
      return guess;
    }
    // An integrator's stages go to and fro among neighbouring steps.
    int k = time < times[guess] ? guess - 1 : time < times[guess + 1] ? guess : guess + 1;
    k = times[k] <= time && time < times[k + 1] ? k : Vectors.interval(times, time);
    steps.get(k).at(time, out);
    return k;
  }

  /** The variables at this time. */
  public double[] at(double time) {
    double[] x = new double[knot(0).length];
    at(time, x);
    return x;
  }

  /**
   * Whether step k is so much of the piece that the piece may go far from the ends of its steps.
   */
  public boolean isLong(int k) {
    return times[k + 1] - times[k] > LONG_STEP * duration();
  }

  /** Whether another piece comes from the same run of the integrator, as the parts of a cut do. */
  @SuppressWarnings("ReferenceEquality") // Each run has a control of its own.
  public boolean sharesRunWith(SolvedPiece other) {
    return control == other.control;
  }

  /** How many of its steps begin between two times. */
  int knotsBetween(double early, double late) {
    return Vectors.interval(times, late) - Vectors.interval(times, early);
  }

  /** The same piece, ended by other crossings. */
  public SolvedPiece endedBy(List<SurfaceCrossing> others) {
    return new SolvedPiece(regime, integrator, control, steps, times, knots, others);
  }

  /** The same piece, moved as a whole. Its crossings are left where they were. */
  public SolvedPiece translated(double[] shift) {
    return Vectors.largest(shift) == 0
        ? this
        : new SolvedPiece(
            regime,
            integrator,
            new ErrorControl(
                Vectors.plus(control.centre(), 1, shift), control.floor(), control.small()),
            Lists.map(steps, step -> new ErrorControl.Shifted(step, shift)),
            times,
            Lists.map(knots, knot -> Vectors.plus(knot, 1, shift)),
            crossings);
  }

  /** The same piece, in a model that has the same values along it. */
  public SolvedPiece in(Model like) {
    if (like.equals(regime.model())) {
      return this;
    }
    List<SurfaceCrossing> replayed =
        crossings.stream()
            .map(
                crossing -> {
                  Regime before = crossing.before().regime();
                  return crossing.replayed(
                      new Position(crossing.before().x(), before.with(like, before.constants())));
                })
            .toList();
    return new SolvedPiece(
        regime.with(like, regime.constants()), integrator, control, steps, times, knots, replayed);
  }

  /**
   * The same piece with only the steps {@code exact}, and elsewhere chords between the knots {@code
   * corners}.
   */
  public SolvedPiece outlined(BitSet exact, BitSet corners) {
    int[] kept =
        IntStream.rangeClosed(0, steps.size())
            .filter(
                k ->
                    k == 0
                        || k == steps.size()
                        || corners.get(k)
                        || exact.get(k)
                        || exact.get(k - 1))
            .toArray();
    List<Step> fewer = new ArrayList<>(kept.length - 1);
    for (int j = 1; j < kept.length; j++) {
      int k = kept[j - 1];
      fewer.add(
          exact.get(k)
              ? steps.get(k)
              : new Chord(times[k], times[kept[j]], knot(k), knot(kept[j])));
    }
    return new SolvedPiece(
        regime,
        integrator,
        control,
        fewer,
        Arrays.stream(kept).mapToDouble(k -> times[k]).toArray(),
        Arrays.stream(kept).mapToObj(this::knot).toList(),
        crossings);
  }

  private record Chord(double start, double end, double[] first, double[] last) implements Step {
    @Override
    public void at(double time, double[] out) {
      double share = end > start ? (time - start) / (end - start) : 0;
      for (int i = 0; i < first.length; i++) {
        out[i] = first[i] + share * (last[i] - first[i]);
      }
    }
  }

  /** The parts before and after a time inside the piece. */
  public List<SolvedPiece> cutAt(double time) {
    int k = Math.min(Vectors.interval(times, time), steps.size() - 1);
    double[] early = Arrays.copyOf(times, k + 2);
    double[] late = Arrays.copyOfRange(times, k, times.length);
    early[k + 1] = time;
    late[0] = time;
    List<double[]> earlyKnots = new ArrayList<>(knots.subList(0, k + 2));
    List<double[]> lateKnots = new ArrayList<>(knots.subList(k, knots.size()));
    earlyKnots.set(k + 1, at(time));
    lateKnots.set(0, earlyKnots.get(k + 1));
    return List.of(
        new SolvedPiece(
            regime, integrator, control, steps.subList(0, k + 1), early, earlyKnots, List.of()),
        new SolvedPiece(
            regime,
            integrator,
            control,
            steps.subList(k, steps.size()),
            late,
            lateKnots,
            crossings));
  }
}
