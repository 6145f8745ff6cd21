package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.Drive;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.model.Declaration;
import org.saltus.model.Model;
import org.saltus.support.Names;
import org.saltus.tangent.Differentiable;
import org.saltus.tangent.Tangent;

/** What a drive acts on: for each of its terms, a variable or a parameter. */
final class Targets {

  /** A variable, by its index in x, or a constant, by its index in p. */
  record Target(boolean variable, int index) {}

  private Targets() {}

  static List<Target> of(LimitCycle cycle, Drive drive) {
    Oscillator oscillator = cycle.oscillator();
    List<String> variables = oscillator.model().declaration().variables();
    List<String> parameters = List.copyOf(oscillator.parameters().keySet());
    List<Target> targets = new ArrayList<>();
    for (String typed : drive.targets()) {
      String name = name(oscillator.model(), typed);
      boolean variable = variables.contains(name);
      if (variable && cycle.isOneSided(variables.indexOf(name))) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "The variable "
                + name
                + " cannot be driven: for a part of the cycle it rests on a surface, where its"
                + " response is one-sided. Drive other variables, as in --drive 'x:other.x-x', or a"
                + " parameter in its equation.");
      }
      if (!variable) {
        whyPinned(cycle, name)
            .ifPresent(
                why -> {
                  throw new SaltusException(
                      Reason.UNSUPPORTED,
                      "The parameter "
                          + name
                          + " cannot be driven: "
                          + why
                          + " Choose another target.");
                });
      }
      targets.add(new Target(variable, (variable ? variables : parameters).indexOf(name)));
    }
    return targets;
  }

  /** The declared name of a variable or parameter. */
  static String name(Model model, String typed) {
    Declaration declaration = model.declaration();
    return Names.require(
        typed,
        Stream.concat(declaration.variables().stream(), declaration.parameters().keySet().stream())
            .toList(),
        "target");
  }

  /**
   * A warning for each of these names that is a parameter whose effect is known on one side only.
   */
  static List<String> oneSided(LimitCycle cycle, Collection<String> names) {
    return names.stream()
        .map(typed -> name(cycle.oscillator().model(), typed))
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
