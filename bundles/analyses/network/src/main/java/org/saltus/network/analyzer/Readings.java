package org.saltus.network.analyzer;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.State;
import org.saltus.population.States;
import org.saltus.support.Cores;

/**
 * The phases of a full network at some times. One core simulates while the others read what it has
 * left.
 */
final class Readings {
  private final DoubleFunction<State> simulation;
  private final double[] times;
  private final int nodes;
  private final ToDoubleFunction<State> phase;
  private final List<State> states = new ArrayList<>();
  private final NavigableMap<Integer, SaltusException> failures = new ConcurrentSkipListMap<>();

  /** The simulation is asked for rising times, one at a time. */
  Readings(
      DoubleFunction<State> simulation, double[] times, int nodes, ToDoubleFunction<State> phase) {
    this.simulation = simulation;
    this.times = times;
    this.nodes = nodes;
    this.phase = phase;
  }

  /** A row for each time before the first at which something fails. */
  double[][] all(DoubleConsumer progress) {
    List<double[]> rows = Cores.map(times.length, this::row, progress);
    if (failures.containsKey(0)) {
      throw failures.firstEntry().getValue();
    }
    return rows.stream()
        .limit(failures.isEmpty() ? times.length : failures.firstKey())
        .toArray(double[][]::new);
  }

  /** What that was. */
  Optional<String> stop() {
    return failures.values().stream().findFirst().map(SaltusException::getMessage);
  }

  private double[] row(int index) {
    return state(index)
        .map(
            whole -> {
              try {
                return IntStream.range(0, nodes)
                    .mapToDouble(node -> phase.applyAsDouble(States.part(whole, node, nodes)))
                    .toArray();
              } catch (SaltusException e) {
                fail(index, e);
                return new double[0];
              }
            })
        .orElse(new double[0]);
  }

  private synchronized Optional<State> state(int index) {
    while (states.size() <= index && failures.headMap(index, true).isEmpty()) {
      try {
        states.add(simulation.apply(times[states.size()]));
      } catch (SaltusException e) {
        fail(states.size(), e);
      }
    }
    return index < states.size() ? Optional.of(states.get(index)) : Optional.empty();
  }

  private void fail(int index, SaltusException refusal) {
    if (refusal.reason() == Reason.CANCELLED) {
      throw refusal;
    }
    failures.put(index, refusal);
  }
}
