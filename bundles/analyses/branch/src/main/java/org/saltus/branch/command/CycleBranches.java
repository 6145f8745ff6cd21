package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.saltus.SaltusException;
import org.saltus.branch.Branch;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.Summary;
import org.saltus.branch.walk.TracedBranch;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Multipliers;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Refusal;
import org.saltus.presentation.Subject;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** Some branches of cycles, with those at the values that were asked for solved in full. */
final class CycleBranches {
  final List<TracedBranch> all;
  private final Subject subject;
  private final Extremes extremes;
  private final Function<LimitCycle, Document> documents;
  private final Map<Branch.Point, LimitCycle> solved = new LinkedHashMap<>();
  private final Map<Branch.Point, SaltusException> refused = new LinkedHashMap<>();

  CycleBranches(
      List<TracedBranch> all,
      Subject subject,
      Extremes extremes,
      Function<LimitCycle, Document> documents) {
    this.all = all;
    this.subject = subject;
    this.extremes = extremes;
    this.documents = documents;
    for (Branch.Point point : all.stream().flatMap(branch -> branch.at().stream()).toList()) {
      Attempt.keepingPartialWork(() -> solved.put(point, point.cycle()))
          .ifPresent(refusal -> refused.put(point, refusal));
    }
  }

  Fields data(int index) {
    TracedBranch branch = all.get(index);
    Columns<Branch.Point> points =
        Columns.of(branch.points())
            .with("value", Branch.Point::value)
            .with("period", Branch.Point::period)
            .with("stable", Branch.Point::isStable)
            .with("multipliers", point -> Multipliers.data(point.multipliers()))
            .with("sequence", Branch.Point::sequence)
            .with("low", Branch.Point::low)
            .with("high", Branch.Point::high);
    Columns<Branch.Special> special =
        Columns.of(branch.special())
            .with("kind", Branch.Special::kind)
            .with("value", Branch.Special::value)
            .with("period", Branch.Special::period);
    return new Fields()
        .with("points", points.objects())
        .with("special", special.objects())
        .lazily("at", () -> branch.at().stream().map(point -> inFull(point).asMap()).toList())
        .with("ends", branch.ends())
        .and(extremes.data(branch.path()));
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

  /** The solved cycles by their places in the data, given that of each branch. */
  Map<String, LimitCycle> cycles(IntFunction<String> prefix) {
    Map<String, LimitCycle> cycles = new HashMap<>();
    for (int b = 0; b < all.size(); b++) {
      for (int k = 0; k < all.get(b).at().size(); k++) {
        LimitCycle cycle = solved.get(all.get(b).at().get(k));
        if (cycle != null) {
          cycles.put(prefix.apply(b) + "at." + k, cycle);
        }
      }
    }
    return cycles;
  }

  /** Writes a line for each cycle of a branch that was asked for. */
  void textAt(Page page, TracedBranch branch) {
    for (Branch.Point point : branch.at()) {
      LimitCycle cycle = solved.get(point);
      String period =
          cycle == null
              ? "about " + Numbers.rounded(point.period(), 3)
              : new Digits(cycle).period(12) + new Digits(cycle).remark();
      page.line(place(point) + PathText.stability(point.isStable()) + ", period " + period);
    }
  }

  /**
   * The points of these paths of equilibria, and then of the branches, as one table. An equilibrium
   * has no period.
   */
  Table table(String parameter, List<Path> rests) {
    List<Path> paths = Lists.joined(rests, Lists.map(all, TracedBranch::path));
    List<Table> tables =
        IntStream.range(0, paths.size())
            .mapToObj(
                index ->
                    extremes
                        .added(
                            Columns.of(paths.get(index).points())
                                .with("value", List.of(parameter), Summary::value)
                                .with(
                                    "period",
                                    point -> index < rests.size() ? Double.NaN : point.period())
                                .with("stable", Summary::isStable)
                                .with("branch", point -> (double) index)
                                .with("low", subject.names("low_"), Summary::low)
                                .with("high", subject.names("high_"), Summary::high))
                        .table())
            .toList();
    return new Table(
        tables.get(0).columns(),
        tables.stream().<List<?>>flatMap(table -> table.rows().stream()).toList());
  }

  /** Some warnings, and then those of the cycles that were asked for. */
  List<String> warnings(List<String> known) {
    List<String> warnings = new ArrayList<>(known);
    solved.forEach(
        (point, cycle) ->
            cycle.warnings().stream()
                .filter(each -> !known.contains(each))
                .forEach(each -> warnings.add(place(point) + each)));
    refused.forEach((point, why) -> warnings.add(place(point) + why.getMessage()));
    return warnings;
  }

  private String place(Branch.Point point) {
    return "At " + all.get(0).parameter() + " = " + Prose.number(point.value()) + ": ";
  }
}
