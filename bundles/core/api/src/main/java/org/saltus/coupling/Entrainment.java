package org.saltus.coupling;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.iprc.PhaseResponse;

/** The forcing frequencies that lock an oscillator, to first order in the strength. */
@ProviderType
public interface Entrainment {
  /** The iPRC that it comes from. */
  PhaseResponse response();

  /** The forcing. */
  Drive forcing();

  /** Its strength. */
  double strength();

  /** N, the cycles that the oscillator makes in M periods of the forcing. */
  int cycles();

  /** M. */
  int periods();

  /** The lowest forcing frequency that locks, in cycles per unit time. */
  double lowestFrequency();

  /** The highest. */
  double highestFrequency();

  /**
   * Γ: the mean gain of frequency per unit strength, if the oscillator has this phase at forcing
   * phase 0.
   */
  double gain(double phase);

  /** What the user should be told beside the cycle's own warnings. */
  List<String> warnings();
}
