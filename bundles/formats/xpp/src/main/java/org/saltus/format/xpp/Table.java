package org.saltus.format.xpp;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.saltus.Reason;
import org.saltus.model.ModelFile;
import org.saltus.support.Attempt;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** An XPPAUT table, as a function that is linear between its points and beyond its ends. */
final class Table {
  /**
   * A table from a file is written out as a tree of choices, all of which each evaluation makes.
   */
  private static final int MOST_POINTS_IN_FILE = 20_000;

  private static final Pattern PARTS =
      Pattern.compile("(\\S++)\\s++(?:%\\s*+(\\S++)\\s++(\\S++)\\s++(\\S++)\\s++(.++)|(\\S++).*+)");

  private final OdeFile ode;
  private final Line line;

  Table(OdeFile ode, Line line) {
    this.ode = ode;
    this.line = line;
  }

  void declare() {
    Matcher parts = PARTS.matcher(line.text());
    if (!parts.matches() || "%".equals(parts.group(6))) {
      throw line.fault("write a table as: table f FILE, or: table f % POINTS LOW HIGH FORMULA.");
    }
    Line name = line.group(parts, 1);
    String values = OdeFile.plain(name).text() + "_point";
    ode.tables.add(OdeFile.plain(name).key());
    if (parts.group(6) == null) {
      Grid grid = grid(line.group(parts, 2), line.group(parts, 3), line.group(parts, 4));
      ode.formulaTables.put(values + "_at", name);
      ode.declare(
          OdeFile.Kind.FUNCTION,
          name.saying(values + "_at"),
          0,
          List.of("t"),
          line.group(parts, 5));
      function(
          name,
          values,
          values + "_at(" + term(grid.low()) + "+k_*" + term(grid.step()) + ")",
          grid,
          false);
    } else if (parts.group(6).startsWith("@")) {
      throw line.unsupported("a table of two variables");
    } else {
      fromFile(name, values, line.group(parts, 6));
    }
  }

  private record Grid(int points, double low, double step) {}

  private static Grid grid(Line count, Line low, Line high) {
    double points = Math.floor(number(count));
    if (!(points >= 2 && points <= Integer.MAX_VALUE) || !(number(high) > number(low))) {
      throw count.fault("a table needs two points or more, and then a low end and a higher one.");
    }
    return new Grid((int) points, number(low), (number(high) - number(low)) / (points - 1));
  }

  private static double number(Line word) {
    return Numbers.parse(word.text())
        .orElseThrow(
            () ->
                word.fault(
                    "expected a number here, with a decimal point, but found '"
                        + Names.shortened(word.text())
                        + "'."));
  }

  /**
   * The file has a number a line: the count, the two ends, and the values. An i before the count
   * asks for steps.
   */
  private void fromFile(Line name, String values, Line path) {
    ModelFile file =
        Attempt.recovering(
            () -> path.file().include(path.text()),
            refusal -> {
              throw path.refusal(
                  refusal.reason(), refusal.getMessage() + " Put the table beside the model.");
            });
    List<Line> words =
        Pattern.compile("(?m)^[ \\t]*+(\\S++)")
            .matcher(file.text())
            .results()
            .limit(MOST_POINTS_IN_FILE + 3L)
            .map(word -> new Line(file, word.start(1), word.group(1), true))
            .toList();
    if (words.size() < 3) {
      throw new Line(file, 0, "", true)
          .fault(
              "a table begins with three lines: its number of points, its low end and its high"
                  + " end.");
    }
    Line count = words.get(0);
    if (count.key().startsWith("s")) {
      throw count.unsupported("a table with cubic interpolation");
    }
    boolean steps = count.key().startsWith("i");
    Grid grid = grid(count.from(steps ? 1 : 0), words.get(1), words.get(2));
    if (grid.points() > MOST_POINTS_IN_FILE) {
      throw count.refusal(
          Reason.LIMIT,
          "the table has more than 20,000 points. Thin it out, or give it as a formula.");
    }
    if (words.size() < grid.points() + 3) {
      throw count.fault(
          "the table should have "
              + grid.points()
              + " values, one a line, but has "
              + (words.size() - 3)
              + ".");
    }
    function(name, values, choice(words.subList(3, words.size()), 0, grid.points()), grid, steps);
  }

  private static String choice(List<Line> values, int from, int to) {
    int middle = (from + to) / 2;
    return to - from == 1
        ? term(number(values.get(from)))
        : "if(k_<"
            + middle
            + ")then("
            + choice(values, from, middle)
            + ")else("
            + choice(values, middle, to)
            + ")";
  }

  private void function(Line name, String values, String valueOfIndex, Grid grid, boolean steps) {
    String place = "((u_-" + term(grid.low()) + ")/" + term(grid.step()) + ")";
    String cell = "flr(min(max(" + place + ",0.5)," + (grid.points() - 1.5) + "))";
    // XPPAUT rounds the place towards zero, so the first step reaches one cell below the low end.
    String share =
        steps
            ? "if(("
                + place
                + "<=(-1))|("
                + place
                + ">="
                + (grid.points() - 1)
                + "))then("
                + place
                + "-"
                + cell
                + ")else(0)"
            : place + "-" + cell;
    ode.declare(
        OdeFile.Kind.FUNCTION, name.saying(values), 0, List.of("k_"), line.saying(valueOfIndex));
    ode.declare(
        OdeFile.Kind.FUNCTION,
        name,
        0,
        List.of("u_"),
        line.saying(
            values + "(" + cell + ")+(" + share + ")*(" + values + "(" + cell + "+1)-" + values
                + "(" + cell + "))"));
  }

  private static String term(double value) {
    return "(" + Numbers.exact(value) + ")";
  }
}
