package org.saltus.model;

import java.util.List;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/** Something that is smooth except where its switching functions change side. */
@ConsumerType
public interface Switching {
  /** What each switching function does. */
  default List<Switch> switches() {
    return List.of();
  }

  /** The switching functions in a mode. Each may depend on the sides of earlier ones only. */
  default SmoothMap switching(Mode mode) {
    return (x, p, h) -> {};
  }

  /** Whether this switch bounds the mode. False spares Saltus from watching it there. */
  default boolean matters(int index, Mode mode) {
    return true;
  }

  /** The special rules that this switch follows. */
  default Set<Switch.Trait> traits(int index) {
    return Set.of();
  }
}
