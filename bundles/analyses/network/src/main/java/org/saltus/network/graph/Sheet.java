package org.saltus.network.graph;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.file.Decoding;
import org.saltus.support.file.FileFaults;

/**
 * A file of cells in rows. Rows are cut into cells only as they are read, so a long list is cheap.
 */
final class Sheet {
  private static final int MOST_BYTES = 100 << 20;

  /** NetworkX ends an edge with its attributes, as a dictionary of Python's. */
  private static final Pattern ATTRIBUTES = Pattern.compile("\\{[^{}]*+}\\s*+$");

  private static final Pattern WEIGHT =
      Pattern.compile("(?i)['\"]weight['\"]: *+(?:[\\w.]++\\()?([^,})]++)");

  /** A comment that names columns, as NumPy writes a header. */
  private static final Pattern HEADER =
      Pattern.compile(
          "(?i)(^|[\\s,;\"])(source[\\s,;\"]+target|target[\\s,;\"]+source|node[\\s,;\"]+(phase|detuning))\\b");

  private final String name;
  private final String text;
  private final int[] starts;
  private final char separator;

  private Sheet(String name, String text) {
    this.name = name;
    this.text = text;
    IntStream.Builder rows = IntStream.builder();
    char declared = 0;
    boolean first = true;
    for (int at = 0; at < text.length(); at = end(at) + 1) {
      String line = text.substring(at, end(at)).strip();
      boolean comment = line.startsWith("#") || line.startsWith("%");
      if (first && line.matches("(?i)\"?sep=.\"?")) {
        declared = line.charAt(line.indexOf('=') + 1);
      } else if (comment && first && HEADER.matcher(line.substring(1)).lookingAt()) {
        rows.add(text.indexOf(line.charAt(0), at) + 1);
        first = false;
      } else if (!comment && !line.chars().allMatch(c -> " \t,;\"".indexOf(c) >= 0)) {
        rows.add(at);
        first = false;
      }
    }
    starts = rows.build().toArray();
    if (starts.length == 0) {
      throw new SaltusException(Reason.INPUT, name + ":1: the file has no rows.");
    }
    separator = declared != 0 ? declared : separator();
  }

  /** Reads a file, which messages call by the path that was typed. */
  static Sheet open(Path file, String typed) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new SaltusException(
            Reason.LIMIT,
            typed
                + ":1: the file is larger than 100 MB, which is the limit. A list of edges is"
                + " smaller than a matrix.");
      }
      String text = Decoding.text(bytes);
      if (text.chars().limit(4096).anyMatch(c -> c < '\t')
          || text.startsWith("MATLAB ")
          || text.stripLeading().startsWith("<")) {
        throw new SaltusException(
            Reason.INPUT, typed + ":1: this is not a table in plain text. Save it as CSV.");
      }
      return new Sheet(typed, text);
    } catch (IOException e) {
      throw new SaltusException(
          Reason.INPUT, "Cannot read " + typed + ": " + FileFaults.cause(e) + ".");
    }
  }

  private int end(int start) {
    int end = text.indexOf('\n', start);
    return end < 0 ? text.length() : end;
  }

  private String line(int row) {
    return text.substring(starts[row], end(starts[row]));
  }

  /** The mark that the first two rows have outside quotes. Tabs that only pad are spaces. */
  private char separator() {
    List<String> bare =
        IntStream.range(0, Math.min(2, rows()))
            .mapToObj(
                row ->
                    ATTRIBUTES
                        .matcher(line(row))
                        .replaceFirst("{}")
                        .replaceAll("\"[^\"]*+\"", "x")
                        .strip())
            .toList();
    for (char mark : ";\t,".toCharArray()) {
      boolean pads =
          mark == '\t' && bare.stream().allMatch(line -> line.matches(".*(, *\t|\t *,).*"));
      if (!pads
          && bare.get(0).indexOf(mark) >= 0
          && (mark != '\t' || bare.get(bare.size() - 1).indexOf(mark) >= 0)) {
        return mark;
      }
    }
    return ' ';
  }

  int rows() {
    return starts.length;
  }

  /** The cells of a row, without spaces round them. */
  List<String> cells(int row) {
    String line = line(row);
    Matcher attributes = ATTRIBUTES.matcher(line);
    if (line.indexOf('{') > 0 && attributes.find()) {
      Matcher weight = WEIGHT.matcher(attributes.group());
      line = line.substring(0, attributes.start()) + (weight.find() ? weight.group(1) : "1");
    }
    line = separator == ' ' ? line.replace('\t', ' ').strip() : line;
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at < line.length(); at++) {
      char c = line.charAt(at);
      if (quoted && line.startsWith("\"\"", at)) {
        cell.append(line.charAt(at++));
      } else if (c == '"' && (quoted || cell.toString().isBlank())) {
        quoted = !quoted;
      } else if (quoted || c != separator) {
        cell.append(c);
      } else if (separator != ' ' || line.charAt(at - 1) != ' ') {
        cells.add(cell.toString().strip());
        cell.setLength(0);
      }
    }
    if (quoted) {
      throw fault(row, "a quotation mark is not closed. Close it, and keep each row on one line.");
    }
    cells.add(cell.toString().strip());
    return cells;
  }

  /** The same, without the empty ones at its end. */
  List<String> filled(int row) {
    List<String> cells = cells(row);
    while (cells.size() > 1 && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** The number in a cell, with a decimal comma where commas do not part the cells. */
  OptionalDouble parse(String cell) {
    return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")
        ? OptionalDouble.of(Boolean.parseBoolean(cell) ? 1 : 0)
        : Numbers.parse(
            separator == ',' && cell.matches(".*[1-9],\\d{3}") ? cell : cell.replace(',', '.'));
  }

  double number(int row, String cell, String what) {
    return parse(cell)
        .orElseThrow(
            () ->
                fault(
                    row,
                    "the "
                        + what
                        + " '"
                        + Names.shortened(cell)
                        + "' is not a number. Write one, such as 0.5."));
  }

  /** A node's name. Programs write the node 3 as 3.0 or 3.000e+00 too. */
  static String node(String cell) {
    if (cell.indexOf('.') > 0 && cell.matches("\\d+\\.(0+|\\d+[eE]\\+\\d+)")) {
      double value = Double.parseDouble(cell);
      return value == Math.rint(value) && value < 1e15 ? Long.toString((long) value) : cell;
    }
    return Normalizer.normalize(cell, Normalizer.Form.NFC);
  }

  /** The index in a header of the first of these names that it has, in any case; else -1. */
  static int column(List<String> header, String... names) {
    List<String> lower = header.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    return Stream.of(names)
        .mapToInt(lower::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** The cells of a row under a header. R leaves the column of row names out of that. */
  List<String> under(List<String> header, int row) {
    int shift =
        rows() > 1
                && separator == ' '
                && line(1).startsWith("\"1\" ")
                && cells(1).size() == header.size() + 1
            ? 1
            : 0;
    List<String> cells = filled(row);
    if (cells.size() > header.size() + shift) {
      throw fault(
          row,
          "this row has "
              + cells.size()
              + " cells, but the first has "
              + header.size()
              + ". Put quotes round a name or a decimal comma that holds the separator.");
    }
    cells.addAll(Collections.nCopies(header.size() + shift - cells.size(), ""));
    return cells.subList(shift, cells.size());
  }

  /** A warning that names the columns of a header that are not among these. */
  Optional<String> unused(List<String> header, int... used) {
    List<String> others =
        IntStream.range(0, header.size())
            .filter(
                k -> Arrays.stream(used).noneMatch(each -> each == k) && !header.get(k).isEmpty())
            .mapToObj(header::get)
            .toList();
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            place(0)
                + ": not used: the column "
                + Names.shortened(String.join(", ", others))
                + ".");
  }

  String place(int row) {
    return name + ":" + (1 + text.chars().limit(starts[row]).filter(c -> c == '\n').count());
  }

  SaltusException fault(int row, String message) {
    return new SaltusException(Reason.INPUT, place(row) + ": " + message);
  }
}
