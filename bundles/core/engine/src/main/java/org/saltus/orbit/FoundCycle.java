package org.saltus.orbit;

import java.util.List;
import java.util.Optional;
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
import org.saltus.floquet.FloquetSpectrum;
import org.saltus.flow.simulation.LapTangent;
import org.saltus.flow.simulation.ParameterPath;
import org.saltus.flow.simulation.Pieces;
import org.saltus.integration.Curve;
import org.saltus.numerics.Phases;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;
import org.saltus.tangent.Differentiable;
import org.saltus.tangent.Tangent;

/** A cycle that has passed every test, with the bounds on its errors. */
public final class FoundCycle implements LimitCycle, Differentiable {
  /** With more variables than this, a large block gives only its leading multipliers. */
  private static final int MOST_FOR_ALL_MULTIPLIERS = 300;

  private final ClosedOrbit orbit;
  private final PhaseAlignedOrbit aligned;
  private final Pieces pieces;
  private final double period;
  private final ErrorBounds bounds;
  private final List<String> remarks;
  private final Lazy<OneSided> oneSided;
  private final Lazy<OneSided> resting;
  private final ReusableErrorBounds reusable;

  private final Lazy<FloquetSpectrum> spectrum = new Lazy<>(this::spectrum);
  private final Lazy<List<Multiplier>> leading = new Lazy<>(this::leading);

  FoundCycle(
      PhaseAlignedOrbit aligned,
      ReusableErrorBounds reusable,
      ErrorBounds bounds,
      List<String> remarks) {
    this.reusable = reusable;
    this.aligned = aligned;
    this.bounds = bounds;
    oneSided = new Lazy<>(() -> new OneSided(aligned, true));
    resting = new Lazy<>(() -> new OneSided(aligned, false));
    this.remarks = remarks;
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
    return List.copyOf(
        Lists.joined(oscillator().model().declaration().warnings(), orbit.warnings(), remarks));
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
    return spectrum.get().multipliers();
  }

  @Override
  public List<Multiplier> leadingMultipliers() {
    return leading.get();
  }

  private List<Multiplier> leading() {
    return FloquetSpectrum.rough(orbit.monodromy().spectra(false), reusable.errors(false));
  }

  private FloquetSpectrum spectrum() {
    boolean all = scale().length <= MOST_FOR_ALL_MULTIPLIERS;
    return FloquetSpectrum.refined(this, orbit.monodromy().spectra(all), reusable.errors(all));
  }

  @Override
  public List<Exponent> exponents() {
    return spectrum.get().exponents();
  }

  @Override
  public List<Tangent> tangents(List<String> parameters) {
    return ParameterPath.of(orbit.oscillator(), parameters).stream()
        .<Tangent>map(path -> LapTangent.of(aligned.solved, path, orbit.history()))
        .toList();
  }

  @Override
  public Tangent tangent(int piece, double[] discrete) {
    return LapTangent.injected(aligned.solved, orbit.oscillator(), piece, discrete);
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
    return oneSided.get().sides(place.piece(), share(place));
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
    return oneSided.get().variables().get(variable);
  }

  @Override
  public List<String> kickWarnings(int variable) {
    return oneSided.get().warnings(variable);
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
