package org.saltus.cycle;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Smooth pieces joined end to end, from time 0. Immutable. */
@ProviderType
public interface Orbit {
  /** The oscillator that it belongs to. */
  Oscillator oscillator();

  /** The pieces in order. Two pieces may join without a crossing. */
  List<Piece> pieces();

  /** The crossings in order of time. */
  List<Crossing> crossings();

  /** The names of the integrators that computed it. */
  List<String> integrators();

  /** What the user should be told with the result. */
  List<String> warnings();
}
