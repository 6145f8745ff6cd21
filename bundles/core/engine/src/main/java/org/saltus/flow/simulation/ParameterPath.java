package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.model.Clock;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;

/**
 * How an oscillator changes as {@code --set} moves one parameter. As a rule only that constant
 * does. But a protocol or the formula for a start may carry it into another parameter, into a total
 * or into discrete state, and the model itself may hold the period of a forcing or the weights of a
 * total. Those come from preparing it again, just beside.
 *
 * @param oscillator the oscillator
 * @param model its model, whose derivatives by the parameter allow for any change of the model
 *     itself
 * @param change the derivative of the constants at its start
 * @param ownChange the part of that which the derivatives of {@code model} do not hold already
 * @param unit the size of the parameter
 * @param changesTotals whether the weights of a total change
 * @param whyUndefined why there is no derivative, as the end of a sentence
 */
@SuppressWarnings("ArrayRecordComponent")
public record ParameterPath(
    PreparedOscillator oscillator,
    Model model,
    double[] change,
    double[] ownChange,
    double unit,
    boolean changesTotals,
    Optional<String> whyUndefined) {
  /**
   * The step of a central difference, as a share of the parameter, which leaves about ten digits.
   */
  private static final double STEP = 4e-6;

  /** A constant that changes by less than this share has only been rounded on another way. */
  private static final double ROUNDING = 1e-13;

  /** Slopes on the two sides that differ by more than this share show a kink. */
  private static final double KINK = 1e-2;

  /**
   * A late event makes the protocol change fast, so a step is trusted only if one this many times
   * shorter gives the same slopes, to that share. It is shortened at most so many times.
   */
  private static final double SHORTER = 7.3;

  private static final double AGREED = 1e-4;
  private static final int MOST_SHORTENINGS = 5;

  /** The path on which nothing changes. */
  static ParameterPath still(PreparedOscillator oscillator) {
    double[] none = new double[oscillator.constants(oscillator.start()).length];
    return new ParameterPath(
        oscillator, oscillator.model(), none, none, 1, false, Optional.empty());
  }

  /** The path of a parameter that is known to act only as it stands in the equations. */
  public static ParameterPath direct(PreparedOscillator oscillator, String name) {
    double[] axis =
        Vectors.axis(
            oscillator.constants(oscillator.start()).length,
            List.copyOf(oscillator.parameters().keySet()).indexOf(name));
    return new ParameterPath(
        oscillator,
        oscillator.model(),
        axis,
        axis,
        unit(oscillator, name),
        false,
        Optional.empty());
  }

  private static double unit(PreparedOscillator oscillator, String name) {
    double size = Math.abs(oscillator.parameters().getOrDefault(name, 0.0));
    return size == 0 ? 1 : size;
  }

  /**
   * The paths of these parameters. A protocol may be dear to run, and few parameters act through
   * it, so they are tried all together, and then by halves.
   */
  public static List<ParameterPath> of(PreparedOscillator oscillator, List<String> names) {
    Map<String, Double> values = moved(oscillator, names, STEP);
    if (names.size() > 1 && hidesAFormula(oscillator, values)) {
      return byHalves(oscillator, names);
    }
    Optional<PreparedOscillator> above =
        values.isEmpty()
            ? Optional.of(oscillator)
            : Attempt.result(() -> oscillator.edited(values));
    if (above.filter(other -> isDirect(oscillator, values, other)).isPresent()) {
      return names.stream().map(name -> direct(oscillator, name)).toList();
    }
    return names.size() == 1
        ? List.of(differenced(oscillator, names.get(0)))
        : byHalves(oscillator, names);
  }

  private static List<ParameterPath> byHalves(PreparedOscillator oscillator, List<String> names) {
    int half = names.size() / 2;
    return Stream.of(names.subList(0, half), names.subList(half, names.size()))
        .flatMap(part -> of(oscillator, part).stream())
        .toList();
  }

  /**
   * Whether one of these parameters has a formula: once it is set, it no longer follows the rest.
   */
  private static boolean hidesAFormula(PreparedOscillator oscillator, Map<String, Double> values) {
    return oscillator.source().equations().stream()
        .anyMatch(
            equations -> !Collections.disjoint(equations.initials().keySet(), values.keySet()));
  }

  /** Those that the file declares, each moved by another share, so that no two effects cancel. */
  private static Map<String, Double> moved(
      PreparedOscillator oscillator, List<String> names, double share) {
    Map<String, Double> values = new HashMap<>();
    for (String name : names) {
      if (oscillator.source().declaration().parameters().containsKey(name)) {
        values.put(
            name,
            oscillator.parameters().getOrDefault(name, 0.0)
                + share * Math.sqrt(1.0 + values.size()) * unit(oscillator, name));
      }
    }
    return values;
  }

  private static boolean isDirect(
      PreparedOscillator oscillator, Map<String, Double> values, PreparedOscillator other) {
    Map<String, Double> expected = new LinkedHashMap<>(oscillator.parameters());
    expected.putAll(values);
    return oscillator.isLike(other)
        && hasModelOf(oscillator, other)
        && Vectors.largest(
                difference(
                    other.constants(other.start()),
                    Vectors.joined(Vectors.of(expected), oscillator.start().discrete())))
            == 0;
  }

  private static boolean hasModelOf(PreparedOscillator oscillator, PreparedOscillator other) {
    return oscillator.model().declaration().equals(other.model().declaration());
  }

  private static double[] difference(double[] a, double[] b) {
    double[] difference = Vectors.minus(a, b);
    Arrays.setAll(
        difference, k -> Math.abs(difference[k]) > ROUNDING * Math.abs(b[k]) ? difference[k] : 0);
    return difference;
  }

  private static ParameterPath differenced(PreparedOscillator here, String name) {
    ParameterPath path = differenced(here, name, STEP);
    ParameterPath best = path;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 1; k <= MOST_SHORTENINGS && least > AGREED * AGREED; k++) {
      ParameterPath finer = differenced(here, name, STEP / Math.pow(SHORTER, k));
      double misfit = path.whyUndefined.isEmpty() ? path.misfit(finer) : Double.POSITIVE_INFINITY;
      if (misfit < least) {
        best = path;
        least = misfit;
      } else if (least <= AGREED) {
        break;
      }
      path = finer;
    }
    return least <= AGREED || best.whyUndefined.isPresent()
        ? best
        : new ParameterPath(
            here,
            best.model,
            best.change,
            best.ownChange,
            best.unit,
            best.changesTotals,
            Optional.of("what the protocol leaves changes too fast with it to be differenced."));
  }

  /** The most that another path's slopes differ from these, as a share of them. */
  private double misfit(ParameterPath other) {
    double[] sizes = oscillator.constants(oscillator.start());
    return IntStream.range(0, change.length)
        .filter(k -> change[k] != other.change[k])
        .mapToDouble(
            k ->
                Math.abs(change[k] - other.change[k])
                    / (Math.abs(change[k]) + AGREED * Math.abs(sizes[k]) / unit))
        .max()
        .orElse(0);
  }

  private static ParameterPath differenced(PreparedOscillator here, String name, double step) {
    Optional<PreparedOscillator> above =
        Attempt.result(() -> here.edited(moved(here, List.of(name), step)));
    PreparedOscillator high = above.filter(other -> isBeside(here, other)).orElse(here);
    PreparedOscillator low =
        Attempt.result(() -> here.edited(moved(here, List.of(name), -step)))
            .filter(other -> isBeside(here, other))
            .orElse(here);
    double width =
        high.parameters().getOrDefault(name, 0.0) - low.parameters().getOrDefault(name, 0.0);
    // A difference to one side errs in the first order of its step.
    if (step == STEP
        && width != 0
        && (high.parameters().equals(here.parameters())
            || low.parameters().equals(here.parameters()))) {
      return differenced(here, name, STEP / Math.pow(SHORTER, 3));
    }
    ParameterPath direct = direct(here, name);
    Optional<String> why = whyUndefined(here, above, low, high);
    if (width == 0) {
      return new ParameterPath(
          here, here.model(), direct.change, direct.change, direct.unit, false, why);
    }
    double[] change =
        Vectors.times(
            1 / width, difference(high.constants(high.start()), low.constants(low.start())));
    if (hasModelOf(high, low)) {
      return new ParameterPath(here, here.model(), change, change, direct.unit, false, why);
    }
    double[] own = change.clone();
    System.arraycopy(direct.change, 0, own, 0, here.parameters().size());
    boolean totals =
        !high.model().declaration().totals().equals(low.model().declaration().totals());
    return new ParameterPath(
        here, new DifferencedModel(here, name, low, high), change, own, direct.unit, totals, why);
  }

  /**
   * Whether another oscillator's equations are close to ours: any forcing has nearly our period,
   * and is counted from the same one of its periods.
   */
  private static boolean isBeside(PreparedOscillator here, PreparedOscillator other) {
    Clock ours = here.model().declaration().clock().filter(Clock::isForced).orElse(null);
    Clock theirs = other.model().declaration().clock().orElse(null);
    return here.isLike(other)
        && (ours == null
            || (theirs != null
                && Math.abs(theirs.period() / ours.period() - 1) < KINK
                && Math.abs(theirs.origin() / theirs.period() - ours.origin() / ours.period())
                    < KINK));
  }

  private static Optional<String> whyUndefined(
      PreparedOscillator here,
      Optional<PreparedOscillator> above,
      PreparedOscillator low,
      PreparedOscillator high) {
    if (above.isEmpty()) {
      return Optional.of(
          "changing it turns on a term that Saltus does not support, such as noise, or a forcing"
              + " that never repeats.");
    }
    if (!here.isLike(above.get())) {
      return Optional.of("changing it brings back a variable that was set aside, or a forcing.");
    }
    if (high.parameters().equals(low.parameters())) {
      return Optional.of("the least change of it gives the forcing another period altogether.");
    }
    double[] rise = difference(high.constants(high.start()), here.constants(here.start()));
    double[] fall = difference(here.constants(here.start()), low.constants(low.start()));
    boolean kinked =
        !low.parameters().equals(here.parameters())
            && !high.parameters().equals(here.parameters())
            && IntStream.range(0, rise.length)
                .anyMatch(
                    k ->
                        Math.abs(rise[k] - fall[k])
                            > KINK
                                * (Math.abs(rise[k])
                                    + STEP * Math.abs(here.constants(here.start())[k])));
    return kinked
        ? Optional.of(
            "what the start or the protocol leaves has a kink or a jump just at this value.")
        : Optional.empty();
  }
}
