package org.saltus.cycle;

import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;
import org.saltus.model.Model;

/** A model with values for its parameters, ready to be simulated. Immutable. */
@ProviderType
public interface Oscillator {
  /** The model as it was given. */
  Model source();

  /** The model as it is simulated: without idle variables, and with a wrap for each angle. */
  Model model();

  /** The settings that it was prepared with. */
  Settings settings();

  /** The value of every parameter, in the order of p. */
  Map<String, Double> parameters();

  /** The start. */
  State start();

  /** The trajectory from the start. A start on the surface of a reset fires it. */
  Trajectory simulate(double duration);

  /**
   * The trajectory from the start, in little memory however long it is. Its crossings are exact,
   * and so is its state at the ends of {@code samples} equal parts of its duration. Between those,
   * a long one has only chords, which are good for a picture and no more.
   */
  Trajectory outline(double duration, int samples);

  /** The trajectory from another state, which fires no reset merely by being on its surface. */
  Trajectory simulate(State from, double duration);

  /** The state that {@code from} comes to after this time. Nothing of the way there is kept. */
  State advance(State from, double duration);

  /** The state just after the variables are moved by {@code change}. Jumping a reset fires it. */
  State kick(State from, double[] change);

  /** The same oscillator, integrated to another tolerance. */
  Oscillator withTolerance(double tolerance);
}
