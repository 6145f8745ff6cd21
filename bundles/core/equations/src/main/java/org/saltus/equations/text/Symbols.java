package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Parser;
import org.saltus.model.Clock;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** The names that a model declares. */
final class Symbols {
  private static final Set<String> RESERVED = Set.of("t", "and", "or", "not", "if");
  private static final Pattern HEAD = Pattern.compile("([^(]*+)\\(([^)]*+)\\)");

  enum Kind {
    VARIABLE,
    PARAMETER,
    DISCRETE,
    QUANTITY,
    FUNCTION
  }

  /** A name. Its index is into x, into p, or for a definition into the definitions. */
  record Symbol(String name, Kind kind, int index) {}

  /** A named quantity, or a function with its formal arguments. */
  record Definition(Text name, List<String> formals, Text body) {}

  private final Map<String, Symbol> exact = new LinkedHashMap<>();
  private final Map<String, List<Symbol>> ignoringCase = new HashMap<>();
  private final List<Definition> definitions = new ArrayList<>();
  @Nullable Clock clock;
  private int variables;
  private int constants;

  void variable(Text name) {
    if (variables >= Limits.VARIABLES && clock == null) {
      throw new SaltusException(
          Reason.LIMIT,
          name.places().apply(0) + ": the model has more than 1,000 variables. Make it smaller.");
    }
    declare(name, Kind.VARIABLE, variables++);
  }

  /** Declares a parameter or, after all of those, discrete state. */
  void constant(Text name, Kind kind) {
    declare(name, kind, constants++);
  }

  void define(Assignment definition) {
    Text head = definition.target();
    Matcher function = HEAD.matcher(head.value().strip());
    List<String> formals =
        function.matches()
            ? Arrays.stream(function.group(2).split(",", -1)).map(String::strip).toList()
            : List.of();
    if (!formals.stream().allMatch(Parser::isName)
        || new HashSet<>(formals).size() < formals.size()) {
      throw head.fault(
          "the arguments of '"
              + Names.shortened(head.value())
              + "' must be different names, as in f(a, b).");
    }
    Text name =
        new Text((formals.isEmpty() ? head.value() : function.group(1)).strip(), head.places());
    declare(name, formals.isEmpty() ? Kind.QUANTITY : Kind.FUNCTION, definitions.size());
    definitions.add(new Definition(name, formals, definition.expression()));
  }

  private void declare(Text name, Kind kind, int index) {
    String text = name.value();
    if (!Parser.isName(text)) {
      throw name.fault(
          "'"
              + Names.shortened(text)
              + "' is not a name. Use letters, digits and _, and begin with a letter.");
    }
    if (RESERVED.contains(text) && !(text.equals(Clock.NAME) && clock != null)) {
      throw name.fault("'" + text + "' is reserved. Choose another name.");
    }
    Symbol symbol = new Symbol(text, kind, index);
    if (exact.putIfAbsent(text, symbol) != null) {
      throw name.fault(
          "'" + Names.shortened(text) + "' is defined twice. Remove or rename one of them.");
    }
    ignoringCase
        .computeIfAbsent(text.toLowerCase(Locale.ROOT), key -> new ArrayList<>(1))
        .add(symbol);
  }

  /** The name as it is declared; empty if it is not. */
  String declared(Text name) {
    return find(name.value()).map(Symbol::name).orElse("");
  }

  /** This name, with as many underscores after it as make it a new one. */
  String unused(String name) {
    return find(name).isEmpty() ? name : unused(name + "_");
  }

  /** The symbol of this name, or else the only one that matches it when case is ignored. */
  Optional<Symbol> find(String name) {
    Symbol symbol = exact.get(name);
    if (symbol != null || name.equals("t")) {
      return Optional.ofNullable(symbol);
    }
    List<Symbol> alike = ignoringCase.getOrDefault(name.toLowerCase(Locale.ROOT), List.of());
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** The symbol that a target names, which must be of one of these kinds. */
  Symbol target(Text name, String expected, Kind... kinds) {
    Set<Kind> allowed = Set.of(kinds);
    return find(name.value())
        .filter(symbol -> allowed.contains(symbol.kind()))
        .orElseThrow(
            () ->
                name.fault(
                    "'"
                        + Names.shortened(name.value())
                        + "' is not "
                        + expected
                        + ". "
                        + Names.suggestion(name.value(), names(allowed::contains))));
  }

  List<String> names(Predicate<Kind> kinds) {
    return exact.values().stream()
        .filter(symbol -> kinds.test(symbol.kind()))
        .map(Symbol::name)
        .toList();
  }

  List<Definition> definitions() {
    return definitions;
  }

  int variableCount() {
    return variables;
  }

  int constantCount() {
    return constants;
  }
}
