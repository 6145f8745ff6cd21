package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.model.Formula;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Modes;
import org.saltus.support.Names;

/**
 * A document about an orbit, with the user's expressions added to its data, text, table and
 * picture.
 */
public final class Showing implements Forwarding {
  private static final int ROWS_IN_TEXT = 8;
  private static final double INSET = 1e-7;

  /**
   * Values in the text are cut at this share of their largest, if no cycle says how accurate they
   * are.
   */
  private static final double LAST_DIGIT = 1e-14;

  /** A state of the orbit, with its time. */
  public record Moment(double time, State state) {}

  private final Document whole;
  private final Places places;
  private final Orbit orbit;
  private final View view;
  private final List<String> names;
  private final double unit;

  /** Where on its orbit a document looks. */
  public interface Places {
    /** The samples of its data. */
    List<Moment> sampled();

    /** The rows of its table. */
    List<Moment> tabulated();
  }

  private Showing(Document whole, Places places, Orbit orbit, View view) {
    this.whole = whole;
    this.places = places;
    this.orbit = orbit;
    this.view = view;
    names = List.copyOf(view.shown().keySet());
    unit = OrbitPlots.unit(orbit);
  }

  /**
   * The document, which has the samples and rows of {@code places}, with whatever the view adds.
   */
  public static Document of(Document document, Places places, Orbit orbit, View view) {
    return view.shown().isEmpty() ? document : new Showing(document, places, orbit, view);
  }

  private double[] values(Moment moment) {
    return view.shown().values().stream()
        .mapToDouble(formula -> value(formula, orbit.oscillator(), moment))
        .toArray();
  }

  /**
   * The moment at a time of a piece. At its very end a formula's own switches may have turned, so
   * it is taken just inside.
   */
  public static Moment inside(Piece piece, double time) {
    double inside =
        Math.max(INSET * piece.duration(), Math.min(time, (1 - INSET) * piece.duration()));
    return new Moment(piece.start() + inside, State.of(piece.state(inside), piece.discrete()));
  }

  /** The value of one of the user's expressions. */
  public static double value(Formula formula, Oscillator oscillator, Moment moment) {
    double[] x =
        oscillator.model().declaration().clock().isPresent()
            ? moment.state().variables()
            : Vectors.joined(moment.state().variables(), new double[] {moment.time()});
    double[] p = Modes.constants(oscillator, moment.state().discrete());
    return Modes.values(formula, 1, x, p)[0];
  }

  @Override
  public Fields data() {
    double[][] columns =
        Matrices.transpose(places.sampled().stream().map(this::values).toArray(double[][]::new));
    Fields shown = new Fields();
    IntStream.range(0, names.size()).forEach(k -> shown.with(names.get(k), columns[k]));
    return whole.data().with("shown", shown);
  }

  @Override
  public void text(Page page) {
    whole.text(page);
    List<Moment> samples = places.sampled();
    double share = orbit instanceof LimitCycle cycle ? cycle.accuracy().z() : LAST_DIGIT;
    double[] errors = new double[names.size()];
    for (Moment moment : samples) {
      double[] values = values(moment);
      Arrays.setAll(
          errors,
          k ->
              Double.isFinite(values[k])
                  ? Math.max(errors[k], share * Math.abs(values[k]))
                  : errors[k]);
    }
    int stride = view.isFull() ? 1 : Math.max(1, samples.size() / ROWS_IN_TEXT);
    Columns<Moment> table =
        Columns.of(samples)
            .with(orbit instanceof LimitCycle ? "phase" : "t", moment -> moment.time() / unit)
            .with("shown", names, this::values)
            .showing(names, IntStream.range(0, names.size()).toArray(), moment -> errors);
    page.gap()
        .table(
            table.rowsAt(IntStream.range(0, samples.size()).filter(k -> k % stride == 0)).text());
  }

  @Override
  public Optional<Table> table() {
    Table added = Columns.of(places.tabulated()).with("shown", names, this::values).table();
    return whole.table().map(table -> beside(table, added));
  }

  private static Table beside(Table left, Table right) {
    List<List<Object>> rows = new ArrayList<>();
    for (int k = 0; k < right.rows().size(); k++) {
      rows.add(Lists.joined(left.rows().get(k), right.rows().get(k)));
    }
    return new Table(Lists.joined(left.columns(), right.columns()), rows);
  }

  @Override
  public Optional<Figure> figure() {
    Trace trace =
        new Trace(orbit, unit, (index, time) -> values(inside(orbit.pieces().get(index), time)));
    Axis clock =
        orbit instanceof Trajectory trajectory
            ? Axis.of(new Subject(orbit.oscillator(), view).time(), 0, trajectory.duration())
            : OrbitPlots.PHASE;
    List<Plot> added = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      String label = Names.shortened(names.get(k));
      added.add(OrbitPlots.withCrossings(orbit, clock, label, trace.line("", Palette.INK, k)));
    }
    return whole.figure().map(own -> new Figure(own.title(), Lists.joined(own.plots(), added)));
  }

  @Override
  public Document document() {
    return whole;
  }
}
