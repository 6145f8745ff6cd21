package org.saltus.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.saltus.Reason;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.ClosedOrbit;
import org.saltus.orbit.Recurrence;
import org.saltus.orbit.Shooting;
import org.saltus.orbit.Verification;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;

/** Follows the trajectory from one start, in windows that double, until its fate is known. */
final class Search {
  /** Enough to tell which attractor the trajectory comes to; shooting supplies the digits. */
  private static final double SEARCH_TOLERANCE = 1e-8;

  /** The steps of the first window: enough for two laps of a simple affine model. */
  private static final int FIRST_WINDOW = 24;

  /** The longest window, which must hold two periods, as a share of the budget. */
  private static final double LONGEST_WINDOW = 0.25;

  /**
   * The same as a share of the steps that one trajectory may keep. Two windows are kept at once.
   */
  private static final double WINDOW_OF_MEMORY = 0.75;

  /** A variable that has died away keeps this share of its peak as its scale. */
  private static final double SCALE_OF_PEAK = 1e-6;

  /**
   * For judging a return, a variable that hardly oscillates counts by these shares of its size and
   * peak.
   */
  private static final double UNIT_OF_SCALE = 0.02;

  private static final double UNIT_OF_PEAK = 1e-3;

  /** A step of this share of the time so far, that moves by that share of the scale, is at rest. */
  private static final double LONG_STEP = 0.1;

  private static final double STUCK = 1e-11;

  /**
   * Leaps have this share of the budget beside it, and are tried again after this many times the
   * work.
   */
  private static final double SHARE_FOR_LEAPS = 0.5;

  private static final int BETWEEN_LEAPS = 4;

  /** An attempt to close a long lap too soon must leave the search the budget for another. */
  private static final double MOST_FOR_SHOOTING = 0.2;

  /** A lap this many times as long as its fastest mode is stiff. */
  private static final double STIFF_LAP = 500;

  private static final Set<Reason> MATTERS_OF_RESOLUTION =
      EnumSet.of(Reason.NOT_ISOLATED, Reason.GRAZING, Reason.CORNER);

  private final PreparedOscillator oscillator;
  private final Budget budget;
  private final Flow flow;
  private final TrajectoryWatch watch;
  private double tolerance;
  private DiscreteHistory history = DiscreteHistory.NONE;

  /** Whether discrete state has been taken to its limit by leaps. */
  private boolean leapt;

  Search(PreparedOscillator oscillator, Budget budget, DecayRate decayRate) {
    this.oscillator = oscillator;
    this.budget = budget;
    tolerance = oscillator.settings().tolerance();
    flow = oscillator.flow(Math.max(SEARCH_TOLERANCE, oscillator.settings().tolerance()));
    watch = new TrajectoryWatch(oscillator, flow, decayRate);
  }

  /** The largest modulus that each variable has had. */
  double[] peak() {
    return watch.peak();
  }

  /** The equilibrium that the search has ended at, if it is known to attract. */
  Optional<Attractor> attractor() {
    return watch.attractor();
  }

  /** The work of following the trajectory so far. */
  long work() {
    return flow.work();
  }

  ClosedOrbit run() {
    Position position = oscillator.first(flow);

    int longest =
        (int)
            Math.min(
                WINDOW_OF_MEMORY * oscillator.storableSteps(), LONGEST_WINDOW * budget.total());
    List<SolvedPiece> longestSeen = List.of();
    Budget leaping = budget.share(SHARE_FOR_LEAPS);
    long nextLeaps = 0;
    for (int steps = FIRST_WINDOW;
        !budget.isExhausted();
        steps = Math.max(FIRST_WINDOW, Math.min(2 * steps, longest))) {
      List<SolvedPiece> pieces = window(position, steps);
      position = pieces.get(pieces.size() - 1).end();
      history = history.then(pieces);
      Extent extent = Extent.of(pieces);
      if (budget.isExhausted() && !longestSeen.isEmpty()) {
        watch.requireNoRest(pieces, extent);
        break;
      }
      longestSeen = pieces;
      watch.observe(pieces, extent);

      double[] least = Vectors.times(SCALE_OF_PEAK, watch.peak());
      flow.rescale(flow.scale().measured(extent, least, position));
      List<Recurrence> recurrences = Recurrence.in(pieces, unit(extent));
      watch.observeReturn(
          recurrences.isEmpty() || recurrences.get(0).hasNearMisses()
              ? Double.NaN
              : recurrences.get(0).period());
      for (Recurrence recurrence : recurrences) {
        Optional<ClosedOrbit> orbit =
            knowing(recurrence, pieces, least).flatMap(known -> shoot(known, recurrence));
        if (orbit.isPresent()) {
          return found(orbit.get(), recurrence);
        }
      }
      if (watch.isNearlyPeriodic() && !recurrences.isEmpty() && flow.work() > nextLeaps) {
        nextLeaps = BETWEEN_LEAPS * flow.work();
        Recurrence first = recurrences.get(0);
        Optional<ClosedOrbit> orbit =
            knowing(first, pieces, least)
                .flatMap(
                    known ->
                        new EnvelopeFollowing(known.withTolerance(tolerance), leaping)
                            .cycle(first, this::shoot));
        if (orbit.isPresent()) {
          return found(orbit.get(), first);
        }
      }
      if (recurrences.isEmpty()
          && position.regime().discrete().length > 0
          && flow.work() > nextLeaps) {
        nextLeaps = BETWEEN_LEAPS * flow.work();
        position = beyondCreep(pieces).orElse(position);
      }
    }
    throw watch.verdict(longestSeen);
  }

  private ClosedOrbit found(ClosedOrbit orbit, Recurrence first) {
    ClosedOrbit known = EnvelopeFollowing.warned(orbit.after(history), first.period());
    return leapt
        ? known.withFirstWarning(
            "The discrete state comes to its limit only over many periods, so a simulation from the"
                + " start would long differ from this cycle.")
        : known;
  }

  private Optional<Position> beyondCreep(List<SolvedPiece> pieces) {
    Flow own =
        oscillator
            .knowing(flow.scale(), flow.isStiff())
            .flow(Math.max(SEARCH_TOLERANCE, tolerance));
    Optional<Position> beyond = Attempt.trial(() -> DiscreteLeaps.beyond(pieces, own));
    budget.spend(own.work());
    leapt |= beyond.isPresent();
    return beyond;
  }

  /** The oscillator with the scale and stiffness of a near repeat; empty if that is only noise. */
  private Optional<PreparedOscillator> knowing(
      Recurrence recurrence, List<SolvedPiece> pieces, double[] least) {
    Scale scale =
        flow.scale().measured(recurrence.extent(), least, pieces.get(pieces.size() - 1).end());
    return watch.isAboveNoise(recurrence.extent(), scale)
        ? Optional.of(oscillator.knowing(scale, isStiff(pieces, recurrence)))
        : Optional.empty();
  }

  /**
   * What cannot be told apart at one tolerance, such as a multiplier and 1, may be at the finest.
   */
  private Optional<ClosedOrbit> shoot(PreparedOscillator known, Recurrence recurrence) {
    Budget own = budget.share(1);
    try {
      return Attempt.recovering(
          new Shooting(known.withTolerance(tolerance), recurrence, own)::converge,
          refusal -> {
            if (tolerance <= Verification.FINEST
                || !MATTERS_OF_RESOLUTION.contains(refusal.reason())) {
              throw refusal;
            }
            tolerance = Verification.FINEST;
            return shoot(known, recurrence);
          });
    } finally {
      budget.spend(Math.min(own.fractionSpent(), MOST_FOR_SHOOTING) * budget.total());
    }
  }

  /** Whether the lap itself is stiff, and not only the way to it. */
  private boolean isStiff(List<SolvedPiece> pieces, Recurrence recurrence) {
    Position anchor = recurrence.section().anchor();
    return pieces.get(pieces.size() - 1).integrator().kind() == Integrator.Kind.STIFF
        && Matrices.spectralRadius(anchor.regime().jacobian(anchor.x())) * recurrence.period()
            > STIFF_LAP;
  }

  private List<SolvedPiece> window(Position from, int steps) {
    List<SolvedPiece> pieces = new ArrayList<>();
    Position position = from;
    int remaining = steps;
    boolean[] stuck = {false};
    Flow.Stop stop =
        (regime, step, to, start, end) -> {
          stuck[0] = isStuck(regime, to - step.start(), start, end);
          return stuck[0] ? to : Double.NaN;
        };
    do {
      long work = flow.work();
      SolvedPiece piece = advance(position, remaining, stop);
      budget.spend(flow.work() - work);
      oscillator.settings().progress().report("looking for the cycle", budget.fractionSpent());
      pieces.add(piece);
      position = piece.end();
      remaining -= Math.max(1, piece.stepCount());
    } while (remaining > 0 && !stuck[0] && flow.elapsed() < Flow.FOREVER && !budget.isExhausted());
    return pieces;
  }

  private SolvedPiece advance(Position from, int steps, Flow.Stop stop) {
    return Attempt.recovering(
        () -> flow.advance(from, Flow.FOREVER, steps, stop),
        refusal -> {
          throw watch.explained(refusal, from);
        });
  }

  /** Steps grow without bound at rest, until rounding alone would carry the state off its slide. */
  private boolean isStuck(Regime regime, double duration, double[] start, double[] end) {
    return regime.isSliding()
        && duration > LONG_STEP * flow.elapsed()
        && Vectors.distance(start, end, flow.scale().size()) < STUCK;
  }

  private double[] unit(Extent extent) {
    double[] unit = extent.range();
    double[] peak = watch.peak();
    Arrays.setAll(
        unit,
        i ->
            Math.max(
                unit[i], Math.max(UNIT_OF_SCALE * flow.scale().size()[i], UNIT_OF_PEAK * peak[i])));
    return unit;
  }
}
