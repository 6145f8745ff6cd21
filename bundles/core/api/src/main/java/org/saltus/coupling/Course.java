package org.saltus.coupling;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.cycle.Trajectory;

/** The phase difference of a pair in time, in cycles in [0, 1). */
@ProviderType
public interface Course {
  /** The times. They stop early if the simulation had to. */
  double[] times();

  /** What the phase equation predicts at each time. */
  double[] predicted();

  /** The full pair, if it was simulated. */
  Optional<Simulation> simulation();

  /** A simulation of the full pair. */
  @ProviderType
  interface Simulation {
    /** The difference of the two asymptotic phases at each time. */
    double[] differences();

    /** The largest distance between prediction and simulation. */
    double gap();

    /** A row for each time: the first oscillator's variables, then the second's. */
    Matrix states();

    /** The first few periods of the pair in full. */
    Optional<Trajectory> early();

    /** The last few periods of the pair in full, with time counted from their start. */
    Optional<Trajectory> late();

    /** When and why the simulation stopped early, if it did. */
    Optional<String> stop();
  }
}
