package org.saltus.iprc.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Multipliers;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.presentation.TableRows;
import org.saltus.presentation.Trace;
import org.saltus.report.View;
import org.saltus.support.Numbers;

/** An iPRC. */
final class ResponseDocument implements Document {
  private static final int PHASES_IN_TEXT = 8;

  private final PhaseResponse response;
  private final LimitCycle cycle;
  private final @Nullable DirectCheck check;
  private final Subject subject;
  private final CycleDocument ofCycle;
  private final Digits digits;
  private final double factor;

  ResponseDocument(PhaseResponse response, @Nullable DirectCheck check, View view) {
    this.response = response;
    this.check = check;
    cycle = response.cycle();
    digits = new Digits(cycle);
    subject = new Subject(cycle.oscillator(), view);
    ofCycle = new CycleDocument(cycle, view);
    factor = view.normalization().factor(cycle.period());
  }

  private double[] z(LimitCycle.Place place) {
    return Vectors.times(factor, response.at(place.piece(), place.time()));
  }

  /** The bound on the error of z at these very phases, where z may be steep. */
  private double errorAt(double[] phases) {
    double slack = cycle.accuracy().phase() * cycle.period();
    double largest = 0;
    double change = 0;
    for (double phase : phases) {
      LimitCycle.Place place = cycle.locate(phase);
      double[] z = z(place);
      largest = Math.max(largest, Vectors.largest(z));
      if (place.time() > 0) {
        change =
            Math.max(
                change,
                Vectors.largest(
                    Vectors.minus(
                        z,
                        z(
                            new LimitCycle.Place(
                                place.piece(), Math.max(0, place.time() - slack))))));
      }
    }
    return Math.max(cycle.accuracy().z(), change == 0 ? 0 : change / largest);
  }

  @Override
  public Fields data() {

    Fields fields =
        ofCycle
            .summary(response.residual(), errorAt(subject.phases()))
            .with("normalization", subject.view().normalization())
            .with(
                "crossings",
                Fields.list(cycle.crossings().size(), k -> jump(response.jumps().get(k))))
            .lazily(
                "samples",
                () ->
                    ofCycle
                        .samples()
                        .with(
                            "z",
                            Arrays.stream(subject.phases())
                                .mapToObj(phase -> z(cycle.locate(phase)))
                                .toArray(double[][]::new)))
            .lazily("B", response::circuitMatrix)
            .lazily(
                "eigenvaluesOfB",
                () ->
                    response
                        .circuitMatrix()
                        .map(
                            present ->
                                Fields.list(
                                    cycle.multipliers().size(),
                                    k -> Multipliers.reciprocalData(cycle.multipliers().get(k)))))
            .lazily(
                "pieces",
                () ->
                    Optional.of(Stretch.closedForm(cycle))
                        .filter(form -> !form.isEmpty())
                        .map(form -> Fields.list(form.size(), k -> piece(form.get(k)))));
    if (check != null) {
      fields.with(
          "check",
          new Fields()
              .with("phase", check.phases())
              .with(
                  "z",
                  Arrays.stream(check.measured().toArray())
                      .map(row -> Vectors.times(factor, row))
                      .toArray(double[][]::new))
              .with("error", check.error())
              .with("direction", check.directions()));
    }
    return fields;
  }

  private Fields jump(Jump jump) {
    return ofCycle
        .crossing(jump.crossing())
        .with("C", jump.c())
        .with("D", jump.d())
        .with("jump", jump.matrix())
        .with("zBefore", Vectors.times(factor, jump.before()))
        .with("zAfter", Vectors.times(factor, jump.after()));
  }

  private Fields piece(Stretch stretch) {
    Piece piece = cycle.pieces().get(stretch.first());
    Piece.AffineField field = piece.affineField().orElseThrow();
    return new Fields()
        .with("phase", piece.start() / cycle.period())
        .with("duration", stretch.duration())
        .with("region", piece.region())
        .with("sliding", piece.isSliding())
        .with("A", field.matrix())
        .with("b", field.offset())
        .with("state", piece.state(0))
        .with("z", z(new LimitCycle.Place(stretch.first(), 0)));
  }

  @Override
  public void text(Page page) {
    ofCycle.headline(page, response.residual());
    if (check != null) {
      page.line(
          "Direct check at "
              + Prose.count(check.phases().length, "phase")
              + (check.directions().isPresent() ? ", in random directions" : "")
              + ": differs by "
              + Numbers.rounded(check.error(), 1)
              + " of the largest |z|");
    }
    page.gap()
        .line(
            "iPRC z, with F.z = "
                + switch (subject.view().normalization()) {
                  case CYCLE -> "1/T";
                  case TIME -> "1";
                  case RADIAN -> "2 pi/T";
                }
                + ":");
    boolean full = subject.view().isFull();
    int count =
        Math.max(
            0,
            Math.min(
                2 * PHASES_IN_TEXT,
                Integer.highestOneBit(
                    Math.max(0, Subject.MOST_ROWS - 2 * cycle.crossings().size()))));
    List<TableRows.Row> places =
        TableRows.of(
            cycle, IntStream.range(0, count).mapToDouble(k -> (double) k / count).toArray());
    int[] shown = subject.shown(Subject.MOST_COLUMNS);
    double[] noise = errors(places);
    List<List<Object>> rows =
        places.stream()
            .limit(full ? Long.MAX_VALUE : Subject.MOST_ROWS)
            .map(
                place ->
                    Subject.<Object>joined(
                        List.of(place.side() == 0 ? place.phase() : digits.phase(place.phase())),
                        Subject.picked(z(place.place()), shown, noise),
                        List.of(remark(place))))
            .toList();
    page.table(
        new Table(Subject.joined(List.of("phase"), subject.names("z_", shown), List.of("")), rows));
    subject.noteOmissions(page, places.size() - rows.size(), "row");
    if (full) {
      matrices(page);
    } else {
      page.gap()
          .line(
              "--full adds "
                  + (cycle.crossings().isEmpty() ? "the matrix B" : "the jump matrices and B")
                  + (Stretch.closedForm(cycle).isEmpty() ? "" : ", with the closed form")
                  + "; --csv gives the whole curve.");
    }
  }

  /** For each variable, the smaller of the two bounds on the error of its z at these places. */
  private double[] errors(List<TableRows.Row> places) {
    double[] scale = cycle.scale();
    double[] largest = new double[scale.length];
    for (int index = 0; index < cycle.pieces().size(); index++) {
      for (double time : cycle.pieces().get(index).knots()) {
        double[] z = z(new LimitCycle.Place(index, time));
        Arrays.setAll(largest, i -> Math.max(largest[i], Math.abs(z[i])));
      }
    }
    double share =
        errorAt(
            places.stream()
                .filter(place -> place.side() == 0)
                .mapToDouble(TableRows.Row::phase)
                .toArray());
    double plain = Vectors.largest(largest);
    double scaled = Vectors.largest(Vectors.product(largest, scale));
    return Arrays.stream(scale).map(size -> share * Math.min(plain, scaled / size)).toArray();
  }

  private String remark(TableRows.Row place) {
    if (place.side() >= 0) {
      return place.side() > 0 ? "after" : "";
    }
    Crossing crossing = cycle.pieces().get(place.place().piece()).exit().orElseThrow();
    return switch (crossing.kind()) {
          case SWITCH -> "before crossing ";
          case RESET -> "before ";
          case LANDING, LIFT_OFF -> "before it ";
        }
        + CycleDocument.what(crossing);
  }

  private void matrices(Page page) {
    for (Jump jump : response.jumps()) {
      Crossing crossing = jump.crossing();
      page.gap()
          .line(
              "Crossing at phase "
                  + Prose.number(digits.phase(crossing.time() / cycle.period()))
                  + ": "
                  + CycleDocument.what(crossing));
      page.line(
          "  point "
              + Prose.vector(digits.likeZ(crossing.point()))
              + ", normal "
              + Prose.vector(digits.likeZ(crossing.normal())));
      jump.c().ifPresent(c -> page.matrix("C", digits.likeZ(c)));
      jump.d().ifPresent(d -> page.matrix("D", digits.likeZ(d)));
      jump.matrix()
          .ifPresentOrElse(
              m -> page.matrix("M", digits.likeZ(m)),
              () -> page.line("  M does not exist, since S is singular"));
      page.matrix("S", digits.likeZ(crossing.saltation()));
    }
    page.gap();
    response
        .circuitMatrix()
        .ifPresentOrElse(
            b ->
                page.line(
                        "From phase zero, z(0) = B z(0), with eigenvalues "
                            + Multipliers.reciprocalText(cycle.multipliers()))
                    .matrix("B", digits.likeZ(b)),
            () ->
                page.line(
                    "B does not exist: a saltation matrix is singular, or its entries overflow."));
    List<Stretch> stretches = Stretch.closedForm(cycle);
    if (!stretches.isEmpty()) {
      page.gap().line("Closed form: on each piece x' = A x + b, and z(t) = exp(-A^T t) z(0).");
    }
    for (Stretch stretch : stretches) {
      Piece piece = cycle.pieces().get(stretch.first());
      Piece.AffineField field = piece.affineField().orElseThrow();
      page.line(
          "Piece from phase "
              + Prose.number(piece.start() / cycle.period())
              + piece
                  .region()
                  .map(region -> ", in region " + region)
                  .orElse(
                      piece.isSliding()
                          ? ", sliding (z there has a multiple of the normal added)"
                          : "")
              + ", of duration "
              + Numbers.rounded(
                  Digits.within(stretch.duration(), cycle.accuracy().phase() * cycle.period()),
                  12));
      page.matrix("A", field.matrix())
          .line("  b = " + Prose.vector(field.offset()))
          .line(
              "  z(0) = "
                  + Prose.vector(digits.likeZ(z(new LimitCycle.Place(stretch.first(), 0)))));
    }
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Subject.joined(List.of("phase"), subject.names("z_"), subject.variables()),
            TableRows.of(cycle, subject.phases()).stream()
                .map(
                    place ->
                        Vectors.joined(
                            Vectors.joined(new double[] {place.phase()}, z(place.place())),
                            place.state(cycle)))
                .toList()));
  }

  private Trace trace() {
    return new Trace(cycle, cycle.period(), (index, time) -> z(new LimitCycle.Place(index, time)));
  }

  @Override
  public Optional<Figure> figure() {
    Trace trace = trace();
    List<Plot> plots = new ArrayList<>();
    int[] shown = subject.shown(OrbitPlots.MOST_VARIABLES);
    String unit =
        switch (subject.view().normalization()) {
          case CYCLE -> "cycles";
          case TIME -> "time";
          case RADIAN -> "radians";
        };
    for (int i : shown) {
      List<Series> series =
          Subject.joined(
              List.of(OrbitPlots.crossings(cycle, cycle.period())),
              trace.curve("", Series.Style.LINE, Palette.distinct(i), 0, i + 1));
      if (check != null && check.directions().isEmpty()) {
        series.add(
            new Series(
                "direct perturbation",
                Series.Style.DOTS,
                Palette.INK,
                check.phases(),
                Vectors.times(factor, Matrices.transpose(check.measured().toArray())[i])));
      }
      plots.add(
          new Plot(
              "",
              OrbitPlots.PHASE,
              Axis.of("z (" + unit + " per " + subject.label(i) + ")"),
              series));
    }
    // The cycle goes beside a small iPRC; on a page, hovering over the curve marks the point on it.
    if (subject.view().isFull() || shown.length % 2 == 1) {
      plots.add(shown.length == 2 ? 0 : plots.size(), new Portrait(cycle, subject).plain());
    }
    return Optional.of(
        new Figure(
            subject.title("infinitesimal phase response curve", OrbitPlots.MOST_VARIABLES), plots));
  }

  @Override
  public List<Plot> sketches() {
    Trace trace = trace();
    return Arrays.stream(subject.shown(2))
        .limit(3)
        .mapToObj(
            i ->
                new Plot(
                    "",
                    OrbitPlots.PHASE,
                    Axis.of(""),
                    trace.curve("z_" + subject.label(i), Series.Style.LINE, Palette.INK, 0, i + 1)))
        .toList();
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(cycle.oscillator());
  }

  @Override
  public List<String> warnings() {
    return check == null || check.error() <= Perturbation.DOUBTFUL
        ? cycle.warnings()
        : Subject.joined(
            cycle.warnings(),
            List.of(
                "The direct check differs from the iPRC by "
                    + Numbers.rounded(check.error(), 2)
                    + ". Do not use the curve before you know why; try a smaller --tolerance."));
  }
}
