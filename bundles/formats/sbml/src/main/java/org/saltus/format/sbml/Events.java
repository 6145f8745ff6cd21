package org.saltus.format.sbml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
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
import org.saltus.support.Interruption;

/**
 * Turns events into resets. Saltus fires the resets of one instant in order, each on what the last
 * has left, so an event goes before any that would change what it reads: SBML allows any order.
 * Events that read each other's targets are queued instead, and run one by one.
 */
final class Events {
  private static final Expression HALF = Trees.number(0.5);
  private static final int MOST_EVENTS = 1000;

  private final SbmlModel sbml;
  private final Naming naming;
  private final Formulas formulas;
  private final ModelBuilder builder;
  private final Start start;
  private final Instants instants;
  private final List<Event> events;

  /** An event, with what its assignments and its trigger read. */
  private record Event(
      Element element,
      Element trigger,
      Element condition,
      Map<Symbol, Element> assignments,
      Set<Symbol> reads,
      Set<Symbol> watches) {
    String id() {
      return element.attribute("id").orElse("event");
    }

    boolean persists() {
      return trigger.flag("persistent", true);
    }

    /** Whether another event, by going first, could change what this one does. */
    boolean yieldsTo(Event other) {
      return other.element.offset() != element.offset()
          && (!Collections.disjoint(reads, other.assignments.keySet())
              || (!persists() && !Collections.disjoint(watches, other.assignments.keySet())));
    }
  }

  /** What passes through 0, in one direction and by these rules, as an event is triggered. */
  private record Trigger(
      Expression function, boolean rising, @Nullable Expression guard, Set<Switch.Trait> traits) {
    /** That of a condition's turning true. */
    static Trigger of(Expression condition) {
      return new Trigger(
          Trees.join(Operator.MINUS, Trees.call("if", condition, Trees.ONE, Trees.ZERO), HALF),
          true,
          null,
          Set.of());
    }
  }

  Events(SbmlModel sbml, Naming naming, Formulas formulas, ModelBuilder builder, Start start) {
    this.start = start;
    instants = new Instants(new Motion(sbml), formulas, start);
    this.sbml = sbml;
    this.naming = naming;
    this.formulas = formulas;
    this.builder = builder;
    if (sbml.model.list("listOfEvents").size() > MOST_EVENTS) {
      throw sbml.model.refusal(
          Reason.LIMIT, "the model has more than 1,000 events. Make it smaller.");
    }
    events =
        sbml.model.list("listOfEvents").stream()
            .flatMap(element -> event(element).stream())
            .toList();
    requireNoPriority();
  }

  private Optional<Event> event(Element element) {
    Map<Symbol, Element> assignments = new LinkedHashMap<>();
    element
        .list("listOfEventAssignments")
        .forEach(
            each ->
                each.math()
                    .ifPresent(
                        math -> {
                          if (assignments.put(sbml.target(each, "variable"), math) != null) {
                            throw each.fault(
                                "this event sets '"
                                    + each.required("variable")
                                    + "' twice. Remove one.");
                          }
                        }));
    Set<Symbol> reads =
        assignments.values().stream()
            .flatMap(math -> sbml.reads(math).stream())
            .collect(Collectors.toSet());
    return element
        .child("trigger")
        .filter(trigger -> !assignments.isEmpty())
        .flatMap(
            trigger ->
                trigger
                    .math()
                    .map(
                        math ->
                            new Event(
                                element,
                                trigger,
                                MathMl.bare(math),
                                assignments,
                                reads,
                                sbml.reads(math))));
  }

  private void requireNoPriority() {
    List<Event> ranked =
        events.stream()
            .filter(event -> event.element.child("priority").flatMap(Element::math).isPresent())
            .toList();
    for (Event event : ranked) {
      if (ranked.stream()
          .anyMatch(
              other ->
                  other.element.offset() != event.element.offset()
                      && (event.yieldsTo(other)
                          || !Collections.disjoint(event.watches, other.assignments.keySet())
                          || !Collections.disjoint(
                              event.assignments.keySet(), other.assignments.keySet())))) {
        throw event.element.unsupported(
            "priorities on events whose order matters",
            "If they never come at one instant, remove the priorities; else merge them into one"
                + " event.");
      }
    }
  }

  /** Adds the resets. */
  void add() {
    List<Event> queued = new ArrayList<>(events);
    List<Event> early = new ArrayList<>();
    Deque<Event> late = new ArrayDeque<>();
    for (int before = -1; before != queued.size(); ) {
      Interruption.check();
      before = queued.size();
      for (int k = 0; k < queued.size(); k++) {
        Event event = queued.get(k);
        if (queued.stream().noneMatch(other -> other.yieldsTo(event))) {
          early.add(queued.remove(k--));
        }
      }
    }
    for (int k = queued.size() - 1; k >= 0; k--) {
      if (queued.stream().noneMatch(queued.get(k)::yieldsTo)) {
        late.push(queued.remove(k));
      }
    }
    List<Runnable> executions = new ArrayList<>();
    List<Expression> waiting = new ArrayList<>();
    queued.forEach(event -> executions.add(queue(event, triggers(event), waiting)));
    Stream.concat(early.stream(), late.stream())
        .forEach(
            event ->
                triggers(event)
                    .forEach(
                        trigger ->
                            reset(
                                event,
                                trigger,
                                effects(
                                    event,
                                    symbol ->
                                        formulas.of(
                                            Objects.requireNonNull(
                                                event.assignments.get(symbol)))))));
    executions.forEach(Runnable::run);
  }

  /** An equality of something that moves is met from either side. */
  private List<Trigger> triggers(Event event) {
    List<Trigger> triggers = new ArrayList<>();
    dueAtStart(event).ifPresent(time -> triggers.add(new Trigger(time, true, null, Set.of())));
    List<Instants.Instant> passing = instants.of(event.condition);
    for (Instants.Instant instant : passing) {
      triggers.add(new Trigger(instant.gap(), true, instant.guard(), Set.of(Switch.Trait.EXACT)));
      triggers.add(new Trigger(instant.gap(), false, instant.guard(), Set.of(Switch.Trait.EXACT)));
    }
    if (passing.isEmpty()) {
      triggers.add(Trigger.of(formulas.of(event.condition)));
    }
    triggers.replaceAll(
        each -> new Trigger(delayed(event, each.function), each.rising, each.guard, each.traits));
    return triggers;
  }

  /** What is t if the event is due at the start, and else negative; empty if it never can be. */
  private Optional<Expression> dueAtStart(Event event) {
    if (event.trigger.flag("initialValue", true)) {
      return Optional.empty();
    }
    OptionalDouble fixed = start.number(event.condition);
    if (fixed.isPresent()) {
      return Optional.of(Trees.name("t")).filter(time -> fixed.getAsDouble() != 0);
    }
    Expression due =
        sbml.isOfTimeAlone(event.condition)
            ? formulas.atTimeZero(event.condition)
            : heldAtStart(event);
    return Optional.of(Trees.call("if", due, Trees.name("t"), Trees.number(-1)));
  }

  /** Adds a parameter that keeps the condition's value at the start, and gives the test of it. */
  private Expression heldAtStart(Event event) {
    Text name = event.element.as(naming.fresh(event.id() + "_at_start"));
    Expression truth = Trees.call("if", formulas.of(event.condition), Trees.ONE, Trees.ZERO);
    builder.parameter(name, 0).initial(new Assignment(name, event.condition.as(truth)));
    return Trees.join(Operator.GREATER, Trees.name(name.value()), HALF);
  }

  /** A delay that the parameters give stays in the trigger, and is refused wherever it is not 0. */
  private Expression delayed(Event event, Expression trigger) {
    Element delay = event.element.child("delay").flatMap(Element::math).orElse(null);
    OptionalDouble length = delay == null ? OptionalDouble.of(0) : start.number(delay);
    if (delay != null && (sbml.varies(delay) || length.orElse(0) != 0)) {
      throw delay.unsupported(
          "an event with a delay", "Remove the delay, or count it down in a variable of its own.");
    }
    return delay == null || length.isPresent()
        ? trigger
        : new Expression.Call("delay", List.of(trigger, formulas.of(delay)), delay.offset());
  }

  /** The new value of each state. A change of a compartment keeps the amounts in it. */
  private Map<String, Expression> effects(Event event, Function<Symbol, Expression> values) {
    Map<String, Expression> effects = new LinkedHashMap<>();
    for (Symbol symbol : event.assignments.keySet()) {
      effects.put(
          formulas.state(symbol),
          formulas.isKeptAsAmount(symbol)
              ? Trees.times(values.apply(symbol), formulas.size(symbol))
              : values.apply(symbol));
    }
    sbml.symbols.values().stream()
        .filter(symbol -> symbol.rate != null)
        .forEach(
            symbol ->
                sbml.divisor(symbol)
                    .ifPresent(
                        room -> {
                          if (event.assignments.containsKey(room)) {
                            effects.put(
                                formulas.state(symbol),
                                Trees.over(
                                    Trees.times(
                                        effects.getOrDefault(
                                            formulas.state(symbol), formulas.name(symbol)),
                                        formulas.name(room)),
                                    values.apply(room)));
                          } else if (room.assignment != null
                              && !Collections.disjoint(
                                  sbml.reads(room.assignment), event.assignments.keySet())) {
                            throw event.element.unsupported(
                                "an event that resizes, through a rule, the compartment of a"
                                    + " concentration with a rate rule",
                                "Let the event set the compartment itself.");
                          }
                        }));
    return effects;
  }

  private void reset(Event event, Trigger trigger, Map<String, Expression> effects) {
    builder.reset(
        event.condition.as(trigger.function),
        trigger.rising,
        trigger.guard == null ? null : event.condition.as(trigger.guard),
        effects.entrySet().stream()
            .map(
                each ->
                    new Assignment(
                        event.element.as(each.getKey()), event.element.as(each.getValue())))
            .toList(),
        trigger.traits);
  }

  /**
   * Adds the reset that queues an event and keeps its values, and gives what adds the one that runs
   * it.
   */
  private Runnable queue(Event event, List<Trigger> triggers, List<Expression> waiting) {
    String id = event.id();
    String flag = naming.fresh(id + "_waits");
    builder.discrete(event.element.as(flag), 0);
    Map<String, Expression> queueing = new LinkedHashMap<>(Map.of(flag, Trees.ONE));
    Map<Symbol, Expression> values = new HashMap<>();
    event.assignments.forEach(
        (symbol, math) -> {
          values.put(symbol, formulas.of(math));
          if (event.element.flag("useValuesFromTriggerTime", true) && sbml.varies(math)) {
            String kept = naming.fresh(id + "_" + symbol.id);
            builder.discrete(event.element.as(kept), 0);
            queueing.put(kept, values.put(symbol, Trees.name(kept)));
          }
        });
    triggers.forEach(trigger -> reset(event, trigger, queueing));
    Expression turn =
        Trees.chain(
            Operator.AND,
            Stream.concat(waiting.stream().map(Trees::not), Stream.of(Trees.name(flag))).toList(),
            Trees.ONE);
    waiting.add(Trees.name(flag));
    Map<String, Expression> effects =
        effects(event, symbol -> Objects.requireNonNull(values.get(symbol)));
    if (!event.persists()) {
      if (!instants.of(event.condition).isEmpty()) {
        throw event.trigger.unsupported(
            "an equality that holds for only an instant, as a trigger that another event may call"
                + " off",
            "Make it persistent, or write it with geq or leq.");
      }
      effects.replaceAll(
          (name, value) -> Trees.call("if", formulas.of(event.condition), value, Trees.name(name)));
    }
    effects.put(flag, Trees.ZERO);
    return () -> reset(event, Trigger.of(turn), effects);
  }
}
