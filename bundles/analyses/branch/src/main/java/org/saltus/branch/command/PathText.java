package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.saltus.branch.walk.Kind;
import org.saltus.branch.walk.OrbitSummary;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.RestSummary;
import org.saltus.branch.walk.SpecialPoint;
import org.saltus.branch.walk.Summary;
import org.saltus.document.Table;
import org.saltus.presentation.Digits;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The special points and the ends of a path, as a table to read. */
final class PathText {
  private static final int DIGITS = 8;

  private PathText() {}

  /** The table of a path. Values are given to a share of the span. */
  static Table of(Path path, String parameter, double span, Function<SpecialPoint, String> names) {
    List<Summary> points = path.points();
    boolean cycles = points.get(0) instanceof OrbitSummary;
    List<List<String>> rows = new ArrayList<>();
    for (int k = 0; k < points.size(); k++) {
      Summary point = points.get(k);
      String onward =
          k + 1 == points.size()
              ? ""
              : isNeutral(point) && isNeutral(points.get(k + 1))
                  ? "neutral"
                  : stability(path.isStableAfter(k));
      List<SpecialPoint> here = Lists.filter(path.special(), each -> each.point().equals(point));
      for (SpecialPoint each : here) {
        rows.add(
            List.of(
                value(each.value(), span, Double.isFinite(each.period())),
                cycles || each.kind() == Kind.HOPF ? period(each.period()) : "",
                names.apply(each),
                onward));
      }
      if (here.isEmpty() && (k == 0 || k + 1 == points.size())) {
        rows.add(
            List.of(
                value(point.value(), span, true),
                cycles ? period(point.period()) : "",
                "(" + path.ends().get(k == 0 ? 0 : 1) + ")",
                onward));
      }
    }
    return new Table(List.of(parameter, "period", "point", "from there on"), rows);
  }

  /** A value that has been solved for, or one that has been extrapolated to an infinite period. */
  static String value(double value, double span, boolean solved) {
    return Numbers.rounded(
        Digits.within(value, Math.pow(10, solved ? -DIGITS : 2 - DIGITS) * span), DIGITS + 1);
  }

  private static String period(double period) {
    return Numbers.rounded(period, DIGITS - 3);
  }

  static String stability(boolean stable) {
    return stable ? "stable" : "unstable";
  }

  private static boolean isNeutral(Summary point) {
    return point instanceof RestSummary rest && rest.equilibrium().isStable().isEmpty();
  }
}
