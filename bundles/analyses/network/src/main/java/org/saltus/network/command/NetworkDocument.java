package org.saltus.network.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.saltus.Reason;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.network.MasterStability;
import org.saltus.network.Network;
import org.saltus.network.graph.Graph;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Digits;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Attempt;
import org.saltus.support.Faults;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** A network: its locked state, its synchrony, and any time course. */
record NetworkDocument(Result result, Network network, List<String> names, View view)
    implements AboutCycle {
  private static final int TIMES_IN_TEXT = 4;

  /** A gap beyond this many cycles means that the prediction should not be relied on. */
  private static final double LARGE_GAP = 0.05;

  /** The text gives a phase to this much: on a jump of H, it is known no better. */
  private static final double PHASE_ERROR = 1e-7;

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
    this(result, result.network(), result.graph().names(), view);
  }

  @Override
  public LimitCycle cycle() {
    return result.interaction().response().cycle();
  }

  @Override
  public Fields data() {
    Link link = result.interaction().link();
    Fields fields =
        head(result.interaction().response().residual())
            .with("coupling", link.label())
            .with("delay", link.delay())
            .with("strength", result.strength())
            .with("nodes", names)
            .with("edges", result.graph().weights().entries())
            .lazily("locked", () -> network.locked().map(NetworkDocument::data))
            .lazily("synchrony", () -> network.synchrony().map(NetworkDocument::data));
    result.course().ifPresent(course -> fields.with("course", course.data()));
    return fields;
  }

  @Override
  public void text(Page page) {
    page.line(
        subject().name()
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
            + digits().remark());
    String alone = ", against " + Prose.number(1 / cycle().period()) + " alone. ";
    network
        .locked()
        .map(
            state ->
                Prose.number(state.frequency()) + alone + decay(state.rate(), "Its slowest mode"))
        .ifPresent(frequency -> page.line("Frequency " + frequency));
    page.line(
        network
            .synchrony()
            .map(NetworkDocument::synchrony)
            .orElse("The nodes cannot all move as one: their detunings or inputs differ."));
    network
        .locked()
        .filter(state -> Vectors.largest(state.phases()) > 0)
        .ifPresent(state -> phases().print(page, view, Subject.MOST_ROWS, "node"));
    result.course().ifPresent(course -> course(page, course));
  }

  private static Fields data(Network.Locked state) {
    return new Fields()
        .with("phases", state.phases())
        .with("frequency", state.frequency())
        .with("stable", state.isStable())
        .with("rate", state.rate())
        .with("order", NetworkCourse.order(state.phases()));
  }

  private static Fields data(Network.Synchrony state) {
    return new Fields()
        .with("weakRate", state.weakRate())
        .with("weaklyStable", Double.isNaN(state.weakRate()) ? null : state.weakRate() > 0)
        .with("exponent", state.exponent())
        .with("stable", Double.isNaN(state.exponent()) ? null : state.exponent() < 0);
  }

  /** The phase of each node in the locked state; no rows if there is none. */
  private Columns<Integer> phases() {
    double[] phases = network.locked().map(Network.Locked::phases).orElse(new double[0]);
    double error = Math.max(PHASE_ERROR, cycle().accuracy().z());
    return Columns.indexed(phases.length)
        .with("node", names::get)
        .with("phase", i -> phases[i], i -> error);
  }

  private static void course(Page page, NetworkCourse course) {
    page.gap().table(course.columns(List.of()).spread(TIMES_IN_TEXT).text());
    if (course.isSimulated()) {
      page.line(
          "Largest gap between prediction and simulation: "
              + Numbers.rounded(course.gap(), 2)
              + " cycles");
    }
  }

  private static String verdict(Network.Locked state) {
    String rests = state.rate() == 0 ? "rests, neutrally," : "rests, but not stably,";
    String order =
        Numbers.rounded(Digits.within(NetworkCourse.order(state.phases()), PHASE_ERROR), 4);
    return (state.isStable() ? "locks" : rests)
        + (Vectors.largest(state.phases()) == 0 ? " in synchrony" : " with the order R = " + order);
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
    if (Double.isNaN(state.exponent())) {
      return decay(state.weakRate(), "By H, a departure from synchrony");
    }
    String otherwise = state.exponent() > 0 ? "unstable" : "neutral";
    return "Synchrony is "
        + (state.exponent() < 0 ? "stable" : otherwise)
        + ": its exponent is "
        + Numbers.rounded(state.exponent(), 5)
        + ", where weak coupling predicts "
        + Numbers.rounded(-state.weakRate(), 5)
        + ".";
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        result.course().map(course -> course.columns(names)).orElseGet(this::phases).table());
  }

  @Override
  public Optional<Figure> figure() {
    List<Plot> plots = new ArrayList<>();
    result.course().ifPresent(course -> plots.add(NetworkPlots.raster(course, names)));
    result.course().ifPresent(course -> plots.add(NetworkPlots.order(course)));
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
            subject().name()
                + " network, coupling "
                + PairOptions.described(result.interaction().link())
                + ", strength "
                + Numbers.brief(result.strength()),
            plots));
  }

  /** Empty if the graph is too large for all its eigenvalues, which leaves the other plots. */
  private Optional<Plot> stabilityPlane(MasterStability function) {
    UnaryOperator<double[]> beta = value -> Vectors.times(result.strength(), value);
    Supplier<List<double[]>> points = () -> result.eigenvalues().get().stream().map(beta).toList();
    return Attempt.recovering(
        () -> Optional.of(StabilityPlots.plane(function, points.get(), 0, 0)),
        refusal -> {
          if (refusal.reason() != Reason.LIMIT) {
            throw refusal;
          }
          return Optional.empty();
        });
  }

  @Override
  public List<String> warnings() {
    List<String> keys = view.keys();
    // Some warnings arise only as these are computed.
    if (keys.isEmpty() || keys.contains("locked")) {
      network.locked();
    }
    if (keys.isEmpty() || keys.contains("synchrony")) {
      network.synchrony();
    }
    List<String> warnings =
        Lists.joined(
            cycle().warnings(),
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
