package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.population.Ensemble;
import org.saltus.population.Firing;
import org.saltus.population.States;
import org.saltus.support.Numbers;

/** Simulates the full pair, and reads each one's asymptotic phase along the way. */
final class PairSimulation {
  /** The periods that are kept in full at each end. */
  private static final int PERIODS_KEPT = 3;

  /** One that moves less than this share of what it would alone has stopped oscillating. */
  private static final double STOPPED = 0.02;

  private static final double PROBE = 0.37;

  private final PhaseResponse response;
  private final LimitCycle cycle;
  private final Link link;
  private final FormulaCompiler compiler;
  private final Simulator simulator;
  private final PhaseAnalyzer analyzer;

  PairSimulation(
      PhaseResponse response,
      Link link,
      Simulator simulator,
      PhaseAnalyzer analyzer,
      FormulaCompiler compiler) {
    this.response = response;
    this.cycle = response.cycle();
    this.link = link;
    this.compiler = compiler;
    this.simulator = simulator;
    this.analyzer = analyzer;
  }

  Course run(Course prediction, double strength, double detuning) {
    double[] times = prediction.times();
    double[] predicted = prediction.predicted();
    double pace = Ensemble.pace(cycle, detuning);
    double origin = cycle.pieces().get(cycle.anchor()).start() / cycle.period();
    double[] phases = {origin, origin + predicted[0]};
    State start = States.joined(Arrays.stream(phases).mapToObj(cycle::stateAt).toList());
    Oscillator joint = link.drive().map(drive -> pair(drive, start, strength, pace)).orElse(null);
    Ensemble pulsed =
        link.pulse().isEmpty()
            ? null
            : new Ensemble(
                cycle,
                new Firing(cycle, compiler),
                link,
                SparseMatrix.of(new double[][] {{0, strength}, {strength, 0}}),
                phases,
                new double[] {1, pace},
                joint);
    Oscillator pair = pulsed == null ? joint : null;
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
        State next =
            k == 0
                ? state
                : pulsed != null
                    ? pulsed.at(times[k])
                    : Objects.requireNonNull(pair).advance(state, times[k] - times[k - 1]);
        differences[k] = difference(k > 0 ? pair : null, next);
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

  private Oscillator pair(Drive drive, State start, double strength, double pace) {
    return simulator.prepare(
        new PairModel(
            cycle.oscillator(), drive.formula(), Targets.of(cycle, drive), strength, pace, start),
        Ensemble.settings(cycle));
  }

  private Optional<Trajectory> kept(@Nullable Oscillator pair, State from) {
    try {
      return Optional.ofNullable(pair)
          .map(each -> each.simulate(from, PERIODS_KEPT * cycle.period()));
    } catch (SaltusException e) {
      // The course has said already why the pair cannot go on.
      if (e.reason() == Reason.CANCELLED) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** The phase difference. Given the pair, it makes sure that both still oscillate. */
  private double difference(@Nullable Oscillator pair, State state) {
    State later = pair != null ? pair.advance(state, PROBE * cycle.period()) : state;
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
      if (pair != null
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

  private static State half(State pair, int side) {
    return States.part(pair, side, 2);
  }
}
