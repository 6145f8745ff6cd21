package org.saltus.iprc.direct;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;

/**
 * How many laps a kicked state is followed for, and how its last timing is read from them.
 *
 * @param laps the number of timings
 * @param slow the multipliers whose modes are still alive in the later half of those
 */
record Settling(int laps, List<Multiplier> slow) {
  /** The share of a kick that may remain when the timing is read. */
  private static final double FORGOTTEN = 1e-8;

  private static final int MOST_LAPS = 120;
  private static final int MOST_MODES = 8;

  /** Extrapolating may enlarge the noise of a timing by this much. */
  private static final double MOST_GAIN = 30;

  /** Waits until the kick is forgotten, unless that takes very long. */
  static Settling patient(LimitCycle cycle) {
    List<Multiplier> multipliers = cycle.leadingMultipliers();
    double slowest = multipliers.size() < 2 ? 0 : multipliers.get(1).modulus();
    double needed = 2 + Math.ceil(Math.log(FORGOTTEN) / Math.log(slowest));
    return needed <= MOST_LAPS
        ? new Settling((int) needed, List.of())
        : extrapolating(cycle, MOST_LAPS);
  }

  /** Waits no longer than extrapolation needs. */
  static Settling hasty(LimitCycle cycle) {
    Settling patient = patient(cycle);
    for (int laps = 4; laps < patient.laps; laps++) {
      Settling shorter = extrapolating(cycle, laps);
      if (shorter.slow.size() < MOST_MODES && shorter.stride() > 0 && shorter.gain() < MOST_GAIN) {
        return shorter;
      }
    }
    return patient;
  }

  private static Settling extrapolating(LimitCycle cycle, int laps) {
    return new Settling(
        laps,
        cycle.multipliers().stream()
            .skip(1)
            .filter(each -> Math.pow(each.modulus(), Math.floorDiv(laps, 2)) > FORGOTTEN)
            .limit(MOST_MODES)
            .toList());
  }

  private int stride() {
    return (laps - 1 - laps / 2) / Math.max(1, slow.size());
  }

  private Complex ratio(Multiplier multiplier) {
    return new Complex(multiplier.re(), multiplier.im()).pow(stride());
  }

  private double gain() {
    return slow.stream()
        .map(this::ratio)
        .mapToDouble(ratio -> (1 + ratio.norm()) / ratio.subtract(1).norm())
        .reduce(1, (a, b) -> a * b);
  }

  /**
   * The limit of timings that are a constant plus powers of the slow multipliers, each of which
   * Richardson's extrapolation removes in turn.
   */
  double limit(double[] timings) {
    Complex[] values = new Complex[slow.size() + 1];
    Arrays.setAll(values, k -> new Complex(timings[laps - 1 - (slow.size() - k) * stride()]));
    for (int done = 0; done < slow.size(); done++) {
      Complex ratio = ratio(slow.get(done));
      for (int k = 0; k < slow.size() - done; k++) {
        values[k] =
            values[k + 1].subtract(values[k].multiply(ratio)).divide(Complex.ONE.subtract(ratio));
      }
    }
    return values[0].getReal();
  }
}
