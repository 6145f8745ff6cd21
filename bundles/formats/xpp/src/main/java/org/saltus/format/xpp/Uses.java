package org.saltus.format.xpp;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.saltus.Reason;
import org.saltus.equations.syntax.Expression;

/** Which names each definition uses, and so where XPPAUT's order of evaluation would matter. */
final class Uses {
  /** Stands for the equations and globals as a user of names. */
  static final int DYNAMICS = -1;

  private final OdeFile ode;
  private final Map<Integer, Set<Integer>> used = new HashMap<>();
  private final Map<Integer, Set<Integer>> users = new HashMap<>();

  Uses(OdeFile ode) {
    this.ode = ode;
  }

  /** A naming that also notes each use by this user. */
  Function<OdeFile.Entry, String> by(int user) {
    return entry -> {
      used.computeIfAbsent(user, key -> new HashSet<>()).add(entry.order());
      users.computeIfAbsent(entry.order(), key -> new HashSet<>()).add(user);
      return Translation.spelling(entry.name().text());
    };
  }

  /**
   * XPPAUT evaluates fixed quantities in file order, so one that uses a later one gets its value
   * from the evaluation before; and derived parameters only when a parameter changes. The first
   * tends to the sorted equations as its step shrinks; the second is no differential equation.
   */
  void requireOrder(Set<Integer> discrete) {
    List<OdeFile.Entry> all = List.copyOf(ode.entries.values());
    Set<Integer> needed = closure(Set.of(DYNAMICS), used, order -> true);
    Set<Integer> ofVariables =
        closure(
            ode.all(OdeFile.Kind.VARIABLE).stream()
                .map(OdeFile.Entry::order)
                .collect(Collectors.toSet()),
            users,
            order -> true);
    Set<Integer> ofDiscrete = closure(discrete, users, order -> true);
    int[] latest =
        latestFixed(all, order -> ofVariables.contains(order) || ofDiscrete.contains(order));
    for (OdeFile.Entry entry : all) {
      if (needed.contains(entry.order())
          && entry.kind() == OdeFile.Kind.DERIVED
          && ofVariables.contains(entry.order())) {
        throw entry
            .name()
            .refusal(
                Reason.UNSUPPORTED,
                "the derived parameter '"
                    + entry.name().text()
                    + "' uses a variable, which XPPAUT reads only at the start. Remove the ! or the"
                    + " variable.");
      }
      if (needed.contains(entry.order())
          && entry.kind() == OdeFile.Kind.FIXED
          && latest[entry.order()] > entry.order()) {
        ode.warn(
            entry.name().place(0)
                + ": '"
                + entry.name().text()
                + "' uses '"
                + all.get(latest[entry.order()]).name().text()
                + "', which is defined later. XPPAUT takes its value from a moment before, and"
                + " Saltus its present one.");
      }
    }
  }

  /**
   * XPPAUT fills a table from its formula once, as it reads the file. A formula that uses anything
   * that changes later, or has no value by then, is refused, or warned of if it is only shown.
   */
  void requireFixedTables(Bodies bodies) {
    List<OdeFile.Entry> all = List.copyOf(ode.entries.values());
    Set<Integer> needed = closure(Set.of(DYNAMICS), used, order -> true);
    Set<String> set = setByGlobals();
    ode.formulaTables.forEach(
        (function, name) -> {
          int formula = Objects.requireNonNull(ode.find(function)).order();
          Predicate<OdeFile.Entry> unsettled =
              entry ->
                  switch (entry.kind()) {
                    case NUMBER -> false;
                    case PARAMETER -> set.contains(entry.name().key());
                    case VARIABLE, FIXED, DERIVED -> true;
                    case FUNCTION ->
                        ode.tables.contains(entry.name().key())
                            ? entry.order() > formula
                            : entry.formals().stream().noneMatch("t"::equalsIgnoreCase)
                                && hasTime(bodies.of(entry));
                  };
          under(Set.of(formula), order -> all.get(order).kind() == OdeFile.Kind.FUNCTION).stream()
              .sorted()
              .map(all::get)
              .filter(unsettled)
              .findFirst()
              .ifPresent(entry -> reportTable(name, entry, needed.contains(formula)));
        });
  }

  private void reportTable(Line table, OdeFile.Entry cause, boolean needed) {
    String fault =
        "XPPAUT fills the table '"
            + table.text()
            + "' once, as it reads the file, but its formula uses '"
            + cause.name().text()
            + "', which has another value by the time of the run. Use only t and parameters that no"
            + " global sets, or write a function in place of the table.";
    if (needed) {
      throw table.refusal(Reason.UNSUPPORTED, fault);
    }
    ode.warn(table.place(0) + ": " + fault);
  }

  private static boolean hasTime(Expression expression) {
    return (expression instanceof Expression.Name name && name.text().equalsIgnoreCase("t"))
        || expression.operands().stream().anyMatch(Uses::hasTime);
  }

  /** For each entry, the last changing fixed quantity that it uses, itself or through functions. */
  private int[] latestFixed(List<OdeFile.Entry> all, IntPredicate changes) {
    int[] latest = new int[all.size()];
    for (int fixed = all.size() - 1; fixed >= 0; fixed--) {
      Deque<Integer> open =
          new ArrayDeque<>(
              all.get(fixed).kind() == OdeFile.Kind.FIXED && changes.test(fixed)
                  ? List.of(fixed)
                  : List.of());
      while (!open.isEmpty()) {
        for (int user : users.getOrDefault(open.pop(), Set.of())) {
          if (user != DYNAMICS && latest[user] == 0) {
            latest[user] = fixed;
            if (all.get(user).kind() == OdeFile.Kind.FUNCTION && fixed > 0) {
              open.add(user);
            }
          }
        }
      }
    }
    return latest;
  }

  /** The functions that use any of these variables, themselves or through other functions. */
  Set<Integer> functionsUsing(Set<Integer> variables, IntPredicate isFunction) {
    return closure(variables, users, isFunction);
  }

  /**
   * Whether these entries come to the same at any time: all that they rest on are numbers, and
   * parameters that no global sets.
   */
  boolean areSettled(Set<Integer> entries) {
    List<OdeFile.Entry> all = List.copyOf(ode.entries.values());
    Set<String> set = setByGlobals();
    return under(entries, order -> true).stream()
        .map(all::get)
        .noneMatch(
            entry -> entry.kind() == OdeFile.Kind.VARIABLE || set.contains(entry.name().key()));
  }

  private Set<String> setByGlobals() {
    return ode.globals.stream()
        .flatMap(global -> global.settings().stream())
        .map(setting -> OdeFile.plain(setting.target()).key())
        .collect(Collectors.toSet());
  }

  /** These entries and all that they use, looking only into those that pass the test. */
  Set<Integer> under(Set<Integer> entries, IntPredicate opened) {
    Set<Integer> under = new HashSet<>();
    closure(entries.stream().filter(opened::test).collect(Collectors.toSet()), used, opened)
        .forEach(order -> under.addAll(used.getOrDefault(order, Set.of())));
    under.addAll(entries);
    return under;
  }

  private static Set<Integer> closure(
      Set<Integer> from, Map<Integer, Set<Integer>> edges, IntPredicate allowed) {
    Set<Integer> reached = new HashSet<>(from);
    Deque<Integer> open = new ArrayDeque<>(from);
    while (!open.isEmpty()) {
      for (int next : edges.getOrDefault(open.pop(), Set.of())) {
        if (next != DYNAMICS && allowed.test(next) && reached.add(next)) {
          open.add(next);
        }
      }
    }
    return reached;
  }
}
