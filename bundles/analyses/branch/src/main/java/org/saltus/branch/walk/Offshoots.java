package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.List;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/**
 * Follows the branches of cycles that begin at the doublings, branch points and borders of others,
 * each once.
 */
final class Offshoots {
  /** A cascade of doublings has no end, so no more branches than this are switched to. */
  private static final int MOST_BRANCHES = 8;

  private static final int MOST_DOUBLINGS = 3;

  private final Route route;
  private final List<String> warnings;
  private final List<SpecialPoint> known = new ArrayList<>();

  /** The junctions that a branch has come to, and so has no need to start from. */
  private final List<SpecialPoint> reached = new ArrayList<>();

  private int next;
  private int count;

  Offshoots(Route route, List<String> warnings) {
    this.route = route;
    this.warnings = warnings;
  }

  /** The route of a branch that ends at the junctions of those that are known. */
  Route route() {
    return route.endingAt(known);
  }

  /** The branches that begin on the last of these, or on one another. */
  List<Path> of(List<Path> paths) {
    Path main = paths.get(paths.size() - 1);
    List<Path> branches = new ArrayList<>();
    main.special().forEach(this::note);
    double longest =
        Math.scalb(
            main.points().stream().mapToDouble(Summary::period).max().orElseThrow(),
            MOST_DOUBLINGS);
    for (; next < known.size() && !Thread.currentThread().isInterrupted(); next++) {
      SpecialPoint junction = known.get(next);
      int laps = junction.kind() == Kind.PERIOD_DOUBLING && !junction.point().isDoubled() ? 2 : 1;
      if (Lists.any(reached, other -> other.isSame(junction, route.span()))
          && !junction.isBorder()) {
        continue;
      }
      List<Solution> firsts = new ArrayList<>();
      if (count < MOST_BRANCHES && laps * junction.period() <= longest) {
        Attempt.keepingPartialWork(
            () -> firsts.addAll(((SheetSolution) junction.point().solution()).offshoots(laps)));
      }
      if (junction.isBorder() && count < MOST_BRANCHES && 2 * junction.period() <= longest) {
        Attempt.keepingPartialWork(
            () ->
                firsts.addAll(
                    ((SheetSolution) junction.point().solution())
                        .offshoots(2).stream().limit(1).toList()));
      }
      if (firsts.isEmpty() && !junction.isBorder()) {
        warnings.add(
            "The branch that begins at "
                + route.place(junction.value())
                + " is not followed. Start beside it, with --set and a narrower range.");
      }
      for (Solution first : firsts) {
        // A closed branch comes back by the other side.
        if (!Lists.any(
            Lists.joined(paths, branches),
            path -> path.holds(first.summary(false), route.span()))) {
          Path branch = Path.from(route(), junction, first);
          count++;
          branches.add(branch);
          warnings.addAll(branch.warnings());
          branch.special().stream().skip(1).forEach(this::note);
        }
      }
    }
    return branches;
  }

  /** Takes note of a special point, which may be a junction. */
  void note(SpecialPoint found) {
    if (found.isJunction() || found.isBorder()) {
      (Lists.any(known, other -> other.isSame(found, route.span())) ? reached : known).add(found);
    }
  }
}
