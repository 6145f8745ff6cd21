package org.saltus;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of a computation, as one immutable value. Start from {@link #defaults()}. */
public final class Settings {
  private static final double DEFAULT_TOLERANCE = 1e-11;

  /** Below this, rounding drowns an integrator's estimate of its error. */
  private static final double FINEST_TOLERANCE = 1e-14;

  /** Above this, a cycle cannot be told from a slow spiral. */
  private static final double COARSEST_TOLERANCE = 1e-6;

  private static final double MOST_EFFORT = 1000;

  // Written only on a fresh copy, before it is handed out.
  private Map<String, Double> parameters = Map.of();
  private Map<String, Double> start = Map.of();
  private Map<String, String> angles = Map.of();
  private double tolerance = DEFAULT_TOLERANCE;
  private double effort = 1;
  private @Nullable String integrator;
  private @Nullable String zero;
  private OptionalDouble freeze = OptionalDouble.empty();
  private OptionalDouble during = OptionalDouble.empty();
  private @Nullable String forcing;
  private Progress progress = Progress.SILENT;

  private Settings() {}

  /** The model's own parameters, start and phase zero, with the integrator that suits it. */
  public static Settings defaults() {
    return new Settings();
  }

  /** The parameter values that replace the model's defaults. */
  public Map<String, Double> parameters() {
    return parameters;
  }

  /** These settings with one more parameter value. */
  public Settings withParameter(String name, double value) {
    return changed(copy -> copy.parameters = plus(parameters, name, finite(name, value)));
  }

  /** The values of variables and discrete state that replace the model's start. */
  public Map<String, Double> start() {
    return start;
  }

  /** These settings with one more starting value. Saltus then tries no start of its own. */
  public Settings withStart(String name, double value) {
    return changed(copy -> copy.start = plus(start, name, finite(name, value)));
  }

  /** The variables that are angles, beyond the model's own, with expressions for their periods. */
  public Map<String, String> angles() {
    return angles;
  }

  /** These settings with one more angle, whose period is an expression such as {@code 2*pi}. */
  public Settings withAngle(String variable, String period) {
    return changed(copy -> copy.angles = plus(angles, variable, period));
  }

  /** The relative error allowed in one step of integration. */
  public double tolerance() {
    return tolerance;
  }

  /** These settings with another tolerance, from 1e-14 to 1e-6. */
  public Settings withTolerance(double value) {
    if (!(value >= FINEST_TOLERANCE && value <= COARSEST_TOLERANCE)) {
      throw new SaltusException(
          Reason.USAGE, "The tolerance must be from 1e-14 to 1e-6, not " + value + ".");
    }
    return changed(copy -> copy.tolerance = value);
  }

  /** The factor on every budget of steps after which Saltus gives up. */
  public double effort() {
    return effort;
  }

  /** These settings with another effort, above 0 and at most 1000. */
  public Settings withEffort(double value) {
    if (!(value > 0 && value <= MOST_EFFORT)) {
      throw new SaltusException(
          Reason.USAGE, "The effort must be above 0 and at most 1000, not " + value + ".");
    }
    return changed(copy -> copy.effort = value);
  }

  /** The name of the integrator to use; empty to let Saltus choose. */
  public Optional<String> integrator() {
    return Optional.ofNullable(integrator);
  }

  /** These settings with one integrator for every mode. */
  public Settings withIntegrator(String name) {
    return changed(copy -> copy.integrator = name);
  }

  /** The expression that rises through 0 at phase zero; empty for the model's own choice. */
  public Optional<String> zero() {
    return Optional.ofNullable(zero);
  }

  /** These settings with phase zero where {@code expression} rises through 0. */
  public Settings withZero(String expression) {
    return changed(copy -> copy.zero = expression);
  }

  /** The time to which the model is run, and at which t is then held; empty to let t run. */
  public OptionalDouble freeze() {
    return freeze;
  }

  /** These settings with t held from this time on. */
  public Settings withFreeze(double time) {
    if (!(finite("The time to freeze at", time) >= 0)) {
      throw new SaltusException(
          Reason.USAGE, "The time to freeze at must be 0 or more, not " + time + ".");
    }
    return changed(copy -> copy.freeze = OptionalDouble.of(time));
  }

  /**
   * The time at which the forcing holds that is kept for ever; empty for what is left in the end.
   */
  public OptionalDouble during() {
    return during;
  }

  /**
   * These settings with the forcing that holds at this time kept for ever, whatever ends it later.
   */
  public Settings withDuring(double time) {
    if (!(finite("The time for --during", time) >= 0)) {
      throw new SaltusException(
          Reason.USAGE, "The time for --during must be 0 or more, not " + time + ".");
    }
    return changed(copy -> copy.during = OptionalDouble.of(time));
  }

  /** An expression for the period with which the model is forced; empty to let Saltus tell. */
  public Optional<String> forcing() {
    return Optional.ofNullable(forcing);
  }

  /** These settings with the period of the forcing, such as {@code 2*pi/omega}. */
  public Settings withForcing(String period) {
    return changed(copy -> copy.forcing = period);
  }

  /** Who hears of progress. */
  public Progress progress() {
    return progress;
  }

  /** These settings with a listener for progress. */
  public Settings withProgress(Progress listener) {
    return changed(copy -> copy.progress = listener);
  }

  private Settings changed(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.parameters = parameters;
    copy.start = start;
    copy.angles = angles;
    copy.tolerance = tolerance;
    copy.effort = effort;
    copy.integrator = integrator;
    copy.zero = zero;
    copy.freeze = freeze;
    copy.during = during;
    copy.forcing = forcing;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }

  private static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new SaltusException(
          Reason.USAGE, name + " must be a finite number, not " + value + ".");
    }
    return value;
  }

  private static <V> Map<String, V> plus(Map<String, V> map, String key, V value) {
    Map<String, V> more = new LinkedHashMap<>(map);
    more.put(key, value);
    return Collections.unmodifiableMap(more);
  }
}
