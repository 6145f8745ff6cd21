package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.network.MasterStability;
import org.saltus.network.Network;
import org.saltus.network.phase.LockedStability;
import org.saltus.network.phase.PhaseModel;
import org.saltus.network.phase.Spectrum;
import org.saltus.population.Cell;
import org.saltus.population.Population;
import org.saltus.population.ResolvedDrive;
import org.saltus.support.Attempt;
import org.saltus.support.Lazy;

/** Synchrony, by H and in the full equations. */
record FullSynchrony(double weakRate, double exponent, Optional<MasterStability> masterStability)
    implements Network.Synchrony {
  /** Sums of weights that agree to this share are equal. */
  private static final double EQUAL = 1e-12;

  /** An exponent is resolved to this much per period. */
  private static final double RESOLVED = 1e-9;

  static Optional<Network.Synchrony> of(
      NetworkSetup setup,
      Cell cell,
      Supplier<PhaseModel> phaseModel,
      GraphAnalyzer.Services services,
      Consumer<String> warnings) {
    SparseMatrix weights = setup.weights();
    double[] ones = Arrays.stream(setup.phases()).map(phase -> 1).toArray();
    boolean even =
        IntStream.range(0, ones.length)
            .allMatch(
                i ->
                    Math.abs(weights.dot(i, ones) - weights.dot(0, ones))
                        <= EQUAL * weights.absoluteDot(0, ones));
    Link link = setup.link();
    boolean instant = link.pulse().isEmpty() && link.delay() == 0;
    ResolvedDrive drive = cell.resolve(link.main());
    Diagonal diagonal = new Diagonal(cell, cell.oscillator(), drive, services);
    boolean vanishes = setup.strength() == 0 || (instant && diagonal.vanishes());
    if (Arrays.stream(setup.detunings()).anyMatch(detuning -> detuning != setup.detunings()[0])
        || !(even || vanishes)) {
      return Optional.empty();
    }
    LockedStability weak = LockedStability.ofSynchrony(phaseModel.get());
    weak.remark().ifPresent(warnings);
    if (!instant) {
      warnings.accept(
          "Synchrony has no Floquet exponent here: "
              + (link.pulse().isPresent()
                  ? "a pulse is a jump of the coupling, so the order of firing matters."
                  : "a delayed drive makes delay differential equations.")
              + " Its weak rate comes from H.");
      return Optional.of(new FullSynchrony(weak.rate(), Double.NaN, Optional.empty()));
    }
    Supplier<Optional<MasterStability>> function =
        vanishes && setup.detunings()[0] == 0
            ? () -> Optional.of(new TransverseFlow(cell, diagonal, drive.targets()))
            : () -> selfCoupled(setup, cell, weights.dot(0, ones), services, warnings);
    Optional<FullSynchrony> full =
        orWarning(
            () -> function.get().map(each -> withExponent(weak.rate(), each, setup, warnings)),
            "",
            warnings);
    return Optional.of(full.orElse(new FullSynchrony(weak.rate(), Double.NaN, Optional.empty())));
  }

  /** The result of some work or, if it is refused, a warning that begins with these words. */
  private static <T> Optional<T> orWarning(
      Supplier<Optional<T>> work, String preface, Consumer<String> warnings) {
    return Attempt.recovering(
        work,
        refusal -> {
          warnings.accept(preface + refusal.getMessage());
          return Optional.empty();
        });
  }

  /** The exponent is the function's largest value on the eigenvalues of the graph. */
  private static FullSynchrony withExponent(
      double weakRate, MasterStability function, NetworkSetup setup, Consumer<String> warnings) {
    double resolved = RESOLVED / setup.cycle().period();
    double exponent =
        new Spectrum(setup.scaled(), setup.cycle().oscillator().settings())
            .largest(
                value -> function.exponent(rounded(value).getReal(), rounded(value).getImaginary()),
                resolved);
    if (Double.isNaN(exponent)) {
      warnings.accept(
          "The exponent of synchrony is not given: the graph's eigenvalues could not be resolved."
              + " --effort 10 tries harder.");
    }
    if (weakRate == 0 && Math.abs(exponent) >= resolved) {
      warnings.accept(
          "The slope of H at synchrony is 0 only to within its errors, which go by the largest"
              + " value of H. Go by the exponent.");
    }
    return new FullSynchrony(
        weakRate, Math.abs(exponent) < resolved ? 0 : exponent, Optional.of(function));
  }

  /** In synchrony each node is driven as if by itself, with the sum of its weights. */
  private static Optional<MasterStability> selfCoupled(
      NetworkSetup setup,
      Cell cell,
      double load,
      GraphAnalyzer.Services services,
      Consumer<String> warnings) {
    Population lone =
        new Population(
            cell,
            setup.link(),
            SparseMatrix.of(new double[][] {{load}}),
            setup.strength(),
            new double[] {Cell.anchor(cell.cycle())},
            setup.detunings());
    Lazy<Population.WithInputs> written = new Lazy<>(lone::withInputs);
    ResolvedDrive drive = cell.resolve(setup.link().main());
    return orWarning(
            () -> Optional.of(synchronous(written.get().model(), cell, services)),
            "The exponent of synchrony is not given, for want of the synchronous cycle. ",
            warnings)
        .map(
            synchronous -> {
              Drive inputs = new Drive(drive.label(), written.get().targets(), drive.formula());
              return new TransverseFlow(
                  synchronous,
                  new Diagonal(synchronous, cell.oscillator(), drive, services),
                  ResolvedDrive.of(inputs, synchronous.oscillator().model()).targets());
            });
  }

  /** The cycle of a cell that drives itself. It keeps totals that only synchrony conserves. */
  private static Cell synchronous(Model model, Cell cell, GraphAnalyzer.Services services) {
    Settings own = cell.oscillator().settings();
    LimitCycle cycle =
        services
            .finder()
            .find(
                model, Settings.defaults().withTolerance(own.tolerance()).withEffort(own.effort()));
    Cell synchronous =
        new Cell(
            cycle,
            cycle.oscillator().model().declaration().totals(),
            services.compiler(),
            services.simulator());
    if (synchronous.scale().length != cell.scale().length) {
      throw new SaltusException(
          Reason.UNSUPPORTED, "The coupling changes which variables play a part.");
    }
    return synchronous;
  }

  /**
   * An eigenvalue without its rounding, so that equal ones are computed once, and real ones as
   * real.
   */
  static Complex rounded(Complex value) {
    double unit = Math.scalb(1.0, Math.getExponent(value.norm()) - 38);
    return value.norm() == 0
        ? Complex.ZERO
        : new Complex(
            Math.rint(value.getReal() / unit) * unit,
            Math.rint(value.getImaginary() / unit) * unit + 0.0);
  }
}
