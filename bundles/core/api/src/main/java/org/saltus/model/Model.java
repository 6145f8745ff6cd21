package org.saltus.model;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.Reason;
import org.saltus.SaltusException;

/**
 * An oscillator whose equations may switch. Register one as a service to deploy it. Only the
 * declaration and the field are required. A model is immutable and safe to use from many threads.
 */
@ConsumerType
public interface Model extends Switching {
  /** The names, defaults and start. */
  Declaration declaration();

  /** The derivatives of the variables in one mode. */
  SmoothMap field(Mode mode);

  /** The reset of a switch that has one. Its value is the variables, then the discrete state. */
  default SmoothMap reset(int index, Mode mode) {
    throw new SaltusException(
        Reason.INPUT,
        "The model "
            + declaration().name()
            + " declares a reset at "
            + switches().get(index).label()
            + " but does not implement reset().");
  }

  /**
   * Whether the reset of a switch fires if its surface is crossed in this mode. A guard's own
   * switches need not matter, since they bound no piece.
   */
  default boolean isArmed(int index, Mode mode, double[] p) {
    return true;
  }

  /** Whether the model has equations in this mode. */
  default boolean isDefined(Mode mode, double[] p) {
    return true;
  }

  /** The name of the region that this mode lies in, if it has one. */
  default Optional<String> region(Mode mode, double[] p) {
    return Optional.empty();
  }

  /** Whether the state may slide on the surfaces of both switches at once, their jumps adding. */
  default boolean slidesIndependently(int first, int second) {
    return false;
  }

  /**
   * The other parameters, starts and discrete state that the model works out from any of these
   * values, which replace its defaults and starts. It refuses if that leaves one without a value.
   */
  default Map<String, Double> following(Map<String, Double> values) {
    return Map.of();
  }

  /**
   * Whether a parameter may do more than stand in the equations: give another value by {@link
   * #following}, or turn on a use of t or a term that {@link #specialize} refuses.
   */
  default boolean hasIndirectParameters() {
    return false;
  }

  /**
   * The model as it is when {@code values} replace its defaults and starts, and {@code angles} are
   * angles too. It may refuse them, or give a model without the variables that play no part; that
   * one keeps every parameter, and says why in its warnings.
   */
  default Model specialize(Map<String, Double> values, Set<String> angles) {
    return this;
  }

  /**
   * The model for simulating: as {@link #specialize} gives it, but with every variable, and any use
   * of t.
   */
  default Model whole(Map<String, Double> values, Set<String> angles) {
    return specialize(values, angles);
  }

  /**
   * How the model uses the time t at these values; empty if it does not. {@code freeze} is a time
   * to hold t at, and {@code forcing} a period that the caller vouches for. A use that leaves no
   * cycle to find is refused.
   */
  default Optional<Timing> timing(
      Map<String, Double> values,
      Set<String> angles,
      OptionalDouble freeze,
      OptionalDouble forcing) {
    return Optional.empty();
  }

  /**
   * The same, but keeping for ever what holds at a time, which may be infinite, whatever steps come
   * later. A variable that only tells the time may be taken for t.
   */
  default Optional<Timing> timingDuring(
      Map<String, Double> values, Set<String> angles, double time, OptionalDouble forcing) {
    return timing(values, angles, OptionalDouble.empty(), forcing);
  }

  /**
   * About how many arithmetic operations the field and the switching functions take; 0 if few.
   * Budgets allow for it.
   */
  default long cost() {
    return 0;
  }

  /**
   * What the form of its equations tells. Without it, Saltus samples them, or assumes the worst.
   */
  default Optional<Structure> structure() {
    return Optional.empty();
  }

  /** The equations as text, if the model was made from text. */
  default Optional<Equations> equations() {
    return Optional.empty();
  }
}
