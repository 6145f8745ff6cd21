package org.saltus.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;

/** How far the iPRC and the phases of one solution for a cycle are from those of another. */
final class SolutionDifference {
  /**
   * Within a step shorter than this share of the period, the two are compared at one state, not one
   * phase.
   */
  private static final double NARROW = 1e-3;

  /** The slope of z is measured over at least this share of the period. */
  private static final double BROAD = 1e-2;

  /** A probe keeps this many times the difference in phase away from a crossing. */
  private static final double CLEARANCE = 4;

  private static final double LEAST_CLEARANCE = 1e-13;

  /** The steps of Newton's method that find the second solution's point beside the cycle's. */
  private static final int MATCHING_STEPS = 4;

  private final PhaseAlignedOrbit orbit;
  private final PhaseAlignedOrbit second;
  private final double[] scale;
  private final double[] crossings;
  private final double clearance;

  /** For each variable, the largest modulus of z, of its difference, and of its broad slope. */
  private final double[] largest;

  private final double[] difference;
  private final double[] slope;
  private double phaseDifference;
  private double stateDifference;

  /** How far ahead the second solution was at the last narrow step. */
  private double lead;

  SolutionDifference(PhaseAlignedOrbit orbit, PhaseAlignedOrbit second) {
    this.orbit = orbit;
    this.second = second;
    scale = orbit.orbit.oscillator().scale().size();
    largest = new double[scale.length];
    difference = new double[scale.length];
    slope = new double[scale.length];
    crossings = phases(orbit);
    double[] others = phases(second);
    // Events at one instant may be one crossing in one solution, and several in the other.
    phaseDifference =
        DoubleStream.concat(
                Arrays.stream(crossings).map(crossing -> distance(others, crossing)),
                Arrays.stream(others).map(other -> distance(crossings, other)))
            .filter(apart -> others.length == crossings.length || apart < NARROW)
            .max()
            .orElse(0);
    clearance =
        CLEARANCE * Math.max(phaseDifference, Math.abs(second.period / orbit.period - 1))
            + LEAST_CLEARANCE;
    for (int index = 0; index < orbit.solved.size(); index++) {
      compareAlong(index);
    }
    if (distance(crossings, 0) > clearance) {
      enlarge(difference, Vectors.minus(secondAt(0), orbit.adjoint.at(0, 0)));
    }
  }

  /**
   * The largest difference in z, as a share of its largest modulus, or in the state: where a clock
   * drives the cycle, z tells nothing.
   */
  double difference() {
    return Math.max(share(difference), stateDifference);
  }

  /** The largest change of z per cycle, on the same terms, but for jumps and narrow peaks. */
  double slope() {
    return share(slope);
  }

  /** The largest difference in the phase of a crossing or of a narrow step. */
  double phaseDifference() {
    return phaseDifference;
  }

  private double share(double[] values) {
    return Math.max(
        Vectors.largest(values) / Vectors.largest(largest),
        Vectors.largest(Vectors.product(values, scale))
            / Vectors.largest(Vectors.product(largest, scale)));
  }

  private static double[] phases(PhaseAlignedOrbit orbit) {
    return orbit.pieces.crossings().stream()
        .mapToDouble(crossing -> crossing.time() / orbit.period)
        .toArray();
  }

  /** The distance from a phase to the nearest of these, which rise. */
  private static double distance(double[] phases, double phase) {
    int below = Vectors.interval(phases, phase);
    return phases.length == 0
        ? 1
        : IntStream.of(below - 1, below, below + 1)
            .mapToDouble(k -> Phases.apart(phases[Math.floorMod(k, phases.length)], phase))
            .min()
            .orElseThrow();
  }

  /** Probes the middle of each step, and each end as nearly as a crossing there allows. */
  private void compareAlong(int index) {
    Piece piece = orbit.pieces.pieces().get(index);
    double[] knots = piece.knots();
    double inset = Math.min(2 * clearance * orbit.period, piece.duration() / 2);
    double[] before = null;
    double earlier = 0;
    for (int k = 0; k <= knots.length && knots.length > 1; k++) {
      double time =
          k == 0
              ? inset
              : k == knots.length ? piece.duration() - inset : (knots[k - 1] + knots[k]) / 2;
      int step = Math.max(1, Math.min(k, knots.length - 1));
      double[] z = orbit.adjoint.at(index, time);
      enlarge(largest, z);
      if (before != null) {
        enlarge(
            slope,
            Vectors.times(
                1 / Math.max(BROAD, (time - earlier) / orbit.period), Vectors.minus(z, before)));
      }
      before = z;
      earlier = time;
      double phase = (piece.start() + time) / orbit.period;
      if (distance(crossings, phase) > clearance) {
        double[] apart = Vectors.minus(secondAt(phase), z);
        boolean narrow = knots[step] - knots[step - 1] < NARROW * orbit.period;
        enlarge(difference, narrow ? matched(piece.state(time), z, phase, apart) : apart);
        if (!narrow && k > 0 && k < knots.length) {
          stateDifference =
              Math.max(
                  stateDifference,
                  Vectors.distance(
                      second.pieces.stateAt(place(phase)).variables(), piece.state(time), scale));
        }
      }
    }
  }

  /**
   * The difference from the second solution's z where it has this state, if that is the smaller by
   * far.
   */
  private double[] matched(double[] x, double[] z, double phase, double[] apart) {
    double ahead = lead;
    LimitCycle.Place place = place(phase - ahead);
    for (int k = 0; k < MATCHING_STEPS && Math.abs(ahead) < NARROW; k++) {
      Piece piece = second.pieces.pieces().get(place.piece());
      double[] field = Vectors.quotient(piece.field(place.time()), scale);
      double early =
          Vectors.dot(field, Vectors.quotient(Vectors.minus(piece.state(place.time()), x), scale))
              / Vectors.dot(field, field);
      ahead += early / second.period;
      place = moved(place, -early);
    }
    if (!(Math.abs(ahead) < NARROW)) {
      return apart;
    }
    lead = ahead;
    double[] matched = Vectors.minus(second.adjoint.at(place.piece(), place.time()), z);
    if (!(2 * Vectors.absoluteDot(matched, scale) < Vectors.absoluteDot(apart, scale))) {
      return apart;
    }
    phaseDifference = Math.max(phaseDifference, Math.abs(ahead));
    return matched;
  }

  private LimitCycle.Place place(double phase) {
    return second.pieces.locate(Phases.wrapped(phase) * second.period);
  }

  /**
   * Goes by each piece's own clock, since a fast jump can be shorter than the rounding of a phase.
   */
  private LimitCycle.Place moved(LimitCycle.Place from, double change) {
    List<Piece> pieces = second.pieces.pieces();
    int index = from.piece();
    double time = from.time() + Math.max(-second.period, Math.min(second.period, change));
    while (time > pieces.get(index).duration()) {
      time -= pieces.get(index).duration();
      index = (index + 1) % pieces.size();
    }
    while (time < 0) {
      index = Math.floorMod(index - 1, pieces.size());
      time += pieces.get(index).duration();
    }
    return new LimitCycle.Place(index, time);
  }

  private double[] secondAt(double phase) {
    LimitCycle.Place place = place(phase);
    return second.adjoint.at(place.piece(), place.time());
  }

  private static void enlarge(double[] bounds, double[] values) {
    for (int i = 0; i < bounds.length; i++) {
      bounds[i] = Math.max(bounds[i], Math.abs(values[i]));
    }
  }
}
