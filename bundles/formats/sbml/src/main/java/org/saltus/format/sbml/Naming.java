package org.saltus.format.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The names that a model's parts have in Saltus: their ids, unless those are taken or reserved. */
final class Naming {
  private static final Set<String> WORDS = Set.of("and", "or", "not", "if");

  /** Ids that programs make up: a word for the kind with a number, or a long hexadecimal code. */
  private static final Pattern MADE_UP =
      Pattern.compile(
          "(?i)(s|sa|x|y|m|p|c|r|re|v|id|sp|spec|species|metabolite|met|mol|par|param|parameter|compartment|comp|reaction|modelvalue|value|var|variable)?_*\\d+|(mw|_)?[0-9a-f]{8}(_?[0-9a-f]{4,}){3,}");

  private final Map<Object, String> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final List<String> renamed = new ArrayList<>();

  Naming(SbmlModel model) {
    taken.addAll(model.symbols.keySet());
    taken.addAll(model.functions.keySet());
    model
        .symbols
        .values()
        .forEach(
            symbol -> {
              names.put(symbol, isReserved(symbol.id) ? fresh(symbol.id) : symbol.id);
              if (isReserved(symbol.id)) {
                renamed.add(symbol.id + " is " + of(symbol));
              }
            });
    model
        .functions
        .keySet()
        .forEach(id -> names.put(id, isReserved(id) || MathMl.isBuiltIn(id) ? fresh(id) : id));
    model
        .locals
        .values()
        .forEach(own -> own.values().forEach(symbol -> names.put(symbol, fresh(symbol.id))));
  }

  static boolean isReserved(String id) {
    return id.equals("t") || WORDS.contains(id.toLowerCase(Locale.ROOT));
  }

  /** A name like this one that nothing has. */
  String fresh(String wanted) {
    String name = wanted;
    for (int k = 1; !taken.add(name) || isReserved(name); k++) {
      name = wanted + "_" + (k == 1 ? "" : Integer.toString(k));
    }
    return name;
  }

  String of(Symbol symbol) {
    return Objects.requireNonNull(names.get(symbol));
  }

  String function(String id) {
    return Objects.requireNonNull(names.get(id));
  }

  /** The name of something that belongs to a symbol, such as its amount. */
  String part(Symbol symbol, String part) {
    return names.computeIfAbsent(List.of(symbol, part), key -> fresh(symbol.id + "_" + part));
  }

  /** The name of a function of MathML's that has to be defined. */
  String helper(String function) {
    return names.computeIfAbsent(List.of(function), key -> fresh(function));
  }

  /** The name that a symbol's file gives it, if its id says nothing. */
  static Optional<String> label(Symbol symbol) {
    return symbol
        .element
        .attribute("name")
        .filter(
            name ->
                !name.equals(symbol.id)
                    && symbol.id.length() < 100
                    && MADE_UP.matcher(symbol.id).matches());
  }

  Optional<String> warning() {
    return renamed.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Saltus reserves some of the model's ids, so here " + String.join(", ", renamed) + ".");
  }
}
