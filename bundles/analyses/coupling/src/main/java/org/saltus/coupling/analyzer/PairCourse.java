package org.saltus.coupling.analyzer;

import java.util.Optional;
import org.saltus.Matrix;
import org.saltus.coupling.Course;
import org.saltus.cycle.Trajectory;

/** A time course, with or without a simulation. */
record PairCourse(double[] times, double[] predicted, Optional<Course.Simulation> simulation)
    implements Course {
  @Override
  public double[] times() {
    return times.clone();
  }

  @Override
  public double[] predicted() {
    return predicted.clone();
  }

  record Simulated(
      double[] differences,
      double gap,
      Matrix states,
      Optional<Trajectory> early,
      Optional<Trajectory> late,
      Optional<String> stop)
      implements Course.Simulation {
    @Override
    public double[] differences() {
      return differences.clone();
    }
  }
}
