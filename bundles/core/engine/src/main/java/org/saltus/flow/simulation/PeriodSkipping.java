package org.saltus.flow.simulation;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.State;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.model.Clock;
import org.saltus.model.Model;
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

  /** The return is tested within the longest of so many last pieces. */
  private static final int RECENT = 4;

  private final PreparedOscillator whole;
  private final DoubleFunction<Optional<Timing>> during;
  private final UnaryOperator<Model> specializing;
  private final Deque<SolvedPiece> kept = new ArrayDeque<>();
  private long keptSteps;
  private long steps;
  private long nextLook = FIRST_LOOK;

  /** Whole periods that last this time, and the position after them. */
  record Skip(double time, Position landing) {}

  /**
   * For a model whose last variable is t, if it uses that.
   *
   * @param during what holds at each time
   * @param specializing takes from a model the variables that play no part
   */
  PeriodSkipping(
      PreparedOscillator whole,
      DoubleFunction<Optional<Timing>> during,
      UnaryOperator<Model> specializing) {
    this.whole = whole;
    this.during = during;
    this.specializing = specializing;
  }

  /** The part of the remaining time that can be skipped after this piece; none as a rule. */
  Optional<Skip> after(Flow flow, SolvedPiece piece, double remaining) {
    if (whole.model().declaration().clock().isEmpty()) {
      return Optional.empty();
    }
    kept.add(piece);
    keptSteps += piece.stepCount() + 1L;
    steps += piece.stepCount() + 1L;
    while (keptSteps > MOST_KEPT) {
      keptSteps -= kept.remove().stepCount() + 1L;
    }
    if (steps < nextLook) {
      return Optional.empty();
    }
    nextLook = 2 * steps;
    Optional<Skip> skipped = Attempt.trial(() -> wait(flow, piece.end(), remaining));
    if (skipped.isPresent()) {
      kept.clear();
      keptSteps = 0;
      nextLook = steps + FIRST_LOOK;
    }
    return skipped;
  }

  private Optional<Skip> wait(Flow flow, Position now, double remaining) {
    double time = now.x()[now.x().length - 1];
    double seen = kept.stream().mapToDouble(SolvedPiece::duration).sum();
    Timing timing = remaining < LONG_WAIT * seen ? null : during.apply(time).orElse(null);
    double wait = timing == null ? 0 : Math.min(remaining, timing.until() - time);
    if (timing == null || wait < LONG_WAIT * seen) {
      return Optional.empty();
    }
    double[] unit = Vectors.plus(Extent.of(List.copyOf(kept)).largest(), 1, whole.scale().floor());
    // A variable that only counts or tells the time need not come back.
    List<String> names = whole.model().declaration().variables();
    List<String> active = specializing.apply(timing.model()).declaration().variables();
    Arrays.setAll(
        unit,
        i ->
            i < unit.length - 1 && active.contains(names.get(i))
                ? unit[i]
                : Double.POSITIVE_INFINITY);
    double forcing = timing.model().declaration().clock().map(Clock::period).orElse(0.0);
    DoubleStream periods =
        forcing > 0
            ? IntStream.rangeClosed(1, MOST_PERIODS).mapToDouble(k -> k * forcing)
            : Recurrence.in(List.copyOf(kept), unit).stream().mapToDouble(Recurrence::period);
    // A state at a reset would come back on either side of it.
    SolvedPiece longest =
        Collections.max(
            List.copyOf(kept).subList(Math.max(0, kept.size() - RECENT), kept.size()),
            Comparator.comparingDouble(SolvedPiece::duration));
    State probe =
        new Position(longest.at(longest.to() - longest.duration() / Math.PI), longest.regime())
            .state();
    for (double period : periods.filter(each -> 2 * each < wait).toArray()) {
      State later = whole.advance(probe, period);
      double[] change = Vectors.minus(later.variables(), probe.variables());
      if (Arrays.equals(later.discrete(), probe.discrete())
          && Vectors.size(change, unit) < RETURNED * whole.settings().tolerance()) {
        double laps = Math.floor(wait / period) - 1;
        Arrays.setAll(change, i -> Double.isFinite(unit[i]) ? 0 : change[i]);
        change[change.length - 1] = period;
        double[] x = Vectors.plus(now.x(), laps, change);
        return Optional.of(
            new Skip(laps * period, flow.switchboard().start(x, now.regime().constants(), false)));
      }
    }
    return Optional.empty();
  }
}
