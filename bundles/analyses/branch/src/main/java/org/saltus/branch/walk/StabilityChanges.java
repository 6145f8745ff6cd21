package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.support.Lists;

/**
 * Finds where the number of unstable modes changes within a step. The modes are in the order of
 * their rates, so the rate of each rank is a test function, however many pass zero together.
 */
final class StabilityChanges {
  /** A slope below this is rounding, as on a canard. */
  private static final double VERTICAL = 1e-7;

  /**
   * At a true root a rate is this near to zero, and rates that agree to that are those of one
   * multiple mode.
   */
  private static final double CRITICAL = 1e-2;

  private static final double MULTIPLE = 1e-6;

  /** The parameter's change over a step is known to this share of its span. */
  private static final double NOISE = 1e-8;

  private final BranchStep step;
  private final Solution first;
  private final Solution last;
  private final Solution.Instability before;

  StabilityChanges(BranchStep step, Solution.Instability before) {
    this.step = step;
    this.before = before;
    first = step.first.member();
    last = step.last.member();
  }

  Optional<List<BranchStep.Finding>> findings() {
    Solution.Instability after = Solution.Instability.of(last);
    List<BranchStep.Finding> found = new ArrayList<>();
    for (int k = Math.min(before.most(), after.most());
        k < Math.max(before.least(), after.least());
        k++) {
      int rank = k;
      if (!found.isEmpty() && isMultiple(found.get(found.size() - 1), rank)) {
        continue;
      }
      BranchStep.Finding finding = passage(rank).orElse(null);
      if (finding == null) {
        return Optional.empty();
      }
      if (!Lists.any(
          found,
          other ->
              other.kind() == finding.kind()
                  && Math.abs(other.root().nearest().length() - finding.root().nearest().length())
                      < BranchStep.CLEARANCE)) {
        found.add(finding);
      }
    }
    int folds = Lists.filter(found, each -> each.kind() == Kind.FOLD).size();
    if (isSloped() && turns() && folds == 0) {
      return turnWithoutFold().map(turn -> Lists.joined(found, List.of(turn)));
    }
    return (folds > 1 && isSloped()) || hidesTwoFolds() || (found.isEmpty() && hidesExchange())
        ? Optional.empty()
        : Optional.of(found);
  }

  private static double rate(Solution solution, int rank) {
    return solution.modes().get(rank).rate();
  }

  private static boolean isMultiple(BranchStep.Finding known, int rank) {
    Solution there = known.root().nearest().member();
    return Math.abs(rate(there, rank) - rate(there, rank - 1)) < MULTIPLE
        && there.modes().get(rank).kind() == there.modes().get(rank - 1).kind();
  }

  private boolean isSloped() {
    return Math.min(Math.abs(first.slope()), Math.abs(last.slope())) > VERTICAL;
  }

  /** Whether the parameter turns back. */
  private boolean turns() {
    return first.slope() * last.slope() < 0;
  }

  /** Whether the cubic through both ends turns back twice, or all but does. */
  private boolean hidesTwoFolds() {
    double sense = Math.signum(first.slope());
    double a = sense * first.slope();
    double b = sense * last.slope();
    double mean = (sense * step.rise() + NOISE) / step.last.length();
    return isSloped() && !turns() && 3 * mean < a + b - Math.sqrt(a * b);
  }

  /**
   * Whether one real mode has become unstable while another has become stable, so that the number
   * is the same.
   */
  private boolean hidesExchange() {
    return Stream.of(first, last).allMatch(end -> Lists.all(end.modes(), Solution.Growth::clear))
        && before.equals(Solution.Instability.of(first))
        && Stream.of(Kind.FOLD, Kind.PERIOD_DOUBLING)
            .anyMatch(
                kind ->
                    Stream.of(first, last)
                                .flatMap(end -> end.modes().stream())
                                .filter(mode -> mode.kind() == kind && mode.rate() > 0)
                                .count()
                            % 2
                        == 1);
  }

  /**
   * Where the mode of a rank passes zero. If it was within its error of that at the start, it did
   * so there.
   */
  private Optional<BranchStep.Finding> passage(int rank) {
    Kind mode =
        (Math.abs(rate(first, rank)) < Math.abs(rate(last, rank)) ? first : last)
            .modes()
            .get(rank)
            .kind();
    Kind kind = mode == Kind.FOLD && isSloped() && !turns() ? Kind.BRANCH_POINT : mode;
    if (rate(first, rank) * rate(last, rank) >= 0) {
      return Optional.of(
          new BranchStep.Finding(
              kind, new BranchStep.Root(step.first, first.value(), first.period())));
    }
    return step.root(solution -> rate(solution, rank), kind == Kind.BRANCH_POINT)
        .filter(
            root ->
                Math.abs(rate(root.nearest().member(), rank)) < CRITICAL
                    && root.nearest().member().modes().get(rank).kind() == mode)
        .map(root -> new BranchStep.Finding(kind, root));
  }

  /** Where the two sides of a pitchfork or of a doubling meet, a mode only touches zero. */
  private Optional<BranchStep.Finding> turnWithoutFold() {
    return step.root(Solution::slope, true)
        .filter(
            root ->
                Lists.any(
                    root.nearest().member().modes(),
                    mode -> mode.kind() == Kind.FOLD && Math.abs(mode.rate()) < CRITICAL))
        .map(
            root ->
                new BranchStep.Finding(
                    root.nearest().member().summary(true).isDoubled()
                        ? Kind.PERIOD_DOUBLING
                        : Kind.BRANCH_POINT,
                    root));
  }
}
