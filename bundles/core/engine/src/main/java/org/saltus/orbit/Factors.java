package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.saltus.SparseMatrix;
import org.saltus.floquet.Block;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Propagator;
import org.saltus.flow.Regime;
import org.saltus.flow.Replacement;
import org.saltus.flow.Saltation;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Matrices;
import org.saltus.support.Lists;

/**
 * The linearised flow along some pieces, as a factor for each piece and each crossing. They carry
 * vectors either way without being multiplied out. A lap and a leg of a chain both use them.
 */
public final class Factors {
  private final List<SolvedPiece> pieces;
  private final List<Adjoint> flows;

  /** What follows each piece. */
  private final List<SparseMatrix> jumps;

  private Factors(List<SolvedPiece> pieces, List<Adjoint> flows, List<SparseMatrix> jumps) {
    this.pieces = pieces;
    this.flows = flows;
    this.jumps = jumps;
  }

  /** The factors up to the end of the last piece, on any slide there, and short of any crossing. */
  public static Factors of(
      PreparedOscillator oscillator, List<SolvedPiece> pieces, double tolerance) {
    List<SparseMatrix> jumps = new ArrayList<>();
    for (SolvedPiece piece : pieces.subList(0, pieces.size() - 1)) {
      jumps.add(Saltation.of(piece.crossings(), oscillator.scale().size()));
    }
    SolvedPiece last = pieces.get(pieces.size() - 1);
    double[] end = last.regime().projected(last.knot(last.stepCount()));
    jumps.add(
        last.regime().isSliding()
            ? SparseMatrix.of(last.regime().projection(end))
            : SparseMatrix.identity(end.length));
    return new Factors(
        pieces, Lists.map(pieces, piece -> oscillator.adjoint(piece, tolerance)), jumps);
  }

  /**
   * The same with every coupling cut but those within one of these blocks, for variables of these
   * sizes.
   */
  Factors within(List<Block> blocks, double[] sizes) {
    UnaryOperator<SparseMatrix> cut = Block.diagonal(blocks, sizes.length);
    List<Adjoint> apart = new ArrayList<>();
    for (SolvedPiece piece : pieces) {
      Regime regime = piece.regime();
      apart.add(
          flows
              .get(apart.size())
              .replacedBy(
                  new Replacement(
                      time -> cut.apply(regime.linearisation(piece.at(time))),
                      regime.isAffine(piece.knot(0)),
                      sizes,
                      piece.integrator())));
    }
    return new Factors(pieces, apart, Lists.map(jumps, cut));
  }

  /** Each piece's own propagator, which is accurate whatever the others do. */
  List<Propagator> propagators() {
    List<Propagator> propagators = new ArrayList<>(flows.size());
    flows.forEach(flow -> propagators.add(flow.propagator()));
    return propagators;
  }

  /** The product of those, and of what lies between them. */
  double[][] product(List<Propagator> propagators) {
    double[][] columns = Matrices.identity(jumps.get(0).rows());
    for (int k = 0; k < flows.size(); k++) {
      columns =
          times(
              jumps.get(k),
              Matrices.product(columns, Matrices.transpose(propagators.get(k).matrix())));
    }
    return Matrices.transpose(columns);
  }

  /** The displacements at the end, given those at the start. */
  double[][] pushed(double[][] displacements) {
    double[][] vectors = displacements;
    for (int k = 0; k < flows.size(); k++) {
      vectors = times(jumps.get(k), flows.get(k).pushed(vectors));
    }
    return vectors;
  }

  /**
   * The adjoints at the start, given those at the end. After each step, the observer sees them in
   * one array.
   */
  public double[][] pulled(double[][] adjoints, BiConsumer<SolvedPiece, double[]> observer) {
    double[][] vectors = adjoints;
    for (int k = flows.size() - 1; k >= 0; k--) {
      SolvedPiece piece = pieces.get(k);
      SparseMatrix jump = jumps.get(k);
      vectors =
          flows
              .get(k)
              .pulled(
                  Arrays.stream(vectors)
                      .map(z -> Matrices.transposeTimes(jump, z))
                      .toArray(double[][]::new),
                  all -> observer.accept(piece, all));
    }
    return vectors;
  }

  private static double[][] times(SparseMatrix matrix, double[][] vectors) {
    double[][] images = new double[vectors.length][];
    for (int k = 0; k < vectors.length; k++) {
      images[k] = Matrices.times(matrix, vectors[k]);
    }
    return images;
  }
}
