package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.LockedState;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Roots;
import org.saltus.support.Numbers;

/** The equation ψ' = v(ψ) for the phase difference: its locked states and its solutions. */
final class PhaseEquation {
  /** A run of zeros wider than this is a neutral band, and not a flat root. */
  private static final double BAND = 0.005;

  /** The step of the one-sided differences at a locked state. */
  private static final double STEP = 1e-5;

  /** That step is at most this share of the way to the next state. */
  private static final double STEP_OF_GAP = 1e-3;

  /**
   * The error of H is smooth over this much phase, down to this share of it, and this near to a
   * break.
   */
  private static final double SMOOTH_ERROR = 1e-2;

  private static final double LEAST_NOISE = 1e-2;
  private static final double NEAREST = 1e-7;

  private static final double COURSE_TOLERANCE = 1e-10;

  /**
   * The most that the phase difference moves in one step of the course, and the least that is
   * refined.
   */
  private static final double LONGEST_MOVE = 0.02;

  private static final double SHORTEST_MOVE = 1e-9;
  private static final int MOST_STEPS = 3_000_000;

  private final DoubleUnaryOperator velocity;
  private final List<PeriodicFunction.Sample> outline;
  private final double noise;
  private final boolean odd;

  private record Root(double phase, double width, boolean fromBelow, boolean fromAbove) {}

  private record Locked(
      double phase,
      double width,
      boolean attractsFromBelow,
      boolean attractsFromAbove,
      double rateBelow,
      double rateAbove,
      double basinFrom,
      double basinTo)
      implements LockedState {}

  /**
   * The velocity is monotone between the samples of its outline; if odd, it vanishes at 0 and 1/2.
   */
  PhaseEquation(
      DoubleUnaryOperator velocity,
      List<PeriodicFunction.Sample> outline,
      double noise,
      boolean odd) {
    this.velocity = velocity;
    this.outline = outline;
    this.noise = noise;
    this.odd = odd;
  }

  List<LockedState> lockedStates() {
    List<Root> roots = roots();
    List<LockedState> states = new ArrayList<>();
    for (int k = 0; k < roots.size(); k++) {
      Root root = roots.get(k);
      Root lower = roots.get(Math.floorMod(k - 1, roots.size()));
      double top = root.phase() + root.width();
      double below = lower.phase() + lower.width() - (k == 0 ? 1 : 0);
      double above = roots.get((k + 1) % roots.size()).phase() + (k == roots.size() - 1 ? 1 : 0);

      states.add(
          new Locked(
              root.phase(),
              root.width(),
              root.fromBelow(),
              root.fromAbove(),
              rate(root.phase(), below, root.fromBelow()),
              rate(top, above, root.fromAbove()),
              root.fromBelow() ? below : root.phase(),
              root.fromAbove() ? above : top));
    }
    return states;
  }

  /**
   * A root lies between two samples that are clear of zero if they differ in sign or have zeros
   * between.
   */
  private List<Root> roots() {
    int count = outline.size();
    int[] clear =
        IntStream.range(0, count)
            .filter(k -> Math.abs(outline.get(k).value()) > noiseAt(outline.get(k).phase()))
            .toArray();
    List<Root> roots = new ArrayList<>();
    for (int c = 0; c < clear.length; c++) {
      int low = clear[c];
      int high = c + 1 < clear.length ? clear[c + 1] : clear[0] + count;
      boolean rising = value(low) > 0;
      boolean falling = value(high) < 0;
      if (rising == falling || high > low + 1) {
        boolean band = high > low + 1 && phase(high - 1) - phase(low + 1) > BAND;
        double at = band ? edge(low, low + 1) : isolated(low, high);
        roots.add(
            new Root(
                Phases.wrapped(Phases.apart(at, 0) < Phases.AT_CROSSING ? 0 : at),
                band ? edge(high - 1, high) - at : 0,
                rising,
                falling));
      }
    }
    roots.sort(Comparator.comparingDouble(Root::phase));
    return roots;
  }

  /** An odd function's error is odd too, so it shrinks towards 0 and 1/2, where roots crowd. */
  private double noiseAt(double phase) {
    double distance = Phases.apart(2 * phase, 0) / 2;
    return odd && distance > NEAREST
        ? noise * Math.max(LEAST_NOISE, Math.min(1, distance / SMOOTH_ERROR))
        : noise;
  }

  private double isolated(int low, int high) {
    double symmetric = Math.ceil(2 * phase(low)) / 2;
    if (odd && symmetric <= phase(high)) {
      return symmetric;
    }
    if (value(low) * value(high) < 0) {
      return Roots.between(velocity, phase(low), value(low), phase(high), value(high));
    }
    return phase(
        IntStream.range(low + 1, high)
            .boxed()
            .min(Comparator.comparingDouble(k -> value(k) * value(low)))
            .orElseThrow());
  }

  private double edge(int low, int high) {
    return Roots.between(
        phase -> Math.abs(velocity.applyAsDouble(phase)) - noise,
        phase(low),
        Math.abs(value(low)) - noise,
        phase(high),
        Math.abs(value(high)) - noise);
  }

  private double phase(int k) {
    return outline.get(k % outline.size()).phase() + Math.floorDiv(k, outline.size());
  }

  private double value(int k) {
    return outline.get(k % outline.size()).value();
  }

  /**
   * Minus the slope on the side towards the next state, from a parabola; infinite if the velocity
   * does not fall to zero there. Its sign must agree with the way that side moves.
   */
  private double rate(double phase, double next, boolean attracts) {
    double step =
        Math.copySign(
            Math.max(PeriodicFunction.ASIDE, Math.min(STEP, STEP_OF_GAP * Math.abs(next - phase))),
            next - phase);
    double[] v =
        IntStream.rangeClosed(1, 3)
            .mapToDouble(k -> velocity.applyAsDouble(phase + k * step))
            .toArray();
    double limit = 3 * v[0] - 3 * v[1] + v[2];
    double rate =
        Math.abs(limit) > Math.max(10 * noise, Math.abs(v[0]) * 0.9)
            ? -step * limit * Double.POSITIVE_INFINITY
            : -(-2.5 * v[0] + 4 * v[1] - 1.5 * v[2]) / step;
    if ((rate > 0) == attracts || rate == 0) {
      return rate;
    }
    // At a flat root the slope is lost in the errors of the values, or of the parabola.
    if (Math.abs(rate) <= noise / SMOOTH_ERROR + Math.abs(4 * (v[2] - 2 * v[1] + v[0]) / step)) {
      return 0;
    }
    throw new SaltusException(
        Reason.NOT_CONVERGED,
        "Near the phase difference "
            + Numbers.brief(phase)
            + " there are locked states too close together to tell apart. Try a smaller"
            + " --tolerance.");
  }

  /** The solution at these times. It is monotone, and never passes the next locked state. */
  double[] solve(double from, double[] times) {
    double start = Phases.wrapped(from);
    List<Root> roots = roots();
    double first = velocity.applyAsDouble(start);
    boolean still =
        Math.abs(first) <= noise
            || roots.stream()
                .anyMatch(root -> Phases.apart(root.phase(), start) < PeriodicFunction.ASIDE);
    double direction = Math.signum(first);
    double room =
        still
            ? 0
            : roots.stream()
                .mapToDouble(
                    root ->
                        Phases.wrapped(
                            direction > 0
                                ? root.phase() - start
                                : start - root.phase() - root.width()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    DoubleUnaryOperator speed =
        moved ->
            Math.max(
                0,
                direction
                    * velocity.applyAsDouble(
                        start + direction * Math.min(moved, room - PeriodicFunction.ASIDE)));
    double[] course = new double[times.length];
    double moved = 0;
    double time = 0;
    double size = Double.POSITIVE_INFINITY;
    int steps = 0;
    for (int k = 0; k < times.length; k++) {
      while (time < times[k] && room - moved > SHORTEST_MOVE) {
        if (steps++ > MOST_STEPS) {
          throw new SaltusException(
              Reason.LIMIT,
              "The pair slips too many times by t = "
                  + Numbers.brief(time)
                  + " to be followed. Ask for a shorter --time.");
        }
        double step =
            Math.min(Math.min(size, times[k] - time), LONGEST_MOVE / speed.applyAsDouble(moved));
        double halves = rungeKutta(speed, rungeKutta(speed, moved, step / 2), step / 2);
        double error = Math.abs(halves - rungeKutta(speed, moved, step));
        size = step * Math.max(0.2, Math.min(4, 0.8 * Math.pow(COURSE_TOLERANCE / error, 0.2)));
        if (error <= COURSE_TOLERANCE || halves - moved < SHORTEST_MOVE) {
          moved = Math.min(halves, room);
          time = step == times[k] - time ? times[k] : time + step;
        }
      }
      course[k] = Phases.wrapped(start + direction * (room - moved > SHORTEST_MOVE ? moved : room));
    }
    return course;
  }

  private static double rungeKutta(DoubleUnaryOperator slope, double y, double step) {
    double k1 = slope.applyAsDouble(y);
    double k2 = slope.applyAsDouble(y + step / 2 * k1);
    double k3 = slope.applyAsDouble(y + step / 2 * k2);
    return y + step / 6 * (k1 + 2 * k2 + 2 * k3 + slope.applyAsDouble(y + step * k3));
  }
}
