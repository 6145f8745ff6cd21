package org.saltus.support;

import java.util.Optional;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Invocation;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.model.Clock;

/** What follows from a model's being periodically forced. */
public final class Forcing {
  private Forcing() {}

  /** The period of the forcing, if there is one. */
  public static Optional<Double> period(Oscillator oscillator) {
    return oscillator.model().declaration().clock().filter(Clock::isForced).map(Clock::period);
  }

  /** Refuses to speak of the phase response of a forced oscillator. */
  public static void requireNone(Oscillator oscillator) {
    period(oscillator)
        .ifPresent(
            period -> {
              throw new SaltusException(
                  Reason.UNSUPPORTED,
                  "The model is forced, with the period "
                      + Numbers.brief(period)
                      + ". The forcing sets its phase, so it has no iPRC; 'cycle' gives the locked"
                      + " cycle. For the free oscillator, hold t with --freeze 0 or set the"
                      + " amplitude to 0. 'entrain' then tells which weak forcing locks it.");
            });
  }

  /** The cycle of a command that needs an iPRC, which a forced model has not. */
  public static LimitCycle freeCycle(Invocation run) {
    requireNone(run.oscillator());
    return run.cycle();
  }
}
