package org.saltus.flow;

import java.util.Arrays;
import java.util.List;
import org.saltus.SparseMatrix;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;

/** The switching surfaces as seen from one point in one mode. For one thread. */
public final class Surfaces {
  /** The rounding of a switching function, as a share of the size of its terms. */
  public static final double SURFACE_ROUNDING = 0x1p-46;

  /** Normals at an angle whose squared sine is below this belong to one surface. */
  private static final double PARALLEL = 1e-12;

  /** A flow whose normal part is below this share of its speed runs along the surface. */
  static final double TANGENT = 1e-11;

  private static final SparseMatrix NONE = SparseMatrix.identity(0);

  private final List<Switch> switches;
  private final double[] scale;
  private final double[] values;
  private final SparseMatrix gradients;

  /** The sizes that have been asked for; else 0. */
  private final double[] sizes;

  /** The normal that was last compared with, and its direction in units of the scale. */
  private double[] lastNormal = {};

  private double[] direction = {};

  /** The surfaces at x, with distances measured in units of {@code scale}. */
  public Surfaces(Model model, Mode mode, double[] x, double[] p, double[] scale) {
    this.switches = model.switches();
    this.scale = scale;
    values = new double[switches.size()];
    sizes = new double[values.length];
    SmoothMap switching = model.switching(mode);
    switching.evaluate(x, p, values);
    gradients = switches.isEmpty() ? NONE : switching.sparseJacobian(x, p, values.length);
  }

  /** The value of a switching function. */
  public double value(int j) {
    return values[j];
  }

  /** Its gradient. */
  public double[] gradient(int j) {
    return gradients.row(j);
  }

  /** How much it changes when every variable changes by its scale. */
  public double size(int j) {
    if (sizes[j] == 0) {
      double size = gradients.absoluteDot(j, scale);
      sizes[j] = Double.isFinite(size) ? size : 0;
    }
    return sizes[j];
  }

  /** Its value on the nearest of its surfaces. */
  public double level(int j) {
    return switches.get(j).kind().counts() ? Math.rint(values[j]) : 0;
  }

  /** The distance to that surface, as a share of the scale. */
  public double distance(int j) {
    double excess = Math.abs(values[j] - level(j));
    return excess == 0 ? 0 : excess / size(j);
  }

  /** 1 or -1 if the gradient is along or against this normal; 0 if they are different surfaces. */
  public int alignment(int j, double[] normal) {
    if (!Arrays.equals(normal, lastNormal)) {
      lastNormal = normal.clone();
      direction = Vectors.unit(Vectors.product(normal, scale));
    }
    double factor = 1 / size(j);
    double along = 0;
    double square = 0;
    for (int k = gradients.start(j); k < gradients.start(j + 1); k++) {
      double part = gradients.value(k) * scale[gradients.column(k)] * factor;
      along += part * direction[gradients.column(k)];
      square += part * part;
    }
    double cosine = along / Math.sqrt(square);
    return 1 - cosine * cosine < PARALLEL ? (int) Math.signum(cosine) : 0;
  }

  /** 1 or -1 if this field raises or lowers the function; 0 if it runs along the surface. */
  public int trend(int j, double[] field) {
    double rate = gradients.dot(j, field);
    return Math.abs(rate) > TANGENT * size(j) * Vectors.size(field, scale)
        ? (int) Math.signum(rate)
        : 0;
  }

  /** The side of a switch that is just above or below its nearest surface. */
  public long side(int j, int direction) {
    return switches.get(j).kind().counts() ? (long) level(j) - (direction > 0 ? 0 : 1) : direction;
  }

  /** The side by the value alone. */
  long sideByValue(int j) {
    return (long)
        (switches.get(j).kind().counts() ? Math.floor(values[j]) : Math.signum(values[j]));
  }
}
