package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Course;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.population.Cell;
import org.saltus.population.Population;
import org.saltus.population.Readings;
import org.saltus.population.Snapshot;
import org.saltus.support.Attempt;
import org.saltus.support.Numbers;

/** Simulates the full pair, and reads each one's asymptotic phase along the way. */
final class PairSimulation {
  /** The periods that are kept in full at each end. */
  private static final int PERIODS_KEPT = 3;

  /** One that moves less than this share of what it would alone has stopped oscillating. */
  private static final double STOPPED = 0.02;

  /** Whether it moves is tested over this share of a period, twice. */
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
    double origin = Cell.anchor(cycle);
    Readings<Double> readings =
        new Population(
                Cell.of(cycle, link, compiler, simulator),
                link,
                SparseMatrix.of(new double[][] {{0, 1}, {1, 0}}),
                strength,
                new double[] {origin, origin + predicted[0]},
                new double[] {0, detuning})
            .simulate(times, this::difference, "simulating the pair");
    double[] differences = readings.values().stream().mapToDouble(Double::doubleValue).toArray();
    int count = differences.length;
    List<Snapshot> pairs =
        IntStream.range(0, count).mapToObj(k -> readings.snapshot(k).orElseThrow()).toList();
    double gap =
        IntStream.range(0, count)
            .mapToDouble(k -> Phases.apart(predicted[k], differences[k]))
            .max()
            .orElseThrow();
    Course.Simulation simulation =
        new PairCourse.Simulated(
            differences,
            gap,
            Matrix.of(
                pairs.stream()
                    .map(
                        pair ->
                            Vectors.joined(pair.state(0).variables(), pair.state(1).variables()))
                    .toArray(double[][]::new)),
            kept(pairs.get(0)),
            kept(pairs.get(count - 1)),
            readings
                .stop()
                .map(
                    why ->
                        "The simulation ends between t = "
                            + Numbers.brief(times[count - 1])
                            + " and "
                            + Numbers.brief(times[count])
                            + ". "
                            + why));
    return new PairCourse(
        Arrays.copyOf(times, count), Arrays.copyOf(predicted, count), Optional.of(simulation));
  }

  /** A few periods in full; empty if the pair cannot go on, which the course has said already. */
  private Optional<Trajectory> kept(Snapshot from) {
    return Attempt.recovering(
        () -> from.trajectory(PERIODS_KEPT * cycle.period()), refusal -> Optional.empty());
  }

  /** The phase difference. Once a driven pair has started, both must still oscillate. */
  private double difference(Snapshot pair) {
    Optional<Snapshot> later =
        pair.time() > 0 ? pair.after(PROBE * cycle.period()) : Optional.empty();
    return Phases.wrapped(-phase(pair, later, 0) + phase(pair, later, 1));
  }

  private double phase(Snapshot pair, Optional<Snapshot> later, int node) {
    State own = pair.state(node);
    double phase =
        Attempt.recovering(
            () -> analyzer.phaseOf(response, own),
            refusal -> {
              throw refusal.reason() == Reason.OUTSIDE_BASIN
                  ? tooStrong(Reason.OUTSIDE_BASIN, node, "has left the cycle's basin", own)
                  : refusal;
            });
    double alone = distance(cycle.stateAt(phase), cycle.stateAt(phase + PROBE));
    Predicate<Snapshot> isStill = then -> distance(own, then.state(node)) < STOPPED * alone;
    if (later
        .filter(isStill)
        .flatMap(then -> then.after(PROBE * cycle.period()))
        .filter(isStill)
        .isPresent()) {
      throw tooStrong(Reason.EQUILIBRIUM, node, "has stopped oscillating", own);
    }
    return phase;
  }

  private double distance(State one, State other) {
    return Vectors.distance(one.variables(), other.variables(), cycle.scale());
  }

  private static SaltusException tooStrong(Reason reason, int node, String what, State where) {
    return new SaltusException(
        reason,
        (node == 0 ? "The first oscillator " : "The second oscillator ")
            + what
            + ", at "
            + Numbers.brief(where.variables())
            + ". Try a smaller --strength.");
  }
}
