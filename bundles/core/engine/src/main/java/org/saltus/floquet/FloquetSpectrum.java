package org.saltus.floquet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;

/**
 * The Floquet multipliers and exponents of a cycle, as two views of one list. Both begin with the
 * trivial one, and fall in modulus.
 *
 * @param multipliers the multipliers
 * @param exponents those of their logarithms that are known to relative accuracy, over the period
 */
public record FloquetSpectrum(List<Multiplier> multipliers, List<Exponent> exponents) {
  /** A multiplier below this is given as 0, since its reciprocal would overflow. */
  private static final double SMALLEST = 1e-300;

  /** A multiplier, with its exponent if that is known, and the most that its logarithm can be. */
  private record Entry(Multiplier multiplier, @Nullable Exponent exponent, double logarithm) {}

  /**
   * Only the multipliers, as the short cuts give them, with the least errors known from elsewhere.
   */
  public static List<Multiplier> rough(
      List<BlockSpectrum> blocks, ToDoubleFunction<Complex> leastError) {
    return merged(
            blocks,
            block ->
                block.multipliers(leastError).stream()
                    .map(each -> unresolved(each, Double.POSITIVE_INFINITY))
                    .toList())
        .multipliers();
  }

  /** The same with every exponent that the effort allows, and the multipliers that those give. */
  public static FloquetSpectrum refined(
      LimitCycle cycle, List<BlockSpectrum> blocks, ToDoubleFunction<Complex> leastError) {
    BlockExponents finder = new BlockExponents(cycle);
    return merged(
        blocks,
        block -> {
          List<Multiplier> rough = block.multipliers(leastError);
          List<Entry> entries = new ArrayList<>();
          for (Exponent exponent : finder.of(block.block(), rough)) {
            int k = entries.size();
            entries.add(
                new Entry(
                    multiplier(
                        exponent,
                        cycle.period(),
                        k < rough.size() ? rough.get(k).resolution() : block.noise()),
                    exponent,
                    exponent.re() * cycle.period()));
          }
          double ceiling =
              entries.isEmpty()
                  ? Double.POSITIVE_INFINITY
                  : entries.get(entries.size() - 1).logarithm();
          rough.stream()
              .skip(entries.size())
              .forEach(each -> entries.add(unresolved(each, ceiling)));
          return entries;
        });
  }

  private static Entry unresolved(Multiplier multiplier, double ceiling) {
    return new Entry(
        multiplier,
        null,
        Math.min(
            ceiling,
            Math.log(multiplier.isLost() ? multiplier.resolution() : multiplier.modulus())));
  }

  /** The multiplier of an exponent or, if no number holds it, one that is lost below a bound. */
  private static Multiplier multiplier(Exponent exponent, double period, double bound) {
    double modulus = Math.exp(exponent.re() * period);
    double angle = exponent.im() * period;
    double share = exponent.error() * period;
    if (modulus < SMALLEST || share >= 1) {
      return new Multiplier(0, 0, bound);
    }
    double im = Math.abs(Math.sin(angle)) < 4 * Math.ulp(angle) ? 0 : modulus * Math.sin(angle);
    return new Multiplier(modulus * Math.cos(angle), im, modulus * share);
  }

  /** Lists end where a block that gives only its leading multipliers might have the next one. */
  private static FloquetSpectrum merged(
      List<BlockSpectrum> blocks, Function<BlockSpectrum, List<Entry>> entriesOf) {
    List<Entry> all = new ArrayList<>();
    double unlisted = Double.NEGATIVE_INFINITY;
    double noise = 0;
    for (BlockSpectrum block : blocks) {
      List<Entry> entries = entriesOf.apply(block);
      all.addAll(entries);
      noise = Math.max(noise, block.noise());
      if (entries.size() < block.block().count()) {
        unlisted = Math.max(unlisted, entries.get(entries.size() - 1).logarithm());
      }
    }
    all.sort(Comparator.comparingDouble(entry -> -entry.logarithm()));
    List<Multiplier> multipliers =
        new ArrayList<>(List.of(new Multiplier(1, 0, Math.min(noise, 0.1))));
    List<Exponent> exponents = new ArrayList<>(List.of(new Exponent(0, 0, 0)));
    for (Entry entry : all) {
      if (entry.logarithm() < unlisted) {
        break;
      }
      if (entry.exponent() != null && exponents.size() == multipliers.size()) {
        exponents.add(entry.exponent());
      }
      multipliers.add(entry.multiplier());
    }
    return new FloquetSpectrum(List.copyOf(multipliers), List.copyOf(exponents));
  }
}
