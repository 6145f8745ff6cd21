package org.saltus.network.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Drive;
import org.saltus.cycle.LimitCycle;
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
import org.saltus.numerics.Vectors;
import org.saltus.population.Firing;
import org.saltus.presentation.Subject;
import org.saltus.support.Interruption;
import org.saltus.support.Limits;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.PhaseZeros;

/** Writes a network out as the equations of one model. For one thread, and one model. */
final class NetworkModel {
  /** Timers are enough for firing this much faster than on the cycle. */
  private static final double HASTE = 1.5;

  private static final int MOST_TIMERS = 20;

  /** From so many nodes on, it pays to couple a complete graph through its mean. */
  private static final int MANY_NODES = 20;

  private static final String PLACE = "the network";

  private final LimitCycle cycle;
  private final Declaration single;
  private final Equations equations;
  private final SparseMatrix weights;
  private final ModelBuilder builder;
  private final Copies copies;
  private final String strength;
  private final Map<String, List<String>> terms;
  private final double[] phases;
  private final double[] paces;
  private final boolean meanField;

  /** The nodes start at these phases, and their time runs at these paces. */
  NetworkModel(
      LimitCycle cycle,
      Optional<Drive> drive,
      SparseMatrix weights,
      double strength,
      double[] phases,
      double[] paces) {
    this.cycle = cycle;
    this.weights = weights;
    this.phases = phases;
    this.paces = paces;
    single = cycle.oscillator().model().declaration();
    equations =
        cycle
            .oscillator()
            .model()
            .equations()
            .orElseThrow(() -> unwritten("The model " + single.name()));
    if ((long) phases.length * single.variables().size() > Limits.VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "The full network has more than 1,000 variables, which is the limit of a model. Use a"
              + " smaller graph, or the phase model alone.");
    }
    terms = drive.map(this::terms).orElse(Map.of());
    meanField = drive.filter(this::isAffine).isPresent() && isUniform();
    builder =
        new ModelBuilder(text(single.name() + "-network"))
            .description(phases.length + " coupled copies of " + single.name());
    Set<String> driven = new HashSet<>(terms.keySet());
    driven.retainAll(single.parameters().keySet());
    copies =
        new Copies(
            single, equations, driven, (head, body) -> builder.definition(assignment(head, body)));
    this.strength = copies.fresh("strength");
    cycle.oscillator().parameters().forEach((name, value) -> builder.parameter(text(name), value));
    builder.parameter(text(this.strength), strength);
  }

  private static SaltusException unwritten(String what) {
    return new SaltusException(
        Reason.UNSUPPORTED,
        what
            + " is written in Java, and the full network needs its equations as text. Use the phase"
            + " model alone, or a model file and --drive.");
  }

  /** The expressions of a drive, by the declared names of their targets. */
  private Map<String, List<String>> terms(Drive drive) {
    List<String> expressions = drive.formula().expressions();
    if (expressions.isEmpty()) {
      throw unwritten("The coupling " + drive.label());
    }
    List<String> names =
        Subject.joined(single.variables(), List.copyOf(single.parameters().keySet()));
    Map<String, List<String>> byTarget = new LinkedHashMap<>();
    for (int a = 0; a < expressions.size(); a++) {
      byTarget
          .computeIfAbsent(
              Names.require(drive.targets().get(a), names, "target"), key -> new ArrayList<>())
          .add(expressions.get(a));
    }
    return byTarget;
  }

  private boolean isAffine(Drive drive) {
    return single.discrete().isEmpty()
        && drive.formula().switches().isEmpty()
        && drive.formula().value(Mode.of()).isAffine();
  }

  /** Whether there are many nodes, and each drives every other alike. */
  private boolean isUniform() {
    int n = phases.length;
    return n >= MANY_NODES
        && weights.entries() == n * (n - 1)
        && IntStream.range(0, n).allMatch(i -> weights.get(i, i) == 0)
        && IntStream.range(0, weights.entries())
            .allMatch(k -> weights.value(k) == weights.value(0));
  }

  /** The parameter that {@link #withInputs} adds to a driven one. */
  String input(String parameter) {
    return copies.fresh(parameter + "_input");
  }

  /** The model with the drive alone. */
  Model driven() {
    return build(name -> "", null);
  }

  /** The same, with a parameter of value 0 that adds to each driven one, and to nothing else. */
  Model withInputs() {
    terms.keySet().stream()
        .filter(single.parameters()::containsKey)
        .forEach(name -> builder.parameter(text(input(name)), 0));
    return build(name -> " + " + input(name), null);
  }

  /** The model with the drive and these pulses. */
  Model pulsed(Drive pulse, double delay, Firing firing) {
    return build(name -> "", new Pulses(terms(pulse), delay, firing));
  }

  private Model build(UnaryOperator<String> inputs, @Nullable Pulses pulses) {
    Map<String, String> angles = Firing.angles(cycle.oscillator());
    for (int i = 0; i < phases.length; i++) {
      Interruption.check();
      int node = i;
      State start = cycle.stateAt(phases[i]);
      for (int k = 0; k < single.variables().size(); k++) {
        String name = single.variables().get(k);
        builder.equation(
            assignment(
                copies.of(name, i),
                (paces[i] == 1 ? "" : Numbers.exact(paces[i]) + " * ")
                    + derivative(name, i)
                    + drive(name, i)));
        builder.start(text(copies.of(name, i)), start.variables()[k]);
      }
      Iterator<String> discrete = single.discrete().keySet().iterator();
      Arrays.stream(start.discrete())
          .forEach(value -> builder.discrete(text(copies.of(discrete.next(), node)), value));
      terms.keySet().stream()
          .filter(single.parameters()::containsKey)
          .forEach(
              name ->
                  builder.definition(
                      assignment(
                          copies.of(name, node), name + inputs.apply(name) + drive(name, node))));
      angles.forEach(
          (name, period) ->
              builder.angle(assignment(copies.of(name, node), copies.term(period, node, node))));
      for (Equations.Reset reset : equations.resets()) {
        Map<String, String> values = new LinkedHashMap<>();
        reset
            .assignments()
            .forEach((name, value) -> values.put(copies.of(name, node), copies.own(value, node)));
        if (pulses != null && pulses.firing.section().isEmpty()) {
          pulses.fire(node, "", values);
        }
        reset(copies.own(reset.trigger(), node), reset.rising(), values, traits(reset));
      }
      if (pulses != null) {
        pulses.finish(node);
      }
    }
    if (meanField) {
      single.variables().forEach(this::defineMean);
    }
    phaseZero();
    copies.finish();
    return builder.build();
  }

  /** The special rules of a reset, which the model gives for its switch. */
  private Set<Switch.Trait> traits(Equations.Reset reset) {
    Model model = cycle.oscillator().model();
    int[] switches =
        IntStream.range(0, model.switches().size())
            .filter(
                j ->
                    model.switches().get(j).kind().resets()
                        && !model.switches().get(j).kind().counts())
            .toArray();
    return switches.length == equations.resets().size()
        ? model.traits(switches[equations.resets().indexOf(reset)])
        : Set.of();
  }

  private void phaseZero() {
    PhaseZeros.chosen(cycle.oscillator())
        .filter(zero -> zero.when() != PhaseZero.When.ENTERING)
        .ifPresent(zero -> builder.phaseZero(zero.when(), text(copies.term(zero.subject(), 0, 0))));
  }

  /** A node's regions become conditions. The last stands in where none holds. */
  private String derivative(String name, int node) {
    String usual = equations.derivatives().getOrDefault(name, "0");
    String text = equations.regions().isEmpty() ? copies.own(usual, node) : "";
    for (int r = equations.regions().size() - 1; r >= 0; r--) {
      Equations.Region region = equations.regions().get(r);
      String value = copies.own(region.derivatives().getOrDefault(name, usual), node);
      text =
          text.isEmpty() || region.where().isEmpty()
              ? value
              : "if("
                  + copies.own(region.where().orElseThrow(), node)
                  + ", "
                  + value
                  + ", "
                  + text
                  + ")";
    }
    return text;
  }

  private void defineMean(String name) {
    builder.definition(
        assignment(
            copies.of(name, Copies.MEAN),
            IntStream.range(0, phases.length)
                .mapToObj(node -> copies.of(name, node))
                .collect(Collectors.joining(" + ", "(", ") / " + phases.length))));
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
            weighted(phases.length * weights.value(0), term, node, Copies.MEAN),
            weighted(-weights.value(0), term, node, node))
        : IntStream.range(weights.start(node), weights.start(node + 1))
            .mapToObj(edge -> weighted(weights.value(edge), term, node, weights.column(edge)));
  }

  private String weighted(double weight, String term, int node, int partner) {
    return (weight == 1 ? "" : "(" + Numbers.exact(weight) + ") * ")
        + copies.term(term, node, partner);
  }

  private void reset(
      String trigger, boolean rising, Map<String, String> values, Set<Switch.Trait> traits) {
    if (!values.isEmpty()) {
      builder.reset(
          text(trigger),
          rising,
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
    private final double delay;
    private final Firing firing;
    private final SparseMatrix outgoing = weights.transposed(1);
    private final String delayName = copies.fresh("delay");
    private final int timers;

    Pulses(Map<String, List<String>> kicks, double delay, Firing firing) {
      this.kicks = kicks;
      this.delay = delay;
      this.firing = firing;
      double fastest = HASTE * Vectors.largest(paces);
      timers =
          Firing.moments(cycle).stream()
              .mapToInt(moment -> Firing.recent(cycle, moment.phase(), fastest * delay).size())
              .max()
              .orElseThrow();
      if (timers > MOST_TIMERS) {
        throw new SaltusException(
            Reason.LIMIT,
            "A model file can hold 20 pulses on their way from each node. Use a shorter --delay.");
      }
      if (timers > 0
          && kicks.values().stream().flatMap(List::stream).anyMatch(copies::readsPartner)) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "In a model file, a delayed pulse cannot depend on its sender's state. Leave other.NAME"
                + " out of it.");
      }
      if (timers > 0) {
        builder.parameter(text(delayName), delay);
      }
    }

    private String timer(int k, int node) {
      return copies.of(copies.fresh("timer" + (k + 1)), node);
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
                      String name = copies.of(target, receiver);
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
      firing
          .section()
          .ifPresent(
              section -> {
                Map<String, String> values = new LinkedHashMap<>();
                fire(
                    node,
                    section.guard().equals("1") ? "" : copies.term(section.guard(), node, node),
                    values);
                reset(copies.term(section.trigger(), node, node), true, values, Set.of());
              });
      Iterator<Double> since =
          Firing.recent(cycle, phases[node], (timers + 1) * cycle.period()).keySet().iterator();
      for (int k = 0; k < timers; k++) {
        builder.equation(assignment(timer(k, node), "-1"));
        builder.start(text(timer(k, node)), delay - since.next() / paces[node]);
        Map<String, String> values = new LinkedHashMap<>();
        deliver(node, "", values);
        reset(timer(k, node), false, values, Set.of());
      }
    }
  }
}
