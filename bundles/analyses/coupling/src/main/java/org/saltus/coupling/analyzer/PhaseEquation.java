package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.LockedState;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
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

  /** The error of the time to cross an interval, as a share of it, where the speed is greatest. */
  private static final double COURSE_TOLERANCE = 1e-13;

  /** A phase difference this near to a locked state has arrived. */
  private static final double ARRIVED = 1e-9;

  /** Each slip adds the error of H to the course. */
  private static final double MOST_SLIPS = 1e5;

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

  /**
   * The solution at these times. It is monotone and never passes the next locked state, so it is
   * the inverse of the time ∫ dψ / v, which needs no steps.
   */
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
        moved -> direction * velocity.applyAsDouble(start + direction * moved);
    double[] marks = marks(start, direction, room, speed);
    double fastest = Arrays.stream(marks).map(speed).max().orElseThrow();
    int last = marks.length - 1;
    double[] arrivals = new double[marks.length];
    for (int k = 0; k < last; k++) {
      arrivals[k + 1] = arrivals[k] + timeBetween(marks[k], marks[k + 1], speed, fastest);
    }
    boolean slips = marks[last] == 1;
    if (slips && times[times.length - 1] > MOST_SLIPS * arrivals[last]) {
      throw new SaltusException(
          Reason.LIMIT,
          "The pair slips too many times by t = "
              + Numbers.brief(MOST_SLIPS * arrivals[last])
              + " to be followed. Ask for a shorter --time.");
    }
    double end = room - marks[last] <= 2 * ARRIVED ? room : marks[last];
    double[] course = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      double time = slips ? times[i] % arrivals[last] : times[i];
      int k = Vectors.interval(arrivals, time);
      double moved =
          k == last
              ? end
              : Roots.between(
                  to -> arrivals[k] + timeBetween(marks[k], to, speed, fastest) - time,
                  marks[k],
                  arrivals[k] - time,
                  marks[k + 1],
                  arrivals[k + 1] - time);
      course[i] = Phases.wrapped(start + direction * moved);
    }
    return course;
  }

  /**
   * Rising distances from the start, between which the speed is positive, smooth and monotone. They
   * reach one cycle or, by halving what is left of the room, the next locked state.
   */
  private double[] marks(double start, double direction, double room, DoubleUnaryOperator speed) {
    double end = Math.min(1, room - ARRIVED);
    DoubleStream samples =
        outline.stream()
            .mapToDouble(sample -> Phases.wrapped(direction * (sample.phase() - start)));
    DoubleStream approach =
        DoubleStream.iterate(ARRIVED, left -> left < 1, left -> 2 * left)
            .map(left -> Math.min(1, room - left));
    return DoubleStream.concat(
            DoubleStream.of(0),
            DoubleStream.concat(samples, approach)
                .filter(moved -> moved > 0 && moved <= end)
                .sorted()
                .distinct()
                .takeWhile(moved -> speed.applyAsDouble(moved) > 0))
        .toArray();
  }

  /** Where the speed is low, its rounding is a larger share of it, and so is the error allowed. */
  private static double timeBetween(
      double from, double to, DoubleUnaryOperator speed, double fastest) {
    double slowest = Math.min(speed.applyAsDouble(from), speed.applyAsDouble(to));
    return new Quadrature(moved -> 1 / speed.applyAsDouble(moved))
        .adaptive(from, to, COURSE_TOLERANCE * fastest / slowest);
  }
}
