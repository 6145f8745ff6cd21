package org.saltus.floquet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Stepping;

/**
 * The Floquet exponents of a cycle, each by the cheapest way that gives it to relative accuracy.
 */
public final class Exponents {
  /**
   * A multiplier that is known to this share needs no more work, and to that share is still of use.
   */
  private static final double SHARP = 1e-9;

  private static final double USABLE = 1e-6;

  /** The work for each attempt: about half a second. */
  private static final double WORK = 1.5e7;

  /** And more for each step of the cycle, so that a long burst gets its few laps too. */
  private static final double WORK_PER_STEP = 2000;

  /** When all modes cost too much, so many of the slowest are tried for. */
  private static final int LEADING = 6;

  private static final int GAUSS_POINTS = 8;

  /** A variable that changes by this share of its scale in a period is not at rest. */
  private static final double MOVING = 1e-3;

  private final LimitCycle cycle;
  private final int count;

  /** The error of a multiplier's logarithm, for each unit of its size. */
  private final double doubt;

  private Exponents(LimitCycle cycle) {
    this.cycle = cycle;
    count = cycle.scale().length - 1;
    doubt =
        Math.max(
            cycle.accuracy().z(),
            Stepping.isExact(cycle) ? 1e-12 : 100 * cycle.oscillator().settings().tolerance());
  }

  /** The trivial one, then the others as far as they are found. */
  public static List<Exponent> of(LimitCycle cycle) {
    return Stream.concat(
            Stream.of(new Exponent(0, 0, 0)), new Exponents(cycle).transverse().stream())
        .toList();
  }

  private List<Exponent> transverse() {
    if (resolved(SHARP).size() == count) {
      return resolved(SHARP);
    }
    boolean singular = cycle.crossings().stream().anyMatch(Crossing::isSingular);
    Complex volume = volume(IntStream.rangeClosed(0, count).toArray());
    BitSet followers = Followers.of(cycle);
    if (count > 1 && followers.cardinality() >= count - 1 && moves(followers)) {
      return triangular(followers);
    }
    if (count == 1) {
      return List.of(singular ? new Exponent(Double.NEGATIVE_INFINITY, 0, 0) : exponent(volume, 0));
    }
    List<Exponent> best = resolved(USABLE);
    long steps = cycle.pieces().stream().mapToLong(piece -> piece.knots().length).sum();
    double budget = (WORK + WORK_PER_STEP * steps) * cycle.oscillator().settings().effort();
    double least =
        Math.max(
            cycle.pieces().size(),
            singular ? 0 : FactoredLap.leastFactors(volume.getReal() / count));
    int axes =
        least * FactoredLap.cost(cycle, count) < budget ? count : Math.min(count - 1, LEADING);
    for (; axes > best.size() || axes == count; axes = Math.min(LEADING, (2 * axes - 1) / 3)) {
      List<Exponent> found =
          SlowModes.of(cycle, false, axes, Math.max(1, axes - 2), budget)
              .map(this::listed)
              .orElse(List.of());
      if (!found.isEmpty()) {
        best = found.size() >= best.size() ? found : best;
        break;
      }
    }
    return best.size() == count - 1 && !singular ? completed(best, volume) : best;
  }

  /**
   * Where at most two variables lead, every exponent is a change of volume. One of them is the
   * trivial one.
   */
  private List<Exponent> triangular(BitSet followers) {
    int[] leaders = IntStream.rangeClosed(0, count).filter(i -> !followers.get(i)).toArray();
    List<Complex> logarithms =
        Stream.concat(
                followers.stream().mapToObj(i -> new int[] {i}),
                Stream.of(leaders).filter(block -> block.length > 0))
            .map(this::volume)
            .collect(Collectors.toCollection(ArrayList::new));
    if (leaders.length == 0) {
      logarithms.remove(Collections.min(logarithms, Comparator.comparingDouble(Complex::norm)));
    }
    return logarithms.stream()
        .map(
            each ->
                Double.isFinite(each.getReal())
                    ? exponent(each, 0)
                    : new Exponent(Double.NEGATIVE_INFINITY, 0, 0))
        .sorted(Comparator.comparingDouble(each -> -each.re()))
        .toList();
  }

  /** The logarithms of the leading multipliers that are known to this share. */
  private List<Exponent> resolved(double share) {
    return cycle.multipliers().stream()
        .skip(1)
        .takeWhile(each -> each.resolution() < share * each.modulus())
        .map(
            each ->
                new Exponent(
                    Math.log(each.modulus()) / cycle.period(),
                    Math.atan2(each.im() + 0.0, each.re()) / cycle.period(),
                    each.resolution() / each.modulus() / cycle.period()))
        .toList();
  }

  private List<Exponent> listed(SlowModes modes) {
    double magnified = cycle.oscillator().settings().tolerance() * modes.lap().magnification();
    List<Exponent> found =
        new ArrayList<>(
            modes.roots().stream()
                .takeWhile(
                    root ->
                        root.rounding() + magnified < USABLE
                            && Double.isFinite(root.logarithm().getReal()))
                .map(root -> exponent(root.logarithm(), root.rounding() + magnified))
                .toList());
    if (modes.isWhole() && found.size() == modes.roots().size()) {
      found.addAll(
          Collections.nCopies(count - found.size(), new Exponent(Double.NEGATIVE_INFINITY, 0, 0)));
    }
    return found;
  }

  private Exponent exponent(Complex logarithm, double rounding) {
    return new Exponent(
        logarithm.getReal() / cycle.period(),
        logarithm.getImaginary() / cycle.period(),
        (rounding + doubt * (1 + Math.abs(logarithm.getReal()))) / cycle.period());
  }

  /**
   * The last exponent is what the others leave of the change of volume, unless it is the twin of
   * one.
   */
  private List<Exponent> completed(List<Exponent> others, Complex volume) {
    double re = volume.getReal() - cycle.period() * others.stream().mapToDouble(Exponent::re).sum();
    double im =
        Math.IEEEremainder(
            volume.getImaginary()
                - cycle.period() * others.stream().mapToDouble(Exponent::im).sum(),
            2 * Math.PI);
    double angle = Math.abs(Math.sin(im)) > USABLE ? im : Math.cos(im) > 0 ? 0 : Math.PI;
    Exponent last =
        exponent(
            new Complex(re, angle),
            cycle.period() * others.stream().mapToDouble(Exponent::error).sum());
    return Stream.concat(others.stream(), Stream.of(last)).toList();
  }

  /**
   * Liouville's formula: the logarithm of the product of the multipliers of a block of variables.
   */
  private Complex volume(int[] block) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(GAUSS_POINTS, 0, 1);
    double sum = 0;
    boolean negative = false;
    for (Piece piece : cycle.pieces()) {
      Variation flow = piece.variation();
      double[] knots =
          piece.affineField().isPresent() ? new double[] {0, piece.duration()} : piece.knots();
      for (int k = 1; k < knots.length; k++) {
        double from = knots[k - 1];
        double width = knots[k] - from;
        sum +=
            width == 0
                ? 0
                : width * rule.integrate(share -> trace(flow.matrix(from + share * width), block));
      }
      double determinant = piece.exit().map(exit -> determinant(exit, block)).orElse(1.0);
      sum += Math.log(Math.abs(determinant));
      negative ^= determinant < 0;
    }
    return new Complex(sum, negative ? Math.PI : 0);
  }

  private static double trace(SparseMatrix matrix, int[] block) {
    double sum = 0;
    for (int i : block) {
      sum += matrix.get(i, i);
    }
    return sum;
  }

  private double determinant(Crossing crossing, int[] block) {
    double[][] whole = Matrices.scaled(crossing.saltation().toArray(), cycle.scale());
    double[][] part =
        Arrays.stream(block)
            .mapToObj(i -> Arrays.stream(block).mapToDouble(j -> whole[i][j]).toArray())
            .toArray(double[][]::new);
    double determinant = Matrices.determinant(part);
    return crossing.isSingular()
            && Math.abs(determinant) <= SHARP * Math.max(1, Matrices.largest(part))
        ? 0
        : determinant;
  }

  /** Whether the variables that lead, if there are any, oscillate themselves. */
  private boolean moves(BitSet followers) {
    double[] change = Vectors.quotient(cycle.pieces().get(cycle.anchor()).field(0), cycle.scale());
    return followers.cardinality() > count
        || IntStream.rangeClosed(0, count)
            .anyMatch(i -> !followers.get(i) && Math.abs(change[i]) * cycle.period() > MOVING);
  }
}
