package org.saltus.network.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.network.MasterStability;
import org.saltus.network.Network;
import org.saltus.network.graph.Graph;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Digits;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Attempt;
import org.saltus.support.Faults;
import org.saltus.support.Numbers;

/** A network: its locked state, its synchrony, and any time course. */
final class NetworkDocument implements Document {
  private static final int TIMES_IN_TEXT = 4;

  /** A gap beyond this many cycles means that the prediction should not be relied on. */
  private static final double LARGE_GAP = 0.05;

  /** The text gives a phase to this much: on a jump of H, it is known no better. */
  private static final double PHASE_ERROR = 1e-7;

  private final Result result;
  private final Network network;
  private final List<String> names;
  private final Subject subject;
  private final LimitCycle cycle;

  /** All that the command has found, with the means to find the Laplacian's eigenvalues. */
  record Result(
      InteractionFunction interaction,
      Graph graph,
      double strength,
      Network network,
      Optional<NetworkCourse> course,
      List<String> warnings,
      Supplier<List<double[]>> eigenvalues) {}

  NetworkDocument(Result result, View view) {
    this.result = result;
    network = result.network();
    names = result.graph().names();
    cycle = result.interaction().response().cycle();
    subject = new Subject(cycle.oscillator(), view);
  }

  @Override
  public Fields data() {
    Link link = result.interaction().link();
    Fields fields =
        subject
            .head(cycle, result.interaction().response().residual())
            .with("coupling", link.label())
            .with("delay", link.delay())
            .with("strength", result.strength())
            .with("nodes", names)
            .with("edges", result.graph().weights().entries())
            .lazily(
                "locked",
                () ->
                    network
                        .locked()
                        .map(
                            state ->
                                new Fields()
                                    .with("phases", state.phases())
                                    .with("frequency", state.frequency())
                                    .with("stable", state.isStable())
                                    .with("rate", state.rate())
                                    .with("order", NetworkCourse.order(state.phases()))))
            .lazily(
                "synchrony",
                () ->
                    network
                        .synchrony()
                        .map(
                            state ->
                                new Fields()
                                    .with("weakRate", state.weakRate())
                                    .with(
                                        "weaklyStable",
                                        Double.isNaN(state.weakRate())
                                            ? null
                                            : state.weakRate() > 0)
                                    .with("exponent", state.exponent())
                                    .with(
                                        "stable",
                                        Double.isNaN(state.exponent())
                                            ? null
                                            : state.exponent() < 0)));
    result.course().ifPresent(course -> fields.with("course", course.data()));
    return fields;
  }

  @Override
  public void text(Page page) {
    page.line(
        subject.name()
            + " network of "
            + names.size()
            + ": "
            + network.locked().map(NetworkDocument::verdict).orElse("no locked state found"));
    page.line(
        "Coupling "
            + PairOptions.described(result.interaction().link())
            + ", strength "
            + Prose.number(result.strength())
            + ", "
            + Prose.count(result.graph().weights().entries(), "edge")
            + new Digits(cycle).remark());
    network
        .locked()
        .ifPresent(
            state ->
                page.line(
                    "Frequency "
                        + Prose.number(state.frequency())
                        + ", against "
                        + Prose.number(1 / cycle.period())
                        + " alone. "
                        + decay(state.rate(), "Its slowest mode")));
    page.line(
        network
            .synchrony()
            .map(NetworkDocument::synchrony)
            .orElse("The nodes cannot all move as one: their detunings or inputs differ."));
    network
        .locked()
        .filter(state -> Vectors.largest(state.phases()) > 0)
        .ifPresent(state -> phases(page, state));
    result.course().ifPresent(course -> course(page, course));
  }

  private void phases(Page page, Network.Locked state) {
    int shown = subject.view().isFull() ? names.size() : Math.min(names.size(), Subject.MOST_ROWS);
    double[] phases = state.phases();
    page.gap()
        .table(
            new Table(
                List.of("node", "phase"),
                IntStream.range(0, shown)
                    .mapToObj(
                        i ->
                            List.<Object>of(
                                names.get(i),
                                Digits.within(
                                    phases[i], Math.max(PHASE_ERROR, cycle.accuracy().z()))))
                    .toList()));
    if (shown < names.size()) {
      page.line("  Not shown: " + Prose.count(names.size() - shown, "node") + ". See --full.");
    }
  }

  private static void course(Page page, NetworkCourse course) {
    Table table = course.table(List.of());
    page.gap()
        .table(
            new Table(
                table.columns(),
                IntStream.rangeClosed(0, TIMES_IN_TEXT)
                    .map(k -> (table.rows().size() - 1) * k / TIMES_IN_TEXT)
                    .distinct()
                    .mapToObj(table.rows()::get)
                    .toList()));
    if (course.isSimulated()) {
      page.line(
          "Largest gap between prediction and simulation: "
              + Numbers.rounded(course.gap(), 2)
              + " cycles");
    }
  }

  private static String verdict(Network.Locked state) {
    return (state.isStable()
            ? "locks"
            : state.rate() == 0 ? "rests, neutrally," : "rests, but not stably,")
        + (Vectors.largest(state.phases()) == 0
            ? " in synchrony"
            : " with the order R = "
                + Numbers.rounded(
                    Digits.within(NetworkCourse.order(state.phases()), PHASE_ERROR), 4));
  }

  private static String decay(double rate, String what) {
    if (Double.isNaN(rate) || rate == 0) {
      return what + (rate == 0 ? " is neutral." : " is not resolved.");
    }
    return what
        + (rate > 0 ? " decays" : " grows")
        + (Double.isInfinite(rate)
            ? " in finite time."
            : " at the rate " + Numbers.rounded(Math.abs(rate), 5) + ".");
  }

  private static String synchrony(Network.Synchrony state) {
    return Double.isNaN(state.exponent())
        ? decay(state.weakRate(), "By H, a departure from synchrony")
        : "Synchrony is "
            + (state.exponent() < 0 ? "stable" : state.exponent() > 0 ? "unstable" : "neutral")
            + ": its exponent is "
            + Numbers.rounded(state.exponent(), 5)
            + ", where weak coupling predicts "
            + Numbers.rounded(-state.weakRate(), 5)
            + ".";
  }

  @Override
  public Optional<Table> table() {
    return result
        .course()
        .map(course -> course.table(names))
        .or(
            () -> {
              double[] phases = network.locked().map(Network.Locked::phases).orElse(new double[0]);
              return Optional.of(
                  new Table(
                      List.of("node", "phase"),
                      IntStream.range(0, phases.length)
                          .mapToObj(i -> List.<Object>of(names.get(i), phases[i]))
                          .toList()));
            });
  }

  @Override
  public Optional<Figure> figure() {
    List<Plot> plots = new ArrayList<>();
    result
        .course()
        .ifPresent(
            course ->
                plots.addAll(
                    List.of(NetworkPlots.raster(course, names), NetworkPlots.order(course))));
    network.locked().ifPresent(state -> plots.add(NetworkPlots.circle(state, names)));
    network
        .synchrony()
        .flatMap(Network.Synchrony::masterStability)
        .flatMap(this::stabilityPlane)
        .ifPresent(plots::add);
    if (plots.isEmpty()) {
      throw Faults.usage(
          "The network does not lock, so there is nothing to draw. Add --time for its course.");
    }
    return Optional.of(
        new Figure(
            subject.name()
                + " network, coupling "
                + PairOptions.described(result.interaction().link())
                + ", strength "
                + Numbers.brief(result.strength()),
            plots));
  }

  /** Empty if the graph is too large for all its eigenvalues, which leaves the other plots. */
  private Optional<Plot> stabilityPlane(MasterStability function) {
    return Attempt.recovering(
        () ->
            Optional.of(
                StabilityPlots.plane(
                    function,
                    result.eigenvalues().get().stream()
                        .map(value -> Vectors.times(result.strength(), value))
                        .toList(),
                    0,
                    0)),
        refusal -> {
          if (refusal.reason() != Reason.LIMIT) {
            throw refusal;
          }
          return Optional.empty();
        });
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    List<String> keys = subject.view().keys();
    // Some warnings arise only as these are computed.
    if (keys.isEmpty() || keys.contains("locked")) {
      network.locked();
    }
    if (keys.isEmpty() || keys.contains("synchrony")) {
      network.synchrony();
    }
    List<String> warnings =
        Subject.joined(
            cycle.warnings(),
            result.interaction().warnings(),
            result.warnings(),
            network.warnings());
    result
        .course()
        .filter(course -> course.gap() > LARGE_GAP)
        .ifPresent(
            course ->
                warnings.add(
                    "Prediction and simulation differ by "
                        + Numbers.rounded(course.gap(), 2)
                        + " cycles: the coupling is too strong for the phase model, or the course"
                        + " is sensitive. Try a smaller --strength."));
    return warnings;
  }
}
