package org.saltus.amplitude.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Multipliers;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.presentation.TableRows;
import org.saltus.presentation.Trace;
import org.saltus.report.View;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;

/** Floquet modes, with their directions and responses. */
final class AmplitudeDocument implements Document {
  /** A direct check that differs by more than this carries a warning. */
  private static final double DOUBTFUL = 1e-3;

  private static final int PHASES_IN_TEXT = 8;
  private static final int MOST_DRAWN = 3;
  private static final int MOST_VARIABLES = 6;

  private final List<FloquetMode> modes;
  private final List<AmplitudeAnalyzer.Check> checks;
  private final int wanted;
  private final LimitCycle cycle;
  private final Subject subject;
  private final int n;

  /** A direction or a response, at a place. */
  private interface Along extends BiFunction<Integer, Double, double[]> {
    default double[] at(LimitCycle.Place place) {
      return apply(place.piece(), place.time());
    }
  }

  AmplitudeDocument(
      List<FloquetMode> modes, List<AmplitudeAnalyzer.Check> checks, int wanted, View view) {
    this.modes = modes;
    this.checks = checks;
    this.wanted = wanted;
    cycle = modes.get(0).cycle();
    subject = new Subject(cycle.oscillator(), view);
    n = cycle.scale().length;
  }

  private static boolean isComplex(FloquetMode mode) {
    return mode.exponent().im() != 0;
  }

  /**
   * Adds the real parts of some rows under a key, and any imaginary parts under that key with Im.
   */
  private Fields parts(Fields fields, FloquetMode mode, String key, Stream<double[]> rows) {
    List<double[]> all = rows.toList();
    fields.with(key, all.stream().map(row -> Arrays.copyOf(row, n)).toArray(double[][]::new));
    return isComplex(mode)
        ? fields.with(
            key + "Im",
            all.stream().map(row -> Arrays.copyOfRange(row, n, 2 * n)).toArray(double[][]::new))
        : fields;
  }

  private Fields sampled(Fields fields, FloquetMode mode, List<LimitCycle.Place> places) {
    Along direction = mode::direction;
    Along response = mode::response;
    return parts(
        parts(fields, mode, "direction", places.stream().map(direction::at)),
        mode,
        "response",
        places.stream().map(response::at));
  }

  private Fields data(int index) {
    FloquetMode mode = modes.get(index);
    Fields fields =
        new Fields()
            .with("exponent", Multipliers.data(mode.exponent()))
            .with("residual", mode.residual());
    sampled(fields, mode, Arrays.stream(subject.phases()).mapToObj(cycle::locate).toList());
    List<TableRows.Row> sides = TableRows.of(cycle, new double[0]);
    for (int side : new int[] {-1, 1}) {
      fields.with(
          side < 0 ? "before" : "after",
          sampled(
              new Fields(),
              mode,
              sides.stream()
                  .filter(row -> row.side() == side)
                  .sorted(Comparator.comparingDouble(row -> row.phase() % 1))
                  .map(TableRows.Row::place)
                  .toList()));
    }
    if (!checks.isEmpty()) {
      AmplitudeAnalyzer.Check check = checks.get(index);
      fields.with(
          "check",
          parts(
                  new Fields().with("phase", check.phases()),
                  mode,
                  "response",
                  Stream.of(check.measured().toArray()))
              .with("error", check.error()));
    }
    return fields;
  }

  private double checkError() {
    return checks.stream().mapToDouble(AmplitudeAnalyzer.Check::error).max().orElse(0);
  }

  @Override
  public Fields data() {
    Fields fields =
        subject
            .head(cycle, cycle.accuracy().residual())
            .with("phase", subject.phases())
            .with(
                "crossings",
                cycle.crossings().stream()
                    .mapToDouble(each -> each.time() / cycle.period())
                    .toArray())
            .lazily(
                "modes",
                () -> IntStream.range(0, modes.size()).mapToObj(k -> data(k).asMap()).toList());
    Forcing.period(cycle.oscillator())
        .ifPresent(
            period ->
                fields.with(
                    "forcing",
                    new Fields()
                        .with("period", period)
                        .with("periods", Math.round(cycle.period() / period))));
    return checks.isEmpty()
        ? fields
        : fields.with("check", new Fields().with("error", checkError()));
  }

  private static String exponent(FloquetMode mode) {
    Exponent exponent = mode.exponent();
    return Prose.number(Digits.within(exponent.re(), exponent.error()))
        + (isComplex(mode)
            ? (exponent.im() > 0 ? "+" : "")
                + Prose.number(Digits.within(exponent.im(), exponent.error()))
                + "i"
            : "");
  }

  @Override
  public void text(Page page) {
    Digits digits = new Digits(cycle);
    page.line(
        subject.name()
            + ": period "
            + digits.duration(10)
            + ", slowest exponent "
            + exponent(modes.get(0))
            + digits.remark());
    if (Forcing.period(cycle.oscillator()).isPresent()) {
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
                  + Numbers.rounded(Math.log(2) / Math.abs(rate) / cycle.period(), 3)
                  + " periods");
      if (!checks.isEmpty()) {
        page.line(
            "Direct check at "
                + Prose.count(checks.get(k).phases().length, "phase")
                + ": differs by "
                + Numbers.rounded(checks.get(k).error(), 1)
                + " of |I|");
      }
      int[] shown =
          subject.shown(isComplex(mode) ? Subject.MOST_COLUMNS / 2 : Subject.MOST_COLUMNS);
      int[] columns =
          isComplex(mode)
              ? IntStream.concat(Arrays.stream(shown), Arrays.stream(shown).map(i -> n + i))
                  .toArray()
              : shown;
      double doubt = Math.max(10 * mode.residual(), cycle.accuracy().z());
      page.table(
          new Table(
              Subject.joined(
                  List.of("phase"),
                  subject.names("I_", shown),
                  isComplex(mode) ? subject.names("Im I_", shown) : List.of()),
              IntStream.range(0, PHASES_IN_TEXT)
                  .mapToObj(
                      j -> {
                        LimitCycle.Place place = cycle.locate((double) j / PHASES_IN_TEXT);
                        double[] response = mode.response(place.piece(), place.time());
                        double[] both = Vectors.joined(cycle.scale(), cycle.scale());
                        double error = doubt * Vectors.largest(Vectors.product(response, both));
                        return Subject.<Object>joined(
                            List.of((double) j / PHASES_IN_TEXT),
                            Subject.picked(
                                response,
                                columns,
                                Arrays.stream(both).map(size -> error / size).toArray()));
                      })
                  .toList()));
    }
    page.gap()
        .line(
            "I is the response of a mode's isostable coordinate; --csv adds its direction g, and"
                + " both sides of each jump.");
  }

  @Override
  public Optional<Table> table() {
    List<String> columns = new ArrayList<>(List.of("phase"));
    for (int k = 1; k <= modes.size(); k++) {
      for (String letter : List.of("g", "I")) {
        columns.addAll(subject.names(letter + k + "_"));
        columns.addAll(
            isComplex(modes.get(k - 1)) ? subject.names("Im " + letter + k + "_") : List.of());
      }
    }
    return Optional.of(
        Table.of(
            columns,
            TableRows.of(cycle, subject.phases()).stream()
                .map(
                    row ->
                        DoubleStream.concat(
                                DoubleStream.of(row.phase()),
                                modes.stream()
                                    .flatMapToDouble(
                                        mode ->
                                            Stream.<Along>of(mode::direction, mode::response)
                                                .flatMapToDouble(
                                                    along ->
                                                        Arrays.stream(
                                                            along.at(row.place()),
                                                            0,
                                                            isComplex(mode) ? 2 * n : n))))
                            .toArray())
                .toList()));
  }

  private Plot plot(String title, String label, Along along, boolean complex, List<Series> more) {
    Trace trace = new Trace(cycle, cycle.period(), along);
    List<Series> series = new ArrayList<>();
    for (int i : subject.shown(MOST_VARIABLES)) {
      series.addAll(
          trace.curve(subject.label(i), Series.Style.LINE, Palette.distinct(i), 0, 1 + i));
      series.addAll(
          complex
              ? trace.curve(
                  "Im " + subject.label(i), Series.Style.DASHED, Palette.distinct(i), 0, 1 + n + i)
              : List.of());
    }
    return new Plot(title, OrbitPlots.PHASE, Axis.of(label), Subject.joined(series, more));
  }

  private Plot response(int k) {
    List<Series> dots =
        checks.isEmpty()
            ? List.of()
            : Arrays.stream(subject.shown(MOST_VARIABLES))
                .mapToObj(
                    i ->
                        new Series(
                            "from kicks",
                            Series.Style.DOTS,
                            Palette.INK,
                            checks.get(k).phases(),
                            Series.column(List.of(checks.get(k).measured().toArray()), i)))
                .toList();
    return plot(
        "mode " + (k + 1) + ", exponent " + exponent(modes.get(k)),
        "amplitude response I",
        modes.get(k)::response,
        isComplex(modes.get(k)),
        dots);
  }

  @Override
  public Optional<Figure> figure() {
    List<Plot> plots =
        new ArrayList<>(
            List.of(
                plot(
                    "phase",
                    "iPRC z",
                    (piece, time) -> {
                      double[] z = new double[n];
                      cycle.adjoint(piece).at(time, z);
                      return z;
                    },
                    false,
                    List.of())));
    IntStream.range(0, Math.min(MOST_DRAWN, modes.size()))
        .mapToObj(this::response)
        .forEach(plots::add);
    return Optional.of(
        new Figure(subject.title("phase and amplitude responses", MOST_VARIABLES), plots));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(cycle.oscillator());
  }

  @Override
  public List<String> warnings() {
    return Subject.joined(
        cycle.warnings(),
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
        IntStream.range(0, cycle.pieces().size())
            .mapToObj(
                k -> cycle.restSides(new LimitCycle.Place(k, cycle.pieces().get(k).duration() / 2)))
            .toList();
    return IntStream.range(0, n)
        .filter(i -> !cycle.isOneSided(i))
        .boxed()
        .flatMap(
            i ->
                sides.stream()
                    .map(each -> each[i])
                    .filter(side -> side != 0)
                    .limit(1)
                    .map(
                        side ->
                            "The amplitude response to "
                                + subject.label(i)
                                + " may be one-sided where the cycle rests on a surface: it holds"
                                + " for kicks that "
                                + (side > 0 ? "raise" : "lower")
                                + " it."))
        .toList();
  }
}
