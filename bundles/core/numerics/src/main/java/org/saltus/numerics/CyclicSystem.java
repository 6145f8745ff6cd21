package org.saltus.numerics;

import java.util.Arrays;
import java.util.List;

/**
 * The equations A y + B y⁺ + c q = r that join each of a ring of vectors y to the next, with one
 * more unknown q. Orthogonal elimination keeps them well conditioned however large the product of
 * the A is (Wright, SIAM J. Sci. Stat. Comput. 13, 1992).
 *
 * @param links at least two, in order
 */
public record CyclicSystem(List<Link> links) {
  /** A, B and c. */
  public record Link(double[][] own, double[][] next, double[] border) {}

  /**
   * A line of solutions. Each vector holds every y in order, and then q.
   *
   * @param point one solution
   * @param direction what may be added to it
   */
  public record Line(double[] point, double[] direction) {}

  /**
   * The solutions for these r. The y of index {@code kept} is found first, so the direction should
   * not be small there.
   */
  public Line solve(double[][] right, int kept) {
    int count = links.size();
    int b = right[0].length;
    // The columns are y, y⁺, the kept y, q and r.
    double[][][] eliminated = new double[count][][];
    double[][] carried = rows(kept, right, 2 * b, 0);
    for (int k = 1; k < count; k++) {
      double[][] rows = Arrays.copyOf(carried, 2 * b);
      System.arraycopy(
          rows((kept + k) % count, right, 0, k == count - 1 ? 2 * b : b), 0, rows, b, b);
      triangulate(rows, b);
      eliminated[k] = Arrays.copyOf(rows, b);
      carried = Arrays.copyOfRange(rows, b, 2 * b);
      for (double[] row : carried) {
        System.arraycopy(row, b, row, 0, b);
        Arrays.fill(row, b, 2 * b, 0);
      }
    }
    double[][] last = Matrices.zeros(b + 1, b + 1);
    for (int i = 0; i < b; i++) {
      System.arraycopy(carried[i], 2 * b, last[i], 0, b + 1);
    }
    Frame frame = Frame.of(last);
    double[] point = new double[b + 1];
    for (int i = 0; i < b; i++) {
      Vectors.add(
          point,
          (carried[i][3 * b + 1] - Vectors.dot(last[i], point)) / frame.parts()[i][i],
          frame.axes()[i]);
    }
    return new Line(
        expanded(eliminated, kept, point, 1), expanded(eliminated, kept, frame.axes()[b], 0));
  }

  private double[][] rows(int index, double[][] right, int ownColumn, int nextColumn) {
    Link link = links.get(index);
    int b = link.border().length;
    double[][] rows = Matrices.zeros(b, 3 * b + 2);
    for (int i = 0; i < b; i++) {
      System.arraycopy(link.own()[i], 0, rows[i], ownColumn, b);
      System.arraycopy(link.next()[i], 0, rows[i], nextColumn, b);
      rows[i][3 * b] = link.border()[i];
      rows[i][3 * b + 1] = right[index][i];
    }
    return rows;
  }

  /** Givens' rotations. */
  private static void triangulate(double[][] rows, int columns) {
    for (int j = 0; j < columns; j++) {
      double[] upper = rows[j];
      for (int i = j + 1; i < rows.length; i++) {
        double[] lower = rows[i];
        if (lower[j] != 0) {
          double length = Math.hypot(upper[j], lower[j]);
          double cosine = upper[j] / length;
          double sine = lower[j] / length;
          for (int column = j; column < upper.length; column++) {
            double top = cosine * upper[column] + sine * lower[column];
            lower[column] = cosine * lower[column] - sine * upper[column];
            upper[column] = top;
          }
        }
      }
    }
  }

  /** Every unknown, given the kept y and q, with this weight on r. */
  private static double[] expanded(
      double[][][] eliminated, int kept, double[] known, double weight) {
    int count = eliminated.length;
    int b = known.length - 1;
    double[] all = new double[count * b + 1];
    System.arraycopy(known, 0, all, kept * b, b);
    all[count * b] = known[b];
    double[] values = new double[3 * b + 2];
    System.arraycopy(known, 0, values, 2 * b, b + 1);
    values[3 * b + 1] = -weight;
    for (int k = count - 1; k > 0; k--) {
      for (int i = b - 1; i >= 0; i--) {
        values[i] = -Vectors.dot(eliminated[k][i], values) / eliminated[k][i][i];
      }
      System.arraycopy(values, 0, all, (kept + k) % count * b, b);
      System.arraycopy(values, 0, values, b, b);
      Arrays.fill(values, 0, b, 0);
    }
    return all;
  }
}
