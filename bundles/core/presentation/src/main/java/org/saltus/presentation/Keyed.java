package org.saltus.presentation;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.support.Lists;
import org.saltus.support.Names;

/**
 * A document whose JSON has only some of its keys.
 *
 * @param document the document
 * @param keys the keys as they were typed
 */
public record Keyed(Document document, List<String> keys) implements Forwarding {
  /** What says whose result it is, and how far to trust it. */
  private static final List<String> ALWAYS =
      List.of("model", "parameters", "variables", "accuracy", "warnings");

  /** Keys that a model or its result may lack. */
  private static final List<String> OCCASIONAL =
      List.of("conserved", "forcing", "labels", "timeUnit");

  /** The keys to keep of those that there are. One that is not there is refused. */
  public static List<String> kept(List<String> typed, Collection<String> present) {
    if (present.containsAll(typed)) {
      return Lists.joined(ALWAYS, typed);
    }
    Set<String> known = new LinkedHashSet<>(Lists.joined(List.copyOf(present), ALWAYS, OCCASIONAL));
    return Lists.joined(
        ALWAYS,
        Lists.map(typed, key -> known.contains(key) ? key : Names.require(key, known, "key")));
  }

  @Override
  public Fields data() {
    Fields all = document.data();
    return all.keeping(kept(keys, all.keys()));
  }

  @Override
  public Document inFull() {
    return new Keyed(document.inFull(), keys);
  }
}
