package org.saltus.report.picture;

import java.util.List;
import java.util.StringJoiner;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.support.Faults;
import org.saltus.support.Numbers;

/** A compact plot in Braille characters, each of which is two dots across and four down. */
public final class TerminalPlot {
  private static final int COLUMNS = 66;
  private static final int LABEL = 9;
  private static final int[][] DOT = {{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}};

  /** Blue, yellow, cyan and magenta: no red beside green. */
  private static final int[] COLOURS = {34, 33, 36, 35};

  private final Plot plot;
  private final int rows;
  private final boolean coloured;
  private final int[][] dots;
  private final int[][] colours;

  private TerminalPlot(Plot plot, int rows, boolean coloured) {
    this.plot = plot;
    this.rows = rows;
    this.coloured = coloured;
    dots = new int[rows][COLUMNS];
    colours = new int[rows][COLUMNS];
  }

  /** The lines of a plot, so many rows high, with its axis and legend below. */
  public static String of(Plot plot, int rows, boolean coloured) {
    return new TerminalPlot(plot, rows, coloured).text();
  }

  private String text() {
    List<Series> lines = plot.series().stream().filter(Sheet::isLine).toList();
    StringJoiner legend = new StringJoiner("  ");
    for (int s = 0; s < lines.size(); s++) {
      draw(lines.get(s), COLOURS[s % COLOURS.length]);
      legend.add(
          painted(
              Faults.printable(lines.get(s).name())
                  + (lines.get(s).style() == Series.Style.DASHED ? " (dotted)" : ""),
              COLOURS[s % COLOURS.length]));
    }
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < rows; row++) {
      String label =
          row == 0
              ? Numbers.rounded(plot.y().high(), 2)
              : row == rows - 1 ? Numbers.rounded(plot.y().low(), 2) : "";
      text.append(" ".repeat(Math.max(0, LABEL - label.length()))).append(label).append(" │");
      for (int column = 0; column < COLUMNS; column++) {
        text.append(
            dots[row][column] == 0
                ? " "
                : painted(Character.toString(0x2800 + dots[row][column]), colours[row][column]));
      }
      text.append('\n');
    }
    return text.append(" ".repeat(LABEL))
        .append(" └ ")
        .append(plot.x().label())
        .append(", ")
        .append(Numbers.rounded(plot.x().low(), 3))
        .append(" to ")
        .append(Numbers.rounded(plot.x().high(), 3))
        .append(":  ")
        .append(legend)
        .append('\n')
        .toString();
  }

  private String painted(String text, int colour) {
    return coloured ? "\033[" + colour + "m" + text + "\033[0m" : text;
  }

  private void draw(Series series, int colour) {
    for (int k = 0; k < series.x().length; k++) {
      int from = k > 0 && Sheet.has(series, k - 1) ? k - 1 : k;
      for (int step = 0; step <= 4 * rows && Sheet.has(series, k); step++) {
        double share = step / (4.0 * rows);
        long x =
            Math.round(
                new Ruler(plot.x())
                        .share(series.x()[from] + share * (series.x()[k] - series.x()[from]))
                    * (2 * COLUMNS - 1));
        long y =
            Math.round(
                (1
                        - new Ruler(plot.y())
                            .share(series.y()[from] + share * (series.y()[k] - series.y()[from])))
                    * (4 * rows - 1));
        if (x >= 0
            && x < 2 * COLUMNS
            && y >= 0
            && y < 4L * rows
            && (series.style() != Series.Style.DASHED || x % 3 == 0)) {
          dots[(int) y / 4][(int) x / 2] |= DOT[(int) x % 2][(int) y % 4];
          colours[(int) y / 4][(int) x / 2] = colour;
        }
      }
    }
  }
}
