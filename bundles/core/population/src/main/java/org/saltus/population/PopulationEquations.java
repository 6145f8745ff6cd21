package org.saltus.population;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Section;
import org.saltus.cycle.State;
import org.saltus.equations.Assignment;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.Text;
import org.saltus.model.Declaration;
import org.saltus.model.Equations;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.PhaseZero;
import org.saltus.model.Switch;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;

/**
 * Writes a population out as the equations of one model. The nodes share the names and parameters
 * of its reference cell. For one thread, and one model.
 */
final class PopulationEquations {
  /** A node gets enough timers to fire this many times as fast as on its cycle. */
  private static final double FASTEST_FIRING = 1.5;

  private static final int MOST_TIMERS = 20;

  /** From so many nodes on, it pays to couple a complete graph through its mean. */
  private static final int MANY_NODES = 20;

  private static final String PLACE = "the network";

  private final Population population;
  private final List<Population.Node> nodes;
  private final Declaration single;
  private final SparseMatrix weights;
  private final ModelBuilder builder;
  private final NodeNames names;
  private final String strength;
  private final Map<String, List<String>> terms;
  private final boolean meanField;

  /** Refuses a population that is too large, or has a part without equations. */
  PopulationEquations(Population population) {
    this.population = population;
    nodes = population.nodes;
    weights = population.weights;
    Cell reference = population.reference;
    single = reference.model().declaration();
    if (nodes.stream().anyMatch(node -> node.cell().model().equations().isEmpty())) {
      throw unwritten("The model " + single.name());
    }
    population.requireFewVariables();
    terms = population.drive.map(PopulationEquations::terms).orElse(Map.of());
    meanField = population.drive.filter(this::isAffine).isPresent() && isUniform();
    builder =
        new ModelBuilder(text(single.name() + "-network"))
            .description(nodes.size() + " coupled copies of " + single.name());
    Set<String> driven = new HashSet<>(terms.keySet());
    driven.retainAll(single.parameters().keySet());
    names =
        new NodeNames(
            reference.model(), driven, (head, body) -> builder.definition(assignment(head, body)));
    strength = names.fresh("strength");
    reference
        .oscillator()
        .parameters()
        .forEach((name, value) -> builder.parameter(text(name), value));
    builder.parameter(text(strength), population.strength);
  }

  private static SaltusException unwritten(String what) {
    return new SaltusException(
        Reason.UNSUPPORTED,
        what
            + " is written in Java, and the full network needs its equations as text. Use the phase"
            + " model alone, or a model file and --drive.");
  }

  /** The expressions of a drive, by the declared names of their targets. */
  private static Map<String, List<String>> terms(ResolvedDrive drive) {
    List<String> expressions = drive.formula().expressions();
    if (expressions.isEmpty()) {
      throw unwritten("The coupling " + drive.label());
    }

    Map<String, List<String>> byTarget = new LinkedHashMap<>();
    for (int a = 0; a < expressions.size(); a++) {
      byTarget
          .computeIfAbsent(drive.names().get(a), key -> new ArrayList<>())
          .add(expressions.get(a));
    }
    return byTarget;
  }

  private boolean isAffine(ResolvedDrive drive) {
    return single.discrete().isEmpty()
        && drive.formula().switches().isEmpty()
        && drive.formula().value(Mode.of()).isAffine();
  }

  /** Whether there are many nodes, and each drives every other alike. */
  private boolean isUniform() {
    int n = nodes.size();
    return n >= MANY_NODES
        && weights.entries() == n * (n - 1)
        && IntStream.range(0, n).allMatch(i -> weights.get(i, i) == 0)
        && IntStream.range(0, weights.entries())
            .allMatch(k -> weights.value(k) == weights.value(0));
  }

  /** The parameter that {@link #withInputs} adds to a driven one. */
  private String input(String parameter) {
    return names.fresh(parameter + "_input");
  }

  /** The model with the drive alone. */
  Model withoutPulses() {
    return build(name -> "", null);
  }

  /** The same, with a parameter of value 0 that adds to each driven one, and to nothing else. */
  Population.WithInputs withInputs() {
    terms.keySet().stream()
        .filter(single.parameters()::containsKey)
        .forEach(name -> builder.parameter(text(input(name)), 0));
    return new Population.WithInputs(
        build(name -> " + " + input(name), null),
        population.drive.orElseThrow().names().stream()
            .map(name -> single.parameters().containsKey(name) ? input(name) : names.of(name, 0))
            .toList());
  }

  /** The model with the drive, and with any pulses as resets. */
  Model withPulses() {
    return build(
        name -> "", population.pulse.map(pulse -> new Pulses(terms(pulse.terms()))).orElse(null));
  }

  private Model build(UnaryOperator<String> inputs, @Nullable Pulses pulses) {
    for (int node = 0; node < nodes.size(); node++) {
      Interruption.check();
      addFlow(node, inputs);
      addResets(node, pulses);
      if (pulses != null) {
        pulses.finish(node);
      }
    }
    if (meanField) {
      single.variables().forEach(this::defineMean);
    }
    Section section = population.reference.cycle().section();
    if (section.kind() == Section.Kind.RISING) {
      builder.phaseZero(PhaseZero.When.RISING, text(names.term(section.subject(), 0, 0)));
    }
    names.finish();
    return builder.build();
  }

  /** Adds a node's variables, discrete state, driven parameters and angles. */
  private void addFlow(int node, UnaryOperator<String> inputs) {
    Cell cell = nodes.get(node).cell();
    Equations equations = cell.model().equations().orElseThrow();
    double pace = nodes.get(node).pace();
    State start = nodes.get(node).start();
    double[] x = start.variables();
    Iterator<String> declared = Cell.stateNames(cell.model().declaration()).iterator();
    for (double value : x) {
      String name = declared.next();
      builder.equation(
          assignment(
              names.of(name, node),
              (pace == 1 ? "" : Numbers.exact(pace) + " * ")
                  + names.own(derivative(equations, name), node)
                  + drive(name, node)));
      builder.start(text(names.of(name, node)), value);
    }
    for (double value : start.discrete()) {
      builder.discrete(text(names.of(declared.next(), node)), value);
    }
    for (String name : terms.keySet()) {
      if (single.parameters().containsKey(name)) {
        builder.definition(
            assignment(names.of(name, node), name + inputs.apply(name) + drive(name, node)));
      }
    }
    Cell.angles(cell.oscillator())
        .forEach(
            (name, period) ->
                builder.angle(assignment(names.of(name, node), names.term(period, node, node))));
  }

  /** Adds a node's resets. Of several on one surface, only the first sends its pulses. */
  private void addResets(int node, @Nullable Pulses pulses) {
    Cell cell = nodes.get(node).cell();
    Model model = cell.model();
    List<Equations.Reset> resets = model.equations().orElseThrow().resets();
    List<Switch> all = model.switches();
    int[] switches =
        IntStream.range(0, all.size())
            .filter(j -> all.get(j).kind().resets() && !all.get(j).kind().counts())
            .toArray();
    boolean matched = switches.length == resets.size();
    Set<String> firing = new HashSet<>();
    for (int r = 0; r < resets.size(); r++) {
      Equations.Reset reset = resets.get(r);
      String trigger = names.own(reset.trigger(), node);
      Map<String, String> values = new LinkedHashMap<>();
      reset
          .guardedAssignments()
          .forEach((name, value) -> values.put(names.of(name, node), names.own(value, node)));
      String surface = matched ? all.get(switches[r]).label() : "";
      if (pulses != null
          && cell.firing().resets.fires(surface, reset.assignments().keySet())
          && firing.add(trigger + reset.rising() + reset.guard())) {
        pulses.fire(node, "", values);
      }
      reset(
          trigger,
          reset.rising(),
          reset.guard().map(guard -> names.own(guard, node)).orElse(null),
          values,
          matched ? model.traits(switches[r]) : Set.of());
    }
  }

  /**
   * The derivative of a variable as one expression, in which regions are conditions. The last
   * region stands in where none holds.
   */
  static String derivative(Equations equations, String variable) {
    String usual = equations.derivatives().getOrDefault(variable, "0");
    String text = equations.regions().isEmpty() ? usual : "";
    for (int r = equations.regions().size() - 1; r >= 0; r--) {
      Equations.Region region = equations.regions().get(r);
      String value = region.derivatives().getOrDefault(variable, usual);
      text =
          text.isEmpty() || region.where().isEmpty()
              ? value
              : "if(" + region.where().orElseThrow() + ", " + value + ", " + text + ")";
    }
    return text;
  }

  private void defineMean(String name) {
    builder.definition(
        assignment(
            names.of(name, NodeNames.MEAN),
            IntStream.range(0, nodes.size())
                .mapToObj(node -> names.of(name, node))
                .collect(Collectors.joining(" + ", "(", ") / " + nodes.size()))));
  }

  private String drive(String target, int node) {
    String sum =
        terms.getOrDefault(target, List.of()).stream()
            .flatMap(term -> inputs(term, node))
            .collect(Collectors.joining(" + "));
    return sum.isEmpty() ? "" : " + " + strength + " * (" + sum + ")";
  }

  /** What a term adds to a node. An affine one, summed over all nodes, needs only their mean. */
  private Stream<String> inputs(String term, int node) {
    return meanField
        ? Stream.of(
            weighted(nodes.size() * weights.value(0), term, node, NodeNames.MEAN),
            weighted(-weights.value(0), term, node, node))
        : IntStream.range(weights.start(node), weights.start(node + 1))
            .mapToObj(edge -> weighted(weights.value(edge), term, node, weights.column(edge)));
  }

  private String weighted(double weight, String term, int node, int partner) {
    return (weight == 1 ? "" : "(" + Numbers.exact(weight) + ") * ")
        + names.term(term, node, partner);
  }

  private void reset(
      String trigger, boolean rising, Map<String, String> values, Set<Switch.Trait> traits) {
    reset(trigger, rising, null, values, traits);
  }

  private void reset(
      String trigger,
      boolean rising,
      @Nullable String guard,
      Map<String, String> values,
      Set<Switch.Trait> traits) {
    if (!values.isEmpty()) {
      builder.reset(
          text(trigger),
          rising,
          guard == null ? null : text(guard),
          values.entrySet().stream()
              .map(each -> assignment(each.getKey(), each.getValue()))
              .toList(),
          traits);
    }
  }

  private static Text text(String value) {
    return Text.at(PLACE, value);
  }

  private static Assignment assignment(String name, String value) {
    return new Assignment(text(name), text(value));
  }

  /** Pulses as resets. A delayed one waits on a timer, of which each node has a queue. */
  private final class Pulses {
    private final Map<String, List<String>> kicks;
    private final double delay = population.delay;
    private final SparseMatrix outgoing = weights.transposed(1);
    private final String delayName = names.fresh("delay");
    private final int timers;

    Pulses(Map<String, List<String>> kicks) {
      this.kicks = kicks;
      timers = nodes.stream().mapToInt(this::mostOnTheirWay).max().orElseThrow();
      if (timers > MOST_TIMERS) {
        throw new SaltusException(
            Reason.LIMIT,
            "A model file can hold 20 pulses on their way from each node. Use a shorter --delay.");
      }
      if (timers > 0
          && kicks.values().stream().flatMap(List::stream).anyMatch(names::readsPartner)) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "In a model file, a delayed pulse cannot depend on its sender's state. Leave other.NAME"
                + " out of it.");
      }
      if (timers > 0) {
        builder.parameter(text(delayName), delay);
      }
    }

    private int mostOnTheirWay(Population.Node node) {
      Firing firing = node.cell().firing();
      return firing.moments().stream()
          .mapToInt(
              moment -> firing.recent(moment.phase(), FASTEST_FIRING * node.pace() * delay).size())
          .max()
          .orElseThrow();
    }

    private String timer(int k, int node) {
      return names.of(names.fresh("timer" + (k + 1)), node);
    }

    /** Adds what a node's firing does to a reset, under any guard. */
    void fire(int node, String guard, Map<String, String> values) {
      for (int k = 0; k < timers; k++) {
        String value = k == 0 ? delayName : timer(k - 1, node);
        values.put(
            timer(k, node),
            guard.isEmpty() ? value : "if(" + guard + ", " + value + ", " + timer(k, node) + ")");
      }
      if (timers == 0) {
        deliver(node, guard.isEmpty() ? "" : guard + " * ", values);
      }
    }

    private void deliver(int sender, String factor, Map<String, String> values) {
      for (int edge = outgoing.start(sender); edge < outgoing.start(sender + 1); edge++) {
        int receiver = outgoing.column(edge);
        double weight = outgoing.value(edge);
        kicks.forEach(
            (target, texts) ->
                texts.forEach(
                    kick -> {
                      String name = names.of(target, receiver);
                      values.put(
                          name,
                          values.getOrDefault(name, name)
                              + " + "
                              + factor
                              + strength
                              + " * "
                              + weighted(weight, kick, receiver, sender));
                    }));
      }
    }

    /** Adds a node's timers, and its firing if that is at phase zero. */
    void finish(int node) {
      Population.Node member = nodes.get(node);
      Firing firing = member.cell().firing();
      firing
          .threshold()
          .ifPresent(
              threshold -> {
                Map<String, String> values = new LinkedHashMap<>();
                fire(
                    node,
                    threshold.guard().equals("1") ? "" : names.term(threshold.guard(), node, node),
                    values);
                reset(names.term(threshold.trigger(), node, node), true, values, Set.of());
              });
      Iterator<Double> since =
          firing
              .recent(member.phase(), (timers + 1) * member.cell().cycle().period())
              .keySet()
              .iterator();
      for (int k = 0; k < timers; k++) {
        builder.equation(assignment(timer(k, node), "-1"));
        builder.start(text(timer(k, node)), delay - since.next() / member.pace());
        Map<String, String> values = new LinkedHashMap<>();
        deliver(node, "", values);
        reset(timer(k, node), false, values, Set.of());
      }
    }
  }
}
