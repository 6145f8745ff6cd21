package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.cycle.Piece;
import org.saltus.document.Series;
import org.saltus.numerics.Vectors;

/** An orbit sampled finely enough to draw, with a break wherever what is drawn jumps. */
public final class Trace {
  private static final int POINTS = 600;
  private static final int PER_STEP = 4;
  private static final int MOST_POINTS = 12_000;

  /** A change below this share of a curve's range is no jump. */
  private static final double VISIBLE = 1e-4;

  /** For each piece, its rows: the abscissa, then the values. */
  private final List<List<double[]>> pieces = new ArrayList<>();

  private final boolean closed;

  /**
   * Samples {@code values} of a piece's index and a time in it. The abscissa is time over {@code
   * unit}.
   */
  public Trace(Orbit orbit, double unit, BiFunction<Integer, Double, double[]> values) {
    closed = orbit instanceof LimitCycle;
    double total = orbit.pieces().stream().mapToDouble(Piece::duration).sum();
    long steps = orbit.pieces().stream().mapToLong(piece -> piece.knots().length).sum();
    for (Piece piece : orbit.pieces()) {
      List<double[]> rows = new ArrayList<>();
      double[] knots = piece.knots();
      DoubleConsumer add =
          time ->
              rows.add(
                  Vectors.joined(
                      new double[] {(piece.start() + time) / unit},
                      values.apply(pieces.size(), time)));
      for (int k = 1; k < knots.length; k++) {
        double width = knots[k] - knots[k - 1];
        long parts =
            Math.max(
                Math.max(
                    1,
                    Math.min(
                        piece.affineField().isPresent() ? 4L * PER_STEP : PER_STEP,
                        MOST_POINTS / steps)),
                Math.round(POINTS * width / total));
        for (int part = 0; part < parts; part++) {
          add.accept(knots[k - 1] + width * part / parts);
        }
      }
      add.accept(piece.duration());
      pieces.add(rows);
    }
  }

  /** The states of an orbit. */
  public static Trace ofStates(Orbit orbit, double unit) {
    return new Trace(orbit, unit, (index, time) -> orbit.pieces().get(index).state(time));
  }

  /** The periodic solution of a cycle's adjoint equation, against the phase. */
  public static Trace ofAdjoint(LimitCycle cycle) {
    return new Trace(
        cycle,
        cycle.period(),
        (index, time) -> {
          double[] z = new double[cycle.scale().length];
          cycle.adjoint(index).at(time, z);
          return z;
        });
  }

  /** All the rows, with a row of NaN wherever one of these columns jumps. */
  List<double[]> rows(int... columns) {
    List<double[]> rows = new ArrayList<>();
    BitSet jumps = jumps(columns);
    for (int index = 0; index < pieces.size(); index++) {
      rows.addAll(pieces.get(index));
      if (jumps.get(index)) {
        double[] gap = new double[rows.get(0).length];
        Arrays.fill(gap, Double.NaN);
        rows.add(gap);
      }
    }
    return rows;
  }

  /** The pieces at whose end one of these columns jumps. */
  private BitSet jumps(int... columns) {
    BitSet jumps = new BitSet();
    for (int column : columns) {
      var values =
          pieces.stream().flatMap(List::stream).mapToDouble(row -> row[column]).summaryStatistics();
      double least =
          VISIBLE * (values.getMax() - values.getMin() + VISIBLE * Math.abs(values.getMax()));
      IntStream.range(0, pieces.size() - (closed ? 0 : 1))
          .filter(
              index ->
                  column > 0 && Math.abs(end(index)[column] - start(index + 1)[column]) > least)
          .forEach(jumps::set);
    }
    return jumps;
  }

  private double[] start(int index) {
    return pieces.get(index % pieces.size()).get(0);
  }

  private double[] end(int index) {
    return pieces.get(index).get(pieces.get(index).size() - 1);
  }

  /** The curve of one column against another, and both ends of each of its jumps. */
  public List<Series> curve(String name, Series.Style style, int colour, int x, int y) {
    List<double[]> rows = rows(x, y);
    Series line = Series.of(name, style, colour, rows, x, y);
    BitSet jumps = jumps(x, y);
    UnaryOperator<double[]> point = row -> new double[] {row[x], row[y]};
    return Curves.withJumps(
        closed ? line.with(Series.column(rows, 0)) : line,
        jumps.stream().mapToObj(this::end).map(point).toList(),
        jumps.stream().mapToObj(index -> start(index + 1)).map(point).toList());
  }

  /** One of the values against the abscissa, as a solid line. */
  public List<Series> line(String name, int colour, int index) {
    return curve(name, Series.Style.LINE, colour, 0, index + 1);
  }
}
