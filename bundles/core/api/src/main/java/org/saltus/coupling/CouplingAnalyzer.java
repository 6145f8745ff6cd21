package org.saltus.coupling;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;

/** The service that predicts the effects of weak coupling, weak forcing and small changes. */
@ProviderType
public interface CouplingAnalyzer {
  /** The coupling of this name: the model's own, or else a service's, such as {@code diffusive}. */
  Drive coupling(Model model, String name);

  /** The drive with these terms, each written {@code TARGET:EXPRESSION}. */
  Drive drive(Model model, FormulaCompiler.Scope scope, List<String> terms);

  /** The interaction function of two such oscillators, each driven by the other. */
  InteractionFunction interaction(PhaseResponse response, Drive coupling);

  /**
   * The same for any link. If {@code ignoringJumps}, it is what a method blind to them would give.
   */
  InteractionFunction interaction(PhaseResponse response, Link link, boolean ignoringJumps);

  /** The interaction function that a method blind to the jumps would give. */
  InteractionFunction interactionIgnoringJumps(PhaseResponse response, Drive coupling);

  /** The forcing frequencies at which the oscillator makes so many cycles in so many periods. */
  Entrainment entrainment(
      PhaseResponse response, Drive forcing, double strength, int cycles, int periods);

  /** The derivative of the period by each parameter. */
  Sensitivity sensitivity(PhaseResponse response);

  /** How the cycle and the times between its crossings change with a parameter. */
  ShapeResponse shape(PhaseResponse response, String parameter);
}
