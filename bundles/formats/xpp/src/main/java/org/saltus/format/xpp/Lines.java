package org.saltus.format.xpp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.saltus.Reason;
import org.saltus.model.ModelFile;
import org.saltus.support.Attempt;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/**
 * Turns a file into statements: joins continued lines, drops comments, and writes out includes and
 * arrays.
 */
final class Lines {
  private static final Pattern INCLUDE = Pattern.compile("(?i)#include\\s++(.++)");
  private static final Pattern CUT = Pattern.compile("\\\\([^\\n]*+)\\n?+");

  /** Two characters that a space between them would part. */
  private static final Pattern ONE_WORD = Pattern.compile("[\\d.]{2}|[\\p{L}_]\\w|\\*\\*|[<>=]=");

  private static final Pattern TABLE = Pattern.compile("(?i)ta\\w*+\\s++[^\\s=#]++\\s++%");
  private static final Pattern RANGE =
      Pattern.compile("\\[\\s*+(-?\\d{1,9}+)\\s*+\\.{2,}+\\s*+(-?\\d{1,9}+)\\s*+]");
  private static final Pattern INDEX = Pattern.compile("(?i)j(?:([-+*])(\\d{1,9}))?|(-?\\d{1,9})");
  private static final Pattern DONE =
      Pattern.compile("(?i)d(?:o|on|one)?+(?:\\s++[^=('/\\s].*+)?+|done\\b[^=]*+");
  private static final Pattern INTEGRAL =
      Pattern.compile("(?i)\\bint\\s*+(?:\\{|\\[[^]\\[]*+]\\s*+\\{)");

  /** Takes each statement, and whether it is one of an array. */
  private final BiConsumer<Line, Boolean> statements;

  private final Consumer<String> warnings;
  private long characters;
  private int count;

  Lines(BiConsumer<Line, Boolean> statements, Consumer<String> warnings) {
    this.statements = statements;
    this.warnings = warnings;
  }

  void read(ModelFile file) {
    read(file, false);
  }

  private void read(ModelFile file, boolean isIncluded) {
    String text = file.text();
    Line blockStart = null;
    List<Line> block = new ArrayList<>();
    for (int at = 0, end; at < text.length(); at = end + 1) {
      end = endOfStatement(text, at);
      String raw = text.substring(at, end);
      Line line = joined(file, at, raw).stripped();
      Matcher include = INCLUDE.matcher(line.text());
      if (include.matches()) {
        read(included(line, include.group(1)), true);
      } else if (isIncluded && raw.startsWith("#done")) {
        break;
      } else if (blockStart != null && line.text().equals("%")) {
        expand(blockStart, block);
        blockStart = null;
        block.clear();
      } else if (blockStart == null
          && line.text().startsWith("%")
          && line.from(1).stripped().text().startsWith("[")) {
        blockStart = line;
      } else {
        Line statement = withoutComment(line);
        if (DONE.matcher(statement.text()).matches()) {
          break;
        }
        if (line.text().length() > statement.text().length() && swallowsALine(raw)) {
          warnings.accept(
              line.place(0)
                  + ": this comment holds a backslash, so XPPAUT takes the next line for a comment"
                  + " too, and so does Saltus.");
        }
        if (!statement.text().isEmpty() && blockStart != null) {
          block.add(counted(statement));
        }
        if (!statement.text().isEmpty() && blockStart == null) {
          expand(statement, List.of(statement));
        }
      }
    }
    if (blockStart != null) {
      throw blockStart.fault(
          "this block of arrays is never closed. End it with a line that has only %.");
    }
  }

  /** The end of the first line from here that holds no backslash. */
  private static int endOfStatement(String text, int from) {
    int start = from;
    while (true) {
      int end = text.indexOf('\n', start);
      if (end < 0 || !text.substring(start, end).contains("\\")) {
        return end < 0 ? text.length() : end;
      }
      start = end + 1;
    }
  }

  /** XPPAUT drops a line from its first backslash on, and joins the next to it with no space. */
  private Line joined(ModelFile file, int offset, String raw) {
    Line line = new Line(file, offset, raw, true);
    boolean glued = false;
    int comment = commentStart(raw);
    Matcher cut = CUT.matcher(raw);
    while (cut.find()) {
      glued |=
          cut.start() > 0
              && cut.end() < raw.length()
              && ONE_WORD
                  .matcher("" + raw.charAt(cut.start() - 1) + raw.charAt(cut.end()))
                  .matches();
      if (!cut.group(1).isBlank()
          && comment >= cut.start()
          && commentStart(cut.group(1).strip()) > 0) {
        warnings.accept(
            line.place(cut.start())
                + ": XPPAUT drops what follows this backslash, and joins the next line to this one."
                + " So does Saltus.");
      }
    }
    // Spaces keep every character in its place, for messages.
    boolean spaced = !glued;
    return new Line(
        file,
        offset,
        cut.replaceAll(found -> spaced ? " ".repeat(found.group().length()) : ""),
        spaced);
  }

  /** Whether a backslash in a comment takes a statement with it. */
  private static boolean swallowsALine(String raw) {
    String lines = CUT.matcher(raw).replaceAll("\n");
    return lines
        .substring(commentStart(lines))
        .lines()
        .skip(1)
        .anyMatch(next -> commentStart(next.strip()) > 0);
  }

  private static int commentStart(String text) {
    int end = 0;
    while (end < text.length() && "#%\"".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return end;
  }

  private static ModelFile included(Line line, String name) {
    return Attempt.recovering(
        () -> line.file().include(name.strip().replaceAll("^[\"<]|[\">]$", "")),
        refusal -> {
          throw line.refusal(refusal.reason(), String.valueOf(refusal.getMessage()));
        });
  }

  private static Line withoutComment(Line line) {
    Matcher table = TABLE.matcher(line.text());
    int from = table.lookingAt() ? table.end() : 0;
    Line statement = line.part(0, from + commentStart(line.text().substring(from))).stripped();
    if (INTEGRAL.matcher(statement.text()).find() && !statement.key().startsWith("aux")) {
      throw line.unsupported("an integral equation");
    }
    return statement.text().endsWith(";")
        ? statement.part(0, statement.text().length() - 1).stripped()
        : statement;
  }

  /** Passes the lines on, once for each index if the head has a range. */
  private void expand(Line head, List<Line> lines) {
    Matcher range = RANGE.matcher(head.text());
    if (!range.find()) {
      if (head.text().startsWith("%")) {
        throw head.fault("expected a range here, as in %[1..10].");
      }
      statements.accept(counted(head.text().indexOf('[') < 0 ? head : indexed(head, "", 0)), false);
      return;
    }
    int first = Integer.parseInt(range.group(1));
    int last = Integer.parseInt(range.group(2));
    for (int k = 0; k <= Math.abs(last - first) && !lines.isEmpty(); k++) {
      for (Line line : lines) {
        statements.accept(
            counted(
                indexed(
                    line, range.group(1) + ".." + range.group(2), first + (last < first ? -k : k))),
            line.equals(head));
      }
    }
  }

  /** As in XPPAUT, an index is put in as text, so x[j+1] can be a name and [j] a number. */
  private static Line indexed(Line line, String range, int j) {
    String text = line.text();
    StringBuilder out = new StringBuilder();
    int at = 0;
    for (int open = text.indexOf('['); open >= 0; open = text.indexOf('[', at)) {
      int close = text.indexOf(']', open);
      if (close < 0) {
        throw line.from(open).fault("this [ is never closed.");
      }
      String inside =
          text.substring(open + 1, close).replaceAll("\\s", "").replaceAll("\\.{3,}+", "..");
      Matcher index = INDEX.matcher(inside.equals(range) && !range.isEmpty() ? "j" : inside);
      if (range.isEmpty()
          && !index.matches()
          && text.matches("[^=(]*+\\(0\\)\\s*+=\\s*+[-+]?+[\\d.].*+")) {
        // What follows the number of a start has no effect, and gets a warning there.
        return line;
      }
      if (!index.matches() || (range.isEmpty() && index.group(3) == null)) {
        throw line.from(open)
            .fault(
                index.matches()
                    ? "[j] needs a range on its line, as in x[1..10]."
                    : "XPPAUT misreads the index ["
                        + Names.shortened(inside)
                        + "]. Use a range such as [1..10], or [j], [j+1], [j-1] or [j*2].");
      }
      long operand = index.group(2) == null ? 0 : Long.parseLong(index.group(2));
      long value =
          index.group(3) != null
              ? Long.parseLong(index.group(3))
              : "*".equals(index.group(1))
                  ? j * operand
                  : "-".equals(index.group(1)) ? j - operand : j + operand;
      out.append(text, at, open).append(value);
      at = close + 1;
    }
    return new Line(
        line.file(), line.offset(), out.append(text, at, text.length()).toString(), false);
  }

  private Line counted(Line line) {
    characters += line.text().length();
    if (++count > Limits.ENTRIES || characters > 2L * Limits.FILE_BYTES) {
      throw line.refusal(
          Reason.LIMIT,
          "with its arrays written out, the model has more than 200,000 statements or 20 MB. Make"
              + " it smaller.");
    }
    return line;
  }
}
