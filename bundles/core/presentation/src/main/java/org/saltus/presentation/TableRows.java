package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.numerics.Phases;

/**
 * The places at which a cycle is tabulated: the sample phases, and both sides of every crossing.
 */
public final class TableRows {
  /**
   * One place.
   *
   * @param phase its phase; just before a crossing at phase zero, 1
   * @param place where it is on the cycle
   * @param side -1 just before a crossing, 1 just after, and 0 elsewhere
   */
  public record Row(double phase, LimitCycle.Place place, int side) {
    /** A function of a piece's index and a time in it, at this place. */
    public double[] of(BiFunction<Integer, Double, double[]> function) {
      return function.apply(place.piece(), place.time());
    }

    public double[] state(LimitCycle cycle) {
      return cycle.pieces().get(place.piece()).state(place.time());
    }
  }

  private TableRows() {}

  /** So many evenly spaced phases. */
  public static List<Row> even(LimitCycle cycle, int count) {
    List<Row> rows = new ArrayList<>(count);
    for (int k = 0; k < count; k++) {
      rows.add(new Row((double) k / count, cycle.locate((double) k / count), 0));
    }
    return rows;
  }

  /** So many evenly spaced phases, and both sides of every crossing, in order. */
  public static List<Row> of(LimitCycle cycle, int count) {
    List<Row> places = new ArrayList<>();
    List<Piece> pieces = cycle.pieces();
    for (int index = 0; index < pieces.size(); index++) {
      Piece piece = pieces.get(index);
      if (piece.exit().isPresent()) {
        double phase = piece.exit().get().time() / cycle.period();
        places.add(
            new Row(
                index == pieces.size() - 1 ? 1 : phase,
                new LimitCycle.Place(index, piece.duration()),
                -1));
        places.add(new Row(phase, new LimitCycle.Place((index + 1) % pieces.size(), 0), 1));
      }
    }
    double[] crossings = places.stream().mapToDouble(Row::phase).toArray();
    for (Row row : even(cycle, count)) {
      if (Arrays.stream(crossings)
          .allMatch(at -> Phases.apart(at, row.phase()) > Phases.AT_CROSSING)) {
        places.add(row);
      }
    }
    places.sort(
        Comparator.<Row>comparingInt(place -> place.place().piece())
            .thenComparingDouble(place -> place.place().time()));
    return places;
  }
}
