package org.saltus.search;

import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Settings;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Simulator;
import org.saltus.flow.simulation.EventSimulator;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.orbit.Continuation;
import org.saltus.orbit.FoundCycle;
import org.saltus.orbit.Verification;
import org.saltus.orbit.family.Family;
import org.saltus.support.Attempt;
import org.saltus.support.Faults;

/** Finds limit cycles by simulation and Newton shooting. */
@Component
public final class ShootingCycleFinder implements CycleFinder {
  private final EventSimulator simulator;
  private final FormulaCompiler compiler;

  /** A finder that uses this bundle's simulator. */
  @Activate
  public ShootingCycleFinder(
      @Reference(target = "(component.name=org.saltus.flow.simulation.EventSimulator)")
          Simulator simulator,
      @Reference FormulaCompiler compiler) {
    this.simulator = (EventSimulator) simulator;
    this.compiler = compiler;
  }

  @Override
  public LimitCycle find(Model model, Settings settings) {
    PreparedOscillator oscillator = simulator.prepareSearch(model, settings);

    return new Verification(compiler).cycle(OtherStarts.search(oscillator), settings.tolerance());
  }

  @Override
  public Optional<LimitCycle> follow(LimitCycle neighbour, Settings settings) {
    PreparedOscillator oscillator =
        simulator.prepareSearch(neighbour.oscillator().source(), settings);
    // Only a fresh search can say why there is no cycle.
    return neighbour instanceof FoundCycle found
        ? Attempt.recovering(
            () ->
                Continuation.follow(found.orbit(), oscillator)
                    .map(
                        orbit ->
                            new Verification(compiler).cycle(orbit, settings.tolerance(), found)),
            refusal -> Optional.empty())
        : Optional.empty();
  }

  @Override
  public FamilyMember family(LimitCycle cycle, String parameter, double span) {
    if (!(cycle instanceof FoundCycle found)) {
      throw Faults.usage("This cycle is from another finder. Find it again.");
    }
    return Family.of(found.orbit(), parameter, span, compiler);
  }
}
