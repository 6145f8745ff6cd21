package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Matrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.model.Model;

/** Models with more variables than the monodromy matrix is formed for. */
class LargeTest {
  /** A chain that x drives, and that acts back on it far below rounding, so it changes nothing. */
  private static final String CHAIN =
      "u1'=3*(x-u1)\nu[2..29]'=30*(u[j-1]-2*u[j]+u[j+1])-u[j]\nu30'=u29-2*u30";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x'=y+1e-30*u30\ny'=2*(1-x^2)*y-x\ninit x=2",
        "x'=2-x-y+1e-30*u30\ny'=-y/4\nglobal 1 x-1 {x=0;y=y+0.3}",
        "x'=y+1e-30*u30\ny'=-x-sign(y-0.5)/(1+abs(y-0.5))\ninit x=2",
        "x'=y+1e-30*u30\ny'=-x+0.1*(1-x^2)*y-0.3*sign(y)*heav(x-1)\ninit x=2"
      })
  void largeWayAgreesWithTheSmall(String core) {
    PhaseResponse small = response(ode(core.replace("+1e-30*u30", "")));
    PhaseResponse large = response(ode(core, CHAIN));
    assertThat(large.cycle().scale()).hasSize(32);
    assertThat(large.cycle().period()).isCloseTo(small.cycle().period(), within(1e-9));
    near(curve(large), curve(small), 1e-8);
    Multiplier expected = small.cycle().multipliers().get(1);
    assertThat(large.cycle().multipliers())
        .anySatisfy(each -> assertThat(each.re()).isCloseTo(expected.re(), within(1e-8)));
  }

  private static double[] curve(PhaseResponse response) {
    return IntStream.range(0, 16)
        .boxed()
        .flatMapToDouble(k -> Arrays.stream(response.at((k + 0.3) / 16), 0, 2))
        .toArray();
  }

  @Test
  void ringHasTheMultipliersOfItsLaplacian() {
    String own = "(1-x[j]^2-y[j]^2)";
    LimitCycle cycle =
        response(
                ode(
                    "x[0..19]'=x[j]*"
                        + own
                        + "-y[j]+shift(x0,mod([j]+1,20))+shift(x0,mod([j]+19,20))-2*x[j]",
                    "y[0..19]'=y[j]*"
                        + own
                        + "+x[j]+shift(y0,mod([j]+1,20))+shift(y0,mod([j]+19,20))-2*y[j]",
                    "init x[0..19]=1",
                    "init y0=0.1"))
            .cycle();
    assertThat(cycle.multipliers()).hasSize(40);
    for (int k = 1; k <= 8; k++) {
      double rate = 2 - 2 * Math.cos(2 * Math.PI * Math.floorDiv(k + 1, 2) / 20);
      assertThat(cycle.multipliers().get(k).re())
          .isCloseTo(Math.exp(-2 * Math.PI * rate), within(1e-8));
    }
  }

  @Test
  void variablesThatDieAwayEachLapLeaveNoNoiseInZ() {
    PhaseResponse ring =
        response(
            ode(
                "s=sum(0,29)of(shift(x0,i'))",
                "x0'=-x0+max(0,1-1.5*(s-x0)+0.75*x29)",
                "x[1..29]'=-x[j]+max(0,1-1.5*(s-x[j])+0.75*x[j-1])",
                "init x0=0.5"));
    // By symmetry, each unit's curve is its neighbour's, a thirtieth of a cycle later.
    double[] early = ring.at(0.01);
    double[] later = ring.at(0.01 + 1.0 / 30);
    near(Arrays.copyOfRange(later, 1, 30), Arrays.copyOf(early, 29), 1e-9);
  }

  @Test
  void dearCheckKicksInRandomDirections() {
    PhaseResponse response =
        response(ode("x'=y+0.1*u30\ny'=(1-x^2)*y-x\ninit x=2", CHAIN), DEFAULTS.withEffort(0.1));
    DirectCheck check = Perturbation.check(response, 16);
    assertThat(check.directions()).isPresent();
    assertThat(check.error()).isBetween(1e-14, 1e-5);
  }

  /** Followers that decay at the rate k give B entries of exp(2 pi k). */
  @ParameterizedTest
  @CsvSource({"2,true", "2000,false"})
  void circuitMatrixExistsUnlessAFastModeOverflowsIt(double rate, boolean exists) {
    Model ring =
        ode(
            "x'=x*(1-x^2-y^2)-y",
            "y'=y*(1-x^2-y^2)+x",
            "u1'=" + rate + "*(x-u1)",
            "u[2..30]'=0.1*(x-u[j])",
            "init x=1");
    Optional<Matrix> b = response(ring).circuitMatrix();
    assertThat(b.isPresent()).isEqualTo(exists);
    b.ifPresent(
        matrix ->
            assertThat(matrix.toArray()[2][2])
                .isCloseTo(Math.exp(2 * Math.PI * rate), withinPercentage(1e-6)));
  }
}
