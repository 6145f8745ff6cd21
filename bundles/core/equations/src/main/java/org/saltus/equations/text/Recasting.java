package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.Declaration;
import org.saltus.support.Names;

/** Rewrites a draft so that each name is declared as what it really is. */
final class Recasting {
  private final Draft draft;
  private final Symbols symbols;

  private Recasting(Draft draft, Symbols symbols) {
    this.draft = draft;
    this.symbols = symbols;
  }

  static Draft apply(
      Draft original, Declaration declaration, Symbols symbols, Map<String, Roles.Role> roles) {
    Recasting recasting = new Recasting(original.copy(), symbols);
    recasting.remove(roles);
    Map<Roles.Role, List<String>> byRole = new EnumMap<>(Roles.Role.class);
    roles.forEach(
        (name, role) -> {
          recasting.declare(
              name,
              role,
              declaration
                  .start()
                  .getOrDefault(name, declaration.discrete().getOrDefault(name, 0.0)));
          byRole.computeIfAbsent(role, key -> new ArrayList<>()).add(name);
        });
    byRole.forEach(
        (role, names) ->
            recasting.draft.warnings.add(
                Names.shortened(String.join(", ", names)) + ": " + explanation(role)));
    return recasting.draft;
  }

  private static String explanation(Roles.Role role) {
    return switch (role) {
      case CONSTANT -> "set aside as a parameter, since it never changes.";
      case IDLE -> "set aside, since it only accumulates and feeds nothing back.";
      case DISCRETE -> "treated as discrete state, since only resets change it.";
      case VARIABLE ->
          "treated as a variable, since a reset sets it from the variables and a nudge can move"
              + " it.";
    };
  }

  private void remove(Map<String, Roles.Role> roles) {
    Predicate<Text> recast = name -> roles.containsKey(symbols.declared(name));
    Predicate<Text> unset =
        name ->
            roles.get(symbols.declared(name)) == Roles.Role.IDLE
                || roles.get(symbols.declared(name)) == Roles.Role.CONSTANT;
    draft.remove(recast);
    draft.reassign(assignment -> Stream.of(assignment).filter(each -> !unset.test(each.target())));
  }

  private void declare(String name, Roles.Role role, double value) {
    Text text = new Text(name, draft.name.places());
    switch (role) {
      case CONSTANT -> draft.parameters.add(new Draft.Value(text, value));
      case DISCRETE -> draft.discrete.add(new Draft.Value(text, value));
      // It grows with time, so whatever comes to use it is refused.
      case IDLE ->
          draft.definitions.add(
              new Assignment(text, Text.at("'" + name + "' was set aside", "accumulated(0)")));
      case VARIABLE -> draft.addVariable(name, "0", value);
    }
  }
}
