package org.saltus.amplitude.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.document.Table;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Multipliers;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.presentation.TableRows;
import org.saltus.presentation.TableRows.Row;
import org.saltus.presentation.Trace;
import org.saltus.report.View;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** Floquet modes, with their directions and responses. */
record AmplitudeDocument(
    List<FloquetMode> modes, List<AmplitudeAnalyzer.Check> checks, int wanted, View view)
    implements AboutCycle {
  /** A direct check that differs by more than this carries a warning. */
  private static final double DOUBTFUL = 1e-3;

  private static final int PHASES_IN_TEXT = 8;
  private static final int MOST_DRAWN = 3;
  private static final int MOST_VARIABLES = 6;

  private static boolean isComplex(FloquetMode mode) {
    return mode.exponent().im() != 0;
  }

  /**
   * Adds the real parts of a vector under a key, and any imaginary parts under that key with Im.
   */
  private <R> Columns<R> parts(
      Columns<R> table, int index, String key, Function<R, double[]> vector) {
    int n = cycle().scale().length;
    String prefix = (key.equals("direction") ? "g" : "I") + (index + 1) + "_";
    Columns<R> real =
        table.with(key, subject().names(prefix), row -> Arrays.copyOf(vector.apply(row), n));
    return isComplex(modes.get(index))
        ? real.with(
            key + "Im",
            subject().names("Im " + prefix),
            row -> Arrays.copyOfRange(vector.apply(row), n, 2 * n))
        : real;
  }

  /** Adds the direction and the response of the mode of this index. */
  private Columns<Row> withMode(Columns<Row> table, int index) {
    FloquetMode mode = modes.get(index);
    Columns<Row> directions = parts(table, index, "direction", row -> row.of(mode::direction));
    return parts(directions, index, "response", row -> row.of(mode::response));
  }

  /** One side of each crossing, in the order of the crossings. */
  private Columns<Row> sides(int side) {
    return Columns.of(
        TableRows.of(cycle(), 0).stream()
            .filter(row -> row.side() == side)
            .sorted(Comparator.comparingDouble(row -> row.phase() % 1))
            .toList());
  }

  private Fields data(int index) {
    Fields fields =
        new Fields()
            .with("exponent", Multipliers.data(modes.get(index).exponent()))
            .with("residual", modes.get(index).residual())
            .and(withMode(Columns.of(TableRows.even(cycle(), view.samples())), index).data())
            .with("before", withMode(sides(-1), index).data())
            .with("after", withMode(sides(1), index).data());
    if (!checks.isEmpty()) {
      AmplitudeAnalyzer.Check check = checks.get(index);
      double[][] measured = check.measured().toArray();
      Columns<Integer> kicks =
          Columns.indexed(measured.length).with("phase", k -> check.phases()[k]);
      Fields responses = parts(kicks, index, "response", k -> measured[k]).data();
      fields.with("check", responses.with("error", check.error()));
    }
    return fields;
  }

  private double checkError() {
    return checks.stream().mapToDouble(AmplitudeAnalyzer.Check::error).max().orElse(0);
  }

  @Override
  public LimitCycle cycle() {
    return modes.get(0).cycle();
  }

  @Override
  public Fields data() {
    Fields fields =
        head(cycle().accuracy().residual())
            .with("phase", subject().phases())
            .with("crossings", crossingPhases())
            .lazily(
                "modes",
                () -> IntStream.range(0, modes.size()).mapToObj(k -> data(k).asMap()).toList())
            .and(new CycleDocument(cycle(), view).forcing());
    return checks.isEmpty()
        ? fields
        : fields.with("check", new Fields().with("error", checkError()));
  }

  private static String exponent(FloquetMode mode) {
    Exponent exponent = mode.exponent();
    return Prose.number(Digits.within(exponent.re(), exponent.error()))
        + Prose.imaginary(exponent.im(), exponent.error(), 7);
  }

  @Override
  public void text(Page page) {
    page.line(
        subject().name()
            + ": period "
            + digits().duration(10)
            + ", slowest exponent "
            + exponent(modes.get(0))
            + digits().remark());
    if (Forcing.period(cycle().oscillator()).isPresent()) {
      page.line("Locked to the forcing: I_t is the response to a jump in the forcing's time.");
    }
    for (int k = 0; k < modes.size(); k++) {
      FloquetMode mode = modes.get(k);
      double rate = mode.exponent().re();
      page.gap()
          .line(
              "Mode "
                  + (k + 1)
                  + ", exponent "
                  + exponent(mode)
                  + ": it "
                  + (rate < 0 ? "halves" : "doubles")
                  + " in "
                  + Numbers.rounded(Math.log(2) / Math.abs(rate) / cycle().period(), 3)
                  + " periods");
      if (!checks.isEmpty()) {
        page.line(
            "Direct check at "
                + Prose.count(checks.get(k).phases().length, "phase")
                + ": differs by "
                + Numbers.rounded(checks.get(k).error(), 1)
                + " of |I|");
      }
      page.table(responses(mode).text());
    }
    page.gap()
        .line(
            "I is the response of a mode's isostable coordinate; --csv adds its direction g, and"
                + " both sides of each jump.");
  }

  @Override
  public Optional<Table> table() {
    Columns<Row> table = atSamplesAndCrossings();
    for (int k = 0; k < modes.size(); k++) {
      table = withMode(table, k);
    }
    return Optional.of(table.table());
  }

  /** A mode's response at a few phases, for the text. */
  private Columns<Row> responses(FloquetMode mode) {
    int[] shown =
        subject().shown(isComplex(mode) ? Subject.MOST_COLUMNS / 2 : Subject.MOST_COLUMNS);
    int[] imaginary = Arrays.stream(shown).map(i -> cycle().scale().length + i).toArray();
    double[] scale = Vectors.joined(cycle().scale(), cycle().scale());
    double share = Math.max(10 * mode.residual(), cycle().accuracy().z());
    Function<Row, double[]> response = row -> row.of(mode::response);
    Function<Row, double[]> errors =
        row -> {
          double error = share * Vectors.largest(Vectors.product(response.apply(row), scale));
          return Arrays.stream(scale).map(size -> error / size).toArray();
        };
    Columns<Row> real =
        atPhases(PHASES_IN_TEXT)
            .with("I", response)
            .showing(subject().names("I_", shown), shown, errors);
    return isComplex(mode)
        ? real.with("Im I", response).showing(subject().names("Im I_", shown), imaginary, errors)
        : real;
  }

  private List<Series> curves(Trace trace, boolean complex) {
    List<Series> series = new ArrayList<>();
    for (int i : subject().drawn(MOST_VARIABLES)) {
      series.addAll(trace.line(subject().label(i), Palette.distinct(i), i));
      if (complex) {
        int column = 1 + cycle().scale().length + i;
        series.addAll(
            trace.curve("Im " + subject().label(i), Style.DASHED, Palette.distinct(i), 0, column));
      }
    }
    return series;
  }

  private Plot response(int k) {
    FloquetMode mode = modes.get(k);
    List<Series> series =
        curves(new Trace(cycle(), cycle().period(), mode::response), isComplex(mode));
    for (int i : checks.isEmpty() ? new int[0] : subject().drawn(MOST_VARIABLES)) {
      double[] measured = Series.column(List.of(checks.get(k).measured().toArray()), i);
      series.add(
          new Series("from kicks", Style.DOTS, Palette.INK, checks.get(k).phases(), measured));
    }
    String title = "mode " + (k + 1) + ", exponent " + exponent(mode);
    return new Plot(title, OrbitPlots.PHASE, Axis.of("amplitude response I"), series);
  }

  @Override
  public Optional<Figure> figure() {
    // A forced cycle has no iPRC, so its portrait takes that place.
    boolean forced = Forcing.period(cycle().oscillator()).isPresent();
    List<Plot> plots = new ArrayList<>();
    plots.add(
        forced
            ? new Portrait(cycle(), subject()).plain()
            : new Plot(
                "phase",
                OrbitPlots.PHASE,
                Axis.of("iPRC z"),
                curves(Trace.ofAdjoint(cycle()), false)));
    IntStream.range(0, Math.min(MOST_DRAWN, modes.size())).forEach(k -> plots.add(response(k)));
    String what = forced ? "amplitude responses" : "phase and amplitude responses";
    return Optional.of(new Figure(subject().title(what, MOST_VARIABLES), plots));
  }

  @Override
  public List<String> warnings() {
    return Lists.joined(
        cycle().warnings(),
        oneSided(),
        modes.size() < wanted
            ? List.of(
                "Only "
                    + Prose.count(modes.size(), "mode")
                    + " can be given: a reset or a slide makes the other multipliers exactly 0.")
            : List.of(),
        checkError() <= DOUBTFUL
            ? List.of()
            : List.of(
                "The direct check differs by "
                    + Numbers.rounded(checkError(), 1)
                    + ". Kicks cannot follow a very fast mode or a cycle that nearly grazes a"
                    + " surface, but do not rely on this response until they agree."));
  }

  private List<String> oneSided() {
    List<int[]> sides =
        IntStream.range(0, cycle().pieces().size())
            .mapToObj(
                k ->
                    cycle()
                        .restSides(new LimitCycle.Place(k, cycle().pieces().get(k).duration() / 2)))
            .toList();
    List<String> warnings = new ArrayList<>();
    for (int i : IntStream.range(0, cycle().scale().length).toArray()) {
      int side = sides.stream().mapToInt(each -> each[i]).filter(s -> s != 0).findFirst().orElse(0);
      if (side != 0) {
        warnings.add(
            "The amplitude response to "
                + subject().label(i)
                + " may be one-sided where the cycle rests on a surface: it holds for kicks that "
                + (side > 0 ? "raise it." : "lower it."));
      }
    }
    return warnings;
  }
}
