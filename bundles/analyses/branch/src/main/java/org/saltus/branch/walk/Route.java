package org.saltus.branch.walk;

import java.util.List;
import org.saltus.Progress;
import org.saltus.cycle.Oscillator;
import org.saltus.support.Faults;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/**
 * What a walk is to do.
 *
 * @param parameter the name of the parameter
 * @param low the lower end of its range
 * @param high the upper end
 * @param at the values at which cycles are wanted
 * @param longest the longest step
 * @param progress who hears of it
 * @param junctions the points of other branches, at which this one ends
 */
public record Route(
    String parameter,
    double low,
    double high,
    List<Double> at,
    double longest,
    Progress progress,
    List<SpecialPoint> junctions) {
  static final double LONGEST_STEP = 0.04;

  /** The route along a parameter as the user gave it, or a refusal. */
  public static Route of(
      Oscillator oscillator, String typed, double low, double high, List<Double> at) {
    String parameter = Names.require(typed, oscillator.parameters().keySet(), "parameter");
    if (!(low < high && Double.isFinite(high - low))) {
      throw Faults.usage(
          "The range of "
              + parameter
              + " must go from a lower value to a higher, as in --over "
              + parameter
              + "=0.1:0.3.");
    }
    for (double value : at) {
      if (!(value >= low && value <= high)) {
        throw Faults.usage(
            "--at "
                + Numbers.brief(value)
                + " is outside the range of "
                + parameter
                + ". Widen --over, or leave that value out.");
      }
    }
    return new Route(
        parameter,
        low + 0.0,
        high + 0.0,
        at.stream().map(value -> value + 0.0).distinct().toList(),
        LONGEST_STEP,
        oscillator.settings().progress(),
        List.of());
  }

  /** The value at a share of the range. */
  double value(double share) {
    return low + share * span();
  }

  /** The width of its range. */
  public double span() {
    return high - low;
  }

  boolean holds(double value) {
    return value >= low && value <= high;
  }

  String place(double value) {
    return parameter + " = " + Numbers.rounded(value, 9);
  }

  Route withLongest(double length) {
    return new Route(parameter, low, high, at, length, progress, junctions);
  }

  Route endingAt(List<SpecialPoint> known) {
    return new Route(parameter, low, high, at, longest, progress, List.copyOf(known));
  }
}
