package org.saltus.population;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.saltus.SaltusException;
import org.saltus.support.Attempt;
import org.saltus.support.Cores;

/**
 * What is read from a simulated population at some times, such as the asymptotic phases. One core
 * simulates while the others read the snapshots that it has left.
 *
 * @param <T> one reading
 */
public final class Readings<T> {
  private final DoubleFunction<Snapshot> simulation;
  private final double[] times;
  private final List<Snapshot> snapshots = new ArrayList<>();
  private final NavigableMap<Integer, SaltusException> failures = new ConcurrentSkipListMap<>();
  private final List<T> values;

  /** The simulation is asked for rising times, one at a time. */
  Readings(
      DoubleFunction<Snapshot> simulation,
      double[] times,
      Function<Snapshot, T> reader,
      DoubleConsumer progress) {
    this.simulation = simulation;
    this.times = times;
    List<Optional<T>> all =
        Cores.map(
            times.length,
            k -> snapshot(k).flatMap(now -> attempt(k, () -> reader.apply(now))),
            progress);
    if (failures.containsKey(0)) {
      throw failures.firstEntry().getValue();
    }
    values = all.stream().takeWhile(Optional::isPresent).map(Optional::orElseThrow).toList();
  }

  /** A reading for each time before the first at which something was refused. */
  public List<T> values() {
    return values;
  }

  /** Why that was refused, if anything was. */
  public Optional<String> stop() {
    return failures.values().stream().findFirst().map(SaltusException::getMessage);
  }

  /** The population at the time of this index; empty if the simulation did not get there. */
  public synchronized Optional<Snapshot> snapshot(int index) {
    while (snapshots.size() <= index && failures.headMap(index, true).isEmpty()) {
      int next = snapshots.size();
      attempt(next, () -> simulation.apply(times[next])).ifPresent(snapshots::add);
    }
    return index < snapshots.size() ? Optional.of(snapshots.get(index)) : Optional.empty();
  }

  private <R> Optional<R> attempt(int index, Supplier<R> work) {
    return Attempt.recovering(
        () -> Optional.of(work.get()),
        refusal -> {
          failures.put(index, refusal);
          return Optional.empty();
        });
  }
}
