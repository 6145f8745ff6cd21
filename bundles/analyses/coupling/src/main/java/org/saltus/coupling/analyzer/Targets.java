package org.saltus.coupling.analyzer;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.model.Declaration;
import org.saltus.model.Model;
import org.saltus.model.Timing;
import org.saltus.population.ResolvedDrive;
import org.saltus.population.Target;
import org.saltus.support.Names;

/** Which variables and parameters a cycle has a response to. */
final class Targets {
  /** How much a parameter is moved to see whether the model then changes its nature. */
  private static final double NUDGE = 1e-6;

  private Targets() {}

  /** The targets of a drive, or a refusal if the cycle has no response to one. */
  static List<Target> of(LimitCycle cycle, ResolvedDrive drive) {
    for (int a = 0; a < drive.targets().size(); a++) {
      Target target = drive.targets().get(a);
      String name = drive.names().get(a);
      if (target.variable() && cycle.isOneSided(target.index())) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "The variable "
                + name
                + " cannot be driven: for a part of the cycle it rests on a surface, where its"
                + " response is one-sided. Drive other variables, as in --drive 'x:other.x-x', or a"
                + " parameter in its equation.");
      }
      Optional<String> why = target.variable() ? Optional.empty() : whyPinned(cycle, name);
      if (why.isPresent()) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "The parameter "
                + name
                + " cannot be driven: "
                + why.orElseThrow()
                + " Choose another target.");
      }
    }
    return drive.targets();
  }

  /**
   * A warning for each of these names that is a parameter whose effect is known on one side only.
   */
  static List<String> oneSided(LimitCycle cycle, Collection<String> names) {
    return names.stream()
        .map(typed -> ResolvedDrive.declaredName(typed, cycle.oscillator().model(), List.of()))
        .distinct()
        .filter(
            name ->
                cycle.oscillator().parameters().containsKey(name)
                    && holds(cycle, name, 1) != holds(cycle, name, -1))
        .map(
            name ->
                "The derivative by "
                    + name
                    + " is one-sided: it holds only as "
                    + name
                    + (holds(cycle, name, 1) ? " rises" : " falls")
                    + ", since the equations have a kink or a jump just at this value, or it parts"
                    + " surfaces that coincide. Move it a little to the side that you mean.")
        .toList();
  }

  private static boolean holds(LimitCycle cycle, String parameter, int direction) {
    int index = List.copyOf(cycle.oscillator().parameters().keySet()).indexOf(parameter);
    return cycle.pieces().stream().allMatch(piece -> piece.isDifferentiable(index, direction));
  }

  /** Why a parameter has no derivative on either side, as where a zero amplitude hides a term. */
  static Optional<String> whyPinned(LimitCycle cycle, String parameter) {
    if (!holds(cycle, parameter, 1) && !holds(cycle, parameter, -1)) {
      return Optional.of(
          "the equations have a kink or a jump just at this value, and Saltus has no one-sided"
              + " derivative there.");
    }
    Oscillator oscillator = cycle.oscillator();
    Declaration source = oscillator.source().declaration();
    Map<String, Double> values = new HashMap<>(oscillator.parameters());
    values.computeIfPresent(parameter, (name, value) -> value == 0 ? NUDGE : value * (1 + NUDGE));
    Set<String> angles =
        oscillator.settings().angles().keySet().stream()
            .map(name -> Names.require(name, source.variables(), "variable"))
            .collect(Collectors.toSet());
    try {
      Model model =
          oscillator
              .source()
              .timing(values, angles, oscillator.settings().freeze(), OptionalDouble.empty())
              .map(Timing::model)
              .orElse(oscillator.source());
      Declaration moved = model.specialize(values, angles).declaration();
      Declaration present = oscillator.model().declaration();
      if (!moved.variables().equals(present.variables())) {
        return Optional.of("changing it brings back a variable that was set aside, or a forcing.");
      }
      return moved.totals().equals(present.totals())
          ? Optional.empty()
          : Optional.of("it is in the weights of a conserved total.");
    } catch (SaltusException e) {
      return Optional.of(
          "changing it turns on a term that Saltus does not support, such as noise.");
    }
  }
}
