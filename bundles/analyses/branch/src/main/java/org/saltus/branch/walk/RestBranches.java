package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.support.Interruption;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/**
 * The branches of equilibria in a range: those through the equilibria at some values, and those
 * that cross them.
 */
final class RestBranches {
  private static final int PROBES = 9;
  private static final int MOST_BRANCHES = 40;

  /** Equilibria are cheap, so their steps are short. */
  private static final double LONGEST_STEP = 0.015;

  private final Starts starts;
  private final Route route;
  private final List<String> warnings;
  private final List<Path> paths = new ArrayList<>();

  RestBranches(Starts starts, Route route, List<String> warnings) {
    this.starts = starts;
    this.route = route.withLongest(LONGEST_STEP);
    this.warnings = warnings;
  }

  /** Those that have been found so far. */
  List<Path> found() {
    return paths;
  }

  /** All of them. */
  List<Path> paths() {
    // At a multiple root or on a kink, a family has no one direction. Other values will find it,
    // unless it is so all along.
    Map<Double, Equilibrium> unsound = new LinkedHashMap<>();
    for (double value : starts.values(PROBES)) {
      for (Equilibrium rest : starts.equilibria(value)) {
        if (rest.isSingular() || rest.isOnKink()) {
          unsound.put(value, rest);
        } else {
          RestSolution.of(rest, route).ifPresent(this::follow);
        }
      }
    }
    unsound
        .keySet()
        .removeIf(
            value ->
                Lists.any(
                    paths,
                    path ->
                        Lists.any(
                            path.special(),
                            point -> Math.abs(point.value() - value) < Walk.SAME * route.span())));
    unsound.entrySet().stream()
        .findFirst()
        .ifPresent(
            each ->
                warnings.add(
                    "At "
                        + route.place(each.getKey())
                        + " the equilibrium "
                        + Numbers.brief(each.getValue().state().variables())
                        + " is one of a continuum, or lies where the equations change, and is not"
                        + " followed. See 'saltus equilibria'."));
    for (int k = 0; k < paths.size(); k++) {
      Lists.filter(paths.get(k).special(), SpecialPoint::isJunction)
          .forEach(
              junction ->
                  ((SheetSolution) junction.point().solution()).offshoots(1).forEach(this::follow));
    }
    if (paths.size() == MOST_BRANCHES) {
      warnings.add(
          "Only the first "
              + MOST_BRANCHES
              + " branches of equilibria are followed. If a variable is an angle, say so with"
              + " --periodic.");
    }
    return paths;
  }

  private void follow(Solution first) {
    Interruption.check();
    Summary point = first.summary(true);
    if (paths.size() < MOST_BRANCHES
        && route.holds(point.value())
        && !Lists.any(paths, path -> path.holds(point, route.span()))) {

      Path path = Path.through(route, first.slope() < 0 ? first.reversed() : first);
      paths.add(path);
      warnings.addAll(path.warnings());
    }
  }
}
