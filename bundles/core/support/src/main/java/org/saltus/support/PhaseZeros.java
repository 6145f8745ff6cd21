package org.saltus.support;

import java.util.Optional;
import org.saltus.cycle.Oscillator;
import org.saltus.model.PhaseZero;

/** Which rule marks phase zero. */
public final class PhaseZeros {
  private PhaseZeros() {}

  /** That of the settings, or else the model's own, if either has one. */
  public static Optional<PhaseZero> chosen(Oscillator oscillator) {
    return oscillator
        .settings()
        .zero()
        .map(text -> new PhaseZero(PhaseZero.When.RISING, text))
        .or(oscillator.model().declaration()::phaseZero);
  }
}
