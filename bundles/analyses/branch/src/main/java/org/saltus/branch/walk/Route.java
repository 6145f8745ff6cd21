package org.saltus.branch.walk;

import java.util.List;
import org.saltus.Progress;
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
record Route(
    String parameter,
    double low,
    double high,
    List<Double> at,
    double longest,
    Progress progress,
    List<SpecialPoint> junctions) {
  double span() {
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
