package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.api.Test;
import org.saltus.cycle.State;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Phases;
import org.saltus.testing.Workbench;

/** Variables that get very small, or that move little beside their size. */
class ScaleTest {

  @Test
  void kickOntoThePhaselessPointHasNoShift() {
    PhaseResponse response =
        response(ode("q=x^2+y^2", "x'=x-2*y-(x-y)*q", "y'=y+2*x-(y+x)*q", "init x=0.5"));
    KickResponse kick = PHASES.kick(response, new double[] {1, 0}, 4);
    assertThat(kick.shifts()[2]).isNaN();
    assertThat(kick.shifts()[0]).isCloseTo(-Math.log(2) / (2 * Math.PI), within(1e-8));
    assertThat(kick.type()).isEmpty();
    assertThat(PHASES.phaseOf(response, State.of(new double[] {1e-3, 0}, new double[0])))
        .isCloseTo(Phases.wrapped(-Math.log(1e-3) / (2 * Math.PI)), within(1e-7));
  }

  @Test
  void checkIsNotDrownedByVariableOfTinyRange() {
    PhaseResponse response =
        Workbench.response(
            Workbench.ode("x'=x*(1-x^2-y^2)-y", "y'=y*(1-x^2-y^2)+x+n", "n'=1e-8*x-n", "init x=1"));
    assertThat(Workbench.PHASES.check(response, 8).error()).isLessThan(1e-3);
  }
}
