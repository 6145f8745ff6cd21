package org.saltus.orbit.family;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.saltus.cycle.FamilyMember;
import org.saltus.numerics.CyclicSystem;
import org.saltus.numerics.Vectors;

/** Steps from a branch point or a period doubling onto the family that crosses there. */
final class BranchSwitching {
  /**
   * The other family is first looked for this far out, and then further by that factor, so many
   * times.
   */
  private static final double FIRST_LENGTH = 5e-4;

  private static final double FURTHER = 3;
  private static final int TRIES = 10;

  /** A member is clear of the crossing once no multiplier is this near to 1. */
  private static final double CLEAR = 1e-5;

  private BranchSwitching() {}

  /**
   * The first members of the other family, on these sides (1 or -1) of the crossing, facing away.
   */
  static List<FamilyMember> from(Member crossing, int... sides) {
    double[] across = otherDirection(crossing);
    return IntStream.of(sides)
        .boxed()
        .flatMap(side -> first(crossing, Vectors.times(side, across)).stream())
        .toList();
  }

  /**
   * Where two families cross, the equations lose a rank, so any gaps call for a huge change in the
   * plane of the two. This is the direction in that plane that is perpendicular to the way here.
   */
  private static double[] otherDirection(Member crossing) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] gaps =
        Arrays.stream(crossing.jacobian.units.ofLeg)
            .map(unit -> random.doubles(unit.length, -1, 1).toArray())
            .toArray(double[][]::new);
    CyclicSystem.Line line = crossing.jacobian.closing(gaps);
    Arclength metric = crossing.metric;
    double[] first = metric.normalised(line.direction());
    double[] second = metric.normalised(metric.across(line.point(), first));
    double[] own = crossing.arrival();
    return metric.normalised(
        Vectors.minus(
            Vectors.times(metric.dot(own, first), second),
            Vectors.times(metric.dot(own, second), first)));
  }

  private static Optional<FamilyMember> first(Member crossing, double[] direction) {
    for (int tried = 0; tried < TRIES; tried++) {
      Optional<Member> found =
          crossing
              .sideways(direction, FIRST_LENGTH * Math.pow(FURTHER, tried))
              .filter(
                  member ->
                      member.transverse().stream()
                          .allMatch(each -> Math.hypot(each.re() - 1, each.im()) > CLEAR));
      if (found.isPresent()) {
        return Optional.of(found.get());
      }
    }
    return Optional.empty();
  }
}
