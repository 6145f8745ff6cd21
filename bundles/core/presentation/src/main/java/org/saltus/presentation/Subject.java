package org.saltus.presentation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.model.Declaration;
import org.saltus.model.Total;
import org.saltus.report.View;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;
import org.saltus.support.Names;

/** The oscillator that a document is about, and the variables of it that are shown. */
public record Subject(Oscillator oscillator, View view) {
  /** Columns of numbers that fit beside a phase on a screen. */
  public static final int MOST_COLUMNS = 4;

  /** Rows of a table that leave room on a screen for the rest. */
  public static final int MOST_ROWS = 16;

  public String name() {
    return oscillator.model().declaration().name();
  }

  public List<String> variables() {
    List<String> variables = oscillator.model().declaration().variables();
    return hidesTime() ? variables.subList(0, variables.size() - 1) : variables;
  }

  /** Whether the last variable is the time of a simulation, which has a column of its own. */
  boolean hidesTime() {
    return oscillator
        .model()
        .declaration()
        .clock()
        .filter(clock -> clock.runs() && !clock.isForced())
        .isPresent();
  }

  /** A state's variables, less the time. */
  public double[] visible(double[] x) {
    return Arrays.copyOf(x, variables().size());
  }

  /** The keys that every object about a model begins with. */
  public Fields head() {
    Fields head =
        new Fields()
            .with("model", name())
            .with("parameters", oscillator.parameters())
            .with("variables", variables());
    Declaration declaration = oscillator.model().declaration();
    if (!declaration.labels().isEmpty()) {
      head.with("labels", declaration.labels());
    }
    if (!declaration.timeUnit().isEmpty()) {
      head.with("timeUnit", declaration.timeUnit());
    }
    Columns<Total> totals =
        Columns.of(declaration.totals())
            .with("dependent", Total::dependent)
            .with("weights", Total::weights)
            .with(
                "total",
                total -> Optional.ofNullable(oscillator.parameters().get(total.parameter())));
    return totals.size() == 0 ? head : head.with("conserved", totals.objects());
  }

  /** The keys that every result that rests on a cycle begins with. */
  public Fields head(LimitCycle cycle, double residual) {
    return head(cycle, residual, cycle.accuracy().z());
  }

  /** The keys of a result that rests on a cycle, with another bound on the error of z. */
  public Fields head(LimitCycle cycle, double residual, double errorInZ) {
    return head()
        .with("period", cycle.period())
        .with("residual", residual)
        .with(
            "accuracy", new Fields().with("period", cycle.accuracy().period()).with("z", errorInZ));
  }

  /** The indices of the variables that were chosen, or else of the first few. */
  public int[] shown(int most) {
    return view.variables().isEmpty()
        ? IntStream.range(
                0, view.isFull() ? variables().size() : Math.min(most, variables().size()))
            .toArray()
        : view.variables().stream()
            .mapToInt(name -> variables().indexOf(Names.require(name, variables(), "variable")))
            .toArray();
  }

  /** The indices of the variables that a picture shows, which never include a forcing's time. */
  public int[] drawn(int most) {
    int[] chosen = Arrays.stream(shown(most)).filter(i -> i < drawable()).toArray();
    return chosen.length > 0 ? chosen : IntStream.range(0, Math.min(most, drawable())).toArray();
  }

  private int drawable() {
    return variables().size() - (Forcing.period(oscillator).isPresent() ? 1 : 0);
  }

  /** What text and pictures call a name. */
  public String label(String name) {
    return Names.shortened(oscillator.model().declaration().labels().getOrDefault(name, name));
  }

  /** What they call a variable. */
  public String label(int variable) {
    return label(variables().get(variable));
  }

  /** The label of an axis of time. */
  public String time() {
    String unit = oscillator.model().declaration().timeUnit();
    return unit.isEmpty() ? "time" : "time (" + unit + ")";
  }

  /** The labels of some variables. */
  public List<String> names(String prefix, int[] indices) {
    return Arrays.stream(indices).mapToObj(i -> prefix + label(i)).toList();
  }

  public List<String> names(String prefix) {
    return Lists.map(variables(), prefix::concat);
  }

  public double[] phases() {
    double[] phases = new double[view.samples()];
    Arrays.setAll(phases, k -> (double) k / phases.length);
    return phases;
  }

  /** Says what the text has left out, if anything. */
  public void noteOmissions(Page page, int rows, String noun) {
    int hidden = variables().size() - shown(MOST_COLUMNS).length;
    if (rows > 0 || (hidden > 0 && view.variables().isEmpty())) {
      page.line(
          "  Not shown: "
              + Stream.of(
                      rows > 0 ? Prose.count(rows, noun) : "",
                      hidden > 0 ? Prose.count(hidden, "variable") : "")
                  .filter(part -> !part.isEmpty())
                  .collect(Collectors.joining(" and "))
              + ". See --full, --variables or --csv.");
    }
  }

  /** A title that says if the picture leaves variables out. */
  public String title(String what, int most) {
    return name()
        + ": "
        + what
        + (drawn(most).length < drawable() && view.variables().isEmpty()
            ? " (the first " + most + " of " + drawable() + " variables)"
            : "");
  }
}
