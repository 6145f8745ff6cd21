package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.support.Attempt;
import org.saltus.support.Numbers;

/** Follows a family one way, from a member to an end. */
final class Walk {
  private static final double FIRST_STEP = 2e-3;

  /** A walk that cannot make a step this long is at a border, or stuck. */
  private static final double SHORTEST_STEP = 3e-10;

  /** A step should turn by about this much, and may be this many times the last. */
  private static final double BEND = 0.15;

  private static final double GROWTH = 2;

  /**
   * A multiplier may go this share of its way to the unit circle in one step, or this far, so that
   * it cannot cross and come back unseen.
   */
  private static final double OF_THE_WAY = 0.7;

  private static final double LEAST_WAY = 0.1;

  /**
   * A shrinking cycle loses at most this share of its size in one step, or it would pass through a
   * point.
   */
  private static final double SHRINKING = 0.4;

  /** Points are kept this share of the longest step apart. */
  private static final double SPACING = 0.05;

  /** Two orbits that agree this well are one. */
  private static final double SAME = 1e-6;

  /** A value within this share of the range of an end is at it. */
  private static final double AT_END = 1e-8;

  /** A walk back that has not met its border after this many points has missed it. */
  private static final int MOST_POINTS_BACK = 20;

  final List<OrbitSummary> points = new ArrayList<>();
  final List<SpecialPoint> special = new ArrayList<>();
  final List<OrbitSummary> at = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  /** Why it ended; empty until then. */
  String end = "";

  private final Route route;
  private final OrbitSummary origin;

  /** Whether it only goes back to the border that its first member was found beyond. */
  private final boolean approaching;

  private final Ending ending;
  private FamilyMember member;
  private OrbitSummary current;
  private double step = FIRST_STEP;
  private double unrecorded;

  private Walk(Route route, FamilyMember first, boolean approaching) {
    this.route = route;
    this.approaching = approaching;
    member = first;
    current = new OrbitSummary(first, false);
    origin = current;
    ending = new Ending(current, route.span());
  }

  /** The walk from a member, which is not among its points. */
  static Walk from(Route route, FamilyMember first) {
    Walk walk = new Walk(route, first, false);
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
        "The branch stops at "
            + route.place(current.value())
            + ", with the period "
            + Numbers.brief(current.period())
            + ". "
            + why.getMessage());
  }

  private void record(OrbitSummary point) {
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
    for (boolean retried = false; step > SHORTEST_STEP; step /= 3, retried = true) {
      FamilyMember next =
          member.ahead(step).filter(each -> each.bend() < BranchStep.MOST_BEND).orElse(null);
      BranchStep taken = next == null ? null : new BranchStep(member, step, next, route.span());
      List<BranchStep.Finding> findings = taken == null ? null : taken.findings().orElse(null);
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
              new OrbitSummary(from.member(), true)));
      if (!end.isEmpty()) {
        return;
      }
    }
    passValues(taken, from, taken.last);
    if (!end.isEmpty()) {
      return;
    }
    OrbitSummary next = new OrbitSummary(taken.last.member(), false);
    ending.observe(next);
    unrecorded += step;
    step = Math.min(route.longest(), step * Math.min(retried ? 1 : GROWTH, growth(taken, next)));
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
  private double growth(BranchStep taken, OrbitSummary next) {
    double growth = BEND / taken.last.member().bend();
    for (int k = 0; k < member.transverse().size(); k++) {
      // Beyond a factor e from the circle, a multiplier is not about to cross it.
      double before = Math.max(-2, Math.min(2, Math.log(member.transverse().get(k).modulus())));
      double now =
          Math.max(-2, Math.min(2, Math.log(taken.last.member().transverse().get(k).modulus())));
      growth =
          Math.min(
              growth,
              Math.max(
                  1 / GROWTH,
                  Math.max(LEAST_WAY, OF_THE_WAY * Math.abs(now)) / Math.abs(now - before)));
    }
    double lost = ending.size(current) - ending.size(next);
    return lost > 0 ? Math.min(growth, SHRINKING * ending.size(next) / lost) : growth;
  }

  private void pass(SpecialPoint found) {
    record(found.point());
    special.add(found);
    boolean halves = found.kind() == Branch.Kind.PERIOD_DOUBLING && found.point().isDoubled();
    if (halves
        || route.junctions().stream().anyMatch(junction -> junction.isSame(found, route.span()))) {
      end = found.kind().key();
    }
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
      FamilyMember near =
          taken
              .root(value, from, to)
              .orElseThrow(
                  () ->
                      new SaltusException(
                          Reason.NOT_CONVERGED,
                          "The cycle at "
                              + route.place(value)
                              + " could not be solved for. Change that value a little."))
              .nearest()
              .member();
      OrbitSummary point = new OrbitSummary(near.at(value).orElse(near), true);
      if (value == origin.value()
          && Math.abs(point.period() / origin.period() - 1) < SAME
          && point.shapeChange(origin) < SAME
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
    FamilyMember.Border border =
        member
            .border()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.NOT_CONVERGED,
                        "No cycle is found just beyond it, though no surface is near. The equations"
                            + " may be singular there, or the cycle too sensitive; try a smaller"
                            + " --tolerance."));
    SpecialPoint found =
        SpecialPoint.at(border.isGrazing() ? Branch.Kind.GRAZING : Branch.Kind.BORDER, current);
    if (border.changesCrossings()) {
      special.add(found);
    }
    border.beyond().ifPresentOrElse(beyond -> join(found, beyond), () -> end = found.kind().key());
  }

  /**
   * Walks back from beyond a border, so that nothing between is missed, and to see that it is the
   * same border.
   */
  private void join(SpecialPoint border, FamilyMember beyond) {
    Walk back = new Walk(route, beyond.reversed(), true);
    boolean moving = true;
    while (moving && back.end.isEmpty()) {
      moving = back.advance() && back.points.size() < MOST_POINTS_BACK;
    }
    if (!SpecialPoint.at(border.kind(), back.current).isSame(border, route.span())) {
      end = border.kind().key();
      return;
    }
    back.record(back.current);
    points.addAll(TracedBranch.reversed(back.points));
    special.addAll(TracedBranch.reversed(back.special));
    at.addAll(TracedBranch.reversed(back.at));
    member = beyond;
    current = back.origin;
    step = FIRST_STEP;
    record(current);
    if (!route.holds(current.value())) {
      points.removeIf(point -> !route.holds(point.value()));
      end = "range";
    }
  }
}
