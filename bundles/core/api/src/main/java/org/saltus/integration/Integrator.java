package org.saltus.integration;

import java.util.function.Predicate;
import org.osgi.annotation.versioning.ConsumerType;

/** A service that advances one smooth system. It is called from several threads at once. */
@ConsumerType
public interface Integrator {
  /** What an integrator is for. Of each kind, Saltus picks the one of highest service ranking. */
  enum Kind {
    /** Affine systems only, solved exactly. */
    AFFINE,
    /** Any system that is not stiff. */
    EXPLICIT,
    /** Stiff systems. */
    STIFF
  }

  /** The name that {@code --integrator} takes. */
  String name();

  /** What the integrator is for. */
  Kind kind();

  /**
   * Hands each accepted step to {@code proceed}, until that returns false or the end time is
   * reached. A trial step that overflows is rejected, not an error. When no step is small enough,
   * the method returns early, and Saltus works out why.
   */
  void integrate(InitialValueProblem problem, Predicate<Step> proceed);
}
