package org.saltus.orbit.family;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.cycle.Multiplier;
import org.saltus.floquet.Block;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.floquet.FloquetSpectrum;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Saltation;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.simulation.LapTangent;
import org.saltus.numerics.CyclicSystem;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.Shooting;
import org.saltus.support.Lazy;

/**
 * The equations of a chain, linearised: each leg must end where the next begins, and on its event
 * or its section.
 */
final class ShootingJacobian {

  /**
   * The derivative by a forcing's period is a difference, whose noise a finer tolerance would
   * chase.
   */
  private static final double FINEST_COLUMN = 1e-9;

  final Chain chain;
  final Units units;

  final List<LegPropagator> propagators;

  private final CyclicSystem system;

  /** For each leg, what its overshoot is measured against. */
  private final double[] gauges;

  private final int n;
  private final Lazy<List<BlockSpectrum>> spectra = new Lazy<>(this::byBlocks);
  private final Lazy<List<Multiplier>> transverse =
      new Lazy<>(() -> FloquetSpectrum.rough(spectra(), value -> 0).stream().skip(1).toList());

  /** The node at which the family changes most. */
  private int kept;

  ShootingJacobian(Chain chain, Units units, List<LegPropagator> propagators, double tolerance) {
    this.chain = chain;
    this.units = units;
    this.propagators = propagators;
    n = chain.scale().length;
    gauges = new double[propagators.size()];
    double[] range = chain.reach();
    system =
        new CyclicSystem(IntStream.range(0, gauges.length).mapToObj(k -> link(k, range)).toList());
    addParameter(Math.max(tolerance, FINEST_COLUMN));
  }

  /** The derivative with propagators of this tolerance. */
  static ShootingJacobian of(Chain chain, Units units, double tolerance) {
    chain.family().budget.spend(Adjoint.cost(chain.pieces(), chain.scale().length));
    return new ShootingJacobian(
        chain,
        units,
        chain.legs().stream().map(leg -> LegPropagator.of(chain, leg, tolerance)).toList(),
        tolerance);
  }

  /**
   * Adds the column of the parameter: how it moves the end of each leg, and the gauge of its event.
   */
  private void addParameter(double tolerance) {
    LapTangent tangent = chain.family().tangent(chain);
    double span = chain.family().parameter.span();
    int last = -1;
    for (int k = 0; k < gauges.length; k++) {
      Leg leg = chain.leg(k);
      double[] vector = new double[n];
      for (SolvedPiece piece : leg.pieces()) {
        vector = tangent.solution(++last, vector, tolerance).apply(piece.duration());
      }
      double[] arrival =
          tangent.displacement(last, leg.pieces().get(leg.pieces().size() - 1).duration(), vector);
      double[] end = Vectors.quotient(tangent.throughResets(last, arrival), units.at(k + 1));
      double gauge = leg.events().isEmpty() ? 0 : tangent.gaugeChange(last, arrival) / gauges[k];
      Vectors.add(system.links().get(k).border(), span, Vectors.joined(end, new double[] {gauge}));
    }
  }

  private CyclicSystem.Link link(int k, double[] range) {
    Leg leg = chain.leg(k);
    double[] field = leg.arrival().regime().field(leg.arrival().x());
    double[][] arrival = new double[n][];
    Arrays.setAll(
        arrival,
        i ->
            Vectors.product(
                Vectors.joined(propagators.get(k).matrix()[i], new double[] {field[i]}),
                units.ofLeg[k]));
    double[][] end = arrival;
    for (SurfaceCrossing event : leg.events()) {
      end =
          event.firings().isEmpty()
              ? end
              : Matrices.product(event.saltation(chain.scale()).resetJacobian().toArray(), end);
    }
    double[] unit = units.at(k + 1);
    double[][] own = Matrices.zeros(n + 1, n + 1);
    double[][] next = Matrices.zeros(n + 1, n + 1);
    for (int i = 0; i < n; i++) {
      own[i] = Vectors.times(1 / unit[i], end[i]);
      next[i][i] = -1;
    }
    if (leg.events().isEmpty()) {
      gauges[k] = 1;
      next[n] =
          Arrays.copyOf(
              Vectors.unit(
                  Vectors.product(Vectors.quotient(Vectors.quotient(field, range), range), unit)),
              n + 1);
    } else {
      double[] gradient =
          Gauges.gradient(leg.arrival(), leg.events().get(0).boundary(), chain.scale());
      gauges[k] = Vectors.absoluteDot(gradient, chain.unit(leg));
      own[n] = Vectors.times(1 / gauges[k], Matrices.transposeTimes(arrival, gradient));
    }
    return new CyclicSystem.Link(own, next, new double[n + 1]);
  }

  /** For each leg of a like chain, how far it is from the next, and from its event. */
  double[][] gaps(Chain like) {
    double[][] gaps = new double[gauges.length][];
    Arrays.setAll(
        gaps,
        k ->
            Vectors.joined(
                Vectors.quotient(
                    Vectors.minus(like.leg(k + 1).start().x(), like.leg(k).end().x()),
                    units.at(k + 1)),
                new double[] {-like.leg(k).overshoot() / gauges[k]}));
    return gaps;
  }

  /** The changes that would close these gaps. Their direction is that of the family. */
  synchronized CyclicSystem.Line closing(double[][] gaps) {
    CyclicSystem.Line line = system.solve(gaps, kept);
    double[] sizes = new double[gauges.length];
    Arrays.setAll(
        sizes,
        k -> Vectors.largest(Arrays.copyOfRange(line.direction(), k * (n + 1), (k + 1) * (n + 1))));
    int best =
        IntStream.range(0, sizes.length)
            .boxed()
            .max(Comparator.comparingDouble(k -> sizes[k]))
            .orElseThrow();
    if (sizes[best] > Shooting.NOISE * sizes[kept]) {
      kept = best;
      return system.solve(gaps, kept);
    }
    return line;
  }

  /** The direction of the family, of any length and sense. */
  double[] direction() {
    return closing(Matrices.zeros(gauges.length, n + 1)).direction();
  }

  /**
   * The derivative of the next leg's start by this one's, at a fixed time and in the units of each.
   */
  double[][] factor(int k) {
    double[][] factor =
        Matrices.product(
            Saltation.of(chain.leg(k).events(), chain.scale()).toArray(),
            propagators.get(k).matrix());
    Arrays.setAll(
        factor,
        i -> Vectors.times(1 / units.at(k + 1)[i], Vectors.product(factor[i], units.ofLeg[k])));
    return factor;
  }

  /** The field at the start of a leg, in its units. */
  double[] field(int k) {
    Position start = chain.leg(k).start();
    return Vectors.quotient(start.regime().field(start.x()), units.at(k));
  }

  /** The multipliers but for the trivial one, falling in modulus. */
  List<Multiplier> transverse() {
    return transverse.get();
  }

  /** The same for each block. */
  List<BlockSpectrum> spectra() {
    return spectra.get();
  }

  private List<BlockSpectrum> byBlocks() {
    List<double[][]> factors = IntStream.range(0, gauges.length).mapToObj(this::factor).toList();
    return chain.family().blocks.stream()
        .map(
            block ->
                new BlockSpectrum(
                    block,
                    IntStream.range(0, factors.size())
                        .mapToObj(k -> across(block, k, block.part(factors.get(k))))
                        .toList(),
                    block.count(),
                    Member.COARSER * chain.accuracy()))
        .toList();
  }

  /** A block's factor of a leg, between the planes across the flow if it holds the trivial mode. */
  private double[][] across(Block block, int k, double[][] factor) {
    if (!block.trivial()) {
      return factor;
    }
    return block.count() == 0
        ? new double[0][]
        : Matrices.product(
            Matrices.product(Matrices.tangentBasis(block.part(field(k + 1))), factor),
            Matrices.transpose(Matrices.tangentBasis(block.part(field(k)))));
  }
}
