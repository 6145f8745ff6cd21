package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.List;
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
import org.saltus.network.MasterStability;
import org.saltus.network.Network;
import org.saltus.network.phase.LockedStability;
import org.saltus.network.phase.PhaseModel;
import org.saltus.network.phase.Spectrum;
import org.saltus.presentation.Subject;
import org.saltus.support.Names;

/** Synchrony, by H and in the full equations. */
record FullSynchrony(double weakRate, double exponent, Optional<MasterStability> masterStability)
    implements Network.Synchrony {
  /** Sums of weights that agree to this share are equal. */
  private static final double EQUAL = 1e-12;

  /** An exponent is resolved to this much per period. */
  private static final double RESOLVED = 1e-9;

  static Optional<Network.Synchrony> of(
      Layout layout,
      Supplier<PhaseModel> phaseModel,
      GraphAnalyzer.Services services,
      Consumer<String> warnings) {
    SparseMatrix weights = layout.weights();
    double[] ones = Arrays.stream(layout.phases()).map(phase -> 1).toArray();
    boolean even =
        IntStream.range(0, ones.length)
            .allMatch(
                i ->
                    Math.abs(weights.dot(i, ones) - weights.dot(0, ones))
                        <= EQUAL * weights.absoluteDot(0, ones));
    LimitCycle cycle = layout.cycle();
    Link link = layout.link();
    boolean instant = link.pulse().isEmpty() && link.delay() == 0;
    boolean vanishes =
        layout.strength() == 0
            || (instant
                && new Diagonal(cycle, cycle.oscillator(), link.main())
                    .vanishes(services.simulator()));
    if (Arrays.stream(layout.detunings()).anyMatch(detuning -> detuning != layout.detunings()[0])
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
    try {
      MasterStability function =
          vanishes && layout.detunings()[0] == 0
              ? new TransverseFlow(
                  cycle,
                  new Diagonal(cycle, cycle.oscillator(), link.main()),
                  targets(cycle, link.main()),
                  services.simulator())
              : selfCoupled(layout, weights.dot(0, ones), services);
      double exponent =
          new Spectrum(layout.scaled(), cycle.oscillator().settings())
              .largest(
                  value ->
                      function.exponent(rounded(value).getReal(), rounded(value).getImaginary()),
                  RESOLVED / cycle.period());
      if (Double.isNaN(exponent)) {
        warnings.accept(
            "The exponent of synchrony is not given: the graph's eigenvalues could not be resolved."
                + " --effort 10 tries harder.");
      }
      return Optional.of(
          new FullSynchrony(
              weak.rate(),
              Math.abs(exponent) < RESOLVED / cycle.period() ? 0 : exponent,
              Optional.of(function)));
    } catch (SaltusException e) {
      if (e.reason() == Reason.CANCELLED) {
        throw e;
      }
      String message = String.valueOf(e.getMessage());
      warnings.accept(
          message.startsWith("Synchrony")
              ? message
              : "The exponent of synchrony is not given, for want of the synchronous cycle. "
                  + message);
      return Optional.of(new FullSynchrony(weak.rate(), Double.NaN, Optional.empty()));
    }
  }

  /** In synchrony each node is driven as if by itself, with the sum of its weights. */
  private static MasterStability selfCoupled(
      Layout layout, double load, GraphAnalyzer.Services services) {
    LimitCycle lone = layout.cycle();
    Drive drive = layout.link().main();
    NetworkModel written =
        new NetworkModel(
            lone,
            Optional.of(drive),
            SparseMatrix.of(new double[][] {{load}}),
            layout.strength(),
            new double[] {lone.pieces().get(lone.anchor()).start() / lone.period()},
            Arrays.copyOf(layout.paces(), 1));
    Settings own = lone.oscillator().settings();
    LimitCycle cycle =
        services
            .finder()
            .find(
                written.withInputs(),
                Settings.defaults().withTolerance(own.tolerance()).withEffort(own.effort()));
    List<String> variables = lone.oscillator().model().declaration().variables();
    List<String> copied = cycle.oscillator().model().declaration().variables();
    if (copied.size() != variables.size()) {
      throw new SaltusException(
          Reason.UNSUPPORTED, "The coupling changes which variables play a part.");
    }
    List<String> targets =
        targets(lone, drive).stream()
            .map(
                name ->
                    variables.contains(name)
                        ? copied.get(variables.indexOf(name))
                        : written.input(name))
            .toList();
    return new TransverseFlow(
        cycle, new Diagonal(cycle, lone.oscillator(), drive), targets, services.simulator());
  }

  /** The declared names of a drive's targets. */
  static List<String> targets(LimitCycle cycle, Drive drive) {
    List<String> names =
        Subject.joined(
            cycle.oscillator().model().declaration().variables(),
            List.copyOf(cycle.oscillator().parameters().keySet()));
    return drive.targets().stream().map(typed -> Names.require(typed, names, "target")).toList();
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
