package org.saltus.orbit;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Switchboard;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.PreparedOscillator;

/**
 * A lap that closes, still starting at its section.
 *
 * @param oscillator the oscillator, with the cycle's scale
 * @param lap the lap, with coincident crossings merged
 * @param monodromy the monodromy from the start of the lap
 * @param recurrence the section that it was found on
 * @param history how its discrete state came about
 * @param trail the starts of the cycles that it was continued from, the latest first
 * @param warnings what the user should be told of it
 */
public record ClosedOrbit(
    PreparedOscillator oscillator,
    Lap lap,
    Monodromy monodromy,
    Recurrence recurrence,
    DiscreteHistory history,
    List<Continuation.Footprint> trail,
    List<String> warnings) {
  /**
   * The orbit of a lap that was closed in another way, or a refusal if it grazes or turns a corner.
   */
  public static ClosedOrbit of(PreparedOscillator oscillator, Lap lap, Monodromy monodromy) {
    double error = lap.isExact() ? 10 * ReturnMap.LAP_ROUNDING : oscillator.settings().tolerance();
    Admissibility admissibility =
        new Admissibility(
            oscillator.model(), oscillator.scale().size(), Math.max(lap.gap(), error));
    List<SolvedPiece> pieces = admissibility.merged(lap.pieces());
    Position start = new Position(lap.start(), pieces.get(0).regime());
    PoincareSection section =
        new PoincareSection(start, start.regime().field(start.x()), oscillator.scale().size());
    return new ClosedOrbit(
        oscillator,
        new Lap(pieces, lap.unit()),
        monodromy,
        Recurrence.around(section, Extent.of(pieces), Recurrence.NOTED),
        DiscreteHistory.NONE,
        List.of(),
        admissibility.examine(pieces));
  }

  List<SolvedPiece> pieces() {
    return lap.pieces();
  }

  /** Whether its bounces pile up and end in contact. */
  public boolean chatters() {
    return !new Admissibility(
            oscillator.model(), oscillator.scale().size(), oscillator.settings().tolerance())
        .chattering(pieces())
        .isEmpty();
  }

  /** The leading multipliers but for the trivial one. */
  public List<Complex> transverse() {
    return monodromy.transverse();
  }

  /**
   * The return of a like oscillator to the section through x; empty if its discrete state does not
   * settle.
   */
  Optional<Recurrence> recurrenceOf(PreparedOscillator like, double[] x) {
    Regime regime = pieces().get(0).regime();
    Switchboard switchboard = like.flow(like.settings().tolerance()).switchboard();
    return history
        .constants(pieces(), oscillator, like)
        .map(
            p ->
                switchboard.near(
                    new Position(lap.start(), regime),
                    new Position(x, regime.with(like.model(), p))))
        .map(
            anchor ->
                Recurrence.around(
                    recurrence.section().through(anchor),
                    Extent.of(pieces()),
                    recurrence.radius() / recurrence.width()));
  }

  ClosedOrbit following(List<Continuation.Footprint> earlier) {
    return new ClosedOrbit(oscillator, lap, monodromy, recurrence, history, earlier, warnings);
  }

  /** The same orbit, as it was reached in this way. */
  public ClosedOrbit after(DiscreteHistory approach) {
    return new ClosedOrbit(oscillator, lap, monodromy, recurrence, approach, trail, warnings);
  }

  /** The same orbit, as one of the oscillator from whose start no search came to it. */
  public ClosedOrbit withStartOf(PreparedOscillator own) {
    return new ClosedOrbit(
        own.knowing(oscillator.scale(), oscillator.stiff())
            .withTolerance(oscillator.settings().tolerance()),
        lap,
        monodromy,
        recurrence,
        history,
        trail,
        warnings);
  }

  ClosedOrbit withWarnings(List<String> others) {
    return new ClosedOrbit(oscillator, lap, monodromy, recurrence, history, trail, others);
  }

  public ClosedOrbit withFirstWarning(String warning) {
    return withWarnings(Stream.concat(Stream.of(warning), warnings.stream()).toList());
  }
}
