package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.saltus.Matrix;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Model;
import org.saltus.network.Network;
import org.saltus.network.phase.Locking;
import org.saltus.network.phase.PhaseFlow;
import org.saltus.network.phase.PhaseModel;
import org.saltus.numerics.Phases;
import org.saltus.population.Ensemble;
import org.saltus.population.Firing;
import org.saltus.support.Lazy;
import org.saltus.support.Numbers;

/** A network, whose answers are computed as they are asked for. */
final class GraphNetwork implements Network {
  /** Jumps that are smoothed over more than this deserve a warning. */
  private static final double NOTABLE = 1e-3;

  private final Layout layout;
  private final GraphAnalyzer.Services services;
  private final LimitCycle cycle;
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Lazy<PhaseModel> phaseModel;
  private final Lazy<Optional<Locked>> locked;
  private final Lazy<Optional<Synchrony>> synchrony;

  GraphNetwork(Layout layout, GraphAnalyzer.Services services) {
    this.layout = layout;
    this.services = services;
    cycle = layout.cycle();
    phaseModel =
        new Lazy<>(() -> new PhaseModel(layout.interaction(), layout.scaled(), layout.detunings()));
    locked =
        new Lazy<>(
            () -> Locking.of(phaseModel.get(), layout.phases(), 1 / cycle.period(), warnings::add));
    synchrony =
        new Lazy<>(() -> FullSynchrony.of(layout, phaseModel::get, services, warnings::add));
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
    double[][] rows = PhaseFlow.course(phaseModel.get(), layout.phases(), times);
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
    Ensemble.requireOrdinary(cycle, layout.link(), "--simulate");
    Readings readings =
        new Readings(
            states(),
            times,
            layout.phases().length,
            state -> services.phases().phaseOf(layout.interaction().response(), state));
    double[][] rows =
        readings.all(
            share ->
                cycle.oscillator().settings().progress().report("simulating the network", share));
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

  /** The state of all nodes at each of some rising times. */
  private DoubleFunction<State> states() {
    Link link = layout.link();
    Oscillator joint =
        link.drive().isEmpty()
            ? null
            : services
                .simulator()
                .prepareWhole(layout.written(layout.phases()).driven(), Ensemble.settings(cycle));
    if (joint == null || link.pulse().isPresent()) {
      return new Ensemble(
              cycle,
              new Firing(cycle, services.compiler()),
              link,
              layout.scaled(),
              layout.phases(),
              layout.paces(),
              joint)
          ::at;
    }
    return new DoubleFunction<>() {
      private State state = joint.start();
      private double now;

      @Override
      public State apply(double time) {
        state = joint.advance(state, time - now);
        now = time;
        return state;
      }
    };
  }

  @Override
  public Model model() {
    Link link = layout.link();
    Ensemble.requireOrdinary(cycle, link, "--write-model");
    // At phase zero a node is often on a surface, which is a poor start.
    double anchor = cycle.pieces().get(cycle.anchor()).start() / cycle.period();
    NetworkModel written =
        layout.written(
            locked()
                .map(state -> Arrays.stream(state.phases()).map(phase -> phase + anchor).toArray())
                .orElse(layout.phases()));
    return link.pulse()
        .map(pulse -> written.pulsed(pulse, link.delay(), new Firing(cycle, services.compiler())))
        .orElseGet(written::driven);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
