package org.saltus.cycle;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;
import org.saltus.integration.Curve;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Switching;

/** The service that follows models through their switching. */
@ProviderType
public interface Simulator {
  /** The model with these settings put in, and the integrators that are present now. */
  Oscillator prepare(Model model, Settings settings);

  /**
   * The same for simulating alone: no variable is set aside, and the model may use t in any way.
   */
  Oscillator prepareWhole(Model model, Settings settings);

  /** Cuts a path of {@code dimension} variables where {@code subject} changes mode along it. */
  List<Stretch> split(
      Switching subject, double[] p, Curve path, int dimension, double from, double to);

  /**
   * A part of a path that lies in one mode.
   *
   * @param from the time at which it begins
   * @param to the time at which it ends
   * @param mode its mode
   */
  record Stretch(double from, double to, Mode mode) {}
}
