package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integrator.explicit.DormandPrince;
import org.saltus.integrator.stiff.RadauIntegrator;

class IntegratorsTest {
  private record Problem(
      SmoothSystem system,
      double startTime,
      double[] startState,
      double endTime,
      double firstStep,
      double tolerance,
      double[] floor,
      boolean needsDenseOutput)
      implements InitialValueProblem {}

  /** A slope of 1 that leaps at t = 1. */
  private static final class Spike implements SmoothSystem {
    private final double height;
    private int evaluations;

    Spike(double height) {
      this.height = height;
    }

    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public int blockSize() {
      return 1;
    }

    @Override
    public boolean isAffine() {
      return false;
    }

    @Override
    public void derivative(double time, double[] x, double[] out) {
      if (evaluations++ > 100_000) {
        throw new AssertionError("One step is tried for ever at a height of " + height);
      }
      out[0] = time >= 1 ? height : 1;
    }

    @Override
    public void jacobian(double time, double[] x, double[][] out) {
      out[0][0] = 0;
    }
  }

  static Stream<Integrator> adaptive() {
    return Stream.of(new DormandPrince(), new RadauIntegrator());
  }

  @ParameterizedTest
  @MethodSource("adaptive")
  void lastStepThatCannotBeShortenedIsNotTriedForEver(Integrator integrator) {
    for (double height = 1; height < 1e12; height *= 1.5) {
      double[] reached = {0};
      integrator.integrate(
          new Problem(
              new Spike(height), 0, new double[] {0}, 1, 0.1, 1e-12, new double[] {1}, true),
          step -> {
            step.at(step.end(), reached);
            return true;
          });
      assertThat(reached[0]).isCloseTo(1, within(1e-8));
    }
  }
}
