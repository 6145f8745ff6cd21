package org.saltus.floquet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Frame;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;
import org.saltus.support.Stepping;

/**
 * One lap of some axes from the anchor, as triangular factors that each lose few digits. Forwards
 * the axes are displacements with z·ξ = 0, and backwards they are adjoints with F·I = 0: each way
 * is the stable one, and each leaves out the trivial mode. Axes lie within one block, and are in
 * units of the cycle's scale.
 */
public final class FactoredLap {
  /** The most that one factor may stretch one direction against another, or against no change. */
  private static final double SPREAD = 300;

  /** At a singular crossing, an axis that keeps less than this share is lost. */
  private static final double LOST = 1e-9;

  /**
   * A lap whose fastest rate gives less than e to this power cannot turn an axis so near to a lost
   * one.
   */
  private static final double HARMLESS = 14;

  private static final double SHORTEST = 1e-13;

  /** About how often a factor needs the matrix, and the cost of one use beside its arithmetic. */
  private static final int USES = 200;

  private static final int OVERHEAD = 12;

  /** An implicit method spends this many times as much on each use. */
  private static final int IMPLICIT = 4;

  /**
   * A lap is given up early if it has used this share of its budget on a tenth as much of its time.
   */
  private static final double EARLY = 0.1;

  final List<Segment> segments = new ArrayList<>();
  final List<double[][]> factors = new ArrayList<>();
  private final LimitCycle cycle;
  private final boolean forwards;
  private final double[] scale;
  private final Block block;
  private final UnaryOperator<SparseMatrix> withinBlock;
  private final Budget budget;

  /** The work that was left as the lap began. */
  private final double allowance;

  private double[][] axes;

  private double covered;
  private boolean doubtful;
  private double leastKept = 1;

  /** Ends a lap that has used up its budget. */
  private static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * A part of a piece that one factor carries axes over.
   *
   * @param piece the index of the piece
   * @param from the time in it at which the axes start
   * @param to the time at which they end
   * @param factor the index of the factor
   * @param axes the axes at the start
   */
  public record Segment(int piece, double from, double to, int factor, double[][] axes) {}

  private FactoredLap(
      LimitCycle cycle, Block block, boolean forwards, double[][] start, Budget budget) {
    this.block = block;
    withinBlock = Block.diagonal(List.of(block), cycle.scale().length);
    allowance = budget.left();
    this.cycle = cycle;
    this.forwards = forwards;
    this.budget = budget;
    scale = cycle.scale();
    axes = start;
  }

  /** The lap of these axes; empty if it would cost more than the budget. */
  static Optional<FactoredLap> of(
      LimitCycle cycle, Block block, boolean forwards, double[][] start, Budget budget) {
    FactoredLap lap = new FactoredLap(cycle, block, forwards, start, budget);
    int count = cycle.pieces().size();
    if ((forwards || cycle.crossings().isEmpty())
        && cycle.pieces().get(cycle.anchor()).isSliding()) {
      lap.keep(
          Stream.of(start)
              .map(axis -> lap.cleaned(lap.own(axis), cycle.anchor(), 0))
              .toArray(double[][]::new),
          LOST);
    }
    for (int k = 0; k < count && lap.axes.length > 0; k++) {
      int index = Math.floorMod(cycle.anchor() + (forwards ? k : -1 - k), count);
      Optional<Crossing> exit = cycle.pieces().get(index).exit();
      exit.filter(each -> !forwards).ifPresent(crossing -> lap.cross(crossing, index));
      try {
        lap.follow(index);
      } catch (Exhausted e) {
        return Optional.empty();
      }
      exit.filter(each -> forwards).ifPresent(crossing -> lap.cross(crossing, index));
    }
    return Optional.of(lap);
  }

  /**
   * So many axes at the anchor: the known ones, and others that are only clear of the trivial mode.
   */
  static double[][] firstAxes(
      LimitCycle cycle, Block block, boolean forwards, double[][] known, int count) {
    int skipped = block.trivial() ? 1 : 0;
    double[][] vectors = Matrices.zeros(skipped + count, block.size());
    if (block.trivial()) {
      vectors[0] = trivial(cycle, block, forwards, cycle.anchor(), 0);
    }
    System.arraycopy(known, 0, vectors, skipped, known.length);
    return Arrays.copyOfRange(Frame.of(vectors).axes(), skipped, skipped + count);
  }

  /** About what one factor costs for so many axes. */
  static double cost(LimitCycle cycle, int count) {
    return USES * use(cycle, count) + algebra(cycle, count);
  }

  private static double use(LimitCycle cycle, int count) {
    return OVERHEAD
        + (count + 4)
            * (cycle.pieces().get(0).variation().matrix(0).entries() + 8.0 * cycle.scale().length)
            / 50;
  }

  private static double algebra(LimitCycle cycle, int count) {
    return count * (double) count * (count + cycle.scale().length / 10.0);
  }

  /** The fewest factors that can hold a contraction by e to this power. */
  static double leastFactors(double logarithm) {
    return Math.abs(logarithm) / Math.log(SPREAD);
  }

  /** The axes at the end: fewer, if a crossing has lost some. */
  double[][] end() {
    return axes;
  }

  /**
   * A vector of all variables in the model's units, from one along the block in those of the axes.
   */
  public double[] own(double[] vector) {
    double[] whole = block.embedded(vector, scale.length);
    return forwards ? Vectors.product(whole, scale) : Vectors.quotient(whole, scale);
  }

  private double[] scaled(double[] vector) {
    return block.part(forwards ? Vectors.quotient(vector, scale) : Vectors.product(vector, scale));
  }

  /**
   * The direction that every other mode is perpendicular to; 0 in a block without the trivial mode.
   */
  private static double[] trivial(
      LimitCycle cycle, Block block, boolean forwards, int piece, double time) {
    double[] scale = cycle.scale();
    if (!block.trivial()) {
      return new double[block.size()];
    }
    if (!forwards) {
      return Vectors.unit(
          block.part(Vectors.quotient(cycle.pieces().get(piece).field(time), scale)));
    }
    double[] z = new double[scale.length];
    cycle.adjoint(piece).at(time, z);
    return Vectors.unit(block.part(Vectors.product(z, scale)));
  }

  /**
   * A vector that has been carried to a place, on any slide, and rid of the trivial mode that
   * errors feed.
   */
  public double[] cleaned(double[] vector, int piece, double time) {
    return cleaned(vector, piece, time, trivial(cycle, block, forwards, piece, time));
  }

  private double[] cleaned(double[] vector, int piece, double time, double[] trivial) {
    Piece own = cycle.pieces().get(piece);
    // Backwards a lift-off does what a slide needs, unless the slide never ends.
    double[] kept =
        scaled(
            forwards
                ? own.variation().displacement(time, vector)
                : own.isSliding() && cycle.crossings().isEmpty()
                    ? Matrices.transposeTimes(Liouville.projection(own, time), vector)
                    : vector);
    return Vectors.plus(kept, -Vectors.dot(trivial, kept), trivial);
  }

  /**
   * The piece's linearised flow, paid for by the use. Where every mode's decay is followed, none is
   * stiff.
   */
  private Variation metered(Piece piece) {
    boolean constant = piece.affineField().isPresent();
    Integrator.Kind kind =
        axes.length < block.count()
            ? Stepping.kind(cycle, constant)
            : constant ? Integrator.Kind.AFFINE : Integrator.Kind.EXPLICIT;
    double price =
        use(cycle, axes.length)
            * (kind == Integrator.Kind.STIFF
                ? IMPLICIT
                : kind == Integrator.Kind.AFFINE ? USES : 1);
    Variation own = piece.variation();
    return own.with(
        time -> {
          budget.spend(price);
          if (budget.isExhausted()) {
            throw new Exhausted();
          }
          return withinBlock.apply(own.matrix(time));
        },
        kind,
        scale);
  }

  private void follow(int index) {
    Piece piece = cycle.pieces().get(index);
    Variation flow = metered(piece);
    double goal = forwards ? piece.duration() : 0;
    double time = piece.duration() - goal;
    double step = Math.min(piece.duration(), Math.log(SPREAD) / fastestRate(piece, time));
    step = step > 0 ? step : piece.duration();
    do {
      budget.spend(algebra(cycle, axes.length));
      double used = 1 - budget.left() / allowance;
      if (budget.isExhausted() || (used > EARLY && covered / cycle.period() < EARLY * used)) {
        throw new Exhausted();
      }
      double next = Math.abs(goal - time) <= step ? goal : time + Math.copySign(step, goal - time);
      double[] trivial = trivial(cycle, block, forwards, index, next);
      double[][] images = Stream.of(axes).map(this::own).toArray(double[][]::new);
      images = next == time || images.length == 0 ? images : flow.carried(images, time, next);
      Frame frame =
          Frame.of(
              Stream.of(images)
                  .map(image -> cleaned(image, index, next, trivial))
                  .toArray(double[][]::new));
      double spread =
          Math.max(1, Matrices.largest(frame.parts()))
              / IntStream.range(0, axes.length)
                  .mapToDouble(i -> frame.parts()[i][i])
                  .reduce(1, Math::min);
      double taken = Math.abs(next - time);
      step = taken * Math.max(0.03, Math.min(4, 0.8 * Math.log(SPREAD) / Math.log(spread)));
      if (spread <= SPREAD || taken <= SHORTEST * piece.duration()) {
        segments.add(new Segment(index, time, next, factors.size(), axes));
        factors.add(frame.parts());
        axes = frame.axes();
        covered += taken;
        time = next;
        step = Math.max(step, SHORTEST * piece.duration());
      }
    } while (time != goal);
  }

  private void cross(Crossing crossing, int index) {
    double[][] saltation = crossing.saltation().toArray();
    double least =
        crossing.isSingular()
            ? LOST * Math.max(1, Matrices.largest(Matrices.scaled(saltation, scale)))
            : 0;
    int piece = forwards ? (index + 1) % cycle.pieces().size() : index;
    double time = forwards ? 0 : cycle.pieces().get(index).duration();
    double[][] images =
        Stream.of(axes)
            .map(this::own)
            .map(
                axis ->
                    cleaned(
                        forwards ? Matrices.times(saltation, axis) : crossing.adjoint(axis),
                        piece,
                        time))
            .toArray(double[][]::new);
    keep(images, least);
  }

  /**
   * Makes axes of the images of the old ones, without those of which less than {@code least} is
   * left.
   */
  private void keep(double[][] all, double least) {
    double[][] images = all;
    Frame frame = Frame.of(images);
    for (int i = 0; i < images.length; ) {
      if (frame.parts()[i][i] < least) {
        images =
            Stream.concat(Arrays.stream(images, 0, i), Arrays.stream(images, i + 1, images.length))
                .toArray(double[][]::new);
        frame = Frame.of(images);
      } else {
        leastKept = Math.min(leastKept, least > 0 ? frame.parts()[i][i] * LOST / least : 1);
        i++;
      }
    }
    doubtful |=
        images.length < axes.length && axes.length < block.count() && fastestDecay() > HARMLESS;
    factors.add(frame.parts());
    axes = frame.axes();
  }

  private double fastestRate(Piece piece, double time) {
    return Matrices.spectralRadius(withinBlock.apply(piece.variation().matrix(time)));
  }

  private double fastestDecay() {
    return cycle.pieces().stream()
        .mapToDouble(
            piece ->
                piece.duration()
                    * DoubleStream.of(0.1, 0.5, 0.9)
                        .map(share -> fastestRate(piece, share * piece.duration()))
                        .max()
                        .orElseThrow())
        .sum();
  }

  /**
   * Whether a lost axis may have stood for a tiny multiplier. A fast mode leaves an axis all but
   * along a slower one, and if a crossing loses that, the rest is below rounding.
   */
  boolean isDoubtful() {
    return doubtful;
  }

  /** The factor by which a singular crossing has magnified the errors of an axis that it kept. */
  double magnification() {
    return 1 / leastKept;
  }
}
