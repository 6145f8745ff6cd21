package org.saltus.flow.simulation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.saltus.Settings;

/**
 * Remembers the last protocol that was run with each settings object, while that lives. A command
 * prepares its model once to check the names in its options and again to search, and a protocol may
 * cost more than the search. Safe to use from several threads.
 */
final class ProtocolMemory {
  private record Run(Object question, Map<String, Double> state) {}

  private final Map<Settings, Run> last = Collections.synchronizedMap(new WeakHashMap<>());

  /** The state that a protocol leaves, which is run unless it has just been. */
  Map<String, Double> state(
      PreparedOscillator whole, double time, Supplier<Map<String, Double>> running) {
    Object question = List.of(whole.source(), whole.start().toString(), time);
    Run known = last.get(whole.settings());
    if (known == null || !known.question().equals(question)) {
      known = new Run(question, running.get());
      last.put(whole.settings(), known);
    }
    return known.state();
  }
}
