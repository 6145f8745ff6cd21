package org.saltus.orbit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.saltus.Matrix;
import org.saltus.cycle.Accuracy;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Section;
import org.saltus.cycle.State;
import org.saltus.floquet.Exponents;
import org.saltus.flow.simulation.Pieces;
import org.saltus.integration.Curve;
import org.saltus.numerics.Phases;
import org.saltus.support.Lazy;

/** A cycle that has passed every test, with the bounds on its errors. */
public final class FoundCycle implements LimitCycle {
  private final ClosedOrbit orbit;
  private final PhaseAlignedOrbit aligned;
  private final Pieces pieces;
  private final double period;
  private final ErrorBounds bounds;
  private final List<String> remarks;
  private final OneSided oneSided;
  private final Lazy<OneSided> resting;
  private final ReusableErrorBounds reusable;
  private final Lazy<List<Exponent>> exponents = new Lazy<>(() -> Exponents.of(this));

  /** All the multipliers, and the leading ones, once they have been asked for. */
  private final Map<Boolean, List<Multiplier>> multipliers = new ConcurrentHashMap<>();

  FoundCycle(
      PhaseAlignedOrbit aligned,
      ReusableErrorBounds reusable,
      ErrorBounds bounds,
      List<String> remarks) {
    this.reusable = reusable;
    this.aligned = aligned;
    this.bounds = bounds;
    oneSided = new OneSided(aligned, true);
    resting = new Lazy<>(() -> new OneSided(aligned, false));
    this.remarks = Stream.concat(remarks.stream(), oneSided.warnings().stream()).toList();
    orbit = aligned.orbit;
    pieces = aligned.pieces;
    period = aligned.period;
  }

  public ClosedOrbit orbit() {
    return orbit;
  }

  /** The bounds that its neighbours may reuse; empty if it needed a warning about its errors. */
  Optional<ReusableErrorBounds> reusable() {
    return remarks.isEmpty() ? Optional.of(reusable) : Optional.empty();
  }

  @Override
  public Place locate(double phase) {
    double time = Phases.wrapped(phase) * period;
    Place place = pieces.locate(time);
    Place result = place;
    for (int index = place.piece(); index < pieces().size(); index++) {
      Piece piece = pieces().get(index);
      if (piece.start() + piece.duration() - time > Phases.AT_CROSSING * period) {
        break;
      }
      if (piece.exit().isPresent() || index == pieces().size() - 1) {
        result = new Place((index + 1) % pieces().size(), 0);
      }
    }
    return result;
  }

  @Override
  public State stateAt(double phase) {
    return pieces.stateAt(locate(phase));
  }

  @Override
  public Oscillator oscillator() {
    return orbit.oscillator();
  }

  @Override
  public List<Piece> pieces() {
    return pieces.pieces();
  }

  @Override
  public List<Crossing> crossings() {
    return pieces.crossings();
  }

  @Override
  public List<String> integrators() {
    return pieces.integrators();
  }

  @Override
  public List<String> warnings() {
    return Stream.of(oscillator().model().declaration().warnings(), orbit.warnings(), remarks)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public Section section() {
    return aligned.section;
  }

  @Override
  public double period() {
    return period;
  }

  @Override
  public List<Multiplier> multipliers() {
    return multipliers(scale().length <= Monodromy.MOST_FOR_ALL_MULTIPLIERS);
  }

  @Override
  public List<Multiplier> leadingMultipliers() {
    return multipliers(false);
  }

  private List<Multiplier> multipliers(boolean all) {
    return multipliers.computeIfAbsent(
        all,
        key ->
            Floquet.multipliers(
                orbit, orbit.monodromy().spectrum(all), value -> reusable.errorOf(value, all)));
  }

  @Override
  public List<Exponent> exponents() {
    return exponents.get();
  }

  @Override
  public Accuracy accuracy() {
    return bounds;
  }

  @Override
  public Curve adjoint(int piece) {
    return aligned.adjoint.on(piece);
  }

  @Override
  public int[] kickSides(Place place) {
    return oneSided.sides(place.piece(), share(place));
  }

  @Override
  public int[] restSides(Place place) {
    return resting.get().sides(place.piece(), share(place));
  }

  private double share(Place place) {
    double duration = pieces().get(place.piece()).duration();
    return duration > 0 ? place.time() / duration : 0;
  }

  @Override
  public boolean isOneSided(int variable) {
    return oneSided.variables().get(variable);
  }

  @Override
  public int anchor() {
    return aligned.anchor;
  }

  @Override
  public Matrix monodromy() {
    return Matrix.of(orbit.monodromy().matrix());
  }

  @Override
  public double residual() {
    return orbit.lap().gap();
  }

  @Override
  public double[] scale() {
    return orbit.oscillator().scale().size().clone();
  }
}
