package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.saltus.SaltusException;
import org.saltus.branch.Branch;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Multipliers;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Refusal;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** A branch, with those that begin on it. */
final class BranchDocument implements Document {
  private static final int DIGITS = 8;

  private final Branch main;
  private final List<Branch> all;
  private final Subject subject;
  private final boolean interrupted;
  private final Function<LimitCycle, Document> documents;
  private final Map<Branch.Point, LimitCycle> solved = new LinkedHashMap<>();
  private final Map<Branch.Point, SaltusException> refused = new LinkedHashMap<>();

  /** The picture of a branch that was interrupted has no cycles or iPRCs, which would take long. */
  BranchDocument(
      Branch main, View view, boolean interrupted, Function<LimitCycle, Document> documents) {
    this.main = main;
    this.interrupted = interrupted;
    this.documents = documents;
    all = Lists.joined(List.of(main), main.branches());
    subject = new Subject(main.oscillator(), view);
    for (Branch.Point point : all.stream().flatMap(branch -> branch.at().stream()).toList()) {
      Attempt.keepingPartialWork(() -> solved.put(point, point.cycle()))
          .ifPresent(refusal -> refused.put(point, refusal));
    }
  }

  @Override
  public Fields data() {
    Fields fields = subject.head().with("over", main.parameter()).and(data(main));
    return fields.with(
        "branches", Fields.list(main.branches().size(), k -> data(main.branches().get(k))));
  }

  private Fields data(Branch branch) {
    Columns<Branch.Special> special =
        Columns.of(branch.special())
            .with("kind", Branch.Special::kind)
            .with("value", Branch.Special::value)
            .with("period", Branch.Special::period);
    return new Fields()
        .with(
            "points",
            points(branch)
                .only("value", "period", "stable", "multipliers", "sequence", "low", "high")
                .objects())
        .with("special", special.objects())
        .lazily("at", () -> branch.at().stream().map(point -> inFull(point).asMap()).toList())
        .with("ends", branch.ends());
  }

  private Columns<Branch.Point> points(Branch branch) {
    double index = all.indexOf(branch);
    return Columns.of(branch.points())
        .with("value", List.of(main.parameter()), Branch.Point::value)
        .with("period", Branch.Point::period)
        .with("stable", Branch.Point::isStable)
        .with("multipliers", point -> Multipliers.data(point.multipliers()))
        .with("sequence", Branch.Point::sequence)
        .with("branch", point -> index)
        .with("low", subject.names("low_"), Branch.Point::low)
        .with("high", subject.names("high_"), Branch.Point::high);
  }

  private Fields inFull(Branch.Point point) {
    Fields fields = new Fields().with("value", point.value()).with("stable", point.isStable());
    LimitCycle cycle = solved.get(point);
    return cycle != null
        ? fields.and(documents.apply(cycle).data())
        : fields
            .with("period", point.period())
            .with("error", Refusal.error(Objects.requireNonNull(refused.get(point))));
  }

  @Override
  public Map<String, LimitCycle> cycles() {
    Map<String, LimitCycle> cycles = new HashMap<>();
    for (int b = 0; b < all.size(); b++) {
      for (int k = 0; k < all.get(b).at().size(); k++) {
        LimitCycle cycle = solved.get(all.get(b).at().get(k));
        if (cycle != null) {
          cycles.put((b == 0 ? "" : "branches." + (b - 1) + ".") + "at." + k, cycle);
        }
      }
    }
    return cycles;
  }

  @Override
  public void text(Page page) {
    for (Branch branch : all) {
      List<Branch.Point> points = branch.points();
      page.line(
          (branch.equals(main)
                  ? subject.name() + ": a branch along " + main.parameter()
                  : "Another branch")
              + ", with "
              + Prose.count(branch.special().size(), "special point"));
      List<List<String>> rows = new ArrayList<>();
      for (int k = 0; k < points.size(); k++) {
        Branch.Point point = points.get(k);
        String onward = k + 1 == points.size() ? "" : stability(isStableAfter(points, k));
        List<Branch.Special> here =
            branch.special().stream()
                .filter(
                    each ->
                        each.point().equals(point)
                            || (!points.contains(each.point()) && point.equals(points.get(0))))
                .toList();
        here.forEach(each -> rows.add(row(each.value(), each.period(), each.kind().key(), onward)));
        if (here.isEmpty() && (k == 0 || k + 1 == points.size())) {
          String end = "(" + branch.ends().get(k == 0 ? 0 : 1) + ")";
          rows.add(row(point.value(), point.period(), end, onward));
        }
      }
      page.gap()
          .table(new Table(List.of(main.parameter(), "period", "point", "from there on"), rows))
          .gap();
      for (Branch.Point point : branch.at()) {
        LimitCycle cycle = solved.get(point);
        String period =
            cycle == null
                ? "about " + Numbers.rounded(point.period(), 3)
                : new Digits(cycle).period(12) + new Digits(cycle).remark();
        page.line(place(point) + stability(point.isStable()) + ", period " + period);
      }
    }
  }

  private static boolean isStableAfter(List<Branch.Point> points, int k) {
    Branch.Point further = points.get(Math.min(k + 2, points.size() - 1));
    return BranchPlots.isStable(points.get(k), further, points.get(k + 1));
  }

  private static String stability(boolean stable) {
    return stable ? "stable" : "unstable";
  }

  private List<String> row(double value, double period, String what, String onward) {
    DoubleSummaryStatistics values =
        main.points().stream().mapToDouble(Branch.Point::value).summaryStatistics();
    double error =
        (Double.isFinite(period) ? Math.pow(10, -DIGITS) : Math.pow(10, 2 - DIGITS))
            * (values.getMax() - values.getMin());
    return List.of(
        Numbers.rounded(Digits.within(value, error), DIGITS + 1),
        Numbers.rounded(period, DIGITS - 3),
        what,
        onward);
  }

  @Override
  public Optional<Table> table() {
    List<Table> tables =
        all.stream()
            .map(
                branch ->
                    points(branch)
                        .only("value", "period", "stable", "branch", "low", "high")
                        .table())
            .toList();
    List<List<?>> rows = tables.stream().<List<?>>flatMap(table -> table.rows().stream()).toList();
    return Optional.of(new Table(tables.get(0).columns(), rows));
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject.name() + ": cycles along " + main.parameter(),
            new BranchPlots(all, subject, interrupted).plots()));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(main.oscillator());
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(main.warnings());
    solved.forEach(
        (point, cycle) ->
            cycle.warnings().stream()
                .filter(each -> !main.warnings().contains(each))
                .forEach(each -> warnings.add(place(point) + each)));
    refused.forEach((point, why) -> warnings.add(place(point) + why.getMessage()));
    return warnings;
  }

  private String place(Branch.Point point) {
    return "At " + main.parameter() + " = " + Prose.number(point.value()) + ": ";
  }
}
