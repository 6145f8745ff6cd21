package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.equilibrium.Equilibria;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The equilibria of a model, and its cycle if the picture asks for one. */
record EquilibriaDocument(
    List<Equilibrium> all, Subject subject, Supplier<Optional<LimitCycle>> cycle)
    implements Document {
  /** The text leaves out what is below this share of a variable's size. */
  private static final double ROUNDING = 1e-13;

  static Fields data(Equilibrium rest) {
    Fields fields =
        new Fields()
            .with("state", rest.state().variables())
            .with("kind", kind(rest))
            .with(
                "eigenvalues",
                Columns.of(rest.eigenvalues())
                    .with("re", Equilibrium.Eigenvalue::re)
                    .with("im", Equilibrium.Eigenvalue::im)
                    .objects())
            .with("stable", rest.isStable());
    return rest.state().discrete().length == 0
        ? fields
        : fields.with("discrete", rest.state().discrete());
  }

  private static String kind(Equilibrium rest) {
    return rest.isSliding() ? "sliding" : "regular";
  }

  static String stability(Equilibrium rest) {
    return rest.isStable().map(PathText::stability).orElse("undecided");
  }

  @Override
  public Fields data() {
    return subject.head().with("equilibria", Fields.list(all.size(), k -> data(all.get(k))));
  }

  @Override
  public void text(Page page) {
    page.line(
        subject.name()
            + ": "
            + (all.isEmpty()
                ? "no equilibrium was found"
                : all.size() == 1 ? "1 equilibrium" : all.size() + " equilibria"));
    int[] shown = subject.shown(Subject.MOST_COLUMNS);
    List<List<String>> rows =
        Lists.map(
            all,
            rest ->
                Lists.joined(
                    Arrays.stream(shown)
                        .mapToObj(
                            i ->
                                Prose.number(
                                    Digits.within(
                                        rest.state().variables()[i], ROUNDING * rest.size()[i])))
                        .toList(),
                    List.of(
                        kind(rest),
                        stability(rest),
                        rest.eigenvalues().stream()
                            .filter(each -> each.im() >= 0)
                            .limit(2)
                            .map(EquilibriaDocument::text)
                            .collect(Collectors.joining(", ")))));
    if (!rows.isEmpty()) {
      page.gap()
          .table(
              new Table(
                  Lists.joined(
                      subject.names("", shown),
                      List.of("kind", "stability", "leading eigenvalues")),
                  rows));
      subject.noteOmissions(page, 0, "");
    }
  }

  private static String text(Equilibrium.Eigenvalue value) {
    return Numbers.rounded(Digits.within(value.re(), value.resolution()), 4)
        + Prose.imaginary(value.im(), value.resolution(), 4)
            .replace("+", "+-")
            .replace("e+-", "e+");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Columns.of(all)
            .with("state", subject.variables(), rest -> rest.state().variables())
            .with("kind", EquilibriaDocument::kind)
            .with("stability", EquilibriaDocument::stability)
            .table());
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject.title("equilibria", 2),
            List.of(new PhasePlane(all, cycle.get(), subject).plot())));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(subject.oscillator().model().declaration().warnings());
    for (Equilibrium rest :
        Lists.filter(all, each -> each.isSingular() || each.isStable().isEmpty())) {
      warnings.add(
          "The equilibrium at "
              + Numbers.brief(rest.state().variables())
              + (rest.isSingular()
                  ? " is a multiple root, or one of a continuum of which no other is listed."
                  : " is neutral, or lies where the equations change, so its eigenvalues do not"
                      + " decide whether it is stable."));
    }
    if (all.size() >= Equilibria.MOST_FOUND) {
      warnings.add(
          "The search stopped at "
              + all.size()
              + " equilibria. If a variable is an angle, say so with --periodic.");
    }
    return warnings;
  }
}
