package org.saltus.population;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.cycle.State;
import org.saltus.support.Budget;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;

/**
 * Oscillators that send each other pulses. Of what happens at one instant, all who are due fire
 * first; then the pulses arrive together, and whom they push over fires next. Before time 0 each
 * was on its cycle, so pulses may be on their way. For one thread.
 */
final class Ensemble {
  /** Events within this share of a period are at one instant. */
  static final double TIE = 1e-10;

  private static final double MOST_EVENTS = 5e6;

  private final double period;
  private final double strength;
  private final Budget events;
  private final Pulse pulse;
  private final double delay;

  /** A row for each sender, with its weight on each receiver. */
  private final SparseMatrix outgoing;

  private final List<Group> groups = new ArrayList<>();
  private final NavigableSet<Due> agenda =
      new TreeSet<>(Comparator.comparingDouble(Due::time).thenComparingInt(Due::group));
  private final PriorityQueue<Spike> spikes =
      new PriorityQueue<>(Comparator.comparingDouble(Spike::arrival));

  private record Due(double time, int group) {}

  private record Spike(double arrival, int sender, State state) {}

  /** A population that has a pulse. If it has a drive too, all its nodes are {@code joint}. */
  Ensemble(Population population, @Nullable JointOscillator joint) {
    period = population.reference.cycle().period();
    strength = population.strength;
    pulse = population.pulse.orElseThrow();
    delay = population.delay;
    outgoing = population.weights.transposed(1);
    Settings settings = population.settings();
    events = Budget.of(MOST_EVENTS, settings);
    if (joint != null) {
      groups.add(new Group(joint, population.nodes, 0, 1));
    }
    Map<Cell, JointOscillator> alone = new HashMap<>();
    for (int k = 0; k < population.nodes.size(); k++) {
      int sender = k;
      Population.Node node = population.nodes.get(k);
      if (joint == null) {
        JointOscillator single =
            alone.computeIfAbsent(
                node.cell(),
                cell ->
                    new JointOscillator(
                        cell.oscillator().withTolerance(settings.tolerance()),
                        List.of(cell),
                        (name, member) -> name));
        groups.add(new Group(single, List.of(node), k, node.pace()));
      }
      node.cell()
          .firing()
          .recent(node.phase(), delay * node.pace())
          .forEach(
              (since, state) -> spikes.add(new Spike(delay - since / node.pace(), sender, state)));
    }
    IntStream.range(0, groups.size()).forEach(g -> agenda.add(due(g)));
  }

  /** The state of each node at a time, which is no earlier than the last that was asked for. */
  List<State> at(double end) {
    double tie = TIE * period;
    double instant = Double.NEGATIVE_INFINITY;
    int waves = 0;
    for (double now = next(); now <= end; now = next()) {
      waves = now > instant + tie ? 0 : waves + 1;
      instant = waves == 0 ? now : instant;
      requireProgress(now, waves);
      if (agenda.first().time() <= now + tie) {
        for (Due due : List.copyOf(agenda.headSet(new Due(now + tie, groups.size())))) {
          change(due.group(), now, Group::proceed);
        }
      } else {
        deliver(now, tie);
      }
    }
    return groups.stream().flatMap(group -> group.statesAt(end).stream()).toList();
  }

  private double next() {
    return spikes.isEmpty()
        ? agenda.first().time()
        : Math.min(agenda.first().time(), spikes.element().arrival());
  }

  private void requireProgress(double now, int waves) {
    Interruption.check();
    if (waves > 4 * outgoing.rows() + 16) {
      throw new SaltusException(
          Reason.ZENO,
          "At t = "
              + Numbers.brief(now)
              + " the pulses set each other off without end. Try a smaller --strength, or a"
              + " --delay.");
    }
    if (events.isExhausted()) {
      throw new SaltusException(
          Reason.LIMIT,
          "Beyond t = "
              + Numbers.brief(now)
              + " there are too many pulses to follow. Ask for a shorter --time; --effort 10 allows"
              + " more.");
    }
  }

  private void deliver(double now, double tie) {
    Map<Integer, List<State>> states = new HashMap<>();
    Map<Integer, double[]> changes = new TreeMap<>();
    while (!spikes.isEmpty() && spikes.element().arrival() <= now + tie) {
      Spike spike = spikes.remove();
      for (int edge = outgoing.start(spike.sender());
          edge < outgoing.start(spike.sender() + 1);
          edge++) {
        int index = groups.size() == 1 ? 0 : outgoing.column(edge);
        Group group = groups.get(index);
        int member = outgoing.column(edge) - group.first;
        State receiver = states.computeIfAbsent(index, key -> group.statesAt(now)).get(member);
        group.joint.addChange(
            changes.computeIfAbsent(index, key -> new double[group.joint.dimension()]),
            member,
            strength * outgoing.value(edge),
            pulse.kick(receiver, spike.state()));
      }
    }
    changes.forEach((index, change) -> change(index, now, group -> group.kick(now, change)));
  }

  /** Lets something happen to a group, and sends the pulses of those who fire by it. */
  private void change(int index, double now, Function<Group, Map<Integer, State>> event) {
    Group group = groups.get(index);
    agenda.remove(due(index));
    event
        .apply(group)
        .forEach(
            (member, state) -> spikes.add(new Spike(now + delay, group.first + member, state)));
    agenda.add(due(index));
    events.spend(group.members);
  }

  private Due due(int index) {
    return new Due(groups.get(index).next(), index);
  }
}
