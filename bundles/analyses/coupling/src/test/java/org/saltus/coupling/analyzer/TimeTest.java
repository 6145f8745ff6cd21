package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.api.Test;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;

/** Models that use t. */
class TimeTest {
  private static final String FIRING = "global 1 v-1 {v=0}";

  private static double firing(double current) {
    return Math.log(current / (current - 1));
  }

  @Test
  void driftIsRefusedUntilItIsFrozen() {
    Model drifting = ode("par rate=0.1", "v'=2+rate*t-v", FIRING);
    SaltusException refusal = refusal(() -> period(drifting));
    assertThat(refusal.reason()).isEqualTo(Reason.UNSUPPORTED);
    assertThat(refusal.getMessage()).contains("m.ode:2:", "--freeze", "--set rate=0");
    PhaseResponse frozen = response(drifting, DEFAULTS.withFreeze(10));
    assertThat(frozen.cycle().period()).isCloseTo(firing(3), within(1e-13));
    assertThat(COUPLINGS.sensitivity(frozen).derivatives().get("rate"))
        .isCloseTo(-10.0 / 6, within(1e-10));
  }
}
