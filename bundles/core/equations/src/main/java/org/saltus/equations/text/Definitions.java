package org.saltus.equations.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Dialect;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.ExpressionException;
import org.saltus.equations.syntax.Parser;
import org.saltus.equations.syntax.TermBudget;
import org.saltus.support.Names;

/** Parses definitions and puts them in an order in which each follows those that it uses. */
final class Definitions {
  private static final int MOST_NAMED = 50;

  private final Symbols symbols;
  private final TermBudget budget;
  private final Map<Integer, Expression> bodies = new HashMap<>();

  Definitions(Symbols symbols, TermBudget budget) {
    this.symbols = symbols;
    this.budget = budget;
  }

  Expression parse(Text text) {
    try {
      return text.tree().orElseGet(() -> Parser.parse(text.value(), Dialect.STANDARD, budget));
    } catch (ExpressionException e) {
      throw e.located(text.places());
    }
  }

  Expression body(int index) {
    return bodies.computeIfAbsent(index, key -> parse(symbols.definitions().get(key).body()));
  }

  /** This definition and those under it that are not yet {@code done}, innermost first. */
  List<Integer> inOrder(int root, BitSet done) {
    List<Integer> order = new ArrayList<>();
    Deque<Integer> path = new ArrayDeque<>(List.of(root));
    Map<Integer, Iterator<Integer>> remaining = new HashMap<>();
    while (!done.get(root)) {
      int current = path.element();
      Iterator<Integer> uses = remaining.computeIfAbsent(current, this::uses);
      if (!uses.hasNext()) {
        remaining.remove(path.pop());
        done.set(current);
        order.add(current);
        continue;
      }
      int next = uses.next();
      if (remaining.containsKey(next)) {
        Text name = symbols.definitions().get(next).name();
        throw name.fault(
            "'"
                + name.value()
                + "' is recursive: it is defined in terms of itself"
                + through(path, next)
                + ". Write it without the circle.");
      }
      if (!done.get(next)) {
        path.push(next);
      }
    }
    return order;
  }

  /** The rest of a circle, from the path that led round it, which has the latest first. */
  private String through(Deque<Integer> path, int first) {
    List<String> names =
        new ArrayList<>(
            path.stream()
                .takeWhile(index -> index != first)
                .map(
                    index ->
                        "'"
                            + Names.shortened(symbols.definitions().get(index).name().value())
                            + "'")
                .toList());
    Collections.reverse(names);
    return names.isEmpty()
        ? ""
        : ", through "
            + String.join(", then ", names.subList(0, Math.min(names.size(), MOST_NAMED)))
            + (names.size() > MOST_NAMED ? " and more" : "");
  }

  private Iterator<Integer> uses(int index) {
    List<String> formals = symbols.definitions().get(index).formals();
    Set<Integer> used = new LinkedHashSet<>();
    Deque<Expression> open = new ArrayDeque<>(List.of(body(index)));
    while (!open.isEmpty()) {
      Expression next = open.pop();
      open.addAll(next.operands());
      if (next instanceof Expression.Call call) {
        symbols
            .find(call.function())
            .filter(symbol -> symbol.kind() == Symbols.Kind.FUNCTION)
            .ifPresent(symbol -> used.add(symbol.index()));
      } else if (next instanceof Expression.Name name && formal(name.text(), formals) < 0) {
        symbols
            .find(name.text())
            .filter(symbol -> symbol.kind() == Symbols.Kind.QUANTITY)
            .ifPresent(symbol -> used.add(symbol.index()));
      }
    }
    return used.iterator();
  }

  /**
   * Which formal argument a name means, or -1. A declared name of exactly that case comes first.
   */
  int formal(String name, List<String> formals) {
    int exact = formals.indexOf(name);
    if (exact >= 0
        || formals.isEmpty()
        || symbols.find(name).filter(symbol -> symbol.name().equals(name)).isPresent()) {
      return exact;
    }
    return Names.match(name, formals).map(formals::indexOf).orElse(-1);
  }
}
