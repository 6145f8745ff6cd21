package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

/** A refusal claims only what was seen. */
class DiagnosisTest {
  @Test
  void otherStartsDoNotPassAThresholdUnfired() {
    // Above its threshold this cell would never fire, and would follow the forcing.
    Model unlocked = Workbench.ode("v'=1.7-v+0.5*sin(2*pi*t)", "global 1 v-1 {v=0}");
    assertThat(
            Workbench.refusal(
                    () -> Workbench.FINDER.find(unlocked, Workbench.DEFAULTS.withEffort(0.05)))
                .reason())
        .isEqualTo(Reason.APERIODIC);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "a'=1+0.6*sin(b-a)§b'=1.3+0.6*sin(a-b)+0.1*sin(b)@UNBOUNDED@--periodic a=2*pi,b=2*pi",
        "x'=u§y'=v§u'=-x-x^3+0.01*(y-x)§v'=-y-y^3+0.01*(x-y)§init x=1,y=1.001@NOT_ISOLATED@energy"
            + " is conserved",
        "u'=-x-2*x*y§x'=u§y'=v§v'=-y-x^2+y^2§init x=0.1,y=0.1,u=0.1@APERIODIC@energy is conserved",
        "x'=-y-z§y'=x+0.2*y§z'=0.2+z*(x-5.7)@APERIODIC@wandered through",
        "x'=y-x^3+3*x^2-z+2§y'=1-5*x^2-y§z'=2e-5*(4*(x+1.6)-z)§init z=2@NOT_CONVERGED@ran out of"
            + " budget",
        "x'=-y-z§y'=x+0.2*y§z'=0.2+z*(x-5.7)+g§g'=1e-9*(1-g)@NOT_CONVERGED@ran out of budget"
      })
  void refusalNamesWhatWasSeen(String lines, Reason reason, String words) {
    Model model = ode(lines.split("§"));
    String first = model.declaration().variables().get(0);
    Settings own =
        DEFAULTS.withEffort(0.1).withStart(first, model.declaration().start().get(first));
    SaltusException refusal = refusal(() -> FINDER.find(model, own));
    assertThat(refusal.getMessage()).contains(words);
    assertThat(refusal.reason()).isEqualTo(reason);
  }

  @Test
  void cyclesThatDoNotExistAreRefused() {
    Model fold =
        ode("par m=-1", "q=x^2+y^2", "g=m+2*q-q^2", "x'=g*x-(1+q)*y", "y'=g*y+(1+q)*x", "init x=2");
    assertThat(refusal(() -> period(fold)).getMessage()).contains("may not exist", "fold");
    assertThat(
            refusal(
                    () ->
                        FINDER.find(
                            fold, DEFAULTS.withParameter("m", -1.000001).withTolerance(1e-8)))
                .reason())
        .isIn(Reason.NOT_CONVERGED, Reason.EQUILIBRIUM);
    assertThat(
            refusal(() -> period(ode("x'=y", "y'=x-x^2-y*(y^2/2-x^2/2+x^3/3)", "init x=1.2")))
                .reason())
        .isEqualTo(Reason.NOT_CONVERGED);
  }

  @Test
  void flatMaximumLeavesPhaseZeroToTheNextVariable() {
    LimitCycle cycle =
        FINDER.find(
            ode("c'=x^2+y^2-c", "x'=x*(2-x^2-y^2-c)-y", "y'=y*(2-x^2-y^2-c)+x", "init x=0.5"),
            DEFAULTS);
    assertThat(cycle.warnings()).singleElement().asString().contains("c has no distinct maximum");
    near(cycle.stateAt(0).variables(), new double[] {1, 1, 0}, 1e-9);
  }

  @Test
  void maximaThatAreAllFlatLeavePhaseZeroToALevel() {
    LimitCycle cycle =
        FINDER.find(
            ode(
                "x'=x*(1-x-y/2-1.8*z)+1e-25",
                "y'=y*(1-y-z/2-1.8*x)+1e-25",
                "z'=z*(1-z-x/2-1.8*y)+1e-25",
                "init x=0.5,y=0.2,z=0.1"),
            DEFAULTS);
    assertThat(cycle.warnings()).singleElement().asString().contains("where x - 0.5 rises");
    assertThat(cycle.stateAt(0).variables()[0]).isCloseTo(0.5, within(1e-12));
  }
}
