package org.saltus.branch.walk;

import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.Multiplier;

/** What the multipliers of a member tell of the special points near it. */
final class TestFunctions {
  private TestFunctions() {}

  /**
   * The determinant of the return map less 1 or -1. It changes sign where a multiplier passes that,
   * and is smooth however the multipliers meet.
   */
  static double determinant(FamilyMember member, int target) {
    double product = 1;
    for (Multiplier each : member.transverse()) {
      product *= each.im() == 0 ? each.re() - target : distance(each, target);
      product = Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, product));
    }
    return product;
  }

  /** The distance from 1 or -1 to the nearest multiplier. */
  static double distance(FamilyMember member, int target) {
    return member.transverse().stream()
        .mapToDouble(each -> distance(each, target))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static double distance(Multiplier multiplier, int target) {
    return Math.hypot(multiplier.re() - target, multiplier.im());
  }

  /** Whether every multiplier can be told from 1 or -1, so that the determinant has a sign. */
  static boolean isClearOf(FamilyMember member, int target) {
    return member.transverse().stream()
        .allMatch(each -> distance(each, target) > each.resolution());
  }

  /** How many multipliers lie outside the unit circle, beyond their errors. */
  static int unstable(FamilyMember member) {
    return (int)
        member.transverse().stream().filter(each -> each.modulus() > 1 + each.resolution()).count();
  }

  /**
   * What it is when two multipliers pass the circle together. A symmetry can make two real ones do
   * so.
   */
  static Branch.Kind kindOfPair(Multiplier multiplier) {
    if (Math.abs(multiplier.im()) > Math.sqrt(multiplier.resolution())) {
      return Branch.Kind.TORUS;
    }
    return multiplier.re() < 0 ? Branch.Kind.PERIOD_DOUBLING : Branch.Kind.BRANCH_POINT;
  }
}
