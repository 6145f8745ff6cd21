package org.saltus.coupling.analyzer;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.population.ResolvedDrive;
import org.saltus.population.Target;
import org.saltus.tangent.Differentiable;
import org.saltus.tangent.Tangent;

/** Which variables and parameters a cycle has a response to. */
final class Targets {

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

  /** Why a parameter cannot be driven, as where a zero amplitude hides a term. */
  static Optional<String> whyPinned(LimitCycle cycle, String parameter) {
    Tangent tangent = Differentiable.of(cycle).tangents(List.of(parameter)).get(0);
    return tangent.changesTotals()
        ? Optional.of("it is in the weights of a conserved total.")
        : whyUndefined(cycle, parameter, tangent);
  }

  /** Why a parameter has no derivative on either side. */
  static Optional<String> whyUndefined(LimitCycle cycle, String parameter, Tangent tangent) {
    return holds(cycle, parameter, 1) || holds(cycle, parameter, -1)
        ? tangent.whyUndefined()
        : Optional.of(
            "the equations have a kink or a jump just at this value, and Saltus has no one-sided"
                + " derivative there.");
  }
}
