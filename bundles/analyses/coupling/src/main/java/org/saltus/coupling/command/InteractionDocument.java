package org.saltus.coupling.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.coupling.Course;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.population.Firing;
import org.saltus.presentation.Digits;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Numbers;

/** A coupled pair: its locked states, H, and any time course. */
final class InteractionDocument implements Document {
  private static final int HARMONICS = 16;
  private static final int HARMONICS_IN_TEXT = 3;
  private static final int TIMES_IN_TEXT = 4;
  private static final int STATES_IN_TEXT = 8;

  /** A gap beyond this many cycles means that the prediction should not be relied on. */
  private static final double LARGE_GAP = 0.05;

  private final InteractionFunction interaction;
  private final double strength;
  private final double detuning;
  private final @Nullable Course course;
  private final Subject subject;
  private final Digits digits;
  private final List<LockedState> locked;

  InteractionDocument(
      InteractionFunction interaction,
      double strength,
      double detuning,
      @Nullable Course course,
      View view) {
    this.interaction = interaction;
    this.strength = strength;
    this.detuning = detuning;
    this.course = course;
    digits = new Digits(interaction.response().cycle());
    subject = new Subject(interaction.response().cycle().oscillator(), view);
    locked = interaction.lockedStates(strength, detuning);
  }

  /** The phases at which a cell fires; empty if the link has no pulse. */
  private Optional<double[]> firings() {
    return interaction
        .link()
        .pulse()
        .map(
            pulse ->
                Firing.moments(interaction.response().cycle()).stream()
                    .mapToDouble(Firing.Moment::phase)
                    .sorted()
                    .toArray());
  }

  private boolean isNeutral() {
    return interaction.largestDrift() * strength == 0;
  }

  private double largestDetuning() {
    return Math.abs(strength) * interaction.largestDrift();
  }

  private Optional<Course.Simulation> simulation() {
    return course == null ? Optional.empty() : course.simulation();
  }

  /** H and the drift at the samples. The phases are symmetric, so H at each serves both. */
  private double[][] curves() {
    double[] h = Arrays.stream(subject.phases()).map(interaction::at).toArray();
    return new double[][] {
      h,
      IntStream.range(0, h.length).mapToDouble(k -> h[(h.length - k) % h.length] - h[k]).toArray()
    };
  }

  @Override
  public Fields data() {
    double[][] curves = curves();
    Fields fields =
        subject
            .head(interaction.response().cycle(), interaction.response().residual())
            .with("coupling", interaction.link().label())
            .with("delay", interaction.link().delay())
            .with("strength", strength)
            .with("detuning", detuning)
            .with("ignoreJumps", interaction.ignoresJumps())
            .with("neutral", isNeutral())
            .with("locked", PairOptions.states(locked))
            .with("largestDetuning", largestDetuning())
            .with("phase", subject.phases())
            .with("H", curves[0])
            .with("drift", curves[1])
            .with(
                "fourier",
                new Fields()
                    .with(
                        "cos",
                        IntStream.rangeClosed(0, HARMONICS)
                            .mapToDouble(interaction::cosine)
                            .toArray())
                    .with(
                        "sin",
                        IntStream.rangeClosed(0, HARMONICS)
                            .mapToDouble(interaction::sine)
                            .toArray()));
    firings().ifPresent(phases -> fields.with("firings", phases));
    if (detuning != 0) {
      fields.with(
          "lockedWithoutDetuning", PairOptions.states(interaction.lockedStates(strength, 0)));
    }
    if (course != null) {
      Fields timeCourse =
          new Fields().with("time", course.times()).with("predicted", course.predicted());
      simulation()
          .ifPresent(
              simulation ->
                  timeCourse
                      .with("simulated", simulation.differences())
                      .with("gap", simulation.gap())
                      .with("states", simulation.states())
                      .with("stopped", simulation.stop()));
      fields.with("course", timeCourse);
    }
    return fields;
  }

  @Override
  public void text(Page page) {
    page.line(
        subject.name()
            + " pair"
            + (interaction.ignoresJumps() ? ", IGNORING THE JUMPS" : "")
            + ": "
            + verdict());
    page.line(
        "Coupling "
            + PairOptions.described(interaction.link())
            + ", strength "
            + Prose.number(strength)
            + (detuning == 0 ? "" : ", detuning " + Prose.number(detuning))
            + digits.remark());
    firings()
        .ifPresent(
            phases ->
                page.line(
                    "Each fires "
                        + (phases.length == 1 ? "once" : phases.length + " times")
                        + " in a cycle."));
    if (!isNeutral()) {
      page.line(
          "The pair locks for a detuning of up to "
              + Prose.number(digits.likeZ(largestDetuning(), largestDetuning()))
              + " cycles per unit time.");
    }
    if (!locked.isEmpty()) {
      List<List<Object>> rows =
          locked.stream()
              .limit(subject.view().isFull() ? Long.MAX_VALUE : STATES_IN_TEXT)
              .map(this::row)
              .toList();
      page.gap().table(new Table(List.of("phase", "stability", "rate of approach", "basin"), rows));
      if (rows.size() < locked.size()) {
        page.line(
            "  Not shown: " + Prose.count(locked.size() - rows.size(), "state") + ". See --full.");
      }
    }
    if (detuning != 0 && !isNeutral()) {
      page.line(
          "Without detuning, the stable states are at "
              + stablePhases(interaction.lockedStates(strength, 0))
              + ".");
    }
    if (course != null) {
      course(page, course);
    } else {
      fourier(page);
    }
  }

  private String verdict() {
    if (locked.isEmpty()) {
      return isNeutral() && detuning == 0
          ? "neutral, so every phase difference stays as it is"
          : "does not lock: the phase difference slips for ever";
    }
    return locked.stream().noneMatch(LockedState::isStable)
        ? "no phase difference is stable from both sides"
        : "locks at a phase difference of " + stablePhases(locked);
  }

  private String stablePhases(List<LockedState> states) {
    List<String> phases = states.stream().filter(LockedState::isStable).map(this::place).toList();
    return phases.isEmpty()
        ? "no phase"
        : String.join(" or ", phases.subList(0, Math.min(STATES_IN_TEXT, phases.size())))
            + (phases.size() > STATES_IN_TEXT ? " or more" : "");
  }

  private String place(LockedState state) {
    return Numbers.brief(digits.likeZ(state.phase(), 1))
        + (state.width() > 0
            ? " to " + Numbers.brief(digits.likeZ(state.phase() + state.width(), 1))
            : "");
  }

  private List<Object> row(LockedState state) {
    String stability =
        state.isStable()
            ? "stable"
            : state.attractsFromBelow()
                ? "attracts from below only"
                : state.attractsFromAbove() ? "attracts from above only" : "unstable";
    String below = rate(state.rateBelow());
    String above = rate(state.rateAbove());
    return List.of(
        place(state),
        stability + (state.width() > 0 ? ", neutral within" : ""),
        below.equals(above) ? below : below + " below, " + above + " above",
        state.attractsFromBelow() || state.attractsFromAbove()
            ? Numbers.brief(digits.likeZ(state.basinFrom(), 1))
                + " to "
                + Numbers.brief(digits.likeZ(state.basinTo(), 1))
            : "");
  }

  private String rate(double rate) {
    return Double.isInfinite(rate)
        ? (rate > 0 ? "in finite time" : "leaves at once")
        : Numbers.rounded(digits.likeZ(rate, rate), 4);
  }

  private void fourier(Page page) {
    int count = subject.view().isFull() ? HARMONICS : HARMONICS_IN_TEXT;
    double[][] terms =
        IntStream.rangeClosed(0, count)
            .mapToObj(k -> new double[] {interaction.cosine(k), interaction.sine(k)})
            .toArray(double[][]::new);
    double noise =
        Math.max(1e-10, digits.cycle().accuracy().z())
            * Math.max(interaction.largestDrift(), Matrices.largest(terms));
    page.gap()
        .line("Fourier coefficients of H:")
        .table(
            new Table(
                List.of("k", "cos 2 pi k phase", "sin 2 pi k phase"),
                IntStream.rangeClosed(0, count)
                    .mapToObj(
                        k ->
                            Subject.<Object>joined(
                                List.of((double) k),
                                Subject.picked(
                                    terms[k], new int[] {0, 1}, new double[] {noise, noise})))
                    .toList()));
  }

  private void course(Page page, Course shown) {
    Table table = courseTable(shown, false);
    int last = table.rows().size() - 1;
    page.gap()
        .table(
            new Table(
                table.columns(),
                IntStream.rangeClosed(0, TIMES_IN_TEXT)
                    .map(k -> last * k / TIMES_IN_TEXT)
                    .distinct()
                    .mapToObj(table.rows()::get)
                    .toList()));
    simulation()
        .ifPresent(
            simulation ->
                page.line(
                    "Largest gap between prediction and simulation: "
                        + Numbers.rounded(simulation.gap(), 2)
                        + " cycles"));
  }

  private Table courseTable(Course shown, boolean withStates) {
    List<String> columns = new ArrayList<>(List.of("t", "predicted"));
    double[] times = shown.times();
    double[] predicted = shown.predicted();
    List<double[]> rows =
        new ArrayList<>(
            IntStream.range(0, times.length)
                .mapToObj(k -> new double[] {times[k], predicted[k]})
                .toList());
    simulation()
        .ifPresent(
            simulation -> {
              columns.addAll(
                  withStates
                      ? Subject.joined(
                          List.of("simulated"), subject.variables(), subject.names("other."))
                      : List.of("simulated"));
              double[] differences = simulation.differences();
              double[][] states = simulation.states().toArray();
              IntStream.range(0, times.length)
                  .forEach(
                      k ->
                          rows.set(
                              k,
                              Vectors.joined(
                                  Vectors.joined(rows.get(k), new double[] {differences[k]}),
                                  withStates ? states[k] : new double[0])));
            });
    return Table.of(columns, rows);
  }

  @Override
  public Optional<Table> table() {
    if (course != null) {
      return Optional.of(courseTable(course, true));
    }
    double[][] curves = curves();
    return Optional.of(
        Table.of(
            List.of("phase", "H", "drift"),
            Arrays.asList(
                Matrices.transpose(new double[][] {subject.phases(), curves[0], curves[1]}))));
  }

  private InteractionPlots plots() {
    return new InteractionPlots(
        interaction, locked, strength == 0 ? 0 : 0 - detuning / strength, subject);
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject.name()
                + " pair, coupling "
                + PairOptions.described(interaction.link())
                + (interaction.ignoresJumps() ? ", ignoring the jumps" : "")
                + (course == null ? "" : ", strength " + Numbers.brief(strength)),
            Subject.joined(
                List.of(plots().h(), plots().drift("")),
                course == null ? List.of() : plots().course(course))));
  }

  @Override
  public List<Plot> sketches() {
    return List.of(plots().drift("drift"));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    List<String> warnings =
        Subject.joined(interaction.response().cycle().warnings(), interaction.warnings());
    simulation()
        .ifPresent(
            simulation -> {
              simulation.stop().ifPresent(warnings::add);
              if (simulation.gap() > LARGE_GAP && !interaction.ignoresJumps()) {
                warnings.add(
                    "Prediction and simulation differ by "
                        + Numbers.rounded(simulation.gap(), 2)
                        + " cycles, so this coupling is not weak enough for the phase equation. Try"
                        + " a smaller --strength.");
              }
            });
    return warnings;
  }
}
