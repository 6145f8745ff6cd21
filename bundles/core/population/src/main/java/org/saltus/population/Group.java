package org.saltus.population;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/**
 * Members that are one system of equations, followed from firing to firing. It looks ahead to its
 * next firing, and a pulse may cut that short. For one thread.
 */
final class Group {
  /** It looks ahead by these shares of a period at least and at most. */
  private static final double LEAST_AHEAD = 1e-3;

  private static final double MOST_AHEAD = 0.618;

  /** The share of a look ahead that is used, so that what happens at its end is seen whole. */
  private static final double USED = 0.99;

  final int first;
  final int members;
  final JointOscillator joint;
  private final List<Firing> firings;
  private final double pace;
  private final double period;

  /** The members that fire at a threshold, not at resets. */
  private final int[] withThreshold;

  /** For each of those, by its index as a member, whether its trigger is at or above zero. */
  private final boolean[] above;

  private double time;
  private State state;
  private double ahead;
  private @Nullable Plan plan;

  /** What comes after so long on a path: the state, and who fires from which state of its own. */
  private record Plan(Trajectory path, double after, State state, Map<Integer, State> fired) {}

  /** These nodes, the first of which has this index in the population, with time run at a pace. */
  Group(JointOscillator joint, List<Population.Node> nodes, int first, double pace) {
    this.joint = joint;
    this.first = first;
    this.pace = pace;
    members = nodes.size();
    firings = nodes.stream().map(node -> node.cell().firing()).toList();
    period = nodes.get(0).cell().cycle().period();
    ahead = period / members;
    withThreshold =
        IntStream.range(0, members).filter(k -> firings.get(k).threshold().isPresent()).toArray();
    above = new boolean[members];
    state = joint.joined(nodes.stream().map(Population.Node::start).toList());
    moveTo(0, state);
    for (int k : withThreshold) {
      above[k] |= Phases.apart(nodes.get(k).phase(), 0) < Phases.AT_CROSSING;
    }
  }

  /** The time of its next firing, or of the end of its look ahead. */
  double next() {
    return time + plan().after() / pace;
  }

  /** The state of each member at a time up to the next. */
  List<State> statesAt(double moment) {
    return joint.parts(stateAt(moment));
  }

  private State stateAt(double moment) {
    return moment <= time ? state : plan().path().stateAt((moment - time) * pace);
  }

  /** Goes on to that next time, and tells who fires then. */
  Map<Integer, State> proceed() {
    Plan done = plan();
    ahead = done.fired().isEmpty() ? 2 * ahead : ahead;
    moveTo(next(), done.state());
    done.fired().keySet().forEach(member -> above[member] = true);
    return done.fired();
  }

  /** Moves the variables at a time up to the next, and tells whom that makes fire. */
  Map<Integer, State> kick(double moment, double[] change) {
    if (moment > time) {
      ahead = (ahead + 3 * (moment - time) * pace) / 2;
      moveTo(moment, stateAt(moment));
    }
    State kicked = State.of(Vectors.plus(state.variables(), 1, change), state.discrete());
    State after = joint.oscillator.kick(state, change);
    Map<Integer, State> fired = firedByReset(kicked, after);
    List<State> before = joint.parts(state);
    List<State> moved = joint.parts(kicked);
    for (int k : withThreshold) {
      double height = firings.get(k).height(moved.get(k));
      if (height != firings.get(k).height(before.get(k))) {
        if (!above[k] && height >= 0 && firings.get(k).isNearZero(moved.get(k))) {
          fired.put(k, moved.get(k));
        }
        above[k] = height >= 0;
      }
    }
    state = after;
    plan = null;
    return fired;
  }

  private Map<Integer, State> firedByReset(State before, State after) {
    List<State> from = joint.parts(before);
    List<State> to = joint.parts(after);
    Map<Integer, State> fired = new TreeMap<>();
    for (int k = 0; k < members; k++) {
      if (firings.get(k).threshold().isEmpty()
          && firings.get(k).firesBetween(from.get(k), to.get(k))) {
        fired.put(k, from.get(k));
      }
    }
    return fired;
  }

  private void moveTo(double moment, State reached) {
    time = moment;
    state = reached;
    plan = null;
    List<State> parts = joint.parts(state);
    for (int k : withThreshold) {
      above[k] = firings.get(k).height(parts.get(k)) >= 0;
    }
  }

  private Plan plan() {
    if (plan == null) {
      ahead = Math.max(LEAST_AHEAD * period, Math.min(MOST_AHEAD * period, ahead));
      Trajectory path = joint.oscillator.simulate(state, ahead);
      Optional<Plan> fired =
          Stream.concat(atReset(path).stream(), atThreshold(path).stream())
              .min(Comparator.comparingDouble(Plan::after));
      if (fired.isEmpty() && path.duration() < ahead) {
        throw new SaltusException(
            Reason.ZENO,
            "Events pile up near t = " + Numbers.brief(time) + ". Try a smaller --strength.");
      }
      plan =
          fired.orElseGet(() -> new Plan(path, USED * ahead, path.stateAt(USED * ahead), Map.of()));
    }
    return plan;
  }

  /** The first reset on a path at which a member fires. */
  private Optional<Plan> atReset(Trajectory path) {
    for (FiringResets.Reset reset : FiringResets.resets(path.pieces(), path.pieces().size() - 1)) {
      Map<Integer, State> fired = firedByReset(reset.before(), reset.after());
      if (!fired.isEmpty()) {
        return Optional.of(new Plan(path, reset.time(), reset.after(), fired));
      }
    }
    return Optional.empty();
  }

  /** The first passage of a member through its threshold. */
  private Optional<Plan> atThreshold(Trajectory path) {
    if (withThreshold.length == 0) {
      return Optional.empty();
    }
    boolean[] high = above.clone();
    double last = 0;
    for (Piece piece : path.pieces()) {
      for (double local : Firing.readings(piece)) {
        List<State> here = joint.parts(State.of(piece.state(local), piece.discrete()));
        Map<Integer, Double> rises = new TreeMap<>();
        for (int k : withThreshold) {
          boolean was = high[k];
          high[k] = firings.get(k).height(here.get(k)) >= 0;
          double rise = !was && high[k] ? rise(path, k, last, piece.start() + local) : Double.NaN;
          if (!Double.isNaN(rise) && firings.get(k).isNearZero(member(path, rise, k))) {
            rises.put(k, rise);
          }
        }
        if (!rises.isEmpty()) {
          double when = Collections.min(rises.values());
          Map<Integer, State> fired = new TreeMap<>();
          rises.forEach(
              (k, rise) -> {
                if (rise <= when + Ensemble.TIE * period) {
                  fired.put(k, member(path, when, k));
                }
              });
          return Optional.of(new Plan(path, when, path.stateAt(when), fired));
        }
        last = piece.start() + local;
      }
    }
    return Optional.empty();
  }

  private State member(Trajectory path, double moment, int member) {
    return joint.parts(path.stateAt(moment)).get(member);
  }

  private double rise(Trajectory path, int member, double from, double to) {
    DoubleUnaryOperator height = moment -> firings.get(member).height(member(path, moment, member));
    return height.applyAsDouble(from) >= 0
        ? from
        : height.applyAsDouble(to) <= 0 ? to : Roots.between(height, from, to);
  }
}
