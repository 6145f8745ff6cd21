package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Piece;
import org.saltus.numerics.Vectors;

/** One step along a family, and the special points within it. */
final class Stride {
  private static final int MOST_PROBES = 60;

  /**
   * The length to which a root is located. Where two branches cross the equations are singular, so
   * it is interpolated from the second length each way.
   */
  private static final double LOCATED = 1e-9;

  private static final double NEARLY_LOCATED = 3e-5;

  /** A step that turns by more than this may have jumped to another branch. */
  static final double MOST_BEND = 0.35;

  /** Steps shorter than this only creep up to a border, where multipliers lose their digits. */
  private static final double CREEPING = 1e-7;

  /** A slope below this is rounding, as on a canard. */
  private static final double VERTICAL = 1e-7;

  /**
   * A multiplier at a special point is this near to its place, and two laps of a doubled orbit are
   * this alike.
   */
  private static final double CRITICAL = 1e-2;

  /** A member at some length along the step. */
  record Stop(double length, FamilyMember member) {}

  /** A root, with the nearest stop and the parameter and the period interpolated to it. */
  record Root(Stop stop, double value, double period) {}

  /** A special point. */
  record Finding(Branch.Kind kind, Root root) {}

  final Stop first;
  final Stop last;
  private final double span;

  Stride(FamilyMember from, double length, FamilyMember to, double span) {
    this.span = span;
    first = new Stop(0, from);
    last = new Stop(length, to);
  }

  /** The special points in order; empty if the step is too long to tell what happens in it. */
  Optional<List<Finding>> findings() {
    List<Finding> findings = new ArrayList<>();
    if (last.length() < CREEPING) {
      return Optional.of(findings);
    }
    boolean sloped =
        Math.min(Math.abs(first.member().slope()), Math.abs(last.member().slope())) > VERTICAL;
    boolean turns = first.member().slope() * last.member().slope() < 0;
    int[] passed = IntStream.of(1, -1).filter(this::passes).toArray();
    for (int target : passed) {
      Branch.Kind kind =
          target < 0
              ? Branch.Kind.PERIOD_DOUBLING
              : sloped && !turns ? Branch.Kind.BRANCH_POINT : Branch.Kind.FOLD;
      Root root =
          root(member -> determinant(member, target), first, last, kind == Branch.Kind.BRANCH_POINT)
              .orElse(null);
      if (root == null || !(distance(root.stop().member(), target) < CRITICAL)) {
        return Optional.empty();
      }
      findings.add(new Finding(kind, root));
    }
    int fewer = Math.min(unstable(first.member()), unstable(last.member()));
    int more = Math.max(unstable(first.member()), unstable(last.member()));
    if (passed.length > 0 && more - fewer > passed.length) {
      return Optional.empty();
    }
    for (int k = fewer; passed.length == 0 && k + 1 < more; k += 2) {
      int index = k;
      Root root =
          root(member -> member.transverse().get(index).modulus() - 1, first, last, false)
              .orElse(null);
      if (root == null) {
        return Optional.empty();
      }
      findings.add(new Finding(kindOfPair(root.stop().member().transverse().get(index)), root));
    }
    // Where the two sides of a pitchfork meet, a multiplier only touches 1.
    if (turns
        && sloped
        && findings.stream().noneMatch(finding -> finding.kind() == Branch.Kind.FOLD)) {
      Root root = root(FamilyMember::slope, first, last, true).orElse(null);
      if (root == null || !(distance(root.stop().member(), 1) < CRITICAL)) {
        return Optional.empty();
      }
      findings.add(
          new Finding(
              isDoubled(root.stop().member())
                  ? Branch.Kind.PERIOD_DOUBLING
                  : Branch.Kind.BRANCH_POINT,
              root));
    }
    findings.sort(Comparator.comparingDouble(finding -> finding.root().stop().length()));
    return Optional.of(findings);
  }

  /** A symmetry can make two real multipliers pass together. */
  private static Branch.Kind kindOfPair(Multiplier multiplier) {
    return Math.abs(multiplier.im()) > Math.sqrt(multiplier.resolution())
        ? Branch.Kind.TORUS
        : multiplier.re() < 0 ? Branch.Kind.PERIOD_DOUBLING : Branch.Kind.BRANCH_POINT;
  }

  private boolean passes(int target) {
    return determinant(first.member(), target) * determinant(last.member(), target) < 0
        && Stream.of(first, last)
            .allMatch(
                stop ->
                    stop.member().transverse().stream()
                        .allMatch(
                            each -> Math.hypot(each.re() - target, each.im()) > each.resolution()));
  }

  /**
   * The determinant of the return map less a multiple of the identity, which is smooth however the
   * multipliers meet.
   */
  private static double determinant(FamilyMember member, int target) {
    return member.transverse().stream()
        .mapToDouble(
            each -> each.im() == 0 ? each.re() - target : Math.hypot(each.re() - target, each.im()))
        .reduce(
            1,
            (product, factor) ->
                Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, product * factor)));
  }

  private static double distance(FamilyMember member, int target) {
    return member.transverse().stream()
        .mapToDouble(each -> Math.hypot(each.re() - target, each.im()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static int unstable(FamilyMember member) {
    return (int)
        member.transverse().stream().filter(each -> each.modulus() > 1 + each.resolution()).count();
  }

  /**
   * Whether the orbit goes round twice. It is looked at in the middle of its longer pieces, clear
   * of jumps.
   */
  static boolean isDoubled(FamilyMember member) {
    List<Piece> pieces = member.pieces();
    double[] starts = pieces.stream().mapToDouble(Piece::start).toArray();
    double[] range = new Station(member, false).size();
    return pieces.stream()
        .filter(piece -> piece.duration() * pieces.size() >= member.period() / 2)
        .allMatch(
            piece -> {
              double later =
                  (piece.start() + piece.duration() / 2 + member.period() / 2) % member.period();
              Piece other = pieces.get(Vectors.interval(starts, later));
              return Vectors.distance(
                      piece.state(piece.duration() / 2), other.state(later - other.start()), range)
                  < CRITICAL;
            });
  }

  /** Where the parameter has a value, between two stops. */
  Optional<Root> root(double value, Stop from, Stop to) {
    return root(member -> member.value() - value, from, to, false);
  }

  /** The secant method through the two best stops, with bisection where that is slow. */
  private Optional<Root> root(
      ToDoubleFunction<FamilyMember> function, Stop from, Stop to, boolean singular) {
    ToDoubleFunction<Stop> test = stop -> function.applyAsDouble(stop.member());
    List<Stop> stops = new ArrayList<>(List.of(from, to));
    Stop[] bracket = {from, to};
    boolean slow = false;
    for (int probe = 0; ; probe++) {
      stops.sort(Comparator.comparingDouble(stop -> Math.abs(test.applyAsDouble(stop))));
      Stop best = stops.get(0);
      double share =
          test.applyAsDouble(best) / (test.applyAsDouble(best) - test.applyAsDouble(stops.get(1)));
      double way = share * (stops.get(1).length() - best.length());
      double width = bracket[1].length() - bracket[0].length();
      boolean inside =
          best.length() + way >= bracket[0].length() && best.length() + way <= bracket[1].length();
      if (inside && Math.abs(way) < LOCATED && (probe > 1 || way == 0)) {
        return Optional.of(interpolated(best, stops.get(1), share));
      }
      if (probe == MOST_PROBES || width < LOCATED * NEARLY_LOCATED) {
        return width < NEARLY_LOCATED ? Optional.of(interpolated(best, best, 0)) : Optional.empty();
      }
      double length = slow || !inside ? bracket[0].length() + width / 2 : best.length() + way;
      Stop stop =
          singular && inside && !slow && probe > 0 && Math.abs(way) < 10 * NEARLY_LOCATED
              ? null
              : stop(length).orElse(null);
      if (stop == null) {

        return stop(length - NEARLY_LOCATED)
            .flatMap(
                before ->
                    stop(length + NEARLY_LOCATED)
                        .filter(
                            after ->
                                Math.abs(test.applyAsDouble(before))
                                    < 2
                                        * Math.abs(
                                            test.applyAsDouble(before) - test.applyAsDouble(after)))
                        .map(
                            after ->
                                interpolated(
                                    before,
                                    after,
                                    test.applyAsDouble(before)
                                        / (test.applyAsDouble(before)
                                            - test.applyAsDouble(after)))));
      }
      slow = !slow && Math.abs(test.applyAsDouble(stop)) > Math.abs(test.applyAsDouble(best)) / 2;
      stops.add(stop);
      bracket[test.applyAsDouble(stop) * test.applyAsDouble(bracket[0]) > 0 ? 0 : 1] = stop;
    }
  }

  private Optional<Stop> stop(double length) {
    return first
        .member()
        .ahead(length)
        .filter(member -> member.bend() < MOST_BEND)
        .map(member -> new Stop(length, member));
  }

  private Root interpolated(Stop near, Stop far, double share) {
    FamilyMember a = near.member();
    FamilyMember b = far.member();
    // The parabola through both with their slopes, so that an extreme of the parameter comes out
    // right too.
    double bow = (b.slope() - a.slope()) * (far.length() - near.length()) * span / 2;
    return new Root(
        near,
        a.value() + share * (b.value() - a.value() - (1 - share) * bow),
        a.period() + share * (b.period() - a.period()));
  }
}
