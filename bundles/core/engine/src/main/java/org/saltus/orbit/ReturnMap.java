package org.saltus.orbit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Scale;
import org.saltus.flow.SmallVariables;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;

/**
 * The map from a section back to it, and Newton's step towards its fixed point. One thread only.
 */
public final class ReturnMap {
  /** The accuracy of an exact lap. */
  static final double LAP_ROUNDING = 1e-15;

  /** Newton may move the start by this share of the lap's size; further is another orbit. */
  private static final double FURTHEST = 0.2;

  /** A lap ends at a return between these shares of the time expected. */
  static final double EARLIEST = 0.6;

  private static final double LATEST = 2.5;

  private final PreparedOscillator oscillator;
  private final Recurrence recurrence;
  private final PoincareSection section;
  private final Budget budget;
  private final Flow flow;
  private final double tolerance;
  private double period;

  public ReturnMap(PreparedOscillator oscillator, Recurrence recurrence, Budget budget) {
    this.oscillator = oscillator;
    this.recurrence = recurrence;
    this.budget = budget;
    section = recurrence.section();
    tolerance = oscillator.settings().tolerance();
    flow = oscillator.flow(tolerance);
    period = recurrence.period();
  }

  /** Whether the laps have proved stiff. */
  public boolean isStiff() {
    return flow.isStiff();
  }

  /** The error of one of the lap's steps, in its units. */
  double accuracy(Lap lap) {
    return lap.isExact() ? LAP_ROUNDING : tolerance;
  }

  /** The tests of the lap's crossings, as far as its errors allow them. */
  Admissibility admissibility(Lap lap) {
    return new Admissibility(
        oscillator.model(),
        oscillator.scale().size(),
        Math.max(lap.gap(), Math.max(accuracy(lap), 10 * LAP_ROUNDING)));
  }

  /** The derivative of the lap's end by its start, at fixed time and to this tolerance. */
  public Monodromy monodromy(Lap lap, double allowed) {
    return Monodromy.of(oscillator, lap, section, allowed, budget);
  }

  /** The lap's start after a change. */
  public double[] moved(Lap lap, double[] change) {
    return moved(lap, change, section.anchor().regime(), oscillator.scale());
  }

  static double[] moved(Lap lap, double[] change, Regime regime, Scale scale) {
    double[] next = Vectors.plus(lap.start(), 1, change);
    // A population that dies out comes to zero, not past it.
    BitSet passing = new BitSet();
    for (int i = 0; i < next.length; i++) {
      passing.set(i, next[i] * lap.start()[i] < 0);
    }
    if (!passing.isEmpty()) {
      passing.and(SmallVariables.at(regime, next, scale.size()));
      passing.stream().forEach(i -> next[i] = 0);
    }
    return next;
  }

  /**
   * The lap's start after a change; empty if that is so far from the section's anchor that it would
   * lead to another orbit.
   */
  Optional<double[]> nearby(Lap lap, double[] change) {
    double[] next = moved(lap, change);
    return Vectors.distance(next, section.anchor().x(), section.unit())
            <= FURTHEST * recurrence.width()
        ? Optional.of(next)
        : Optional.empty();
  }

  /** At the section, a variable that is in a deep dip is measured by its depth there. */
  private double[] unit(List<SolvedPiece> pieces) {
    Position anchor = section.anchor();
    double[] unit = oscillator.scale().unitAt(Lap.isExact(pieces) ? LAP_ROUNDING : tolerance);
    double[] largest = recurrence.extent().largest();
    SmallVariables.at(anchor.regime(), anchor.x(), oscillator.scale().size()).stream()
        .forEach(i -> unit[i] *= Math.min(1, Math.abs(anchor.x()[i]) / largest[i]));
    return unit;
  }

  /** The trajectory from a point of the section back to it, or null if it does not come back. */
  public @Nullable Lap lap(double[] from) {
    long workBefore = flow.work();
    // A trial point may leave the domain, or worse, where the trajectory itself does not.
    Optional<Lap> lap = Attempt.trial(() -> followed(from));
    budget.spend(flow.work() - workBefore);
    return lap.orElse(null);
  }

  private Optional<Lap> followed(double[] from) {
    long workBefore = flow.work();
    // A lap that takes vastly more work than the one that was seen has gone astray.
    long mostWork =
        (100L + 2L * from.length + oscillator.model().switches().size())
            * (recurrence.extent().steps() + 100L);
    flow.rescale(oscillator.scale());
    Position position = flow.switchboard().near(section.anchor(), from);
    double[] start = position.x();
    List<SolvedPiece> pieces = new ArrayList<>();
    boolean[] closed = {false};
    double elapsed = 0;
    long room =
        position.regime().isLike(section.anchor().regime()) ? oscillator.storableSteps() : 0;
    while (!closed[0]
        && elapsed < LATEST * period
        && room > 0
        && flow.work() - workBefore < mostWork) {
      double earliest = EARLIEST * period - elapsed;
      SolvedPiece piece =
          flow.advance(
              position,
              LATEST * period,
              Integer.MAX_VALUE,
              (regime, step, to, before, after) -> {
                double time =
                    to < earliest
                        ? Double.NaN
                        : section.crossing(
                            regime, step, to, before, after, start, recurrence.radius());
                closed[0] = time >= earliest;
                return closed[0] ? time : Double.NaN;
              });
      pieces.add(piece);
      position = piece.end();
      elapsed += piece.duration();
      room -= piece.stepCount() + 1L;
    }
    period = closed[0] ? elapsed : period;
    return closed[0] ? Optional.of(new Lap(pieces, unit(pieces))) : Optional.empty();
  }
}
