package org.saltus.population;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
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
  private final Oscillator oscillator;
  private final Firing firing;
  private final double pace;
  private final double period;

  /** For each member, whether the trigger of the section is at or above zero. */
  private final boolean[] above;

  private double time;
  private State state;
  private double ahead;
  private @Nullable Plan plan;

  /** What comes after so long on a path: the state, and who fires from which state of its own. */
  private record Plan(Trajectory path, double after, State state, Map<Integer, State> firings) {}

  /** The members from {@code first} on, at these phases of a cycle, with time run at a pace. */
  Group(
      Oscillator oscillator,
      LimitCycle cycle,
      Firing firing,
      int first,
      double[] phases,
      double pace) {
    this.oscillator = oscillator;
    this.firing = firing;
    this.first = first;
    this.pace = pace;
    members = phases.length;
    period = cycle.period();
    ahead = period / members;
    state = States.joined(Arrays.stream(phases).mapToObj(cycle::stateAt).toList());
    above = new boolean[members];
    for (int k = 0; k < members && firing.section().isPresent(); k++) {
      above[k] =
          Phases.apart(phases[k], 0) < Phases.AT_CROSSING || firing.height(part(state, k)) >= 0;
    }
  }

  /** The time of its next firing, or of the end of its look ahead. */
  double next() {
    return time + plan().after() / pace;
  }

  /** The state at a time up to the next. */
  State stateAt(double moment) {
    return moment <= time ? state : plan().path().stateAt((moment - time) * pace);
  }

  /** Goes on to that next time, and tells who fires then. */
  Map<Integer, State> proceed() {
    Plan done = plan();
    ahead = done.firings().isEmpty() ? 2 * ahead : ahead;
    moveTo(next(), done.state());
    done.firings().keySet().forEach(member -> above[member] = true);
    return done.firings();
  }

  /** Moves the variables at a time up to the next, and tells whom that makes fire. */
  Map<Integer, State> kick(double moment, double[] change) {
    if (moment > time) {
      ahead = (ahead + 3 * (moment - time) * pace) / 2;
      moveTo(moment, stateAt(moment));
    }
    State moved = State.of(Vectors.plus(state.variables(), 1, change), state.discrete());
    State before = state;
    State after = oscillator.kick(before, change);
    Map<Integer, State> firings = new TreeMap<>();
    for (int k = 0; k < members; k++) {
      State own = part(moved, k);
      if (firing.section().isEmpty()) {
        if (firing.isReset(own, part(after, k))) {
          firings.put(k, own);
        }
      } else if (firing.height(own) != firing.height(part(before, k))) {
        boolean was = above[k];
        above[k] = firing.height(own) >= 0;
        if (!was && above[k] && firing.isNearZero(own)) {
          firings.put(k, own);
        }
      }
    }
    state = after;
    plan = null;
    return firings;
  }

  State part(State whole, int member) {
    return States.part(whole, member, members);
  }

  private void moveTo(double moment, State reached) {
    time = moment;
    state = reached;
    plan = null;
    for (int k = 0; k < members && firing.section().isPresent(); k++) {
      above[k] = firing.height(part(state, k)) >= 0;
    }
  }

  private Plan plan() {
    if (plan == null) {
      ahead = Math.max(LEAST_AHEAD * period, Math.min(MOST_AHEAD * period, ahead));
      Trajectory path = oscillator.simulate(state, ahead);
      Optional<Plan> fired = firing.section().isPresent() ? atSection(path) : atReset(path);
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

  private Optional<Plan> atReset(Trajectory path) {
    List<Piece> pieces = path.pieces();
    for (int index = 1; index < pieces.size(); index++) {
      Crossing exit = pieces.get(index - 1).exit().orElse(null);
      if (exit != null && exit.kind() == Crossing.Kind.RESET) {
        State before = State.of(exit.point(), pieces.get(index - 1).discrete());
        State after = State.of(exit.pointAfter(), pieces.get(index).discrete());
        Map<Integer, State> firings = new TreeMap<>();
        IntStream.range(0, members)
            .filter(k -> members == 1 || firing.isReset(part(before, k), part(after, k)))
            .forEach(k -> firings.put(k, part(before, k)));
        return Optional.of(new Plan(path, exit.time(), after, firings));
      }
    }
    return Optional.empty();
  }

  private Optional<Plan> atSection(Trajectory path) {
    boolean[] high = above.clone();
    double last = 0;
    for (Piece piece : path.pieces()) {
      for (double local : Firing.readings(piece)) {
        State here = State.of(piece.state(local), piece.discrete());
        Map<Integer, Double> rises = new TreeMap<>();
        for (int k = 0; k < members; k++) {
          boolean was = high[k];
          high[k] = firing.height(part(here, k)) >= 0;
          double rise = !was && high[k] ? rise(path, k, last, piece.start() + local) : Double.NaN;
          if (!Double.isNaN(rise) && firing.isNearZero(part(path.stateAt(rise), k))) {
            rises.put(k, rise);
          }
        }
        if (!rises.isEmpty()) {
          double when = Collections.min(rises.values());
          State reached = path.stateAt(when);
          Map<Integer, State> firings = new TreeMap<>();
          rises.forEach(
              (k, rise) -> {
                if (rise <= when + Ensemble.TIE * period) {
                  firings.put(k, part(reached, k));
                }
              });
          return Optional.of(new Plan(path, when, reached, firings));
        }
        last = piece.start() + local;
      }
    }
    return Optional.empty();
  }

  private double rise(Trajectory path, int member, double from, double to) {
    DoubleUnaryOperator height = moment -> firing.height(part(path.stateAt(moment), member));
    return height.applyAsDouble(from) >= 0
        ? from
        : height.applyAsDouble(to) <= 0 ? to : Roots.between(height, from, to);
  }
}
