package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.saltus.Matrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;
import org.saltus.network.Network;
import org.saltus.network.phase.Locking;
import org.saltus.network.phase.PhaseFlow;
import org.saltus.network.phase.PhaseModel;
import org.saltus.numerics.Phases;
import org.saltus.population.Cell;
import org.saltus.population.Population;
import org.saltus.population.Readings;
import org.saltus.population.Snapshot;
import org.saltus.support.Lazy;
import org.saltus.support.Numbers;

/** A network, whose answers are computed as they are asked for. */
final class GraphNetwork implements Network {
  /** Jumps that are smoothed over more than this deserve a warning. */
  private static final double NOTABLE = 1e-3;

  private final NetworkSetup setup;
  private final GraphAnalyzer.Services services;
  private final LimitCycle cycle;
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Lazy<Cell> cell;
  private final Lazy<PhaseModel> phaseModel;
  private final Lazy<Optional<Locked>> locked;
  private final Lazy<Optional<Synchrony>> synchrony;

  GraphNetwork(NetworkSetup setup, GraphAnalyzer.Services services) {
    this.setup = setup;
    this.services = services;
    cycle = setup.cycle();
    cell =
        new Lazy<>(() -> Cell.of(cycle, setup.link(), services.compiler(), services.simulator()));
    phaseModel =
        new Lazy<>(() -> new PhaseModel(setup.interaction(), setup.scaled(), setup.detunings()));
    locked =
        new Lazy<>(
            () -> Locking.of(phaseModel.get(), setup.phases(), 1 / cycle.period(), warnings::add));
    synchrony =
        new Lazy<>(
            () -> FullSynchrony.of(setup, cell.get(), phaseModel::get, services, warnings::add));
  }

  @Override
  public Optional<Locked> locked() {
    return locked.get();
  }

  @Override
  public Optional<Synchrony> synchrony() {
    return synchrony.get();
  }

  @Override
  public Matrix predict(double[] times) {
    double[][] rows = PhaseFlow.course(phaseModel.get(), setup.phases(), times);
    if (phaseModel.get().smoothing() > NOTABLE) {
      warnings.add(
          "With so many edges, the course smooths each jump of H over "
              + Numbers.rounded(phaseModel.get().smoothing(), 1)
              + " cycles to each side.");
    }
    Arrays.setAll(
        rows,
        k ->
            Arrays.stream(rows[k])
                .map(phase -> Phases.wrapped(phase + times[k] / cycle.period()))
                .toArray());
    return Matrix.of(rows);
  }

  @Override
  public Matrix simulate(double[] times) {
    Readings<double[]> readings =
        setup
            .population(cell.get(), setup.phases())
            .simulate(times, this::phases, "simulating the network");
    double[][] rows = readings.values().toArray(double[][]::new);
    readings
        .stop()
        .ifPresent(
            why ->
                warnings.add(
                    "The simulation ends before t = "
                        + Numbers.brief(times[rows.length])
                        + ". "
                        + why));
    return Matrix.of(rows);
  }

  /** The asymptotic phase of each node. */
  private double[] phases(Snapshot network) {
    PhaseResponse response = setup.interaction().response();
    return IntStream.range(0, setup.phases().length)
        .mapToDouble(node -> services.phases().phaseOf(response, network.state(node)))
        .toArray();
  }

  @Override
  public Model model() {
    Population.requireOrdinary(cycle, setup.link(), "--write-model");
    double anchor = Cell.anchor(cycle);
    double[] start =
        locked()
            .map(state -> Arrays.stream(state.phases()).map(phase -> phase + anchor).toArray())
            .orElse(setup.phases());
    return setup.population(cell.get(), start).model();
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
