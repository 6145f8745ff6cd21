package org.saltus.iprc.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.document.Axis;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.document.Table;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;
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
import org.saltus.support.Numbers;

/** An iPRC. */
record ResponseDocument(PhaseResponse response, @Nullable DirectCheck check, View view)
    implements AboutCycle {

  private CycleDocument ofCycle() {
    return new CycleDocument(cycle(), view);
  }

  /** A vector like z, in the view's unit of phase. */
  private double[] scaled(double[] z) {
    return Vectors.times(view.normalization().factor(cycle().period()), z);
  }

  private double[] z(int piece, double time) {
    return scaled(response.at(piece, time));
  }

  private Columns<Row> withZ(Columns<Row> table) {
    return table.with("z", subject().names("z_"), row -> row.of(this::z));
  }

  /** The bound on the error of z at these very phases, where z may be steep. */
  private double errorAt(double[] phases) {
    double slack = cycle().accuracy().phase() * cycle().period();
    double largest = 0;
    double change = 0;
    for (double phase : phases) {
      LimitCycle.Place place = cycle().locate(phase);
      double[] z = z(place.piece(), place.time());
      largest = Math.max(largest, Vectors.largest(z));
      if (place.time() > 0) {
        double[] earlier = z(place.piece(), Math.max(0, place.time() - slack));
        change = Math.max(change, Vectors.largest(Vectors.minus(z, earlier)));
      }
    }
    return Math.max(cycle().accuracy().z(), change == 0 ? 0 : change / largest);
  }

  @Override
  public LimitCycle cycle() {
    return response.cycle();
  }

  @Override
  public Fields data() {

    Fields fields =
        ofCycle()
            .summary(response.residual(), errorAt(subject().phases()))
            .with("normalization", view.normalization())
            .with(
                "crossings",
                Fields.list(cycle().crossings().size(), k -> jump(response.jumps().get(k))))
            .lazily("samples", () -> withZ(ofCycle().samples()).data())
            .lazily("B", response::circuitMatrix)
            .lazily(
                "eigenvaluesOfB",
                () ->
                    response
                        .circuitMatrix()
                        .map(b -> Multipliers.reciprocalData(cycle().multipliers())))
            .lazily("pieces", this::pieces);
    if (check != null) {
      Columns<double[]> measured =
          Columns.of(List.of(check.measured().toArray())).with("z", this::scaled);
      Fields kicks = new Fields().with("phase", check.phases()).and(measured.data());
      fields.with(
          "check", kicks.with("error", check.error()).with("direction", check.directions()));
    }
    return fields;
  }

  private Fields jump(Jump jump) {
    return ofCycle()
        .crossing(jump.crossing())
        .with("C", jump.c())
        .with("D", jump.d())
        .with("jump", jump.matrix())
        .with("zBefore", scaled(jump.before()))
        .with("zAfter", scaled(jump.after()));
  }

  /** The pieces of the closed form; empty if there is none. */
  private Optional<List<?>> pieces() {
    List<Stretch> form = Stretch.closedForm(cycle());
    return form.isEmpty()
        ? Optional.empty()
        : Optional.of(Fields.list(form.size(), k -> piece(form.get(k))));
  }

  private Fields piece(Stretch stretch) {
    Piece piece = cycle().pieces().get(stretch.first());
    Piece.AffineField field = piece.affineField().orElseThrow();
    return new Fields()
        .with("phase", piece.start() / cycle().period())
        .with("duration", stretch.duration())
        .with("region", piece.region())
        .with("sliding", piece.isSliding())
        .with("A", field.matrix())
        .with("b", field.offset())
        .with("state", piece.state(0))
        .with("z", z(stretch.first(), 0));
  }

  @Override
  public void text(Page page) {
    ofCycle().headline(page, response.residual());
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
                + switch (view.normalization()) {
                  case CYCLE -> "1/T";
                  case TIME -> "1";
                  case RADIAN -> "2 pi/T";
                }
                + ":");
    // The crossings come first, and a power of two of even phases fills the room that is left.
    int room = Math.max(0, Subject.MOST_ROWS - 2 * cycle().crossings().size());
    List<Row> places = TableRows.of(cycle(), Integer.highestOneBit(room));
    int[] shown = subject().shown(Subject.MOST_COLUMNS);
    double[] errors = errors(places);
    Columns<Row> table =
        withZ(
                Columns.of(places)
                    .with(
                        "phase",
                        Row::phase,
                        row -> row.side() == 0 ? 0 : cycle().accuracy().phase()))
            .showing(subject().names("z_", shown), shown, row -> errors)
            .with("", this::remark)
            .first(Subject.MOST_ROWS, view);
    page.table(table.text());
    subject().noteOmissions(page, places.size() - table.size(), "row");
    if (view.isFull()) {
      matrices(page);
    } else {
      page.gap()
          .line(
              "--full adds "
                  + (cycle().crossings().isEmpty() ? "the matrix B" : "the jump matrices and B")
                  + (Stretch.closedForm(cycle()).isEmpty() ? "" : ", with the closed form")
                  + "; --csv gives the whole curve.");
    }
  }

  /** For each variable, the smaller of the two bounds on the error of its z at these places. */
  private double[] errors(List<Row> places) {
    double[] scale = cycle().scale();
    double[] largest = new double[scale.length];
    for (int index = 0; index < cycle().pieces().size(); index++) {
      for (double time : cycle().pieces().get(index).knots()) {
        double[] z = z(index, time);
        Arrays.setAll(largest, i -> Math.max(largest[i], Math.abs(z[i])));
      }
    }
    double share =
        errorAt(
            places.stream().filter(place -> place.side() == 0).mapToDouble(Row::phase).toArray());
    double plain = Vectors.largest(largest);
    double weighted = Vectors.largest(Vectors.product(largest, scale));
    return Arrays.stream(scale).map(size -> share * Math.min(plain, weighted / size)).toArray();
  }

  private String remark(Row place) {
    if (place.side() >= 0) {
      return place.side() > 0 ? "after" : "";
    }
    Crossing crossing = cycle().pieces().get(place.place().piece()).exit().orElseThrow();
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
                  + Prose.number(digits().phase(crossing.time() / cycle().period()))
                  + ": "
                  + CycleDocument.what(crossing));
      page.line(
          "  point "
              + Prose.vector(digits().likeZ(crossing.point()))
              + ", normal "
              + Prose.vector(digits().likeZ(crossing.normal())));
      jump.c().ifPresent(c -> page.matrix("C", digits().likeZ(c)));
      jump.d().ifPresent(d -> page.matrix("D", digits().likeZ(d)));
      jump.matrix()
          .ifPresentOrElse(
              m -> page.matrix("M", digits().likeZ(m)),
              () -> page.line("  M does not exist, since S is singular"));
      page.matrix("S", digits().likeZ(crossing.saltation()));
    }
    page.gap();
    response
        .circuitMatrix()
        .ifPresentOrElse(
            b ->
                page.line(
                        "From phase zero, z(0) = B z(0), with eigenvalues "
                            + Multipliers.reciprocalText(cycle().multipliers()))
                    .matrix("B", digits().likeZ(b)),
            () ->
                page.line(
                    "B does not exist: a saltation matrix is singular, or its entries overflow."));
    List<Stretch> stretches = Stretch.closedForm(cycle());
    if (!stretches.isEmpty()) {
      page.gap().line("Closed form: on each piece x' = A x + b, and z(t) = exp(-A^T t) z(0).");
    }
    for (Stretch stretch : stretches) {
      Piece piece = cycle().pieces().get(stretch.first());
      Piece.AffineField field = piece.affineField().orElseThrow();
      String sliding =
          piece.isSliding() ? ", sliding (z there has a multiple of the normal added)" : "";
      double error = cycle().accuracy().phase() * cycle().period();
      page.line(
          "Piece from phase "
              + Prose.number(piece.start() / cycle().period())
              + piece.region().map(region -> ", in region " + region).orElse(sliding)
              + ", of duration "
              + Numbers.rounded(Digits.within(stretch.duration(), error), 12));
      page.matrix("A", field.matrix())
          .line("  b = " + Prose.vector(field.offset()))
          .line("  z(0) = " + Prose.vector(digits().likeZ(z(stretch.first(), 0))));
    }
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        withZ(atSamplesAndCrossings())
            .with("state", subject().variables(), row -> row.state(cycle()))
            .table());
  }

  private Trace trace() {
    return new Trace(cycle(), cycle().period(), this::z);
  }

  @Override
  public Optional<Figure> figure() {
    Trace trace = trace();
    List<Plot> plots = new ArrayList<>();
    int[] shown = subject().shown(OrbitPlots.MOST_VARIABLES);
    String unit =
        switch (view.normalization()) {
          case CYCLE -> "cycles";
          case TIME -> "time";
          case RADIAN -> "radians";
        };
    for (int i : shown) {
      List<Series> series = new ArrayList<>(trace.line("", Palette.distinct(i), i));
      if (check != null && check.directions().isEmpty()) {
        double[] measured = scaled(Series.column(List.of(check.measured().toArray()), i));
        series.add(
            new Series("direct perturbation", Style.DOTS, Palette.INK, check.phases(), measured));
      }
      String label = "z (" + unit + " per " + subject().label(i) + ")";
      plots.add(OrbitPlots.withCrossings(cycle(), OrbitPlots.PHASE, label, series));
    }
    // The cycle goes beside a small iPRC; on a page, hovering over the curve marks the point on it.
    if (view.isFull() || shown.length % 2 == 1) {
      plots.add(shown.length == 2 ? 0 : plots.size(), new Portrait(cycle(), subject()).plain());
    }
    return Optional.of(
        new Figure(
            subject().title("infinitesimal phase response curve", OrbitPlots.MOST_VARIABLES),
            plots));
  }

  @Override
  public List<Plot> sketches() {
    Trace trace = trace();
    return Arrays.stream(subject().shown(2))
        .limit(3)
        .mapToObj(i -> trace.line("z_" + subject().label(i), Palette.INK, i))
        .map(series -> new Plot("", OrbitPlots.PHASE, Axis.of(""), series))
        .toList();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(cycle().warnings());
    IntStream.range(0, subject().variables().size())
        .forEach(i -> warnings.addAll(cycle().kickWarnings(i)));
    if (check != null && !(check.error() <= Perturbation.DOUBTFUL)) {
      warnings.add(
          "The direct check differs from the iPRC by "
              + Numbers.rounded(check.error(), 2)
              + ". Do not use the curve before you know why; try a smaller --tolerance.");
    }
    return warnings;
  }
}
