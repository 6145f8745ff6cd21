package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.coupling.Course;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Formula;
import org.saltus.support.Numbers;
import org.saltus.support.numeric.Phases;
import org.saltus.support.numeric.Vectors;

/** Simulates the full pair, and reads each one's asymptotic phase along the way. */
final class PairSimulation {
  /** The periods that are kept in full at each end. */
  private static final int PERIODS_KEPT = 3;

  /** The prediction is only first order, so the simulation needs fewer digits than the cycle. */
  private static final double TOLERANCE = 1e-9;

  /** One that moves less than this share of what it would alone has stopped oscillating. */
  private static final double STOPPED = 0.02;

  private static final double PROBE = 0.37;

  private final PhaseResponse response;
  private final LimitCycle cycle;
  private final Formula formula;
  private final List<Targets.Target> targets;
  private final Simulator simulator;
  private final PhaseAnalyzer analyzer;

  PairSimulation(
      PhaseResponse response,
      Formula formula,
      List<Targets.Target> targets,
      Simulator simulator,
      PhaseAnalyzer analyzer) {
    this.response = response;
    this.cycle = response.cycle();
    this.formula = formula;
    this.targets = targets;
    this.simulator = simulator;
    this.analyzer = analyzer;
  }

  Course run(Course prediction, double strength, double detuning) {
    double[] times = prediction.times();
    double[] predicted = prediction.predicted();
    double pace = 1 + detuning * cycle.period();
    if (!(pace > 0)) {
      throw new SaltusException(
          Reason.USAGE,
          "A detuning of "
              + Numbers.brief(detuning)
              + " leaves the second oscillator no positive frequency. Use a smaller one.");
    }
    double origin = cycle.pieces().get(cycle.anchor()).start() / cycle.period();
    State start = joined(cycle.stateAt(origin), cycle.stateAt(origin + predicted[0]));
    Oscillator pair = pair(start, strength, pace);
    List<double[]> states = new ArrayList<>();
    double[] differences = new double[times.length];
    State state = start;
    String stop = null;
    for (int k = 0; k < times.length && stop == null; k++) {
      cycle
          .oscillator()
          .settings()
          .progress()
          .report("simulating the pair", (double) k / times.length);
      try {
        State next = k == 0 ? state : pair.advance(state, times[k] - times[k - 1]);
        differences[k] = difference(pair, next, k > 0);
        states.add(next.variables());
        state = next;
      } catch (SaltusException e) {
        if (e.reason() == Reason.CANCELLED || k == 0) {
          throw e;
        }
        stop =
            "The simulation ends between t = "
                + Numbers.brief(times[k - 1])
                + " and "
                + Numbers.brief(times[k])
                + ". "
                + e.getMessage();
      }
    }
    int count = states.size();
    double gap =
        IntStream.range(0, count)
            .mapToDouble(k -> Phases.apart(predicted[k], differences[k]))
            .max()
            .orElseThrow();
    Course.Simulation simulation =
        new PairCourse.Simulated(
            Arrays.copyOf(differences, count),
            gap,
            Matrix.of(states.toArray(double[][]::new)),
            kept(pair, start),
            kept(pair, state),
            Optional.ofNullable(stop));
    return new PairCourse(
        Arrays.copyOf(times, count), Arrays.copyOf(predicted, count), Optional.of(simulation));
  }

  private Oscillator pair(State start, double strength, double pace) {
    Settings own = cycle.oscillator().settings();
    Settings settings =
        Settings.defaults()
            .withTolerance(Math.max(TOLERANCE, own.tolerance()))
            .withEffort(own.effort());
    Settings chosen =
        cycle.integrators().contains("stiff")
            ? own.integrator().map(settings::withIntegrator).orElse(settings)
            : settings;
    return simulator.prepare(
        new PairModel(cycle.oscillator(), formula, targets, strength, pace, start), chosen);
  }

  private Optional<Trajectory> kept(Oscillator pair, State from) {
    try {
      return Optional.of(pair.simulate(from, PERIODS_KEPT * cycle.period()));
    } catch (SaltusException e) {
      // The course has said already why the pair cannot go on.
      if (e.reason() == Reason.CANCELLED) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private double difference(Oscillator pair, State state, boolean mayHaveStopped) {
    State later = mayHaveStopped ? pair.advance(state, PROBE * cycle.period()) : state;
    double[] phases = new double[2];
    for (int side = 0; side < 2; side++) {
      String which = side == 0 ? "The first oscillator" : "The second oscillator";
      State own = half(state, side);
      try {
        phases[side] = analyzer.phaseOf(response, own);
      } catch (SaltusException e) {
        throw e.reason() != Reason.OUTSIDE_BASIN
            ? e
            : new SaltusException(
                e.reason(),
                which
                    + " has left the cycle's basin, at "
                    + Numbers.brief(own.variables())
                    + ". Try a smaller --strength.");
      }
      double alone =
          Vectors.distance(
              cycle.stateAt(phases[side]).variables(),
              cycle.stateAt(phases[side] + PROBE).variables(),
              cycle.scale());
      if (mayHaveStopped
          && isStill(own, half(later, side), alone)
          && isStill(own, half(pair.advance(later, PROBE * cycle.period()), side), alone)) {
        throw new SaltusException(
            Reason.EQUILIBRIUM,
            which
                + " has stopped oscillating, at "
                + Numbers.brief(own.variables())
                + ". Try a smaller --strength.");
      }
    }
    return Phases.wrapped(phases[1] - phases[0]);
  }

  private boolean isStill(State before, State after, double alone) {
    return Vectors.distance(before.variables(), after.variables(), cycle.scale()) < STOPPED * alone;
  }

  private static State joined(State first, State second) {
    return State.of(
        Vectors.joined(first.variables(), second.variables()),
        Vectors.joined(first.discrete(), second.discrete()));
  }

  private static State half(State pair, int side) {
    return State.of(half(pair.variables(), side), half(pair.discrete(), side));
  }

  private static double[] half(double[] values, int side) {
    return Arrays.copyOfRange(values, side * values.length / 2, (side + 1) * values.length / 2);
  }
}
