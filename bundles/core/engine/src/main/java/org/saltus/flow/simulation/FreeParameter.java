package org.saltus.flow.simulation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.saltus.model.Declaration;
import org.saltus.numerics.Vectors;

/**
 * A parameter that a family of solutions runs along.
 *
 * @param name its name
 * @param span the width of its range, which changes of it are shares of
 */
public record FreeParameter(String name, double span) {
  /** Its value in an oscillator. */
  public double value(PreparedOscillator oscillator) {
    return oscillator.parameters().getOrDefault(name, Double.NaN);
  }

  /**
   * The oscillator at another value. Where that would lose a variable, as an amplitude of 0 may, it
   * keeps it.
   */
  public PreparedOscillator at(PreparedOscillator known, double value) {
    if (value == value(known)) {
      return known;
    }
    PreparedOscillator edited = isDirect(known) ? null : known.edited(Map.of(name, value));
    return edited != null && edited.isLike(known) ? edited : known.withParameter(name, value);
  }

  /** The oscillator once it has changed by a share of its span. */
  public PreparedOscillator moved(PreparedOscillator known, double share) {
    return at(known, value(known) + share * span);
  }

  /** How the oscillator changes with it. */
  public ParameterPath path(PreparedOscillator oscillator) {
    return isDirect(oscillator)
        ? ParameterPath.direct(oscillator, name)
        : ParameterPath.of(oscillator, List.of(name)).get(0);
  }

  /** The values of the parameters, with NaN for those that are free. */
  public static double[] unknown(PreparedOscillator oscillator, List<FreeParameter> free) {
    Map<String, Double> parameters = new LinkedHashMap<>(oscillator.parameters());
    free.forEach(each -> parameters.put(each.name, Double.NaN));
    return Vectors.of(parameters);
  }

  /**
   * Whether parameters act only as they stand in the equations, so that preparing again can be
   * spared.
   */
  private static boolean isDirect(PreparedOscillator oscillator) {
    Declaration declaration = oscillator.model().declaration();
    return !oscillator.source().hasIndirectParameters()
        && declaration.clock().isEmpty()
        && declaration.totals().isEmpty()
        && oscillator.settings().freeze().isEmpty();
  }
}
