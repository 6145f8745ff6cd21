package org.saltus.support;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Services that come and go, in OSGi's order: the highest ranking first, then the oldest. */
public final class Ranked<S> {
  private final Consumer<S> probe;
  private volatile List<Entry<S>> entries = List.of();

  /** Takes in only services that pass the probe, so that one that throws harms no other. */
  public Ranked(Consumer<S> probe) {
    this.probe = probe;
  }

  /** A service with its properties. */
  public record Entry<S>(S service, Map<String, Object> properties) {
    /** Its service ranking. */
    public int ranking() {
      return properties.get("service.ranking") instanceof Integer ranking ? ranking : 0;
    }

    private long age() {
      return properties.get("service.id") instanceof Long id ? id : 0;
    }
  }

  /** Adds a service, or gives one that is there its new properties. */
  public synchronized void add(S service, Map<String, Object> properties) {
    try {
      probe.accept(service);
    } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError fault) {
      System.err.println(
          Faults.printable(
              "Not deployed: "
                  + service.getClass().getName()
                  + " fails when asked what it is. "
                  + Faults.refusal(fault).getMessage()));
      return;
    }
    entries =
        Stream.concat(
                entries.stream().filter(entry -> !entry.service().equals(service)),
                Stream.of(new Entry<>(service, properties)))
            .sorted(
                Comparator.<Entry<S>>comparingInt(Entry::ranking)
                    .reversed()
                    .thenComparingLong(Entry::age))
            .toList();
  }

  /** Removes a service. */
  public synchronized void remove(S service) {
    entries = entries.stream().filter(entry -> !entry.service().equals(service)).toList();
  }

  /** The services present now, with their properties. */
  public List<Entry<S>> entries() {
    return entries;
  }

  /** The services present now. */
  public List<S> services() {
    return entries.stream().map(Entry::service).toList();
  }
}
