package org.saltus.branch.command;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.saltus.branch.Branch;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.SpecialPoint;
import org.saltus.branch.walk.TracedBranch;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Lists;

/** A branch, with those that begin on it. */
final class BranchDocument implements Document {
  private final Branch main;
  private final CycleBranches branches;
  private final Subject subject;
  private final Extremes extremes;
  private final boolean interrupted;

  /** The picture of a branch that was interrupted has no cycles or iPRCs, which would take long. */
  BranchDocument(
      Branch main, View view, boolean interrupted, Function<LimitCycle, Document> documents) {
    this.main = main;
    this.interrupted = interrupted;
    subject = new Subject(main.oscillator(), view);
    extremes = new Extremes(view);
    branches =
        new CycleBranches(
            Lists.map(Lists.joined(List.of(main), main.branches()), TracedBranch::of),
            subject,
            extremes,
            documents);
  }

  @Override
  public Fields data() {
    return subject
        .head()
        .with("over", main.parameter())
        .and(branches.data(0))
        .with("branches", Fields.list(main.branches().size(), k -> branches.data(k + 1)));
  }

  @Override
  public Map<String, LimitCycle> cycles() {
    return branches.cycles(b -> b == 0 ? "" : "branches." + (b - 1) + ".");
  }

  @Override
  public void text(Page page) {
    DoubleSummaryStatistics values =
        main.points().stream().mapToDouble(Branch.Point::value).summaryStatistics();
    for (TracedBranch branch : branches.all) {
      page.line(
          (branch.equals(branches.all.get(0))
                  ? subject.name() + ": a branch along " + main.parameter()
                  : "Another branch")
              + ", with "
              + Prose.count(branch.special().size(), "special point"));
      page.gap()
          .table(
              PathText.of(
                  branch.path(),
                  main.parameter(),
                  values.getMax() - values.getMin(),
                  SpecialPoint::key))
          .gap();
      branches.textAt(page, branch);
    }
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(branches.table(main.parameter(), List.of()));
  }

  @Override
  public Optional<Figure> figure() {
    List<Path> paths = Lists.map(branches.all, TracedBranch::path);
    // The first special point of a side branch is also one of the branch that it leaves.
    List<SpecialPoint> special =
        IntStream.range(0, paths.size())
            .boxed()
            .flatMap(k -> paths.get(k).special().stream().skip(k == 0 ? 0 : 1))
            .toList();
    return Optional.of(
        new Figure(
            subject.name() + ": cycles along " + subject.label(main.parameter()),
            new BranchPlots(main.parameter(), List.of(), paths, subject, interrupted)
                .plots(special, SpecialPoint::key, extremes)));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(main.oscillator());
  }

  @Override
  public List<String> warnings() {
    return branches.warnings(main.warnings());
  }
}
