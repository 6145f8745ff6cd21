package org.saltus.support;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.saltus.cycle.Oscillator;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.Switching;

/**
 * Modes by the signs of the switching functions alone, for points that are clear of the surfaces.
 */
public final class Modes {
  private static final Mode SMOOTH = Mode.of();

  private Modes() {}

  /** The mode at a point. Inner switches settle first. */
  public static Mode at(Switching subject, double[] x, double[] p) {
    if (subject.switches().isEmpty()) {
      return SMOOTH;
    }
    double[] h = new double[subject.switches().size()];
    long[] sides = new long[h.length];
    Mode mode = Mode.of(sides);
    for (int pass = 0; pass <= sides.length; pass++) {
      subject.switching(mode).evaluate(x, p, h);
      Arrays.setAll(
          sides,
          j ->
              (long)
                  (subject.switches().get(j).kind().counts()
                      ? Math.floor(h[j])
                      : Math.signum(h[j])));
      if (Mode.of(sides).equals(mode)) {
        break;
      }
      mode = Mode.of(sides);
    }
    return mode;
  }

  /** The components of a formula at a point, with its comparisons as they are written. */
  public static double[] values(Formula formula, int count, double[] x, double[] p) {
    double[] values = new double[count];
    formula.value(at(formula, x, p)).evaluate(x, p, values);
    return values;
  }

  /** The p of an oscillator that has this discrete state. */
  public static double[] constants(Oscillator oscillator, double[] discrete) {
    return DoubleStream.concat(
            oscillator.parameters().values().stream().mapToDouble(Double::doubleValue),
            Arrays.stream(discrete))
        .toArray();
  }
}
