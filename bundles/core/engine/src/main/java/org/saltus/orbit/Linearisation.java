package org.saltus.orbit;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.saltus.floquet.Block;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Position;
import org.saltus.flow.Propagator;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;
import org.saltus.support.Lists;

/** The linearised flow round a lap from its section, paid for from a budget. */
final class Linearisation {
  final Lap lap;
  final PoincareSection section;
  final double tolerance;

  /** The field at the end of the lap. */
  final double[] field;

  private final PreparedOscillator oscillator;
  private final Budget budget;
  private final Factors factors;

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
    factors = Factors.of(oscillator, lap.pieces(), tolerance);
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
    double[][] rows = blocks.isEmpty() ? axes : pulled(factors.within(blocks, lap.unit()), axes);
    return Lists.map(
        blocks,
        block ->
            IntStream.range(0, block.size())
                .mapToObj(k -> Vectors.times(lap.unit()[block.variables()[k]], block.part(rows[k])))
                .toArray(double[][]::new));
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

  /** The propagators of the lap's pieces. */
  List<Propagator> propagators() {
    budget.spend(Adjoint.cost(lap.pieces(), field.length));
    return factors.propagators();
  }

  /** M, given those. */
  double[][] matrix(List<Propagator> propagators) {
    return factors.product(propagators);
  }

  /** M v for each v. */
  double[][] pushed(double[][] displacements) {
    budget.spend(Adjoint.cost(lap.pieces(), displacements.length));
    return factors.pushed(displacements);
  }

  /** Mᵀ z for each z. */
  double[][] pulled(double[][] adjoints) {
    return pulled(factors, adjoints);
  }

  private double[][] pulled(Factors through, double[][] adjoints) {
    budget.spend(Adjoint.cost(lap.pieces(), adjoints.length));
    return through.pulled(adjoints, (piece, vectors) -> {});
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
}
