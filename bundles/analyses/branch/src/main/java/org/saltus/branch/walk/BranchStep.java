package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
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
  static final double CLEARANCE = 3e-5;

  /** Steps shorter than this only creep up to a border, where multipliers lose their digits. */
  static final double CREEPING = 1e-7;

  /** A member at some length along the step. */
  record Probe(double length, Solution member) {}

  /** A root, with the probe nearest to it, and the parameter and the period interpolated to it. */
  record Root(Probe nearest, double value, double period) {}

  /** A special point, which may end the walk. */
  record Finding(Kind kind, Root root, boolean ends) {
    Finding(Kind kind, Root root) {
      this(kind, root, false);
    }
  }

  final Probe first;
  final Probe last;
  private final double span;

  /** The step of this length between two members, of a family whose parameter has this span. */
  BranchStep(Solution from, double length, Solution to, double span) {
    this.span = span;
    first = new Probe(0, from);
    last = new Probe(length, to);
  }

  /** The special points in order; empty if the step is too long to tell what happens in it. */
  Optional<List<Finding>> findings(Solution.Instability before) {
    return last.length() < CREEPING
        ? Optional.of(List.of())
        : first
            .member()
            .findings(this, before)
            .map(
                found ->
                    found.stream()
                        .sorted(
                            Comparator.comparingDouble(
                                finding -> finding.root().nearest().length()))
                        .toList());
  }

  /** The change of the parameter, as a share of its span. */
  double rise() {
    return (last.member().value() - first.member().value()) / span;
  }

  /**
   * The root of a test function within the step. Where the equations are {@code singular}, it is
   * approached from both sides.
   */
  Optional<Root> root(ToDoubleFunction<Solution> function, boolean singular) {
    return root(function, first, last, singular);
  }

  /** Where the parameter has a value, between two probes. */
  Optional<Root> root(double value, Probe from, Probe to) {
    return root(member -> member.value() - value, from, to, false);
  }

  /**
   * The root of a test function between two probes; empty if no member near it can be solved for.
   */
  private Optional<Root> root(
      ToDoubleFunction<Solution> function, Probe from, Probe to, boolean singular) {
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
    Solution a = near.member();
    Solution b = far.member();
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
