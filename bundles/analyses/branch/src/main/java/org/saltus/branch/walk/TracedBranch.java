package org.saltus.branch.walk;

import java.util.List;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.branch.Branch;
import org.saltus.cycle.Oscillator;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/** A path of cycles, as a branch. */
public record TracedBranch(
    Path path,
    Oscillator oscillator,
    String parameter,
    List<Branch> branches,
    List<String> warnings)
    implements Branch {
  private record Listed(Branch.Kind kind, double value, double period, Point point)
      implements Special {}

  static TracedBranch of(Path path, Route route, List<Path> others, List<String> remarks) {
    Oscillator oscillator =
        path.points().stream()
            .flatMap(point -> Attempt.result(((OrbitSummary) point)::member).stream())
            .findFirst()
            .orElseThrow()
            .oscillator();
    return new TracedBranch(
        path,
        oscillator,
        route.parameter(),
        Lists.map(others, other -> of(other, route, List.of(), List.of())),
        Lists.joined(remarks, path.warnings()));
  }

  @Override
  public List<Point> points() {
    return Lists.map(path.points(), Point.class::cast);
  }

  @Override
  public List<Special> special() {
    return Lists.map(
        path.special(),
        each ->
            new Listed(
                Branch.Kind.valueOf(each.kind().name()),
                each.value(),
                each.period(),
                (Point) each.point()));
  }

  @Override
  public List<Point> at() {
    return Lists.map(path.at(), Point.class::cast);
  }

  @Override
  public List<String> ends() {
    return path.ends();
  }

  /** A branch of any tracer, as one of ours. */
  public static TracedBranch of(Branch branch) {
    if (branch instanceof TracedBranch own) {
      return own;
    }
    throw new SaltusException(
        Reason.UNSUPPORTED,
        "The command presents only the branches of Saltus' own tracer. Stop the other"
            + " BranchTracer.");
  }
}
