package org.saltus.iprc.adjoint;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.numerics.Matrices;

/**
 * The paper's theorem. The iPRC keeps its components along the surface, and F·z stays 1/T; so with
 * a tangent basis w, C = (F⁺ w)ᵀ and D = (F⁻ w)ᵀ, it jumps by M = C⁻¹D. That equals S⁻ᵀ, which also
 * covers resets.
 */
final class JumpMatrix {
  private JumpMatrix() {}

  /** C or D: the field on one side, above a tangent basis of the surface. */
  static double[][] sideMatrix(double[] field, double[] normal) {
    return Stream.concat(Stream.of(field), Arrays.stream(Matrices.tangentBasis(normal)))
        .toArray(double[][]::new);
  }

  /** M = C⁻¹D. */
  static Optional<double[][]> fromFields(double[] before, double[] after, double[] normal) {
    return Matrices.solve(sideMatrix(after, normal), sideMatrix(before, normal), 0);
  }

  /** M = S⁻ᵀ. */
  static Optional<double[][]> fromSaltation(double[][] saltation) {
    return Matrices.solve(Matrices.transpose(saltation), Matrices.identity(saltation.length), 0);
  }
}
