package org.saltus.coupling;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;

/**
 * How one oscillator acts on another: all the time, by pulses, or both.
 *
 * @param drive what acts all the time
 * @param pulse what is added to the target variables, times the strength, whenever the partner
 *     fires: at each reset that changes a variable or, failing those, at each other reset, or else
 *     at its phase zero. The partner's variables are those just before it fires
 * @param delay the time that either takes to arrive
 */
public record Link(Optional<Drive> drive, Optional<Drive> pulse, double delay) {
  /** Refuses a link that does nothing, or arrives before it is sent. */
  public Link {
    if (drive.isEmpty() && pulse.isEmpty()) {
      throw new SaltusException(Reason.USAGE, "A link needs a drive or a pulse.");
    }
    if (!(delay >= 0 && Double.isFinite(delay))) {
      throw new SaltusException(Reason.USAGE, "The delay must be 0 or more, not " + delay + ".");
    }
  }

  /** The link that is this drive alone, with no delay. */
  public static Link of(Drive drive) {
    return new Link(Optional.of(drive), Optional.empty(), 0);
  }

  /** The same link with another delay. */
  public Link withDelay(double time) {
    return new Link(drive, pulse, time);
  }

  /** The drive, or else the pulse. */
  public Drive main() {
    return drive.or(() -> pulse).orElseThrow();
  }

  /** The link as the user should see it, less its delay. */
  public String label() {
    return Stream.concat(
            drive.map(Drive::label).stream(), pulse.map(each -> "pulse " + each.label()).stream())
        .collect(Collectors.joining(" and "));
  }
}
