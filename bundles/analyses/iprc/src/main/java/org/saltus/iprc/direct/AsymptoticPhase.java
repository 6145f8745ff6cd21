package org.saltus.iprc.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/** Reads the phase of a trajectory each time that it passes the cycle's anchor. Immutable. */
public final class AsymptoticPhase {
  /** A state this near to the cycle, as a share of its size, can be matched to a point of it. */
  private static final double NEAR = 0.05;

  /** A state that moves less than this in a wait, and less than in the last, has come to rest. */
  private static final double AT_REST = 1e-6;

  /** A state's error, in units of the cycle's, and the change in phase that this may not cause. */
  private static final double UNCERTAINTY = 10;

  private static final double UNDETERMINED = 1e-2;

  private static final int LEAST_LAPS = 400;
  private static final int MOST_LAPS = 200_000;

  /** A variable that hardly oscillates is measured against this share of its size. */
  private static final double LEAST_UNIT = 0.01;

  private static final int LANDMARKS_PER_STEP = 4;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final double[] responseAtAnchor;

  /** From this near, the iPRC gives the rest of the phase, with an error of the square. */
  private final double linear;

  private final double period;
  private final double anchorPhase;
  private final double[] unit;
  private final List<Landmark> landmarks = new ArrayList<>();

  private record Landmark(double phase, double[] x, double[] discrete) {}

  /**
   * A reading at the anchor.
   *
   * @param lead how far the state is ahead of the anchor, in cycles
   * @param offset the state less the point of the cycle that it is abreast of
   * @param distance the size of that offset, as a share of the cycle's
   */
  record Reading(double lead, double[] offset, double distance) {}

  /** Reads phases, simulating with this oscillator, and takes their last digits from the iPRC. */
  public static AsymptoticPhase using(PhaseResponse response, Oscillator oscillator) {
    return new AsymptoticPhase(
        response.cycle(), oscillator, response.at(response.cycle().anchor(), 0));
  }

  /** Reads phases by simulation alone. */
  static AsymptoticPhase unaided(LimitCycle cycle, Oscillator oscillator) {
    return new AsymptoticPhase(cycle, oscillator, new double[cycle.scale().length]);
  }

  private AsymptoticPhase(LimitCycle cycle, Oscillator oscillator, double[] responseAtAnchor) {
    this.cycle = cycle;
    this.responseAtAnchor = responseAtAnchor;
    linear = Math.sqrt(oscillator.settings().tolerance()) / 3;
    this.oscillator = oscillator;
    period = cycle.period();
    anchorPhase = cycle.pieces().get(cycle.anchor()).start() / period;
    for (Piece piece : cycle.pieces()) {
      double[] knots = piece.knots();
      int parts = piece.affineField().isPresent() ? 8 * LANDMARKS_PER_STEP : LANDMARKS_PER_STEP;
      for (int k = 0; k < (knots.length - 1) * parts; k++) {
        double time =
            knots[k / parts]
                + (knots[k / parts + 1] - knots[k / parts]) * (k % parts + 0.5) / parts;
        landmarks.add(
            new Landmark((piece.start() + time) / period, piece.state(time), piece.discrete()));
      }
    }
    double[] scale = cycle.scale();
    unit = new double[scale.length];
    Arrays.setAll(
        unit,
        i -> {
          var values =
              landmarks.stream().mapToDouble(landmark -> landmark.x()[i]).summaryStatistics();
          return Math.max(values.getMax() - values.getMin(), LEAST_UNIT * scale[i]);
        });
  }

  /** For each variable, its range on the cycle. */
  double[] unit() {
    return unit;
  }

  /** The time that the cycle takes from this phase to its anchor. */
  double timeToAnchor(double phase) {
    return Phases.wrapped(anchorPhase - phase) * period;
  }

  /** The asymptotic phase of a state, or NaN if it does not come to the cycle. */
  double orNaN(State start) {
    return orNaN(start, linear);
  }

  private double orNaN(State start, double near) {
    try {
      return of(start, near);
    } catch (SaltusException e) {
      if (e.reason() != Reason.OUTSIDE_BASIN) {
        throw e;
      }
      return Double.NaN;
    }
  }

  /**
   * The asymptotic phase of a state whose variables are sums of terms of these sizes. It is refused
   * if their errors could change it, as they do at a phaseless point.
   */
  public double of(State start, double[] sizes) {
    double phase = of(start, linear);
    double error =
        UNCERTAINTY * Math.max(cycle.accuracy().period(), oscillator.settings().tolerance());
    double[] nudge = new double[sizes.length];
    Arrays.setAll(nudge, i -> error * sizes[i] * Math.cos(1 + 2.0 * i * i));
    // Beside the cycle the phase has a gradient, or jumps only as a reset fires.
    for (int side = -1; side <= 1 && nearest(start, NEAR / 10).isEmpty(); side += 2) {
      State beside = oscillator.kick(start, Vectors.times(side, nudge));
      // A rough reading takes far fewer laps, and mostly settles it.
      if (DoubleStream.of(NEAR / 10, linear)
          .allMatch(near -> Phases.apart(orNaN(beside, near), phase) > UNDETERMINED)) {
        throw new SaltusException(
            Reason.OUTSIDE_BASIN,
            "The point "
                + Numbers.brief(start.variables())
                + " has no phase: it is within its error of a point that never comes to the cycle,"
                + " or of a jump in the phase. Move it a little.");
      }
    }
    return phase;
  }

  /** The asymptotic phase of a state, read once it has come so near to the cycle. */
  private double of(State start, double near) {
    double lastMove = 0;
    double slowest =
        cycle.leadingMultipliers().size() < 2 ? 0 : cycle.leadingMultipliers().get(1).modulus();
    double laps =
        Math.min(MOST_LAPS, LEAST_LAPS + 40 / (1 - slowest)) * oscillator.settings().effort();
    State state = start;
    double elapsed = 0;
    double wait = 0;
    try {
      for (int lap = 0; lap < laps; lap++) {
        State next = oscillator.advance(state, wait);
        double move = Vectors.distance(next.variables(), state.variables(), unit);
        if (wait > 0 && move < AT_REST && move <= lastMove && nearest(next, 4 * NEAR).isEmpty()) {
          break;
        }
        lastMove = move;
        state = next;
        elapsed += wait / period;
        Reading reading = read(state).orElse(null);
        if (reading != null && reading.distance() < near && Math.abs(reading.lead()) < near) {
          return Phases.wrapped(
              anchorPhase
                  + reading.lead()
                  + Vectors.dot(responseAtAnchor, reading.offset())
                  - elapsed);
        }
        wait =
            reading != null
                ? (1 - reading.lead()) * period
                : nearest(state, 4 * NEAR)
                    .map(landmark -> timeToAnchor(landmark.phase()))
                    .filter(time -> time > period / 1000)
                    .orElse(period * 0.618);
      }
    } catch (SaltusException e) {
      if (e.reason() == Reason.CANCELLED) {
        throw e;
      }
      throw outside(start, String.valueOf(e.getMessage()));
    }
    throw outside(
        start,
        "After "
            + Math.round(elapsed)
            + " periods it is at "
            + Numbers.brief(state.variables())
            + ". Try a point nearer to the cycle.");
  }

  private static SaltusException outside(State start, String why) {
    return new SaltusException(
        Reason.OUTSIDE_BASIN,
        "The point " + Numbers.brief(start.variables()) + " does not come to the cycle. " + why);
  }

  /** The nearest point of the cycle that has the same discrete state, if it is so near. */
  private Optional<Landmark> nearest(State state, double within) {
    double[] x = state.variables();
    double[] discrete = state.discrete();
    Landmark best = null;
    double least = within;
    for (Landmark landmark : landmarks) {
      double distance = Vectors.distance(x, landmark.x(), unit);
      if (distance < least && same(discrete, landmark.discrete())) {
        least = distance;
        best = landmark;
      }
    }
    return Optional.ofNullable(best);
  }

  private static boolean same(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .allMatch(k -> Math.abs(a[k] - b[k]) <= AT_REST * Math.abs(b[k]));
  }

  /** Where a state is, if it is near the anchor: abreast of which point of the two pieces there. */
  Optional<Reading> read(State state) {
    Piece after = cycle.pieces().get(cycle.anchor());
    Piece before = cycle.pieces().get(Math.floorMod(cycle.anchor() - 1, cycle.pieces().size()));
    double[] x = state.variables();
    double[] along = Vectors.quotient(Vectors.quotient(after.field(0), unit), unit);
    double time = 0;
    for (int k = 0;
        k < 8
            && time < after.duration()
            && -time < before.duration()
            && same(state.discrete(), after.discrete());
        k++) {
      Piece piece = time < 0 ? before : after;
      double local = time < 0 ? before.duration() + time : time;
      double[] offset = Vectors.minus(x, piece.state(local));
      double step = Vectors.dot(along, offset) / Vectors.dot(along, piece.field(local));
      if (Math.abs(step) < 1e-9 * period) {
        double[] across = Vectors.plus(offset, -step, piece.field(local));
        double distance = Vectors.size(across, unit);
        return distance < NEAR
            ? Optional.of(new Reading((time + step) / period, across, distance))
            : Optional.empty();
      }
      time += step;
    }
    return Optional.empty();
  }
}
