package org.saltus.flow.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.Gauges;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;
import org.saltus.model.Model;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.tangent.Tangent;

/** The tangent along solved pieces. */
public final class LapTangent implements Tangent {
  /**
   * An exact piece that lasts this many of its fastest decay times is stiff for any other method.
   */
  private static final double STIFF = 200;

  private static final String UNSETTLED = "changing it makes the discrete state drift for ever.";

  private final List<SolvedPiece> solved;
  private final Lazy<List<Piece>> pieces;
  private final ParameterPath path;
  private final double[][] changes;
  private final boolean settles;

  /**
   * The tangent of a lap, given the change of the constants at its start and what each lap adds to
   * that.
   */
  private LapTangent(
      List<SolvedPiece> lap,
      ParameterPath path,
      double[] first,
      int injectedAfter,
      double[] injected) {
    this.path = path;
    Model model = path.model();
    solved = lap.stream().map(piece -> piece.in(model)).toList();
    pieces = new Lazy<>(() -> new Pieces(path.oscillator(), solved, true).pieces());
    // The lap is taken from just after the injection, so that it adds that at its end.
    List<SolvedPiece> rotated = new ArrayList<>(solved);
    Collections.rotate(rotated, -1 - injectedAfter);
    Optional<double[]> settled =
        DiscreteMap.of(rotated)
            .settledChange(model, rotated.get(0).regime().constants(), first, injected);
    settles = settled.isPresent();
    changes = new double[lap.size()][];
    double[] change = settled.orElse(first);
    for (int k = 0; k < changes.length; k++) {
      SolvedPiece piece = rotated.get(k);
      changes[(injectedAfter + 1 + k) % changes.length] = change;
      change = DiscreteMap.of(List.of(piece)).push(model, piece.regime().constants(), change);
    }
  }

  /** The tangent of a lap along a parameter. */
  public static LapTangent of(List<SolvedPiece> lap, ParameterPath path, DiscreteHistory history) {
    double[] first = history.pushed(lap, path.oscillator(), path.model(), path.ownChange());
    return new LapTangent(lap, path, first, lap.size() - 1, new double[first.length]);
  }

  /** The tangent of a change of the discrete state that is made in every lap, as a piece ends. */
  public static LapTangent injected(
      List<SolvedPiece> lap, PreparedOscillator oscillator, int piece, double[] discrete) {
    double[] change = Vectors.joined(new double[oscillator.parameters().size()], discrete);
    return new LapTangent(lap, ParameterPath.still(oscillator), change, piece, change);
  }

  @Override
  public Optional<String> whyUndefined() {
    return path.whyUndefined().or(() -> settles ? Optional.empty() : Optional.of(UNSETTLED));
  }

  @Override
  public boolean changesTotals() {
    return path.changesTotals();
  }

  @Override
  public double[] change(int piece) {
    double[] change = changes[piece].clone();
    System.arraycopy(path.change(), 0, change, 0, path.oscillator().parameters().size());
    return change;
  }

  private Piece piece(int index) {
    return pieces.get().get(index);
  }

  /** The sum of what each constant does, by how much it changes on a piece. */
  private double[] combined(int piece, IntFunction<double[]> perUnit) {
    double[] sum = new double[path.oscillator().scale().size().length];
    for (int k = 0; k < changes[piece].length; k++) {
      if (changes[piece][k] != 0) {
        Vectors.add(sum, changes[piece][k], perUnit.apply(k));
      }
    }
    return sum;
  }

  @Override
  public double[] forcing(int piece, double time) {
    Variation flow = piece(piece).variation();
    return combined(piece, k -> flow.forcing(time, k));
  }

  @Override
  public double rate(int piece, double time, double[] z) {
    double sum = 0;
    for (int k = 0; k < changes[piece].length; k++) {
      sum +=
          changes[piece][k] == 0 ? 0 : changes[piece][k] * piece(piece).parameterRate(time, z, k);
    }
    return sum;
  }

  @Override
  public double[] shift(int piece) {
    return combined(piece, piece(piece)::parameterShift);
  }

  @Override
  public DoubleFunction<double[]> solution(int piece, double[] start) {
    return solution(piece, start, path.oscillator().settings().tolerance());
  }

  /**
   * The same, to this tolerance. The forcing is one more column of A, for a component that stays 1.
   */
  public DoubleFunction<double[]> solution(int index, double[] start, double tolerance) {
    SolvedPiece piece = solved.get(index);
    Variation flow = new PieceVariation(piece, path.oscillator(), tolerance);
    Curve curve =
        flow.with(
                time -> augmented(flow.matrix(time), combined(index, k -> flow.forcing(time, k))),
                isStiff(piece) ? Integrator.Kind.STIFF : Integrator.Kind.EXPLICIT,
                Vectors.joined(path.oscillator().scale().size(), new double[] {path.unit()}))
            .solution(Vectors.joined(start, new double[] {1}), 0, piece.duration());
    return time -> {
      double[] vector = new double[start.length + 1];
      curve.at(time, vector);
      return Arrays.copyOf(vector, start.length);
    };
  }

  private static boolean isStiff(SolvedPiece piece) {
    return switch (piece.integrator().kind()) {
      case STIFF -> true;
      case EXPLICIT -> false;
      case AFFINE ->
          piece.duration() * Matrices.spectralRadius(piece.regime().jacobian(piece.knot(0)))
              > STIFF;
    };
  }

  private static SparseMatrix augmented(SparseMatrix a, double[] column) {
    int n = column.length;
    int[] starts = new int[n + 2];
    int[] columns = new int[a.entries() + n];
    double[] values = new double[columns.length];
    int next = 0;
    for (int i = 0; i < n; i++) {
      for (int k = a.start(i); k < a.start(i + 1); k++) {
        columns[next] = a.column(k);
        values[next++] = a.value(k);
      }
      columns[next] = n;
      values[next++] = column[i];
      starts[i + 1] = next;
    }
    starts[n + 1] = next;
    return SparseMatrix.of(n + 1, starts, columns, k -> values[k]);
  }

  @Override
  public double[] displacement(int piece, double time, double[] vector) {
    Variation flow = new PieceVariation(solved.get(piece), path.oscillator(), 0);
    return Vectors.plus(
        flow.displacement(time, vector), 1, combined(piece, k -> flow.surfaceShift(time, k)));
  }

  @Override
  public double exitDelay(int piece, double[] vector) {
    return piece(piece).variation().exitDelay(vector, changes[piece]);
  }

  /** How much a displacement at the end of a piece changes the gauge of the boundary there. */
  public double gaugeChange(int piece, double[] displacement) {
    SurfaceCrossing crossing = solved.get(piece).crossings().get(0);
    return Gauges.change(
        crossing.before(),
        crossing.boundary(),
        displacement,
        changes[piece],
        path.oscillator().scale().size());
  }

  /** What the resets that end a piece make of a displacement, if they fire at the same time. */
  public double[] throughResets(int piece, double[] displacement) {
    double[] change = changes[piece].clone();
    double[] moved = displacement;
    for (SurfaceCrossing crossing : solved.get(piece).crossings()) {
      moved =
          crossing.firings().isEmpty()
              ? moved
              : crossing.saltation(path.oscillator().scale().size()).throughResets(moved, change);
    }
    return moved;
  }
}
