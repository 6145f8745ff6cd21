package org.saltus.report.picture;

/** What a figure is painted on. Lengths are in points, from the top left. */
interface Canvas {
  /** How text is placed about its anchor. */
  enum Anchor {
    START,
    MIDDLE,
    END,
    UPRIGHT
  }

  /** A line through these points, which NaN breaks. */
  void line(double[] x, double[] y, int colour, double width, boolean dashed);

  void polygon(double[] x, double[] y, int colour);

  void disc(double x, double y, double radius, int fill, int outline);

  /**
   * Text, with y at the middle of its small letters. Upright text is centred, and reads upwards.
   */
  void text(String text, double x, double y, double size, Anchor anchor);

  /** Draws only inside a rectangle while {@code painting} runs. */
  void clipped(double left, double top, double width, double height, Runnable painting);

  default void rectangle(double left, double top, double right, double bottom, int colour) {
    polygon(
        new double[] {left, right, right, left}, new double[] {top, top, bottom, bottom}, colour);
  }

  default void segment(double x1, double y1, double x2, double y2, int colour, double width) {
    line(new double[] {x1, x2}, new double[] {y1, y2}, colour, width, false);
  }

  /** About how wide text is, in any sans-serif font. */
  static double widthOf(String text, double size) {
    return 0.6 * size * text.length();
  }
}
