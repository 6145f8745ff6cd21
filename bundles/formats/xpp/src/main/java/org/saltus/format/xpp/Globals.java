package org.saltus.format.xpp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.equations.Assignment;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;
import org.saltus.model.Switch;
import org.saltus.support.Limits;

/**
 * Turns globals into resets. XPPAUT sets variables one after another, so later assignments, and the
 * functions that they call, see the new values; fixed quantities and parameters keep the old ones.
 */
final class Globals {
  private final OdeFile ode;
  private final Bodies bodies;
  private final Translation translation;
  private final Uses uses;
  private final ModelBuilder builder;
  private final List<OdeFile.Entry> all;
  private final Map<String, Set<OdeFile.Global>> setters = new HashMap<>();
  private int copies;

  Globals(OdeFile ode, Bodies bodies, Translation translation, Uses uses, ModelBuilder builder) {
    this.ode = ode;
    this.bodies = bodies;
    this.translation = translation;
    this.uses = uses;
    this.builder = builder;
    all = List.copyOf(ode.entries.values());
    ode.globals.forEach(
        global ->
            global
                .settings()
                .forEach(
                    setting ->
                        setters
                            .computeIfAbsent(
                                setting.target().key(),
                                key -> Collections.newSetFromMap(new IdentityHashMap<>()))
                            .add(global)));
  }

  /**
   * Adds the reset of a global, and returns the parameters that it sets. It may change the start.
   */
  Set<Integer> add(OdeFile.Global global, Starts start) {
    Line place = global.condition();
    Expression condition = bodies.parse(place);
    Set<Integer> named = new HashSet<>();
    Text trigger =
        translation.text(
            place,
            condition,
            new Translation.Scope(
                List.of(),
                entry -> {
                  named.add(entry.order());
                  return uses.by(Uses.DYNAMICS).apply(entry);
                }));
    // A fixed quantity is not worked out again between one global and the next.
    Set<Integer> fresh =
        uses.under(
            named,
            order ->
                all.get(order).kind() == OdeFile.Kind.FUNCTION
                    || all.get(order).kind() == OdeFile.Kind.DERIVED);
    boolean moved =
        fresh.stream()
            .anyMatch(
                order ->
                    setters.getOrDefault(all.get(order).name().key(), Set.of()).stream()
                        .anyMatch(other -> !other.equals(global)));
    List<Expression> values =
        global.settings().stream().map(setting -> bodies.parse(setting.expression())).toList();
    if (global.sign() == 0) {
      fireAtStart(global, condition, values, start);
    }
    if (global.settings().isEmpty() || (global.sign() == 0 && trigger.value().equals("t"))) {
      return Set.of();
    }
    if (global.sign() != 0 && isNeverNegative(condition)) {
      ode.warn(
          place.place(0)
              + ": this condition is only ever 0 or 1, so it never changes sign, and neither XPPAUT"
              + " nor Saltus fires this global"
              + (moved ? " unless another one makes it jump" : "")
              + ". Write it as a difference, such as v-1.");
      if (!moved) {
        return Set.of();
      }
    }
    if (global.sign() == 0) {
      ode.warn(
          place.place(0)
              + ": a global of sign 0 fires only where its condition stays at exactly zero, not"
              + " where it passes through. For a crossing, use the sign 1 or -1.");
    }
    Map<Integer, Assignment> assignments = new LinkedHashMap<>();
    for (int k = 0; k < values.size(); k++) {
      OdeFile.Setting setting = global.settings().get(k);
      OdeFile.Entry target = target(setting);
      Text value =
          translation.text(
              setting.expression(),
              values.get(k),
              new Translation.Scope(List.of(), after(assignments)));
      assignments.put(
          target.order(),
          new Assignment(setting.target().as(Translation.spelling(target.name().text())), value));
    }
    Set<Switch.Trait> traits =
        moved ? Set.of(Switch.Trait.STRICT, Switch.Trait.LANDING) : Set.of(Switch.Trait.STRICT);
    for (Text each : triggers(global, trigger, moved)) {
      builder.reset(each, global.sign() >= 0, List.copyOf(assignments.values()), traits);
    }
    return assignments.keySet().stream()
        .filter(order -> all.get(order).kind() == OdeFile.Kind.PARAMETER)
        .collect(Collectors.toSet());
  }

  /**
   * The sign 0 fires where the condition becomes exactly zero, or another global moves it past
   * zero.
   */
  private static List<Text> triggers(OdeFile.Global global, Text condition, boolean moved) {
    return global.sign() != 0
        ? List.of(condition)
        : Stream.of("((%s) == 0) - 0.5", "(%s) > 0", "(%s) < 0")
            .limit(moved ? 3 : 1)
            .map(form -> global.condition().as(form.replace("%s", condition.value())))
            .toList();
  }

  private OdeFile.Entry target(OdeFile.Setting setting) {
    return ode.target(
        setting.target(),
        "a variable or parameter, so a global cannot set it",
        OdeFile.Kind.VARIABLE,
        OdeFile.Kind.PARAMETER);
  }

  private static boolean isNeverNegative(Expression condition) {
    return (condition instanceof Expression.Call call && call.function().equalsIgnoreCase("heav"))
        || (condition instanceof Expression.Chain chain
            && Set.of(
                    Operator.LESS,
                    Operator.GREATER,
                    Operator.AT_LEAST,
                    Operator.AT_MOST,
                    Operator.EQUAL,
                    Operator.AND,
                    Operator.OR)
                .contains(chain.operators().get(chain.operators().size() - 1)));
  }

  /** A naming under which the variables assigned so far have their new values. */
  private Function<OdeFile.Entry, String> after(Map<Integer, Assignment> assignments) {
    Map<Integer, String> renamed = new HashMap<>();
    return new Function<>() {
      private @Nullable Set<Integer> affected;

      @Override
      public String apply(OdeFile.Entry entry) {
        String plain = uses.by(Uses.DYNAMICS).apply(entry);
        Assignment assignment =
            entry.kind() == OdeFile.Kind.VARIABLE ? assignments.get(entry.order()) : null;
        if ((assignment == null
                && !(entry.kind() == OdeFile.Kind.FUNCTION && affected().contains(entry.order())))
            || renamed.containsKey(entry.order())) {
          return renamed.getOrDefault(entry.order(), plain);
        }
        if (renamed.size() > Limits.NESTING / 10 && assignment == null) {
          throw entry
              .name()
              .refusal(
                  Reason.LIMIT,
                  "a global calls more than 50 functions of the variables that it sets. Simplify"
                      + " it.");
        }
        String name = unused(plain);
        renamed.put(entry.order(), name);
        builder.definition(
            assignment != null
                ? new Assignment(entry.name().as(name), assignment.expression())
                : new Assignment(
                    entry.name().as(OdeReading.head(name, entry)),
                    translation.text(
                        entry.body(),
                        bodies.of(entry),
                        new Translation.Scope(entry.formals(), this))));
        return name;
      }

      private Set<Integer> affected() {
        if (affected == null) {
          affected =
              uses.functionsUsing(
                  assignments.keySet().stream()
                      .filter(order -> all.get(order).kind() == OdeFile.Kind.VARIABLE)
                      .collect(Collectors.toSet()),
                  order -> all.get(order).kind() == OdeFile.Kind.FUNCTION);
        }
        return affected;
      }
    };
  }

  private String unused(String name) {
    String candidate = name + "_" + ++copies;
    return ode.find(candidate) == null ? candidate : unused(name);
  }

  /**
   * A global of sign 0 whose condition is zero at the start is XPPAUT's way of computing a start.
   */
  private void fireAtStart(
      OdeFile.Global global, Expression condition, List<Expression> values, Starts start) {
    ToDoubleFunction<OdeFile.Entry> leaves = start::number;
    Map<String, Double> atZero = Map.of("t", ode.firstTime);
    if (bodies.value(condition, atZero, leaves) != 0) {
      return;
    }
    List<Runnable> parameters = new ArrayList<>();
    for (int k = 0; k < values.size(); k++) {
      OdeFile.Entry target = target(global.settings().get(k));
      double value = bodies.value(values.get(k), atZero, leaves);
      if (!Double.isFinite(value)) {
        throw global
            .settings()
            .get(k)
            .expression()
            .refusal(
                Reason.UNSUPPORTED,
                "the model uses a global that sets the start from noise or another formula that"
                    + " Saltus cannot work out while reading. Give the start with init.");
      }
      Line line = global.settings().get(k).expression();
      Expression formula = values.get(k);
      Runnable setting = () -> start.set(target, value, line, formula);
      if (target.kind() == OdeFile.Kind.VARIABLE) {
        setting.run();
      } else {
        parameters.add(setting);
      }
    }
    parameters.forEach(Runnable::run);
    if (!(condition instanceof Expression.Name name && name.text().equalsIgnoreCase("t"))) {
      start.warnOfNumber(global.condition());
    }
  }
}
