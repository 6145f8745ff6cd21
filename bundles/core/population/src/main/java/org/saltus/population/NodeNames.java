package org.saltus.population;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.equations.syntax.Dialect;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Parser;
import org.saltus.equations.syntax.Printer;
import org.saltus.equations.syntax.TermBudget;
import org.saltus.model.Clock;
import org.saltus.model.Declaration;
import org.saltus.model.Model;

/**
 * The names of one model for each node of a network: v becomes v_1, v_2 and so on, while the
 * parameters stay shared. Definitions are copied as they are needed. For one thread.
 */
final class NodeNames {
  /** Stands for a node whose variables are the means of all nodes'. */
  static final int MEAN = -1;

  private static final String PARTNER = "other.";

  private final Declaration declaration;
  private final Set<String> drivenParameters;
  private final Map<String, Definition> definitions = new HashMap<>();
  private final Map<String, String> known = new HashMap<>();
  private final Map<String, Expression> parsed = new HashMap<>();
  private final Set<String> copied = new HashSet<>();
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private final BiConsumer<String, String> define;

  /** What stands between a name and its node's number: as few underscores as are unambiguous. */
  private final String separator;

  private record Definition(List<String> formals, String body) {}

  /**
   * Where an expression stands: at a node, beside a partner, and with its parameters driven or not.
   */
  private record Place(int node, int partner, boolean driven, List<String> formals) {}

  /** The names for a model. Each definition that is needed goes to {@code define} with its head. */
  NodeNames(Model model, Set<String> drivenParameters, BiConsumer<String, String> define) {
    declaration = model.declaration();
    this.drivenParameters = drivenParameters;
    this.define = define;
    model.equations().stream()
        .flatMap(equations -> Stream.of(equations.outputs(), equations.definitions()))
        .forEach(
            texts ->
                texts.forEach(
                    (head, body) -> {
                      List<String> words =
                          Pattern.compile("[\\s(),]+").splitAsStream(head.strip()).toList();
                      definitions.put(
                          words.get(0), new Definition(words.subList(1, words.size()), body));
                    }));
    List<String> names =
        Stream.of(
                declaration.variables(),
                declaration.discrete().keySet(),
                declaration.parameters().keySet(),
                definitions.keySet())
            .flatMap(Collection::stream)
            .toList();
    names.forEach(name -> known.putIfAbsent(name.toLowerCase(Locale.ROOT), name));
    names.forEach(name -> known.put(name, name));
    separator =
        Stream.iterate("_", text -> text + "_")
            .filter(
                text ->
                    declaration.parameters().keySet().stream()
                        .noneMatch(
                            name ->
                                name.matches(".*" + text + "\\d+")
                                    && resolved(name.substring(0, name.lastIndexOf(text))) != null))
            .findFirst()
            .orElseThrow();
  }

  /** A node's own name for something. */
  String of(String name, int node) {
    return node == MEAN ? fresh(name + separator + "mean") : name + separator + (node + 1);
  }

  /** A name like this one that the model does not use. */
  String fresh(String name) {
    return Stream.iterate(name, text -> text + "x")
        .filter(text -> resolved(text) == null)
        .findFirst()
        .orElseThrow();
  }

  /** One of the model's expressions at a node. */
  String own(String text, int node) {
    return printed(text, new Place(node, node, !drivenParameters.isEmpty(), List.of()));
  }

  /** A term of the link, by which the partner acts on a node. It sees the parameters undriven. */
  String term(String text, int node, int partner) {
    return printed(text, new Place(node, partner, false, List.of()));
  }

  /** Whether a term reads anything of the partner but a parameter. */
  boolean readsPartner(String text) {
    return !term(text, 0, 1).equals(term(text, 0, 0));
  }

  /** Defines all that the expressions so far have needed. */
  void finish() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }

  private @Nullable String resolved(String typed) {
    return known.getOrDefault(typed, known.get(typed.toLowerCase(Locale.ROOT)));
  }

  private String printed(String text, Place place) {
    Expression tree =
        parsed.computeIfAbsent(text, key -> Parser.parse(key, Dialect.STANDARD, new TermBudget()));
    return "(" + Printer.print(renamed(tree, place), Dialect.STANDARD) + ")";
  }

  private Expression renamed(Expression tree, Place place) {
    List<Expression> operands =
        tree.operands().stream().map(operand -> renamed(operand, place)).toList();
    if (tree instanceof Expression.Name name) {
      if (place.formals().stream().anyMatch(name.text()::equalsIgnoreCase)) {
        return name;
      }
      // In a model that has a cycle, any t that is left is held.
      return name.text().equalsIgnoreCase(Clock.NAME)
              && resolved(name.text()) == null
              && declaration.clock().isPresent()
          ? new Expression.Literal(declaration.clock().orElseThrow().origin(), 0)
          : new Expression.Name(renamed(name.text(), place), 0);
    }
    if (tree instanceof Expression.Call call) {
      Definition function = definitions.get(resolved(call.function()));
      return new Expression.Call(
          function == null || function.formals().isEmpty()
              ? call.function()
              : renamed(call.function(), place),
          operands,
          0);
    }
    if (tree instanceof Expression.Prefix prefix) {
      return new Expression.Prefix(prefix.operator(), operands.get(0), 0);
    }
    return tree instanceof Expression.Chain chain
        ? new Expression.Chain(operands, chain.operators(), 0)
        : tree;
  }

  private String renamed(String typed, Place place) {
    boolean other = typed.regionMatches(true, 0, PARTNER, 0, PARTNER.length());
    int node = other ? place.partner() : place.node();
    String name = resolved(other ? typed.substring(PARTNER.length()) : typed);
    if (name == null) {
      return typed;
    }
    if (declaration.parameters().containsKey(name)) {
      return place.driven() && drivenParameters.contains(name) ? of(name, node) : name;
    }
    Definition definition =
        declaration.start().containsKey(name) || declaration.discrete().containsKey(name)
            ? null
            : definitions.get(name);
    String copy =
        of(
            definition != null && !place.driven() && !drivenParameters.isEmpty()
                ? fresh(name + "_free")
                : name,
            node);
    if (definition != null && copied.add(copy)) {
      List<String> formals = definition.formals();
      pending.add(
          () ->
              define.accept(
                  formals.isEmpty() ? copy : copy + "(" + String.join(", ", formals) + ")",
                  printed(definition.body(), new Place(node, node, place.driven(), formals))));
    }
    return copy;
  }
}
