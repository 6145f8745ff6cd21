package org.saltus.coupling.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.coupling.Course;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.population.Firing;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Digits;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Prose;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** A coupled pair: its locked states, H, and any time course. */
record InteractionDocument(
    InteractionFunction interaction,
    double strength,
    double detuning,
    @Nullable Course course,
    View view,
    List<LockedState> locked)
    implements AboutCycle {
  private static final int HARMONICS = 16;
  private static final int HARMONICS_IN_TEXT = 3;
  private static final int TIMES_IN_TEXT = 4;
  private static final int STATES_IN_TEXT = 8;

  /** A gap beyond this many cycles means that the prediction should not be relied on. */
  private static final double LARGE_GAP = 0.05;

  InteractionDocument(
      InteractionFunction interaction,
      double strength,
      double detuning,
      @Nullable Course course,
      View view) {
    this(
        interaction,
        strength,
        detuning,
        course,
        view,
        interaction.lockedStates(strength, detuning));
  }

  /** The phases at which a cell fires; empty if the link has no pulse. */
  private Optional<double[]> firings() {
    return interaction
        .link()
        .pulse()
        .map(
            pulse ->
                Firing.moments(cycle()).stream()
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
  private Columns<Integer> curves() {
    double[] phases = subject().phases();
    double[] h = Arrays.stream(phases).map(interaction::at).toArray();
    return Columns.indexed(h.length)
        .with("phase", k -> phases[k])
        .with("H", k -> h[k])
        .with("drift", k -> h[(h.length - k) % h.length] - h[k]);
  }

  /** The Fourier coefficients of H up to this harmonic. */
  private Columns<Integer> fourier(int last) {
    double largest =
        IntStream.rangeClosed(0, last)
            .mapToDouble(
                k -> Math.max(Math.abs(interaction.cosine(k)), Math.abs(interaction.sine(k))))
            .reduce(interaction.largestDrift(), Math::max);
    double error = Math.max(1e-10, cycle().accuracy().z()) * largest;
    return Columns.indexed(last + 1)
        .with("k", k -> (double) k)
        .with("cos", List.of("cos 2 pi k phase"), interaction::cosine)
        .inText(k -> Digits.within(interaction.cosine(k), error))
        .with("sin", List.of("sin 2 pi k phase"), interaction::sine)
        .inText(k -> Digits.within(interaction.sine(k), error));
  }

  @Override
  public LimitCycle cycle() {
    return interaction.response().cycle();
  }

  @Override
  public Fields data() {
    Fields fields =
        head(interaction.response().residual())
            .with("coupling", interaction.link().label())
            .with("delay", interaction.link().delay())
            .with("strength", strength)
            .with("detuning", detuning)
            .with("ignoreJumps", interaction.ignoresJumps())
            .with("neutral", isNeutral())
            .with("locked", PairOptions.states(locked))
            .with("largestDetuning", largestDetuning())
            .and(curves().data())
            .with("fourier", fourier(HARMONICS).only("cos", "sin").data());
    firings().ifPresent(phases -> fields.with("firings", phases));
    if (detuning != 0) {
      fields.with(
          "lockedWithoutDetuning", PairOptions.states(interaction.lockedStates(strength, 0)));
    }
    if (course != null) {
      Fields timeCourse = course(course).data();
      simulation()
          .ifPresent(
              pair ->
                  timeCourse
                      .with("gap", pair.gap())
                      .with("states", pair.states())
                      .with("stopped", pair.stop()));
      fields.with("course", timeCourse);
    }
    return fields;
  }

  @Override
  public void text(Page page) {
    page.line(
        subject().name()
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
            + digits().remark());
    firings()
        .map(phases -> phases.length == 1 ? "once" : phases.length + " times")
        .ifPresent(often -> page.line("Each fires " + often + " in a cycle."));
    if (!isNeutral()) {
      page.line(
          "The pair locks for a detuning of up to "
              + Prose.number(digits().likeZ(largestDetuning(), largestDetuning()))
              + " cycles per unit time.");
    }
    Columns.of(locked)
        .with("phase", this::place)
        .with(
            "stability", state -> stability(state) + (state.width() > 0 ? ", neutral within" : ""))
        .with("rate of approach", this::rates)
        .with("basin", this::basin)
        .print(page, view, STATES_IN_TEXT, "state");
    if (detuning != 0 && !isNeutral()) {
      page.line(
          "Without detuning, the stable states are at "
              + stablePhases(interaction.lockedStates(strength, 0))
              + ".");
    }
    if (course != null) {
      page.gap().table(course(course).spread(TIMES_IN_TEXT).text());
      simulation()
          .map(pair -> Numbers.rounded(pair.gap(), 2) + " cycles")
          .ifPresent(gap -> page.line("Largest gap between prediction and simulation: " + gap));
    } else {
      int last = view.isFull() ? HARMONICS : HARMONICS_IN_TEXT;
      page.gap().line("Fourier coefficients of H:").table(fourier(last).text());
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
    String end = state.width() > 0 ? " to " + phase(state.phase() + state.width()) : "";
    return phase(state.phase()) + end;
  }

  private String phase(double value) {
    return Numbers.brief(digits().likeZ(value, 1));
  }

  private static String stability(LockedState state) {
    if (state.isStable()) {
      return "stable";
    }
    if (state.attractsFromBelow()) {
      return "attracts from below only";
    }
    return state.attractsFromAbove() ? "attracts from above only" : "unstable";
  }

  private String basin(LockedState state) {
    return state.attractsFromBelow() || state.attractsFromAbove()
        ? phase(state.basinFrom()) + " to " + phase(state.basinTo())
        : "";
  }

  private String rates(LockedState state) {
    String below = rate(state.rateBelow());
    String above = rate(state.rateAbove());
    return below.equals(above) ? below : below + " below, " + above + " above";
  }

  private String rate(double rate) {
    if (Double.isInfinite(rate)) {
      return rate > 0 ? "in finite time" : "leaves at once";
    }
    return Numbers.rounded(digits().likeZ(rate, rate), 4);
  }

  /** The predicted phase difference in time, and any simulated one. */
  private static Columns<Integer> course(Course course) {
    double[] times = course.times();
    double[] predicted = course.predicted();
    Columns<Integer> table =
        Columns.indexed(times.length)
            .with("time", List.of("t"), k -> times[k])
            .with("predicted", k -> predicted[k]);
    return course
        .simulation()
        .map(Course.Simulation::differences)
        .map(simulated -> table.with("simulated", k -> simulated[k]))
        .orElse(table);
  }

  @Override
  public Optional<Table> table() {
    Columns<Integer> table = course == null ? curves() : course(course);
    List<String> names = Lists.joined(subject().variables(), subject().names("other."));
    Optional<double[][]> states = simulation().map(pair -> pair.states().toArray());
    return Optional.of(
        states.map(rows -> table.with("states", names, k -> rows[k])).orElse(table).table());
  }

  private InteractionPlots plots() {
    return new InteractionPlots(
        interaction, locked, strength == 0 ? 0 : 0 - detuning / strength, subject());
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject().name()
                + " pair, coupling "
                + PairOptions.described(interaction.link())
                + (interaction.ignoresJumps() ? ", ignoring the jumps" : "")
                + (course == null ? "" : ", strength " + Numbers.brief(strength)),
            Lists.joined(
                List.of(plots().h(), plots().drift("")),
                course == null ? List.of() : plots().course(course))));
  }

  @Override
  public List<Plot> sketches() {
    return List.of(plots().drift("drift"));
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = Lists.joined(cycle().warnings(), interaction.warnings());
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
