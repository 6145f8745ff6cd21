package org.saltus.flow.simulation;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.saltus.Settings;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.flow.Splitter;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.Switching;
import org.saltus.support.Ranked;

/** The simulator. Integrators come and go; each oscillator keeps those present when it was made. */
@Component
public final class EventSimulator implements Simulator {
  private final FormulaCompiler compiler;
  private final ProtocolMemory protocols = new ProtocolMemory();
  private final Ranked<Integrator> integrators =
      new Ranked<>(
          integrator ->
              Stream.of(integrator.name(), integrator.kind()).forEach(Objects::requireNonNull));

  /** A simulator with no integrator yet. */
  @Activate
  public EventSimulator(@Reference FormulaCompiler compiler) {
    this.compiler = compiler;
  }

  /** Adds an integrator, with its service properties. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addIntegrator(Integrator integrator, Map<String, Object> properties) {
    integrators.add(integrator, properties);
  }

  /** Takes note of a changed ranking. */
  public void updatedIntegrator(Integrator integrator, Map<String, Object> properties) {
    addIntegrator(integrator, properties);
  }

  /** Removes an integrator. */
  public void removeIntegrator(Integrator integrator) {
    integrators.remove(integrator);
  }

  private Preparation preparation(Model model, Settings settings) {
    return new Preparation(model, settings, integrators.services(), compiler, protocols);
  }

  @Override
  public Oscillator prepare(Model model, Settings settings) {
    return preparation(model, settings).autonomous();
  }

  /** The oscillator in which a cycle is looked for. */
  public PreparedOscillator prepareSearch(Model model, Settings settings) {
    return preparation(model, settings).searchable();
  }

  @Override
  public Oscillator prepareWhole(Model model, Settings settings) {
    return preparation(model, settings).whole();
  }

  @Override
  public List<Stretch> split(
      Switching subject, double[] p, Curve path, int dimension, double from, double to) {
    return new Splitter(subject, p, path, dimension).split(from, to);
  }
}
