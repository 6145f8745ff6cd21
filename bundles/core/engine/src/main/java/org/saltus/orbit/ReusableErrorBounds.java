package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.numerics.Vectors;

/**
 * The error bounds of a cycle, as measured against a second solution. Errors change as slowly as
 * the cycle does. So in a sweep, nearby points reuse the bounds of a well conditioned cycle, and
 * need no second solution of their own.
 *
 * @param aligned the cycle
 * @param ofSecond the second solution's monodromy
 * @param bounds the measured bounds
 */
record ReusableErrorBounds(PhaseAlignedOrbit aligned, Monodromy ofSecond, ErrorBounds bounds) {
  /** Bounds are reused only if the error is below this, and its multipliers are this far from 1. */
  private static final double WELL_SOLVED = 1e-7;

  private static final double WELL_ATTRACTING = 0.05;

  /** A neighbour's start and period differ by less than this share, and its z by less than that. */
  private static final double NEAR = 3e-3;

  private static final double ALIKE = 0.02;

  /** Its errors are then at most this many times as large. */
  private static final double MARGIN = 2;

  /** Whether an orbit is near enough for it to be worth comparing their iPRCs. */
  boolean isNear(ClosedOrbit other) {
    ClosedOrbit orbit = aligned.orbit;
    return bounds.z() < WELL_SOLVED
        && other.warnings().isEmpty()
        && other.oscillator().settings().tolerance() == orbit.oscillator().settings().tolerance()
        && ErrorBounds.weakest(other) > WELL_ATTRACTING
        && Math.abs(other.lap().duration() / orbit.lap().duration() - 1) < NEAR
        && Vectors.distance(
                other.lap().start(), orbit.lap().start(), orbit.recurrence().section().unit())
            < NEAR * orbit.recurrence().width()
        && SecondSolution.rounded(other.oscillator().parameters())
            .equals(SecondSolution.rounded(orbit.oscillator().parameters()));
  }

  /** The bounds of a near orbit; empty unless it has the same crossings, and nearly the same z. */
  Optional<ErrorBounds> boundsOf(PhaseAlignedOrbit other) {
    List<double[]> ours = landmarks(aligned);
    List<double[]> theirs = landmarks(other);
    double residual = Math.max(other.orbit.lap().gap(), other.adjoint.residual());
    boolean alike = ours.size() == theirs.size() && residual < bounds.z();
    for (int k = 0; alike && k < ours.size(); k++) {
      alike =
          Vectors.largest(Vectors.minus(ours.get(k), theirs.get(k)))
              < ALIKE * Vectors.largest(ours.get(k));
    }
    double unclosed = ErrorBounds.unclosed(other);
    return alike
        ? Optional.of(
            new ErrorBounds(
                MARGIN * bounds.period() + unclosed,
                MARGIN * bounds.z() + residual,
                MARGIN * bounds.phase() + unclosed,
                residual))
        : Optional.empty();
  }

  /**
   * The iPRC, per scale of each variable, at phase zero, at the anchor and before each crossing.
   */
  private static List<double[]> landmarks(PhaseAlignedOrbit orbit) {
    List<double[]> values =
        new ArrayList<>(List.of(orbit.adjoint.at(0, 0), orbit.adjoint.at(orbit.anchor, 0)));
    for (int index = 0; index < orbit.solved.size(); index++) {
      if (!orbit.solved.get(index).crossings().isEmpty()) {
        values.add(orbit.adjoint.at(index, orbit.solved.get(index).duration()));
      }
    }
    values.replaceAll(z -> Vectors.product(z, orbit.orbit.oscillator().scale().size()));
    return values;
  }

  /**
   * The error of a multiplier: how far the nearest of this cycle's is from its second solution's.
   */
  ToDoubleFunction<Complex> errors(boolean all) {
    List<Complex> ours = BlockSpectrum.values(aligned.orbit.monodromy().spectra(all));
    List<Complex> theirs = BlockSpectrum.values(ofSecond.spectra(all));
    return multiplier -> {
      Complex own =
          Collections.min(
              ours, Comparator.comparingDouble(value -> value.subtract(multiplier).norm()));
      return (own.equals(multiplier) ? 1 : MARGIN) * BlockSpectrum.distance(own, theirs);
    };
  }
}
