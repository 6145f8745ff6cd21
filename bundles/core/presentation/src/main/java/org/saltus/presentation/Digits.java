package org.saltus.presentation;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import org.saltus.Matrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/** Cuts the numbers that rest on a cycle to the digits that its accuracy supports, for text. */
public record Digits(LimitCycle cycle) {
  /** The value, rounded at a decimal place that is at least twice its error. */
  public static double within(double value, double error) {
    if (!Double.isFinite(value) || !(error > 0)) {
      return value;
    }
    int place = (int) Math.ceil(Math.log10(2 * Math.min(error, Double.MAX_VALUE / 2)));
    return new BigDecimal(value).setScale(-place, RoundingMode.HALF_EVEN).doubleValue();
  }

  /** Some components of a vector, each rounded by its own error. */
  static double[] within(double[] values, int[] indices, double[] errors) {
    return Arrays.stream(indices).mapToDouble(i -> within(values[i], errors[i])).toArray();
  }

  /** The period, with at most so many digits. */
  public String period(int most) {
    return Numbers.rounded(
        within(cycle.period(), cycle.accuracy().period() * cycle.period()), most);
  }

  /** The period with the model's unit of time, with at most so many digits. */
  public String duration(int most) {
    return (period(most) + " " + cycle.oscillator().model().declaration().timeUnit()).strip();
  }

  /** The phase of a crossing, or of one side of it. */
  public double phase(double value) {
    return within(value, cycle.accuracy().phase());
  }

  /** Something that is as accurate as z, as a share of this size. */
  public double likeZ(double value, double size) {
    return within(value, cycle.accuracy().z() * Math.abs(size));
  }

  /** The same for a vector, as a share of its largest component. */
  public double[] likeZ(double[] values) {
    double size = Vectors.largest(values);
    return Arrays.stream(values).map(value -> likeZ(value, size)).toArray();
  }

  /** The same for each row of a matrix. */
  public Matrix likeZ(Matrix matrix) {
    return Matrix.of(Arrays.stream(matrix.toArray()).map(this::likeZ).toArray(double[][]::new));
  }

  /** The error of each variable on the cycle. */
  double[] ofState() {
    return Vectors.times(cycle.accuracy().z(), cycle.scale());
  }

  /** What a headline ends with. */
  public String remark() {
    return ", accuracy " + Numbers.bound(Math.max(cycle.accuracy().period(), cycle.accuracy().z()));
  }
}
