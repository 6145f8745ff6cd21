package org.saltus.population;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Model;
import org.saltus.model.Total;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

/**
 * Which of a model's conserved totals a coupling changes. A cycle is found with one variable of
 * each total eliminated, but a coupling acts on the equations as they were written.
 */
public final class ConservedTotals {
  /** Terms cancel if their sum stays below this share of the largest of them. */
  private static final double ROUNDING = 1e-10;

  /** Terms that may cancel are compared at so many phase differences, all along the cycle. */
  private static final int PHASE_DIFFERENCES = 7;

  private ConservedTotals() {}

  /** The variables of a model's equations that its totals have made definitions. */
  public static List<String> eliminated(Model model) {
    return model.equations().isEmpty()
        ? List.of()
        : model.declaration().totals().stream().map(Total::dependent).toList();
  }

  /** A warning for each total that the link changes between two cells on this cycle. */
  public static List<String> warnings(LimitCycle cycle, Link link) {
    return changed(cycle, link, 0).stream()
        .map(
            total ->
                "The coupling changes the conserved "
                    + total.parameter()
                    + ", but H and the phase model hold it fixed, as if "
                    + total.dependent()
                    + " pays for each change. So they may be wrong however weak the coupling is;"
                    + " --simulate, msf and the exponent of synchrony let the total change.")
        .toList();
  }

  /**
   * The totals that the link changes, if the partner's are larger by this share. Diffusion of every
   * variable changes only totals that differ.
   */
  static List<Total> changed(LimitCycle cycle, Link link, double excess) {
    Model model = cycle.oscillator().model();
    return model.declaration().totals().stream()
        .filter(total -> eliminated(model).contains(total.dependent()))
        .filter(
            total ->
                Stream.concat(link.drive().stream(), link.pulse().stream())
                    .anyMatch(drive -> changes(drive, total, cycle, excess)))
        .toList();
  }

  private static boolean changes(Drive drive, Total total, LimitCycle cycle, double excess) {
    Oscillator oscillator = cycle.oscillator();
    List<String> eliminated = eliminated(oscillator.model());
    double[] weights =
        drive.targets().stream()
            .map(typed -> ResolvedDrive.declaredName(typed, oscillator.model(), eliminated))
            .mapToDouble(name -> total.weights().getOrDefault(name, 0.0))
            .toArray();
    long terms = Arrays.stream(weights).filter(weight -> weight != 0).count();
    if (terms < 2) {
      return terms == 1;
    }
    int index = List.copyOf(oscillator.parameters().keySet()).indexOf(total.parameter());
    double net = 0;
    double gross = 0;
    for (double phase : Cell.stepPhases(cycle)) {
      State own = cycle.stateAt(phase);
      for (int k = 0; k < PHASE_DIFFERENCES; k++) {
        State other = cycle.stateAt(phase + (k + 0.5) / PHASE_DIFFERENCES);
        double[] partners = Modes.constants(oscillator, other.discrete());
        partners[index] += excess * (partners[index] == 0 ? 1 : partners[index]);
        double[] values =
            Modes.values(
                drive.formula(),
                weights.length,
                Vectors.joined(own.variables(), other.variables()),
                Vectors.joined(Modes.constants(oscillator, own.discrete()), partners));
        net = Math.max(net, Math.abs(Vectors.dot(weights, values)));
        gross = Math.max(gross, Vectors.absoluteDot(weights, values));
      }
    }
    return !(net < ROUNDING * gross);
  }
}
