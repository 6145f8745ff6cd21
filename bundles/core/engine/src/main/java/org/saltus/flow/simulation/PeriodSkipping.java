package org.saltus.flow.simulation;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.State;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.model.Clock;
import org.saltus.model.Timing;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.Recurrence;
import org.saltus.support.Attempt;

/**
 * Skips the laps in which a protocol only waits for its next step, as for a pulse at t = 1e7.
 * Between steps the equations repeat or do not use t, so a trajectory that has come back once will
 * again.
 */
final class PeriodSkipping {
  /** A return is looked for after this many steps, and again each time that they have doubled. */
  private static final int FIRST_LOOK = 2000;

  /** Only the latest steps are kept for that. */
  private static final int MOST_KEPT = 30_000;

  /** A wait of fewer times the kept pieces than this is simply run. */
  private static final int LONG_WAIT = 20;

  /** A state has come back if it is within this many tolerances. */
  private static final double RETURNED = 100;

  /** A forced cycle is looked for at up to so many periods of the forcing. */
  private static final int MOST_PERIODS = 8;

  private final PreparedOscillator whole;
  private final DoubleFunction<Optional<Timing>> during;
  private final Deque<SolvedPiece> kept = new ArrayDeque<>();
  private long keptSteps;
  private long steps;
  private long nextLook = FIRST_LOOK;

  /** For a model whose last variable is t, if it uses that, given what holds at each time. */
  PeriodSkipping(PreparedOscillator whole, DoubleFunction<Optional<Timing>> during) {
    this.whole = whole;
    this.during = during;
  }

  /** How much of the remaining time can be skipped after this piece; 0 as a rule. */
  double after(SolvedPiece piece, double remaining) {
    if (whole.model().declaration().clock().isEmpty()) {
      return 0;
    }
    kept.add(piece);
    keptSteps += piece.stepCount() + 1L;
    steps += piece.stepCount() + 1L;
    while (keptSteps > MOST_KEPT) {
      keptSteps -= kept.remove().stepCount() + 1L;
    }
    if (steps < nextLook) {
      return 0;
    }
    nextLook = 2 * steps;
    double skipped = Attempt.trial(() -> wait(piece.end(), remaining)).orElse(0.0);
    if (skipped > 0) {
      kept.clear();
      keptSteps = 0;
      nextLook = steps + FIRST_LOOK;
    }
    return skipped;
  }

  private Optional<Double> wait(Position now, double remaining) {
    double time = now.x()[now.x().length - 1];
    double seen = kept.stream().mapToDouble(SolvedPiece::duration).sum();
    Timing timing = remaining < LONG_WAIT * seen ? null : during.apply(time).orElse(null);
    double wait = timing == null ? 0 : Math.min(remaining, timing.until() - time);
    if (timing == null || wait < LONG_WAIT * seen) {
      return Optional.empty();
    }
    double[] unit = Vectors.plus(Extent.of(List.copyOf(kept)).largest(), 1, whole.scale().floor());
    unit[unit.length - 1] = Double.POSITIVE_INFINITY;
    double forcing = timing.model().declaration().clock().map(Clock::period).orElse(0.0);
    DoubleStream periods =
        forcing > 0
            ? IntStream.rangeClosed(1, MOST_PERIODS).mapToDouble(k -> k * forcing)
            : Recurrence.in(List.copyOf(kept), unit).stream().mapToDouble(Recurrence::period);
    return periods
        .filter(period -> 2 * period < wait && returns(now.state(), period, unit))
        .mapToObj(period -> period * (Math.floor(wait / period) - 1))
        .findFirst();
  }

  private boolean returns(State state, double period, double[] unit) {
    State later = whole.advance(state, period);
    return Arrays.equals(later.discrete(), state.discrete())
        && Vectors.distance(later.variables(), state.variables(), unit)
            < RETURNED * whole.settings().tolerance();
  }

  /** The same position, so much later. */
  static Position later(Flow flow, Position position, double time) {
    double[] x = position.x().clone();
    x[x.length - 1] += time;
    return flow.switchboard().start(x, position.regime().constants(), false);
  }
}
