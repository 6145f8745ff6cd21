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
import org.saltus.support.Attempt;
import org.saltus.support.Budget;
import org.saltus.support.Numbers;

/** Reads the phase of a trajectory each time that it passes the cycle's anchor. Immutable. */
public final class AsymptoticPhase {
  /** A state this near to the cycle, as a share of its size, can be matched to a point of it. */
  private static final double NEAR = 0.05;

  /** A state that moves less than this in a wait, and less than in the last, has come to rest. */
  private static final double AT_REST = 1e-6;

  /** A given state may err by this many times the cycle's own error. */
  private static final double UNCERTAINTY = 10;

  /** A state has no phase if its error can shift that by this many cycles. */
  private static final double UNDETERMINED = 1e-2;

  /** A state is followed for these laps, and as many more as the slowest mode takes to die away. */
  private static final int LEAST_LAPS = 400;

  private static final double E_FOLDS = 40;
  private static final int MOST_LAPS = 200_000;

  /** Waits of this share of the period come to every phase in turn. */
  private static final double GOLDEN = 0.618;

  /** A phase may err by this many times the square of the distance at which it is read. */
  private static final double NEGLIGIBLE = 100;

  /** The iPRC is sampled at this many phases, to see which variables only follow the others. */
  private static final int RESPONSES = 32;

  /** A variable that hardly oscillates is measured against this share of its size. */
  private static final double LEAST_RANGE = 0.01;

  private static final int SAMPLES_PER_STEP = 4;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final double[] responseAtAnchor;

  /** From this near, the iPRC gives the rest of the phase, with an error of the square. */
  private final double linear;

  private final double period;
  private final double anchorPhase;
  private final double[] ranges;

  /**
   * For each variable, a displacement that hardly shifts the phase. A follower of tiny range can
   * stray far beyond that range, and is then measured against how far it has been, up to this.
   */
  private final double[] harmless;

  /** The variables that are never zero on the cycle. */
  private final int[] keepingSign;

  /** The share of the slowest mode that one lap removes. */
  private final double slowestDecay;

  private final List<Sample> samples;

  private record Sample(double phase, double[] x, double[] discrete) {}

  /**
   * A reading at the anchor.
   *
   * @param lead how far the state is ahead of the anchor, in cycles
   * @param offset the state less the point of the cycle that is nearest to it
   */
  private record Reading(double lead, double[] offset) {}

  /** Reads phases, simulating with this oscillator, and takes their last digits from the iPRC. */
  public static AsymptoticPhase using(PhaseResponse response, Oscillator oscillator) {
    return new AsymptoticPhase(response, oscillator);
  }

  private AsymptoticPhase(PhaseResponse response, Oscillator oscillator) {
    cycle = response.cycle();
    responseAtAnchor = response.at(cycle.anchor(), 0);
    linear = Math.sqrt(oscillator.settings().tolerance()) / 3;
    this.oscillator = oscillator;
    period = cycle.period();
    anchorPhase = cycle.pieces().get(cycle.anchor()).start() / period;
    samples = samples(cycle);
    ranges = ranges(cycle);
    harmless = new double[ranges.length];
    Arrays.fill(harmless, Double.POSITIVE_INFINITY);
    for (int k = 0; k < RESPONSES; k++) {
      double[] z = response.at((double) k / RESPONSES);
      Arrays.setAll(harmless, i -> Math.min(harmless[i], UNDETERMINED / Math.abs(z[i])));
    }
    double[] x = cycle.pieces().get(cycle.anchor()).state(0);
    keepingSign =
        IntStream.range(0, x.length)
            .filter(i -> samples.stream().allMatch(sample -> Math.signum(x[i]) * sample.x()[i] > 0))
            .toArray();
    slowestDecay =
        cycle.leadingMultipliers().size() < 2 ? 1 : 1 - cycle.leadingMultipliers().get(1).modulus();
  }

  private static List<Sample> samples(LimitCycle cycle) {
    List<Sample> samples = new ArrayList<>();
    for (Piece piece : cycle.pieces()) {
      double[] knots = piece.knots();
      int parts = piece.affineField().isPresent() ? 8 * SAMPLES_PER_STEP : SAMPLES_PER_STEP;
      for (int k = 0; k < (knots.length - 1) * parts; k++) {
        double time =
            knots[k / parts]
                + (knots[k / parts + 1] - knots[k / parts]) * (k % parts + 0.5) / parts;
        samples.add(
            new Sample(
                (piece.start() + time) / cycle.period(), piece.state(time), piece.discrete()));
      }
    }
    return samples;
  }

  /** For each variable, its range on the cycle. */
  static double[] ranges(LimitCycle cycle) {
    List<Sample> samples = samples(cycle);
    double[] scale = cycle.scale();
    return IntStream.range(0, scale.length)
        .mapToDouble(
            i -> {
              var values =
                  samples.stream().mapToDouble(sample -> sample.x()[i]).summaryStatistics();
              return Math.max(values.getMax() - values.getMin(), LEAST_RANGE * scale[i]);
            })
        .toArray();
  }

  /** The time that the cycle takes from this phase to its anchor. */
  private double timeToAnchor(double phase) {
    return Phases.wrapped(anchorPhase - phase) * period;
  }

  /** The asymptotic phase of a state, or NaN if it does not come to the cycle. */
  double orNaN(State start) {
    return orNaN(start, linear);
  }

  private double orNaN(State start, double near) {
    return Attempt.recovering(() -> of(start, near), refusal -> Double.NaN);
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
    for (int side = -1; side <= 1 && nearest(start, ranges, NEAR / 10).isEmpty(); side += 2) {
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
    Budget laps =
        Budget.of(Math.min(MOST_LAPS, LEAST_LAPS + E_FOLDS / slowestDecay), oscillator.settings());
    double[] units = ranges.clone();
    State state = start;
    double lastMove = 0;
    double lastPhase = Double.NaN;
    double elapsed = 0;
    for (double wait = 0; !laps.isExhausted(); laps.spend(1)) {
      State next = advance(start, state, wait);
      double[] x = next.variables();
      Arrays.setAll(units, i -> Math.max(units[i], Math.min(Math.abs(x[i]), harmless[i])));
      double move = Vectors.distance(x, state.variables(), ranges);
      if (wait > 0
          && move < AT_REST
          && move <= lastMove
          && nearest(next, units, 4 * NEAR).isEmpty()) {
        break;
      }
      lastMove = move;
      state = next;
      elapsed += wait / period;
      Reading reading = read(state, units).orElse(null);
      if (reading == null) {
        wait =
            nearest(state, units, 4 * NEAR)
                .map(sample -> timeToAnchor(sample.phase()))
                .filter(time -> time > period / 1000)
                .orElse(period * GOLDEN);
        continue;
      }
      double phase =
          anchorPhase + reading.lead() + Vectors.dot(responseAtAnchor, reading.offset()) - elapsed;
      // Followers may never come as near as their tiny ranges ask, but then the phase stands still.
      boolean settled =
          Vectors.size(reading.offset(), ranges) < near
              || (Vectors.size(reading.offset(), units) < Math.sqrt(near)
                  && Phases.apart(phase, lastPhase) < NEGLIGIBLE * near * near * slowestDecay);
      if (settled
          && Math.abs(reading.lead()) < near
          && errorInDips(reading) < NEGLIGIBLE * near * near) {
        return Phases.wrapped(phase);
      }
      lastPhase = phase;
      wait = (1 - reading.lead()) * period;
    }
    throw outside(
        start,
        "After "
            + Math.round(elapsed)
            + " periods it is at "
            + Numbers.brief(state.variables())
            + ". Try a point nearer to the cycle.");
  }

  private State advance(State start, State state, double time) {
    return Attempt.recovering(
        () -> oscillator.advance(state, time),
        refusal -> {
          throw outside(start, String.valueOf(refusal.getMessage()));
        });
  }

  /**
   * The error of z times the offset, if the phase goes with the logarithm of each variable that
   * keeps its sign. A population in a deep dip may be far off the cycle, yet near by its range.
   */
  private double errorInDips(Reading reading) {
    double[] x = cycle.pieces().get(cycle.anchor()).state(0);
    double[] offset = reading.offset();
    return Arrays.stream(keepingSign)
        .mapToDouble(
            i ->
                Math.abs(responseAtAnchor[i] * offset[i]) * Math.min(1, Math.abs(offset[i] / x[i])))
        .sum();
  }

  private static SaltusException outside(State start, String why) {
    return new SaltusException(
        Reason.OUTSIDE_BASIN,
        "The point " + Numbers.brief(start.variables()) + " does not come to the cycle. " + why);
  }

  /** The nearest point of the cycle that has the same discrete state, if it is so near. */
  private Optional<Sample> nearest(State state, double[] units, double within) {
    double[] x = state.variables();
    double[] discrete = state.discrete();
    Sample best = null;
    double least = within;
    for (Sample sample : samples) {
      double distance = Vectors.distance(x, sample.x(), units);
      if (distance < least && same(discrete, sample.discrete())) {
        least = distance;
        best = sample;
      }
    }
    return Optional.ofNullable(best);
  }

  private static boolean same(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .allMatch(k -> Math.abs(a[k] - b[k]) <= AT_REST * Math.abs(b[k]));
  }

  /** Projects a state onto the two pieces at the anchor, by Newton's method; empty if it is far. */
  private Optional<Reading> read(State state, double[] units) {
    Piece after = cycle.pieces().get(cycle.anchor());
    Piece before = cycle.pieces().get(Math.floorMod(cycle.anchor() - 1, cycle.pieces().size()));
    double[] x = state.variables();
    double[] along = Vectors.quotient(Vectors.quotient(after.field(0), units), units);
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
        return Vectors.size(across, units) < NEAR
            ? Optional.of(new Reading((time + step) / period, across))
            : Optional.empty();
      }
      time += step;
    }
    return Optional.empty();
  }
}
