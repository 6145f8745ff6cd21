package org.saltus.numerics;

import java.util.Arrays;
import java.util.Map;

/** Small operations on vectors. */
public final class Vectors {
  private Vectors() {}

  /** The vector of this dimension that is 1 at an index, and else 0. */
  public static double[] axis(int dimension, int index) {
    double[] axis = new double[dimension];
    axis[index] = 1;
    return axis;
  }

  /** The dot product, over the length of a. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The sum of |a[i] b[i]|: the size against which their dot product is rounded. */
  public static double absoluteDot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs(a[i] * b[i]);
    }
    return sum;
  }

  /** A new vector a + factor b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  /** Adds factor b to a, in place. */
  public static void add(double[] a, double factor, double[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i] += factor * b[i];
    }
  }

  /** A new vector a - b. */
  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  /** A new vector factor a. */
  public static double[] times(double factor, double[] a) {
    double[] product = new double[a.length];
    add(product, factor, a);
    return product;
  }

  /** The vector of products a[i] b[i]. */
  public static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  /** The vector of quotients a[i] / b[i]. */
  public static double[] quotient(double[] a, double[] b) {
    double[] quotient = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      quotient[i] = a[i] / b[i];
    }
    return quotient;
  }

  /** The vector of length 1 along a, computed without overflow. */
  public static double[] unit(double[] a) {
    double[] scaled = times(1 / largest(a), a);
    return times(1 / Math.sqrt(dot(scaled, scaled)), scaled);
  }

  /** The largest modulus; NaN if any component is. */
  public static double largest(double[] a) {
    double largest = 0;
    for (double value : a) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** The largest |a[i]| / scale[i]. */
  public static double size(double[] a, double[] scale) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i]) / scale[i]);
    }
    return largest;
  }

  /** The largest |a[i] - b[i]| / scale[i]. */
  public static double distance(double[] a, double[] b, double[] scale) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]) / scale[i]);
    }
    return largest;
  }

  /** The index of the one component that is not 0; -1 if there are none, or several. */
  public static int onlyNonzero(double[] a) {
    int found = -1;
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0 && found >= 0) {
        return -1;
      }
      found = a[i] != 0 ? i : found;
    }
    return found;
  }

  /** Whether every component is finite. */
  public static boolean isFinite(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += 0 * value;
    }
    return sum == 0;
  }

  /** The components of a, then those of b. */
  public static double[] joined(double[] a, double[] b) {
    double[] joined = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, joined, a.length, b.length);
    return joined;
  }

  /** The values of a map, in its order. */
  public static double[] of(Map<String, Double> values) {
    double[] vector = new double[values.size()];
    int i = 0;
    for (double value : values.values()) {
      vector[i++] = value;
    }
    return vector;
  }

  /** The index of the last of these rising values that is at most {@code value}; 0 if none is. */
  public static int interval(double[] rising, double value) {
    int low = 0;
    int high = rising.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (rising[middle] <= value) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
