package org.saltus.floquet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.saltus.Settings;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.support.Budget;
import org.saltus.support.Stepping;

/**
 * Finds the exponents of a cycle's blocks, each by the cheapest way that gives them to relative
 * accuracy: from the multipliers, by Liouville's formula, or by periodic Schur. For one thread.
 */
final class BlockExponents {
  /**
   * A multiplier that is known to this share needs no more work, and to that share is still of use.
   */
  private static final double SHARP = 1e-9;

  private static final double USABLE = 1e-6;

  /** The work for each attempt: about half a second. */
  private static final double WORK = 1.5e7;

  /** And more for each step of the cycle, so that a long burst gets its few laps too. */
  private static final double WORK_PER_STEP = 2000;

  /** All the blocks together get so many attempts' worth. */
  private static final int ATTEMPTS = 4;

  /** When all modes cost too much, so many of the slowest are tried for. */
  private static final int LEADING = 6;

  static final Exponent OF_ZERO = new Exponent(Double.NEGATIVE_INFINITY, 0, 0);

  private final LimitCycle cycle;
  private final Liouville liouville;
  private final Budget budget;

  /** The error of a multiplier's logarithm, for each unit of its size. */
  private final double doubt;

  BlockExponents(LimitCycle cycle) {
    this.cycle = cycle;
    liouville = new Liouville(cycle);
    Settings settings = cycle.oscillator().settings();
    doubt =
        Math.max(
            cycle.accuracy().z(), Stepping.isExact(cycle) ? 1e-12 : 100 * settings.tolerance());
    long steps = cycle.pieces().stream().mapToLong(piece -> piece.knots().length).sum();
    budget = Budget.of(ATTEMPTS * (WORK + WORK_PER_STEP * steps), settings);
  }

  /** The leading exponents of a block, or all, given what is known of its multipliers. */
  List<Exponent> of(Block block, List<Multiplier> multipliers) {
    int count = block.count();
    List<Exponent> sharp = resolved(multipliers, SHARP);
    if (sharp.size() == count) {
      return sharp;
    }
    Complex volume = liouville.logarithm(block);
    boolean singular = volume.getReal() == Double.NEGATIVE_INFINITY;
    if (count == 1) {
      return List.of(singular ? OF_ZERO : exponent(volume, 0));
    }
    List<Exponent> best = sharp;
    if (singular || sharp.size() < count - 1) {
      List<Exponent> usable = resolved(multipliers, USABLE);
      List<Exponent> iterated = iterated(block, singular ? 0 : volume.getReal(), usable.size());
      best = iterated.size() >= usable.size() ? iterated : usable;
    }
    return best.size() == count - 1 && !singular ? completed(best, volume) : best;
  }

  /**
   * By orthogonal iteration, with as many axes as the budget allows, if that is more than are
   * known.
   */
  private List<Exponent> iterated(Block block, double logVolume, int known) {
    int count = block.count();
    double factors = Math.max(cycle.pieces().size(), FactoredLap.leastFactors(logVolume / count));
    int axes =
        factors * FactoredLap.cost(cycle, count) < budget.total() / ATTEMPTS
            ? count
            : Math.min(count - 1, LEADING);
    for (;
        (axes > known || axes == count) && !budget.isExhausted();
        axes = Math.min(LEADING, (2 * axes - 1) / 3)) {
      Budget attempt = budget.share(1.0 / ATTEMPTS);
      List<Exponent> found =
          SlowModes.of(cycle, block, false, axes, Math.max(1, axes - 2), attempt)
              .map(modes -> listed(modes, count))
              .orElse(List.of());
      budget.spend(attempt.total() - attempt.left());
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /** The logarithms of the leading multipliers that are known to this share. */
  private List<Exponent> resolved(List<Multiplier> multipliers, double share) {
    return multipliers.stream()
        .takeWhile(each -> each.resolution() < share * each.modulus())
        .map(
            each ->
                new Exponent(
                    Math.log(each.modulus()) / cycle.period(),
                    Math.atan2(each.im() + 0.0, each.re()) / cycle.period(),
                    each.resolution() / each.modulus() / cycle.period()))
        .toList();
  }

  private List<Exponent> listed(SlowModes modes, int count) {
    double noise = cycle.oscillator().settings().tolerance() * modes.lap().magnification();
    double[] sensitivities =
        modes.sensitivities(
            Stepping.isExact(cycle) ? Math.ulp(1.0) * modes.lap().magnification() : noise);
    List<Exponent> found = new ArrayList<>();
    for (PeriodicSchur.Root root : modes.roots()) {
      double error = root.rounding() + noise + sensitivities[found.size()];
      if (!(error < USABLE && Double.isFinite(root.logarithm().getReal()))) {
        return found;
      }
      found.add(exponent(root.logarithm(), error));
    }
    found.addAll(Collections.nCopies(modes.isWhole() ? count - found.size() : 0, OF_ZERO));
    return found;
  }

  private Exponent exponent(Complex logarithm, double rounding) {
    return new Exponent(
        logarithm.getReal() / cycle.period(),
        logarithm.getImaginary() / cycle.period(),
        (rounding + doubt * (1 + Math.abs(logarithm.getReal()))) / cycle.period());
  }

  /** With the last exponent, which is what the others leave of the change of volume. */
  private List<Exponent> completed(List<Exponent> others, Complex volume) {
    double re = volume.getReal() - cycle.period() * others.stream().mapToDouble(Exponent::re).sum();
    double im =
        Math.IEEEremainder(
            volume.getImaginary()
                - cycle.period() * others.stream().mapToDouble(Exponent::im).sum(),
            2 * Math.PI);
    // Unless it is the conjugate of another, its multiplier is real.
    boolean real = Math.abs(Math.sin(im)) <= USABLE;
    double ofSign = Math.cos(im) > 0 ? 0 : Math.PI;
    Exponent last =
        exponent(
            new Complex(re, real ? ofSign : im),
            cycle.period() * others.stream().mapToDouble(Exponent::error).sum());
    return Stream.concat(others.stream(), Stream.of(last)).toList();
  }
}
