package org.saltus.orbit;

import org.hipparchus.complex.Complex;
import org.saltus.cycle.Accuracy;
import org.saltus.flow.Extent;
import org.saltus.flow.SolvedPiece;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Vectors;

/** The bounds on a cycle's errors. */
record ErrorBounds(double period, double z, double phase, double residual) implements Accuracy {
  /**
   * The second solution's errors are the larger by far, but a difference can be small by chance.
   */
  private static final double SAFETY = 3;

  /** The error that a step really makes, as a share of what it may. */
  private static final double SHARE_OF_TOLERANCE = 0.1;

  /** The error of a state or of one step's arithmetic, as a share of its size. */
  private static final double STEP_ROUNDING = 0x1p-51;

  /**
   * The bounds from the differences between an orbit and its second solution, and from what its
   * steps may err by.
   */
  static ErrorBounds of(PhaseAlignedOrbit orbit, PhaseAlignedOrbit second) {
    SolutionDifference comparison = new SolutionDifference(orbit, second);
    double timing = timing(orbit);
    double period = timing + SAFETY * Math.abs(second.period / orbit.period - 1);
    double residual = Math.max(orbit.orbit.lap().gap(), orbit.adjoint.residual());
    double steps = Extent.of(orbit.solved).steps();
    double z =
        SAFETY * comparison.difference()
            + timing * (1 + comparison.slope())
            + orbit.adjoint.residual()
            + STEP_ROUNDING * Math.sqrt(steps) / weakest(orbit.orbit);

    return new ErrorBounds(period, z, period + SAFETY * comparison.phaseDifference(), residual);
  }

  /** The least distance of a multiplier from 1, but for the trivial one, or else 1. */
  static double weakest(ClosedOrbit orbit) {
    double weakest = 1;
    for (Complex value : orbit.transverse()) {
      weakest = Math.min(weakest, value.subtract(1).norm());
    }
    return weakest;
  }

  /** The most by which the phase shifts per relative change of the state. */
  static double sensitivity(PhaseAlignedOrbit orbit) {
    double largest = 0;
    for (int index = 0; index < orbit.solved.size(); index++) {
      SolvedPiece piece = orbit.solved.get(index);
      for (int k = 0; k <= piece.stepCount(); k++) {
        largest =
            Math.max(
                largest,
                Vectors.absoluteDot(
                    orbit.adjoint.at(index, piece.time(k) - piece.from()),
                    piece.control().allowedAt(piece.knot(k))));
      }
    }
    return largest;
  }

  /**
   * An error e in the state shifts the phase, and so the period, by z·e. Those of steps add like
   * noise.
   */
  private static double timing(PhaseAlignedOrbit orbit) {
    double tolerance = orbit.orbit.oscillator().settings().tolerance();
    double squares = 0;
    double rounding = 2 * STEP_ROUNDING;
    for (int index = 0; index < orbit.solved.size(); index++) {
      SolvedPiece piece = orbit.solved.get(index);
      for (int k = 0; k <= piece.stepCount(); k++) {
        double[] z = orbit.adjoint.at(index, piece.time(k) - piece.from());
        rounding += STEP_ROUNDING * Vectors.absoluteDot(z, piece.knot(k));
        if (piece.integrator().kind() != Integrator.Kind.AFFINE) {
          squares +=
              Math.pow(
                  SHARE_OF_TOLERANCE
                      * tolerance
                      * Vectors.absoluteDot(z, piece.control().allowedAt(piece.knot(k))),
                  2);
        }
      }
    }
    return Math.sqrt(squares) + rounding + unclosed(orbit);
  }

  /** The shift of phase that the gap in the lap is worth. */
  static double unclosed(PhaseAlignedOrbit orbit) {
    return Vectors.absoluteDot(orbit.adjoint.at(orbit.anchor, 0), orbit.orbit.lap().miss());
  }
}
