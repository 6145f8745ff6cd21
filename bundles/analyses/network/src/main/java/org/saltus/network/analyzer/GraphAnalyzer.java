package org.saltus.network.analyzer;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.network.MasterStability;
import org.saltus.network.Network;
import org.saltus.network.NetworkAnalyzer;
import org.saltus.network.phase.Spectrum;
import org.saltus.population.Cell;
import org.saltus.population.ResolvedDrive;
import org.saltus.support.Faults;

/** The network analyzer. */
@Component
public final class GraphAnalyzer implements NetworkAnalyzer {
  private final Services services;
  private final CouplingAnalyzer couplings;

  /** The services that a network is analysed with. */
  record Services(
      FormulaCompiler compiler, Simulator simulator, CycleFinder finder, PhaseAnalyzer phases) {}

  /** The analyzer with the services that it calls. */
  @Activate
  public GraphAnalyzer(
      @Reference FormulaCompiler compiler,
      @Reference Simulator simulator,
      @Reference CycleFinder finder,
      @Reference PhaseAnalyzer phases,
      @Reference CouplingAnalyzer couplings) {
    services = new Services(compiler, simulator, finder, phases);
    this.couplings = couplings;
  }

  @Override
  public Network network(
      InteractionFunction interaction,
      SparseMatrix weights,
      double strength,
      double[] phases,
      double[] detunings) {
    if (phases.length != weights.rows() || detunings.length != phases.length || phases.length < 2) {
      throw Faults.usage(
          "A network needs two nodes or more, each with a row of weights, a phase and a detuning.");
    }
    if (!Double.isFinite(strength * weights.largest())) {
      throw Faults.usage("The strength times a weight is too large a number. Use smaller ones.");
    }
    return new GraphNetwork(
        new NetworkSetup(interaction, weights, strength, phases.clone(), detunings.clone()),
        services);
  }

  @Override
  public MasterStability masterStability(PhaseResponse response, Drive coupling) {
    // It refuses the targets that have no response.
    LimitCycle cycle = couplings.interaction(response, coupling).response().cycle();
    Cell cell = Cell.of(cycle, Link.of(coupling), services.compiler(), services.simulator());
    ResolvedDrive drive = cell.resolve(coupling);
    Diagonal diagonal = new Diagonal(cell, cell.oscillator(), drive, services);
    if (!diagonal.vanishes()) {
      throw Faults.usage(
          "The coupling "
              + coupling.label()
              + " does not vanish when the two agree, as other.x - x does, so the synchronous cycle"
              + " changes with the strength. 'network' gives the exponent for one graph and"
              + " strength.");
    }
    return new TransverseFlow(cell, diagonal, drive.targets());
  }

  @Override
  public List<double[]> laplacianEigenvalues(SparseMatrix weights) {
    Spectrum spectrum = new Spectrum(weights, Settings.defaults());
    double slack = 1e-9 * weights.largest();
    if (!spectrum.isWhole() || Double.isNaN(spectrum.largest(value -> -value.getReal(), slack))) {
      throw new SaltusException(
          Reason.LIMIT,
          "Saltus finds all eigenvalues only for a graph of up to 300 nodes, and only if rounding"
              + " leaves them. 'network' gives the exponent at one strength.");
    }
    return spectrum.values().stream()
        .map(FullSynchrony::rounded)
        .distinct()
        .map(value -> new double[] {value.getReal(), value.getImaginary()})
        .toList();
  }
}
