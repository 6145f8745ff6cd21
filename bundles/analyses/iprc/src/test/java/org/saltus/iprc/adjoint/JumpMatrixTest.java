package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

class JumpMatrixTest {
  @Property(tries = 400, seed = "1")
  void theoremAgreesWithInverseTransposedSaltation(
      @ForAll @IntRange(min = 1, max = 8) int n, @ForAll long seed) {
    Random random = new Random(seed);
    double[] normal =
        Vectors.unit(random.doubles(n, 0.1, 1).map(u -> random.nextBoolean() ? u : -u).toArray());
    double[] before = transversal(normal, random);
    double[] after = transversal(normal, random);
    double[][] saltation = Matrices.identity(n);
    Matrices.addOuter(
        saltation, 1 / Vectors.dot(normal, before), Vectors.minus(after, before), normal);

    double[][] theorem = JumpMatrix.fromFields(before, after, normal).orElseThrow();
    double[][] inverse = JumpMatrix.fromSaltation(saltation).orElseThrow();
    for (int i = 0; i < n; i++) {
      assertThat(theorem[i]).containsExactly(inverse[i], within(1e-11));
    }
  }

  @Test
  void continuousFieldGivesIdentityJump() {
    double[] field = {1, -2, 0.5};
    double[][] jump = JumpMatrix.fromFields(field, field, new double[] {3, 1, 1}).orElseThrow();
    for (int i = 0; i < 3; i++) {
      assertThat(jump[i]).containsExactly(Matrices.identity(3)[i], within(1e-14));
    }
  }

  private static double[] transversal(double[] normal, Random random) {
    double[] field = random.doubles(normal.length, -2, 2).toArray();
    return Vectors.plus(field, 0.2 + random.nextDouble() - Vectors.dot(field, normal), normal);
  }
}
