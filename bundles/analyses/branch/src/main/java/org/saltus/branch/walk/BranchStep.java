package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.numerics.Roots;

/** One step along a family, and the special points within it, as the roots of test functions. */
final class BranchStep {
  /** A step that turns by more than this may have jumped to another branch. */
  static final double MOST_BEND = 0.35;

  /** The length to which a root is located. */
  private static final double LOCATED = 1e-9;

  /**
   * Where two branches cross the equations are singular, so the root is interpolated from this far
   * each way.
   */
  private static final double CLEARANCE = 3e-5;

  /** Steps shorter than this only creep up to a border, where multipliers lose their digits. */
  private static final double CREEPING = 1e-7;

  /** A slope below this is rounding, as on a canard. */
  private static final double VERTICAL = 1e-7;

  /**
   * At a true root a multiplier is this near to its place. A pole of the test function has none
   * there.
   */
  private static final double CRITICAL = 1e-2;

  /** A member at some length along the step. */
  record Probe(double length, FamilyMember member) {}

  /** A root, with the probe nearest to it, and the parameter and the period interpolated to it. */
  record Root(Probe nearest, double value, double period) {}

  /** A special point. */
  record Finding(Branch.Kind kind, Root root) {}

  final Probe first;
  final Probe last;
  private final double span;

  /** The step of this length between two members, of a family whose parameter has this span. */
  BranchStep(FamilyMember from, double length, FamilyMember to, double span) {
    this.span = span;
    first = new Probe(0, from);
    last = new Probe(length, to);
  }

  /** The special points in order; empty if the step is too long to tell what happens in it. */
  Optional<List<Finding>> findings() {
    if (last.length() < CREEPING) {
      return Optional.of(List.of());
    }
    int[] passed = IntStream.of(1, -1).filter(this::passes).toArray();
    int fewer =
        Math.min(TestFunctions.unstable(first.member()), TestFunctions.unstable(last.member()));
    int more =
        Math.max(TestFunctions.unstable(first.member()), TestFunctions.unstable(last.member()));
    if (passed.length > 0 && more - fewer > passed.length) {
      return Optional.empty();
    }
    List<Optional<Finding>> found =
        new ArrayList<>(IntStream.of(passed).mapToObj(this::passageOf).toList());
    for (int k = fewer; passed.length == 0 && k + 1 < more; k += 2) {
      found.add(passageOfPair(k));
    }
    if (isSloped() && turns() && IntStream.of(passed).noneMatch(target -> target == 1)) {
      found.add(turnWithoutFold());
    }
    return found.contains(Optional.<Finding>empty())
        ? Optional.empty()
        : Optional.of(
            found.stream()
                .map(Optional::orElseThrow)
                .sorted(Comparator.comparingDouble(finding -> finding.root().nearest().length()))
                .toList());
  }

  private boolean isSloped() {
    return Math.min(Math.abs(first.member().slope()), Math.abs(last.member().slope())) > VERTICAL;
  }

  /** Whether the parameter turns back. */
  private boolean turns() {
    return first.member().slope() * last.member().slope() < 0;
  }

  /** Whether a real multiplier passes 1 or -1. */
  private boolean passes(int target) {
    return TestFunctions.determinant(first.member(), target)
                * TestFunctions.determinant(last.member(), target)
            < 0
        && TestFunctions.isClearOf(first.member(), target)
        && TestFunctions.isClearOf(last.member(), target);
  }

  private Optional<Finding> passageOf(int target) {
    Branch.Kind ofOne = isSloped() && !turns() ? Branch.Kind.BRANCH_POINT : Branch.Kind.FOLD;
    Branch.Kind kind = target < 0 ? Branch.Kind.PERIOD_DOUBLING : ofOne;
    return root(
            member -> TestFunctions.determinant(member, target),
            first,
            last,
            kind == Branch.Kind.BRANCH_POINT)
        .filter(root -> TestFunctions.distance(root.nearest().member(), target) < CRITICAL)
        .map(root -> new Finding(kind, root));
  }

  /** Where the multiplier of this index passes the unit circle, together with the next. */
  private Optional<Finding> passageOfPair(int index) {
    return root(member -> member.transverse().get(index).modulus() - 1, first, last, false)
        .map(
            root ->
                new Finding(
                    TestFunctions.kindOfPair(root.nearest().member().transverse().get(index)),
                    root));
  }

  /** Where the two sides of a pitchfork or of a doubling meet, a multiplier only touches 1. */
  private Optional<Finding> turnWithoutFold() {
    return root(FamilyMember::slope, first, last, true)
        .filter(root -> TestFunctions.distance(root.nearest().member(), 1) < CRITICAL)
        .map(
            root ->
                new Finding(
                    new OrbitSummary(root.nearest().member(), true).isDoubled()
                        ? Branch.Kind.PERIOD_DOUBLING
                        : Branch.Kind.BRANCH_POINT,
                    root));
  }

  /** Where the parameter has a value, between two probes. */
  Optional<Root> root(double value, Probe from, Probe to) {
    return root(member -> member.value() - value, from, to, false);
  }

  /**
   * The root of a test function between two probes; empty if no member near it can be solved for.
   */
  private Optional<Root> root(
      ToDoubleFunction<FamilyMember> function, Probe from, Probe to, boolean singular) {
    ToDoubleFunction<Probe> test = probe -> function.applyAsDouble(probe.member());
    List<Probe> probes = new ArrayList<>(List.of(from, to));
    // A member that cannot be solved for is most likely at a singular root, so the search ends
    // there.
    double length =
        Roots.within(
            singular ? CLEARANCE / 2 : LOCATED,
            along -> probe(along).filter(probes::add).map(test::applyAsDouble).orElse(0.0),
            from.length(),
            test.applyAsDouble(from),
            to.length(),
            test.applyAsDouble(to));
    Optional<Probe> atRoot =
        probes.stream().filter(probe -> !singular && probe.length() == length).findFirst();
    if (atRoot.isPresent()) {
      Probe other =
          probes.stream()
              .filter(probe -> test.applyAsDouble(probe) * test.applyAsDouble(atRoot.get()) <= 0)
              .min(Comparator.comparingDouble(probe -> Math.abs(probe.length() - length)))
              .orElse(atRoot.get());
      return interpolated(atRoot.get(), other, test);
    }
    return probe(length - CLEARANCE)
        .flatMap(
            before ->
                probe(length + CLEARANCE).flatMap(after -> interpolated(before, after, test)));
  }

  private Optional<Probe> probe(double length) {
    return first
        .member()
        .ahead(length)
        .filter(member -> member.bend() < MOST_BEND)
        .map(member -> new Probe(length, member));
  }

  /** The root of the line through two probes; empty if that is far outside them. */
  private Optional<Root> interpolated(Probe near, Probe far, ToDoubleFunction<Probe> test) {
    double miss = test.applyAsDouble(near);
    double share = miss == 0 || near.equals(far) ? 0 : miss / (miss - test.applyAsDouble(far));
    FamilyMember a = near.member();
    FamilyMember b = far.member();
    // The parabola through both with their slopes, so that an extreme of the parameter comes out
    // right too.
    double curvature = (b.slope() - a.slope()) * (far.length() - near.length()) * span / 2;
    return Math.abs(share) < 2
        ? Optional.of(
            new Root(
                near,
                a.value() + share * (b.value() - a.value() - (1 - share) * curvature),
                a.period() + share * (b.period() - a.period())))
        : Optional.empty();
  }
}
