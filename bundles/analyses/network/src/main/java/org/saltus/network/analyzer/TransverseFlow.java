package org.saltus.network.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.network.MasterStability;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.numerics.Vectors;
import org.saltus.population.Cell;
import org.saltus.population.Target;
import org.saltus.support.Numbers;
import org.saltus.support.Stepping;

/**
 * The master stability function. The flow of a difference ξ between nodes is found over segments of
 * the cycle, and {@link PeriodicSchur} gives the leading eigenvalue of their product. Immutable.
 */
final class TransverseFlow implements MasterStability {
  /** A segment's flow must have a size between these, so that no factor loses digits. */
  private static final double LEAST_GROWTH = 1e-2;

  private static final double MOST_GROWTH = 1e4;

  /** The coupling alone may change ξ by e to this power in a segment, and to that in a period. */
  private static final double MOST_PER_SEGMENT = 100;

  private static final double MOST_PER_PERIOD = 1e5;

  private static final double SHORTEST = 1e-9;
  private static final int MOST_VARIABLES = 200;

  private final LimitCycle cycle;
  private final Diagonal coupling;
  private final List<Piece> pieces;
  private final List<Target> targets;
  private final double[] scale;
  private final int n;

  /** The fastest rate at which the coupling changes ξ, per unit of β. */
  private final double rate;

  private final Map<List<Double>, Double> known = new ConcurrentHashMap<>();

  /** The terms of the coupling act on these targets of the synchronous cell. */
  TransverseFlow(Cell synchronous, Diagonal coupling, List<Target> targets) {
    cycle = synchronous.cycle();
    pieces = synchronous.lap().pieces();
    this.coupling = coupling;
    this.targets = targets;
    scale = synchronous.scale();
    n = scale.length;
    Optional<String> why = coupling.roughness().or(this::movedJump);
    if (why.isPresent()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "Synchrony has no Floquet exponent: "
              + why.orElseThrow()
              + ". 'network --simulate' tells whether it holds.");
    }
    if (n > MOST_VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT, "The master stability function is for models of up to 200 variables.");
    }
    rate =
        pieces.stream()
            .flatMapToDouble(
                piece ->
                    Arrays.stream(piece.knots())
                        .map(time -> Matrices.spectralRadius(SparseMatrix.of(action(piece, time)))))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
  }

  private Optional<String> movedJump() {
    return targets.stream()
            .filter(target -> !target.variable())
            .mapToInt(Target::index)
            .anyMatch(
                index ->
                    pieces.stream()
                        .anyMatch(
                            piece ->
                                Vectors.largest(piece.parameterShift(index)) != 0
                                    || Vectors.largest(piece.variation().surfaceShift(0, index))
                                        != 0))
        ? Optional.of(
            "the coupling moves a jump of the equations, so it matters which node comes there"
                + " first")
        : Optional.empty();
  }

  /** What a displacement of the other adds to ξ'. */
  private double[][] action(Piece piece, double time) {
    Variation variation = piece.variation();

    double[][] gradients = coupling.byOther(piece, time);
    double[][] action = Matrices.zeros(n, n);
    for (int a = 0; a < gradients.length; a++) {
      Target target = targets.get(a);
      if (target.variable()) {
        Vectors.add(action[target.index()], 1, gradients[a]);
      } else {
        Matrices.addOuter(action, 1, variation.forcing(time, target.index()), gradients[a]);
      }
    }
    return piece.isSliding()
        ? Matrices.product(
            action,
            Matrices.transpose(
                Arrays.stream(Matrices.identity(n))
                    .map(axis -> variation.displacement(time, axis))
                    .toArray(double[][]::new)))
        : action;
  }

  @Override
  public LimitCycle cycle() {
    return cycle;
  }

  @Override
  public double exponent(double re, double im) {
    if (!(Math.hypot(re, im) * rate * cycle.period() <= MOST_PER_PERIOD)) {
      throw new SaltusException(
          Reason.LIMIT,
          "At beta = "
              + Numbers.brief(Math.hypot(re, im))
              + " the coupling is over 100,000 times as fast as the cycle. Use a smaller one.");
    }
    List<Double> key = List.of(re, Math.abs(im));
    Double value = known.get(key);
    if (value == null) {
      List<double[][]> factors = new ArrayList<>();
      pieces.forEach(piece -> addFactors(piece, re, im, factors));
      value = new PeriodicSchur(factors).roots().get(0).logarithm().getReal() / cycle.period();
      known.put(key, value);
    }
    return value;
  }

  /**
   * A complex ξ is its real part and then its imaginary part, and a matrix is made to act on that.
   */
  private double[][] real(double[][] re, double[][] im, boolean complex) {
    return !complex
        ? re
        : IntStream.range(0, 2 * n)
            .mapToObj(
                i ->
                    i < n
                        ? Vectors.joined(re[i], Vectors.times(-1, im[i]))
                        : Vectors.joined(im[i - n], re[i - n]))
            .toArray(double[][]::new);
  }

  private void addFactors(Piece piece, double re, double im, List<double[][]> factors) {
    boolean complex = im != 0;
    double[] sizes = complex ? Vectors.joined(scale, scale) : scale;
    boolean constant =
        piece.affineField().isPresent()
            && !piece.isSliding()
            && coupling.isAffine()
            && targets.stream().allMatch(Target::variable);
    Variation own = piece.variation();
    Variation flow =
        own.with(
            time -> {
              double[][] action = action(piece, time);
              double[][] a = own.matrix(time).toArray();
              for (int i = 0; i < n; i++) {
                Vectors.add(a[i], -re, action[i]);
                action[i] = Vectors.times(-im, action[i]);
              }
              return SparseMatrix.of(real(a, action, complex));
            },
            Stepping.kind(cycle, constant),
            sizes);
    double[][] axes =
        Arrays.stream(Matrices.identity(sizes.length), 0, n)
            .map(axis -> Vectors.product(axis, sizes))
            .toArray(double[][]::new);
    double longest = MOST_PER_SEGMENT / (Math.hypot(re, im) * rate);
    double step = Math.min(longest, piece.duration());
    for (double time = 0; time < piece.duration(); ) {
      double end = Math.min(piece.duration(), time + step);
      double[][] flown =
          Matrices.transpose(
              Arrays.stream(flow.carried(axes, time, end))
                  .map(image -> Vectors.quotient(image, sizes))
                  .toArray(double[][]::new));
      double growth = Matrices.largest(flown);
      if ((growth < LEAST_GROWTH || growth > MOST_GROWTH) && step > SHORTEST * piece.duration()) {
        step /= 3;
        continue;
      }
      factors.add(
          real(Arrays.copyOf(flown, n), Arrays.copyOfRange(flown, n, flown.length), complex));
      time = end;
      step =
          Math.min(
              longest,
              growth * growth > LEAST_GROWTH && growth * growth < MOST_GROWTH ? 2 * step : step);
    }
    piece
        .exit()
        .ifPresent(
            exit ->
                factors.add(
                    real(
                        Matrices.scaled(exit.saltation().toArray(), scale),
                        Matrices.zeros(n, n),
                        complex)));
  }
}
