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
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.support.Faults;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;
import org.saltus.support.Stepping;

/**
 * Oscillators that send each other pulses. Of what happens at one instant, all who are due fire
 * first; then the pulses arrive together, and whom they push over fires next. Before time 0 each
 * was on its cycle, so pulses may be on their way. For one thread.
 */
public final class Ensemble {
  /** Events within this share of a period are at one instant. */
  static final double TIE = 1e-10;

  /** The prediction is only first order, so a simulation needs fewer digits than the cycle. */
  private static final double TOLERANCE = 1e-9;

  private static final int MOST_PERIODS_OF_DELAY = 1000;
  private static final double MOST_EVENTS = 5e6;

  private final LimitCycle cycle;
  private final Pulse pulse;
  private final double delay;

  /** A row for each sender, with its weight on each receiver. */
  private final SparseMatrix outgoing;

  private final List<Group> groups = new ArrayList<>();
  private final NavigableSet<Due> agenda =
      new TreeSet<>(Comparator.comparingDouble(Due::time).thenComparingInt(Due::group));
  private final PriorityQueue<Spike> spikes =
      new PriorityQueue<>(Comparator.comparingDouble(Spike::arrival));
  private long events;

  private record Due(double time, int group) {}

  private record Spike(double arrival, int sender, State state) {}

  /**
   * Members at these phases, whose time runs at these paces.
   *
   * @param weights a row for each receiver, with the strength of each sender on it
   * @param joint all members as one oscillator, with the link's drive and the paces, if it has a
   *     drive
   */
  public Ensemble(
      LimitCycle cycle,
      Firing firing,
      Link link,
      SparseMatrix weights,
      double[] phases,
      double[] paces,
      @Nullable Oscillator joint) {
    this.cycle = cycle;

    pulse = new Pulse(cycle, link.pulse().orElseThrow());
    delay = link.delay();
    outgoing = weights.transposed(1);
    if (joint != null) {
      groups.add(new Group(joint, cycle, firing, 0, phases, 1));
    }
    Oscillator single = cycle.oscillator().withTolerance(settings(cycle).tolerance());
    for (int k = 0; k < phases.length; k++) {
      int sender = k;
      if (joint == null) {
        groups.add(new Group(single, cycle, firing, k, new double[] {phases[k]}, paces[k]));
      }
      Firing.recent(cycle, phases[k], delay * paces[k])
          .forEach(
              (since, state) ->
                  spikes.add(new Spike(delay - since / paces[sender], sender, state)));
    }
    IntStream.range(0, groups.size()).forEach(g -> agenda.add(due(g)));
  }

  /** Refuses a link whose full equations Saltus cannot follow. */
  public static void requireOrdinary(LimitCycle cycle, Link link, String option) {
    if (link.delay() > 0 && link.drive().isPresent()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "A delayed drive makes delay differential equations, which "
              + option
              + " does not support. Leave out "
              + option
              + " or --delay, or use --pulse alone.");
    }
    if (link.delay() > MOST_PERIODS_OF_DELAY * cycle.period()) {
      throw new SaltusException(
          Reason.LIMIT, "For " + option + ", the delay may be 1,000 periods at most.");
    }
  }

  /** How many times as fast as the cycle one with this detuning runs. */
  public static double pace(LimitCycle cycle, double detuning) {
    double pace = 1 + detuning * cycle.period();
    if (!(pace > 0)) {
      throw Faults.usage(
          "A detuning of "
              + Numbers.brief(detuning)
              + " leaves an oscillator no positive frequency. Use a smaller one.");
    }
    return pace;
  }

  /** The settings with which copies of a cycle's oscillator are simulated together. */
  public static Settings settings(LimitCycle cycle) {
    Settings own = cycle.oscillator().settings();
    Settings settings =
        Settings.defaults()
            .withTolerance(Math.max(TOLERANCE, own.tolerance()))
            .withEffort(own.effort());
    return Stepping.isStiff(cycle)
        ? own.integrator().map(settings::withIntegrator).orElse(settings)
        : settings;
  }

  /** The state of all at a time, which is no earlier than the last that was asked for. */
  public State at(double end) {
    double tie = TIE * cycle.period();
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
    return States.joined(groups.stream().map(group -> group.stateAt(end)).toList());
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
    if (events > MOST_EVENTS * cycle.oscillator().settings().effort()) {
      throw new SaltusException(
          Reason.LIMIT,
          "Beyond t = "
              + Numbers.brief(now)
              + " there are too many pulses to follow. Ask for a shorter --time; --effort 10 allows"
              + " more.");
    }
  }

  private void deliver(double now, double tie) {
    int n = cycle.scale().length;
    Map<Integer, State> states = new HashMap<>();
    Map<Integer, double[]> changes = new TreeMap<>();
    while (!spikes.isEmpty() && spikes.element().arrival() <= now + tie) {
      Spike spike = spikes.remove();
      for (int edge = outgoing.start(spike.sender());
          edge < outgoing.start(spike.sender() + 1);
          edge++) {
        int index = groups.size() == 1 ? 0 : outgoing.column(edge);
        Group group = groups.get(index);
        int member = outgoing.column(edge) - group.first;
        double[] kick =
            pulse.kick(
                group.part(states.computeIfAbsent(index, key -> group.stateAt(now)), member),
                spike.state());
        double[] change = changes.computeIfAbsent(index, key -> new double[n * group.members]);
        for (int i = 0; i < n; i++) {
          change[member * n + i] += outgoing.value(edge) * kick[i];
        }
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
    events += group.members;
  }

  private Due due(int index) {
    return new Due(groups.get(index).next(), index);
  }
}
