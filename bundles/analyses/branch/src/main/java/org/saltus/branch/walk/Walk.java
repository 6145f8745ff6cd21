package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** Follows a family one way, from a member to an end. */
final class Walk {
  private static final double FIRST_STEP = 2e-3;

  /** A step should turn by about this much, and may be this many times the last. */
  private static final double BEND = 0.15;

  private static final double GROWTH = 2;

  /**
   * A mode may go this share of its way to neutral in one step, or this far, so that it cannot
   * cross and come back unseen.
   */
  private static final double OF_THE_WAY = 0.7;

  private static final double LEAST_WAY = 0.1;

  /** Points are kept this share of the longest step apart. */
  private static final double SPACING = 0.05;

  /** Two orbits that agree this well are one. */
  static final double SAME = 1e-5;

  /** A value within this share of the range of an end is at it. */
  private static final double AT_END = 1e-8;

  /** A walk back that has not met its border after this many points has missed it. */
  private static final int MOST_POINTS_BACK = 20;

  final List<Summary> points = new ArrayList<>();
  final List<SpecialPoint> special = new ArrayList<>();
  final List<Summary> at = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  /** For each border that it has crossed, the point on its other side. */
  final Map<SpecialPoint, Summary> sides = new HashMap<>();

  /** Why it ended; empty until then. */
  String end = "";

  private final Route route;
  private final Summary origin;

  /** Whether it only goes back to the border that its first member was found beyond. */
  private final boolean approaching;

  private final Ending ending;
  private Solution member;
  private Summary current;
  private Solution.Instability instability;
  private double step = FIRST_STEP;
  private double unrecorded;

  private Walk(Route route, Solution first, boolean approaching) {
    this.route = route;
    this.approaching = approaching;
    member = first;
    current = first.summary(false);
    origin = current;
    ending = current.ending(route);
    instability = Solution.Instability.of(first);
  }

  /**
   * The walk from a member, which is not among its points. Unless it begins at a junction, a mode
   * that is neutral there counts as stable, so that one of the two ways lists it.
   */
  static Walk from(Route route, Solution first, boolean atJunction) {
    Walk walk = new Walk(route, first, false);
    int least = walk.instability.least();
    walk.instability = atJunction ? walk.instability : new Solution.Instability(least, least);
    walk.end = first.value() == (first.slope() > 0 ? route.high() : route.low()) ? "range" : "";
    Attempt.keepingPartialWork(walk::run).ifPresent(walk::stop);
    return walk;
  }

  private void run() {
    while (end.isEmpty()) {
      if (!advance()) {
        crossBorder();
      }
    }
  }

  private void stop(SaltusException why) {
    record(current);
    end = why.reason().key();
    warnings.add(
        current.stopping(route)
            + (current instanceof OrbitSummary
                ? ", with the period " + Numbers.brief(current.period())
                : "")
            + ". "
            + why.getMessage());
  }

  private void record(Summary point) {
    if (!point.equals(points.isEmpty() ? origin : points.get(points.size() - 1))) {
      points.add(point);
    }
    unrecorded = 0;
  }

  /** Makes one step, as long as can be; false if none can be made. */
  private boolean advance() {
    route
        .progress()
        .report(
            "following the branch, at "
                + route.parameter()
                + " = "
                + Numbers.rounded(current.value(), 4),
            Double.NaN);
    for (boolean retried = false; step > member.shortestStep(); step /= 3, retried = true) {
      Solution next =
          member.ahead(step).filter(each -> each.bend() < BranchStep.MOST_BEND).orElse(null);
      BranchStep taken = next == null ? null : new BranchStep(member, step, next, route.span());
      List<BranchStep.Finding> findings =
          taken == null ? null : taken.findings(instability).orElse(null);
      if (taken != null && findings != null) {
        take(taken, findings, retried);
        return true;
      }
    }
    return false;
  }

  private void take(BranchStep taken, List<BranchStep.Finding> findings, boolean retried) {
    BranchStep.Probe from = taken.first;
    for (BranchStep.Finding finding : findings) {
      passValues(taken, from, finding.root().nearest());
      if (!end.isEmpty()) {
        return;
      }
      from = finding.root().nearest();
      pass(
          new SpecialPoint(
              finding.kind(),
              finding.root().value(),
              finding.root().period(),
              from.member().summary(true)),
          finding.ends());
      if (!end.isEmpty()) {
        return;
      }
    }
    passValues(taken, from, taken.last);
    if (!end.isEmpty()) {
      return;
    }
    Summary next = taken.last.member().summary(false);
    double most = ending.observe(next);
    instability =
        step < BranchStep.CREEPING
            ? instability
            : instability.then(Solution.Instability.of(taken.last.member()));
    unrecorded += step;
    step =
        Math.min(
            route.longest(), step * Math.min(retried ? 1 : GROWTH, Math.min(most, growth(taken))));
    member = taken.last.member();
    current = next;
    if (unrecorded > SPACING * route.longest()) {
      record(current);
    }
    ending
        .limit(false)
        .filter(
            limit ->
                route.holds(limit.value())
                    && route.at().stream()
                        .noneMatch(
                            value ->
                                (value - limit.value()) * (value - current.value()) < 0
                                    && Math.abs(value - limit.value()) > AT_END * route.span()))
        .ifPresent(this::finish);
  }

  /** How many times as long as this step the next may be. */
  private double growth(BranchStep taken) {
    double growth = BEND / Math.max(0, taken.last.member().bend());
    List<Solution.Growth> earlier = member.modes();
    List<Solution.Growth> modes = taken.last.member().modes();
    for (int k = 0; k < modes.size(); k++) {
      double now = modes.get(k).rate();
      growth =
          Math.min(
              growth,
              Math.max(
                  1 / GROWTH,
                  Math.max(LEAST_WAY, OF_THE_WAY * Math.abs(now))
                      / Math.abs(now - earlier.get(k).rate())));
    }
    return growth;
  }

  private void pass(SpecialPoint found, boolean ends) {
    record(found.point());
    if (found.kind() != Kind.TURN && found.kind() != Kind.RANGE) {
      special.add(found);
    }
    boolean halves = found.kind() == Kind.PERIOD_DOUBLING && found.point().isDoubled();
    if (ends || halves || isKnown(found)) {
      end = found.kind().key();
    }
  }

  private boolean isKnown(SpecialPoint found) {
    return Lists.any(route.junctions(), junction -> junction.isSame(found, route.span()));
  }

  private void finish(SpecialPoint limit) {
    record(current);
    special.add(limit);
    end = limit.kind().key();
  }

  /**
   * Meets, in order, each value that matters between two probes. The parameter is monotone there.
   */
  private void passValues(BranchStep taken, BranchStep.Probe from, BranchStep.Probe to) {
    double first = from.member().value();
    double last = to.member().value();
    List<Double> values =
        Stream.concat(
                route.at().stream(),
                approaching ? Stream.of() : Stream.of(route.low(), route.high(), origin.value()))
            .distinct()
            .filter(value -> value != first && (value - first) * (value - last) <= 0)
            .sorted(Comparator.comparingDouble(value -> Math.abs(value - first)))
            .toList();
    for (double value : values) {
      Solution near =
          taken
              .root(value, from, to)
              .orElseThrow(
                  () ->
                      new SaltusException(
                          Reason.NOT_CONVERGED,
                          "Nothing could be solved for at "
                              + route.place(value)
                              + ". Change that value a little."))
              .nearest()
              .member();
      Summary point = near.at(value).orElse(near).summary(true);
      if (value == origin.value()
          && point.distance(origin) < SAME
          && point.slope() * origin.slope() > 0) {
        record(point);
        end = "closed";
        return;
      }
      if (route.at().contains(value)) {
        at.add(point);
        record(point);
      }
      if (!approaching && value == (last > first ? route.high() : route.low())) {
        record(point);
        end = "range";
        return;
      }
    }
  }

  /** Where no step can be made: goes on with another sequence, or ends. */
  private void crossBorder() {
    record(current);
    double ahead = member.slope() > 0 ? route.high() : route.low();
    double nearest =
        points.isEmpty()
            ? Math.abs(ahead - current.value())
            : Math.min(current.value() - route.low(), route.high() - current.value());
    if (nearest < AT_END * route.span()) {
      ending.limit(true).ifPresentOrElse(this::finish, () -> end = "range");
      return;
    }
    Optional<SpecialPoint> limit = ending.limit(true);
    if (limit.isPresent()) {
      finish(limit.get());
      return;
    }
    Solution.Border border =
        member
            .border()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.NOT_CONVERGED,
                        "Nothing is found just beyond it, though no surface is near. The equations"
                            + " may be singular there, or a cycle too sensitive; try a smaller"
                            + " --tolerance."));
    SpecialPoint found = SpecialPoint.at(border.kind(), current.kept());
    if (border.listed()) {
      special.add(found);
    }
    if (border.listed() && isKnown(found)) {
      end = found.key();
      return;
    }
    border.beyond().ifPresentOrElse(beyond -> join(found, beyond), () -> end = found.key());
  }

  /**
   * Walks back from beyond a border, so that nothing between is missed, and to see that it is the
   * same border.
   */
  private void join(SpecialPoint border, Solution beyond) {
    Walk back = new Walk(route, beyond.reversed(), true);
    boolean moving = true;
    while (moving && back.end.isEmpty()) {
      moving = back.advance() && back.points.size() < MOST_POINTS_BACK;
    }
    if (!SpecialPoint.at(border.kind(), back.current).isSame(border, route.span())) {
      end = border.key();
      return;
    }
    back.record(back.current);
    points.addAll(Path.reversed(back.points));
    special.addAll(Path.reversed(back.special));
    at.addAll(Path.reversed(back.at));
    member = beyond;
    instability = Solution.Instability.of(beyond);
    sides.put(border, back.current.kept());
    current = back.origin;
    step = FIRST_STEP;
    record(current);
    if (!route.holds(current.value())) {
      points.removeIf(point -> !route.holds(point.value()));
      end = "range";
    }
  }
}
