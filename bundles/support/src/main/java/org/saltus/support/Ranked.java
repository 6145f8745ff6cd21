package org.saltus.support;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Services that come and go, in OSGi's order: the highest ranking first, then the oldest. */
public final class Ranked<S> {
  private volatile List<Entry<S>> entries = List.of();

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

  /** Adds a service. */
  public synchronized void add(S service, Map<String, Object> properties) {
    entries =
        Stream.concat(entries.stream(), Stream.of(new Entry<>(service, properties)))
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
