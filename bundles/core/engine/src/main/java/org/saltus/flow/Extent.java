package org.saltus.flow;

import java.util.Arrays;
import java.util.List;
import org.saltus.numerics.Vectors;

/** The box that holds some points of a trajectory, and the time that they span. */
public final class Extent {
  private final double[] low;
  private final double[] high;
  private final double[] area;
  private double duration;
  private int steps;

  /** The box that holds one point. */
  public Extent(double[] x) {
    low = x.clone();
    high = x.clone();
    area = new double[x.length];
  }

  /** The box that holds the steps of these pieces. */
  public static Extent of(List<SolvedPiece> pieces) {
    Extent extent = new Extent(pieces.get(0).knot(0));
    for (SolvedPiece piece : pieces) {
      extent.add(piece.knot(0), 0);
      for (int k = 0; k < piece.stepCount(); k++) {
        extent.add(piece, k);
      }
    }
    return extent;
  }

  /** Adds a point that comes this long after the last. */
  public void add(double[] x, double elapsed) {
    for (int i = 0; i < x.length; i++) {
      low[i] = Math.min(low[i], x[i]);
      high[i] = Math.max(high[i], x[i]);
      area[i] += elapsed * Math.abs(x[i]);
    }
    duration += elapsed;
    steps++;
  }

  /** Adds a step. An exact one can span a whole flight, and end where it began. */
  public void add(SolvedPiece piece, int k) {
    if (piece.isLong(k)) {
      add(piece.at((piece.time(k) + piece.time(k + 1)) / 2), 0);
      steps--;
    }
    add(piece.knot(k + 1), piece.time(k + 1) - piece.time(k));
  }

  /** Enlarges the box to hold another. */
  public void add(Extent other) {
    add(other.low, 0);
    add(other.high, 0);
    Vectors.add(area, 1, other.area);
    duration += other.duration;
  }

  /** A box that does not change when this one does. */
  public Extent copy() {
    Extent copy = new Extent(low);
    copy.add(this);
    copy.steps = steps;
    return copy;
  }

  /** The middle of the box. */
  public double[] centre() {
    return Vectors.plus(low, 0.5, range());
  }

  /** The largest width of the box, in these units. */
  public double width(double[] unit) {
    return Vectors.distance(high, low, unit);
  }

  /** How many points have been added. */
  public int steps() {
    return steps;
  }

  /** The time spanned. */
  public double duration() {
    return duration;
  }

  /** The steps per unit time: the order of the rates in the flow. */
  double pace() {
    return steps / duration;
  }

  /** The width of the box in each variable. */
  public double[] range() {
    return Vectors.minus(high, low);
  }

  /** The largest modulus of each variable. */
  public double[] largest() {
    double[] largest = new double[low.length];
    Arrays.setAll(largest, i -> Math.max(-low[i], high[i]));
    return largest;
  }

  /**
   * A modulus that a variable is seldom below: its least, or a share of its mean if it changes
   * sign.
   */
  double usualLeast(int i) {
    double least = Math.max(low[i], -high[i]);
    return least > 0 ? least : area[i] / duration / 10;
  }
}
