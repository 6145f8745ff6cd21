package org.saltus.document;

import java.util.List;

/**
 * Points of a plot, drawn in one way. A NaN breaks a line. The arrays are kept, not copied.
 *
 * @param name its entry in the legend; empty for none
 * @param style how it is drawn
 * @param colour as 0xRRGGBB
 * @param x the abscissae
 * @param y the ordinates
 * @param z for cells their values, for handles and frames their numbers, and for a curve that a
 *     page links to others its phases; else empty
 */
public record Series(String name, Style style, int colour, double[] x, double[] y, double[] z) {
  /** How a series is drawn. */
  public enum Style {
    LINE,
    THIN,
    DASHED,
    /** Small dots, for measurements. */
    DOTS,
    /**
     * Markers, for the end of a jump that belongs to the curve or a stable state, and their
     * opposites.
     */
    FILLED,
    OPEN,
    /** Vertical rules at the abscissae. */
    RULES,
    /** A filled polygon. */
    AREA,
    /** Horizontal bars from 0 to each abscissa. */
    BARS,
    /** Cells of a grid, coloured by z. */
    CELLS,
    /** The name, written beside each point and not in the legend. */
    LABELS,
    /**
     * Points that are not drawn. On a page, hovering near one shows the frame whose number is its
     * z.
     */
    HANDLES,
    /**
     * A curve in frames, with the number of its frame as the z of each point. Only a page shows it.
     */
    FRAMES
  }

  /** A series with no third value. */
  public Series(String name, Style style, int colour, double[] x, double[] y) {
    this(name, style, colour, x, y, new double[0]);
  }

  /** A series of two columns of these rows. */
  public static Series of(
      String name, Style style, int colour, List<double[]> rows, int xColumn, int yColumn) {
    return new Series(name, style, colour, column(rows, xColumn), column(rows, yColumn));
  }

  /** One column of rows. */
  public static double[] column(List<double[]> rows, int column) {
    return rows.stream().mapToDouble(row -> row[column]).toArray();
  }

  /** The same series, with these third values. */
  public Series with(double[] values) {
    return new Series(name, style, colour, x, y, values);
  }
}
