package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.ode;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Variables that are tiny, die away, or are zero by cancellation. */
class SmallVariableTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "c'=0.002*(1.1+x)-c§q'=(c^4/(16+c^4)-q)/10",
        "q'=-0.01*q§init q=1e-40",
        "q'=-q§init q=1",
        "q'=300*r-1000*q§r'=900*q-300*r§init q=1e-220",
        "q'=1e-12*x-q"
      })
  void smallVariableLeavesTheResponseOfTheRing(String lines) {
    Solved solved =
        Solved.solved(
            ode(
                "x'=x*(1-x^2-y^2)-2*y-q",
                "y'=y*(1-x^2-y^2)+2*x",
                "init x=1",
                lines.replace('§', '\n')));
    assertThat(solved.cycle().period()).isCloseTo(Math.PI, within(1e-9));
    assertThat(solved.at(0.25)[0]).isCloseTo(-0.5 / Math.PI, within(1e-8));
  }

  /** The period is that of one van der Pol oscillator, by SciPy. */
  @Test
  void differenceOfSynchronousCellsCostsNoAccuracy() {
    Solved solved =
        Solved.solved(
            ode(
                "x'=v",
                "v'=(1-x^2)*v-x+0.5*e",
                "d'=e",
                "e'=(1-(x+d)^2)*(v+e)-(x+d)-((1-x^2)*v-x)-e",
                "init x=2,d=0.1"));
    assertThat(solved.cycle().period()).isCloseTo(6.663286859322, within(1e-9));
    assertThat(solved.cycle().accuracy().z()).isLessThan(1e-6);
  }

  /**
   * Each q falls to about 1e-170 while it is off. All have one adjoint equation, which z_x drives.
   */
  @Test
  void variablesThatDieAwayInALargeModelHaveNoNoiseInTheirResponse() {
    double[] z =
        Solved.solved(
                ode(
                    "x'=x*(1-x^2-y^2)-2*y+0.01*sum(0,29)of(shift(q1,i'))",
                    "y'=y*(1-x^2-y^2)+2*x",
                    "q[1..30]'=max(0,cos([j])*x+sin([j])*y-0.9)-150*q[j]",
                    "init x=1"))
            .at(0.25);
    assertThat(Arrays.copyOfRange(z, 2, 32)).containsOnly(new double[] {z[2]}, within(1e-9));
    assertThat(z[2]).isCloseTo(0.01 * z[0] / 150, within(1e-8));
  }
}
