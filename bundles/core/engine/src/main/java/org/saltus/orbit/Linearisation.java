package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.floquet.Block;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Position;
import org.saltus.flow.Replacement;
import org.saltus.flow.Saltation;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;

/**
 * The factors of a lap's monodromy, which carry vectors round it either way without being
 * multiplied out.
 */
final class Linearisation {
  final Lap lap;
  final PoincareSection section;
  final double tolerance;

  /** The field at the end of the lap. */
  final double[] field;

  private final PreparedOscillator oscillator;
  private final Budget budget;
  private final List<Adjoint> flows;

  /** What follows each piece. */
  private final List<SparseMatrix> jumps = new ArrayList<>();

  private final SparseMatrix ontoSlide;

  Linearisation(
      PreparedOscillator oscillator,
      Lap lap,
      PoincareSection section,
      double tolerance,
      Budget budget) {
    this.oscillator = oscillator;
    this.lap = lap;
    this.section = section;
    this.tolerance = tolerance;
    this.budget = budget;
    Position end = lap.end();
    field = end.regime().field(end.x());
    flows = lap.pieces().stream().map(piece -> oscillator.adjoint(piece, tolerance)).toList();
    lap.pieces()
        .forEach(piece -> jumps.add(Saltation.of(piece.crossings(), oscillator.scale().size())));
    ontoSlide =
        end.regime().isSliding()
            ? SparseMatrix.of(end.regime().projection(end.x()))
            : SparseMatrix.identity(field.length);
  }

  /** The same lap, with every coupling cut but those within one of these blocks. */
  private Linearisation(Linearisation whole, List<Block> blocks) {
    oscillator = whole.oscillator;
    lap = whole.lap;
    section = whole.section;
    tolerance = whole.tolerance;
    budget = whole.budget;
    field = whole.field;
    UnaryOperator<SparseMatrix> cut = Block.diagonal(blocks, field.length);
    flows =
        IntStream.range(0, whole.flows.size())
            .mapToObj(
                k -> {
                  SolvedPiece piece = lap.pieces().get(k);
                  return whole
                      .flows
                      .get(k)
                      .replacedBy(
                          new Replacement(
                              time -> cut.apply(piece.regime().linearisation(piece.at(time))),
                              piece.regime().isAffine(piece.knot(0)),
                              lap.unit(),
                              piece.integrator()));
                })
            .toList();
    whole.jumps.forEach(jump -> jumps.add(cut.apply(jump)));
    ontoSlide = cut.apply(whole.ontoSlide);
  }

  /** The blocks of the lap, given its periodic adjoint at the start. */
  List<Block> blocks(Supplier<Optional<double[]>> adjoint) {
    return Block.of(oscillator.model(), Vectors.of(oscillator.parameters()), field, adjoint);
  }

  /**
   * The parts of M within these blocks. Once they are cut apart, one vector finds a row of each.
   */
  List<double[][]> parts(List<Block> blocks) {
    double[][] axes =
        Matrices.zeros(blocks.stream().mapToInt(Block::size).max().orElse(0), field.length);
    for (Block block : blocks) {
      for (int k = 0; k < block.size(); k++) {
        axes[k][block.variables()[k]] = 1 / lap.unit()[block.variables()[k]];
      }
    }
    double[][] rows = blocks.isEmpty() ? axes : new Linearisation(this, blocks).pulled(axes);
    return blocks.stream()
        .map(
            block ->
                IntStream.range(0, block.size())
                    .mapToObj(
                        k -> Vectors.times(lap.unit()[block.variables()[k]], block.part(rows[k])))
                    .toArray(double[][]::new))
        .toList();
  }

  /**
   * The multipliers of a block, from its part of M. Errors are a share of M's size in the lap's
   * units.
   */
  BlockSpectrum spectrum(Block block, double[][] part, double size) {
    double[] unit = block.part(lap.unit());
    double[][] map = Matrices.scaled(part, unit);
    if (block.trivial()) {
      // The return map: moved along the flow into the section, and written in axes of that.
      double[] normal = Vectors.product(block.part(section.normal()), unit);
      double[] along = Vectors.quotient(block.part(field), unit);
      Matrices.addOuter(
          map, -1 / Vectors.dot(normal, along), along, Matrices.transposeTimes(map, normal));
      double[][] axes = Matrices.tangentBasis(normal);
      map =
          axes.length == 0
              ? axes
              : Matrices.product(Matrices.product(axes, map), Matrices.transpose(axes));
    }
    return new BlockSpectrum(block, List.<double[][]>of(map), block.count(), noise(size));
  }

  /** The error in an entry of a monodromy matrix of this size. */
  double noise(double size) {
    return Math.max(lap.isExact() ? 0 : tolerance, ReturnMap.LAP_ROUNDING * lap.pieces().size())
        * Math.max(1, size);
  }

  /** M, as the product of each piece's own propagator, which is accurate whatever the others do. */
  double[][] matrix() {
    budget.spend(Adjoint.cost(lap.pieces(), field.length));
    double[][] columns = Matrices.identity(field.length);
    for (int k = 0; k < flows.size(); k++) {
      columns =
          each(
              jumps.get(k),
              Matrices.product(columns, Matrices.transpose(flows.get(k).propagator())),
              false);
    }
    return Matrices.transpose(each(ontoSlide, columns, false));
  }

  /** M v for each v. */
  double[][] pushed(double[][] displacements) {
    budget.spend(Adjoint.cost(lap.pieces(), displacements.length));
    double[][] vectors = displacements;
    for (int k = 0; k < flows.size(); k++) {
      vectors = each(jumps.get(k), flows.get(k).pushed(vectors), false);
    }
    return each(ontoSlide, vectors, false);
  }

  /** Mᵀ z for each z. */
  double[][] pulled(double[][] adjoints) {
    budget.spend(Adjoint.cost(lap.pieces(), adjoints.length));
    double[][] vectors = each(ontoSlide, adjoints, true);
    for (int k = flows.size() - 1; k >= 0; k--) {
      vectors = flows.get(k).pulled(each(jumps.get(k), vectors, true));
    }
    return vectors;
  }

  /** A displacement, moved along the flow into the section. */
  double[] inSection(double[] displacement) {
    return section.projected(displacement, field);
  }

  /** The transpose of that: an adjoint, less the multiple of the normal that leaves F·z = 0. */
  double[] acrossFlow(double[] adjoint) {
    return Vectors.plus(
        adjoint,
        -Vectors.dot(field, adjoint) / Vectors.dot(section.normal(), field),
        section.normal());
  }

  private static double[][] each(SparseMatrix matrix, double[][] vectors, boolean transposed) {
    double[][] images = new double[vectors.length][];
    for (int k = 0; k < images.length; k++) {
      images[k] =
          transposed
              ? Matrices.transposeTimes(matrix, vectors[k])
              : Matrices.times(matrix, vectors[k]);
    }
    return images;
  }
}
