package org.saltus.report.picture;

import java.util.Optional;

/**
 * Finds room for labels in a plot: each as near to its point as it can be without lying on a curve,
 * a marker or another label.
 */
final class Labels {
  /** What is drawn is kept on a grid of this many units. */
  private static final double CELL = 2;

  /** A marker takes this many units each way. */
  private static final double MARKER = 4;

  /**
   * Places are tried in so many directions, on so many rings, this far apart. From the third on, a
   * line leads to the point.
   */
  private static final int DIRECTIONS = 16;

  private static final int RINGS = 12;
  private static final double APART = 7;

  private final double left;
  private final double top;
  private final double height;
  private final boolean[][] taken;

  /**
   * Where a label begins, the height of its middle, and the two ends of any line that leads to it.
   */
  record Place(double left, double middle, Optional<double[]> leader) {}

  /** For a plot with these edges, and text of this height. */
  Labels(double left, double top, double right, double bottom, double height) {
    this.left = left;
    this.top = top;
    this.height = height;
    taken = new boolean[(int) ((right - left) / CELL)][(int) ((bottom - top) / CELL)];
  }

  /** Keeps labels off these points, or off the line through them. */
  void avoid(double[] x, double[] y, boolean joined) {
    for (int k = 0; k < x.length; k++) {
      int before = joined && k > 0 && Double.isFinite(x[k - 1] + y[k - 1]) ? k - 1 : k;
      int parts =
          (int)
              Math.min(
                  taken.length + taken[0].length,
                  1 + Math.hypot(x[k] - x[before], y[k] - y[before]) / CELL);
      double reach = joined ? CELL / 2 : MARKER;
      for (int part = 1; part <= parts; part++) {
        double across = x[before] + (x[k] - x[before]) * part / parts;
        double down = y[before] + (y[k] - y[before]) * part / parts;
        visit(across - reach, down - reach, across + reach, down + reach, true);
      }
    }
  }

  /** Whether a box is inside the plot and free. It may be taken as well. */
  private boolean visit(double x0, double y0, double x1, double y1, boolean take) {
    int[] box = {
      (int) Math.floor((x0 - left) / CELL),
      (int) Math.floor((y0 - top) / CELL),
      (int) ((x1 - left) / CELL),
      (int) ((y1 - top) / CELL)
    };
    boolean free = box[0] >= 0 && box[1] >= 0 && box[2] < taken.length && box[3] < taken[0].length;
    for (int i = Math.max(0, box[0]); i <= Math.min(taken.length - 1, box[2]); i++) {
      for (int j = Math.max(0, box[1]); j <= Math.min(taken[0].length - 1, box[3]); j++) {
        free &= !taken[i][j];
        taken[i][j] |= take;
      }
    }
    return free;
  }

  /** The place for a label of some width at a point; empty if there is no room near it. */
  Optional<Place> place(double x, double y, double width) {
    for (int k = DIRECTIONS; k < DIRECTIONS * (RINGS + 1) && Double.isFinite(x + y); k++) {
      int ring = k / DIRECTIONS;
      double angle = 2 * Math.PI * (k + 2) / DIRECTIONS;
      double[] way = {Math.cos(angle), -Math.sin(angle)};
      double[] near = {x + APART * ring * way[0], y + APART * ring * way[1]};
      double from = near[0] - width / 2 * (1 - Math.max(-1, Math.min(1, 2 * way[0])));
      double middle = near[1] + height / 2 * way[1];
      if (visit(from - 1, middle - height / 2, from + width + 1, middle + height / 2, false)) {
        visit(from - MARKER, middle - height / 2, from + width + MARKER, middle + height / 2, true);
        Optional<double[]> leader =
            Optional.of(new double[] {x + MARKER * way[0], y + MARKER * way[1], near[0], near[1]})
                .filter(ends -> ring > 2);
        leader.ifPresent(
            ends -> avoid(new double[] {ends[0], ends[2]}, new double[] {ends[1], ends[3]}, true));
        return Optional.of(new Place(from, middle, leader));
      }
    }
    return Optional.empty();
  }
}
