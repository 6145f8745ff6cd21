package org.saltus.branch.command;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.saltus.branch.walk.Diagram;
import org.saltus.branch.walk.Kind;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.RestSummary;
import org.saltus.branch.walk.SpecialPoint;
import org.saltus.branch.walk.Summary;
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
import org.saltus.support.Lists;

/** The equilibria and the cycles along one parameter. */
final class DiagramDocument implements Document {
  private final Diagram diagram;
  private final Subject subject;
  private final String parameter;
  private final Extremes extremes;
  private final CycleBranches cycles;
  private final boolean interrupted;

  DiagramDocument(
      Diagram diagram,
      Subject subject,
      boolean interrupted,
      Function<LimitCycle, Document> documents) {
    this.diagram = diagram;
    this.subject = subject;
    this.interrupted = interrupted;
    parameter = diagram.route().parameter();
    extremes = new Extremes(subject.view());
    cycles = new CycleBranches(diagram.cycles(), subject, extremes, documents);
  }

  @Override
  public Fields data() {
    List<Path> rests = diagram.equilibria();
    return subject
        .head()
        .with("over", parameter)
        .with("equilibria", Fields.list(rests.size(), k -> data(rests.get(k))))
        .with("cycles", Fields.list(cycles.all.size(), cycles::data))
        .with("special", Lists.map(diagram.special(), each -> data(each).asMap()));
  }

  private Fields data(Path rests) {
    Function<Summary, Object> data =
        point ->
            new Fields()
                .with("value", point.value())
                .and(EquilibriaDocument.data(((RestSummary) point).equilibrium()))
                .asMap();
    return new Fields()
        .with("points", Lists.map(rests.points(), data))
        .with("special", Lists.map(rests.special(), each -> data(each).asMap()))
        .with("at", Lists.map(rests.at(), data))
        .with("ends", rests.ends())
        .and(extremes.data(rests));
  }

  private Fields data(SpecialPoint special) {
    Fields fields = new Fields().with("kind", special.key()).with("value", special.value());
    if (special.point() instanceof RestSummary rest) {
      fields.with("of", "equilibrium").with("state", rest.low());
      return special.kind() == Kind.HOPF
          ? fields.with("period", special.period()).with("supercritical", rest.isSupercritical())
          : fields;
    }
    fields.with("of", "cycle").with("period", special.period());
    return special.kind() == Kind.INFINITE_PERIOD
        ? fields.with("type", diagram.type(special))
        : fields;
  }

  @Override
  public Map<String, LimitCycle> cycles() {
    return cycles.cycles(b -> "cycles." + b + ".");
  }

  @Override
  public void text(Page page) {
    page.line(
        subject.name()
            + ": "
            + branches(diagram.equilibria().size())
            + " of equilibria and "
            + branches(cycles.all.size())
            + " of cycles along "
            + parameter
            + ", with "
            + Prose.count(diagram.special().size(), "special point"));
    for (Path path : diagram.equilibria()) {
      page.gap()
          .line("Equilibria")
          .table(PathText.of(path, parameter, diagram.route().span(), this::name));
      for (Summary point : path.at()) {
        page.line(
            "At "
                + parameter
                + " = "
                + Prose.number(point.value())
                + ": "
                + EquilibriaDocument.stability(((RestSummary) point).equilibrium())
                + ", "
                + Prose.vector(
                    Arrays.stream(subject.shown(Subject.MOST_COLUMNS))
                        .mapToDouble(i -> point.low()[i])
                        .toArray()));
      }
    }
    for (TracedBranch branch : cycles.all) {
      page.gap()
          .line("Cycles")
          .table(PathText.of(branch.path(), parameter, diagram.route().span(), this::name));
      cycles.textAt(page, branch);
    }
  }

  private static String branches(int count) {
    return count == 1 ? "1 branch" : Prose.count(count, "branche");
  }

  private String name(SpecialPoint special) {
    Optional<String> sort =
        special.kind() == Kind.HOPF && special.point() instanceof RestSummary rest
            ? rest.isSupercritical().map(soft -> soft ? "supercritical" : "subcritical")
            : diagram.type(special);
    return special.key() + sort.map(text -> " (" + text + ")").orElse("");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(cycles.table(parameter, diagram.equilibria()));
  }

  @Override
  public Optional<Figure> figure() {
    BranchPlots plots =
        new BranchPlots(
            parameter,
            diagram.equilibria(),
            Lists.map(cycles.all, TracedBranch::path),
            subject,
            interrupted);
    return Optional.of(
        new Figure(
            subject.name() + ": bifurcations along " + subject.label(parameter),
            plots.plots(
                diagram.special(), each -> diagram.type(each).orElse(each.key()), extremes)));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    return cycles.warnings(diagram.warnings());
  }
}
