package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.Oscillator;
import org.saltus.support.Lists;

/** A branch. */
record TracedBranch(
    Oscillator oscillator,
    String parameter,
    List<Point> points,
    List<Special> special,
    List<Point> at,
    List<String> ends,
    List<Branch> branches,
    List<String> warnings)
    implements Branch {
  /** The branch through a member, from the end behind it to the end ahead. */
  static TracedBranch through(Route route, FamilyMember member) {
    OrbitSummary start = new OrbitSummary(member, true);
    Walk ahead = Walk.from(route, member);
    List<OrbitSummary> atStart = route.at().contains(start.value()) ? List.of(start) : List.of();
    if (ahead.end.equals("closed")) {
      return joined(route, start, atStart, ahead.end, ahead);
    }
    Walk behind = Walk.from(route, member.reversed());
    return new TracedBranch(
        member.oscillator(),
        route.parameter(),
        Lists.joined(reversed(behind.points), List.of(start), ahead.points),
        Lists.joined(reversed(behind.special), ahead.special),
        Lists.joined(reversed(behind.at), atStart, ahead.at),
        List.of(behind.end, ahead.end),
        List.of(),
        Lists.joined(behind.warnings, ahead.warnings));
  }

  /** The branch that begins at a point of another, with a member that faces away from it. */
  static TracedBranch from(Route route, SpecialPoint junction, FamilyMember member) {
    TracedBranch branch =
        joined(
            route,
            new OrbitSummary(member, false),
            List.of(),
            junction.kind().key(),
            Walk.from(route, member));
    return new TracedBranch(
        branch.oscillator,
        branch.parameter,
        branch.points,
        Lists.joined(List.of(junction), branch.special),
        branch.at,
        branch.ends,
        List.of(),
        branch.warnings);
  }

  private static TracedBranch joined(
      Route route, OrbitSummary start, List<OrbitSummary> atStart, String beginning, Walk walk) {
    return new TracedBranch(
        start.member().oscillator(),
        route.parameter(),
        Lists.joined(List.of(start), walk.points),
        List.copyOf(walk.special),
        Lists.joined(atStart, walk.at),
        List.of(beginning, walk.end),
        List.of(),
        walk.warnings);
  }

  TracedBranch with(List<Branch> others, List<String> remarks) {
    return new TracedBranch(
        oscillator, parameter, points, special, at, ends, others, Lists.joined(remarks, warnings));
  }

  static <T> List<T> reversed(List<T> list) {
    List<T> copy = new ArrayList<>(list);
    Collections.reverse(copy);
    return copy;
  }
}
