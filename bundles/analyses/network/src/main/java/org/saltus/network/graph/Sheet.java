package org.saltus.network.graph;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.file.AtomicFile;
import org.saltus.support.file.Decoding;
import org.saltus.support.file.FileFaults;
import org.saltus.support.file.FileGuard;

/**
 * A file of cells in rows. Rows are cut into cells only as they are read, so a long list is cheap.
 */
final class Sheet {
  private static final int MOST_BYTES = 100 << 20;

  static final String[] SOURCE = {"source", "from", "src", "endnodes_1", "fromnodeid"};
  static final String[] TARGET = {"target", "to", "dst", "endnodes_2", "tonodeid"};
  static final String[] NODE = {"node", "name", "id"};

  private final String name;
  private final String text;
  private final char separator;
  private final List<String> preamble = new ArrayList<>();
  private final DecimalMarks marks = new DecimalMarks();

  /** Where each row begins in the text. */
  private int[] starts;

  /** The cells of the first row, if that is a header behind a #. */
  private List<String> heading = List.of();

  private Sheet(String name, String text) {
    this.name = name;
    this.text = text;
    IntStream.Builder plain = IntStream.builder();
    List<Integer> marked = new ArrayList<>();
    char declared = 0;
    boolean first = true;
    for (int at = 0; at < text.length(); at = end(at) + 1) {
      String line = lineAt(at).strip();
      if (first && line.matches("(?i)\"?sep=.\"?")) {
        declared = line.charAt(line.indexOf('=') + 1);
      } else if (line.startsWith("#") || line.startsWith("%")) {
        marked.add(at);
      } else if (!line.chars().allMatch(c -> " \t,;\"".indexOf(c) >= 0)) {
        plain.add(at);
        first = false;
      }
    }
    starts = plain.build().toArray();
    int[] glued = marked.stream().mapToInt(at -> at).filter(this::isGlued).toArray();
    separator = declared != 0 ? declared : separator(starts.length > 0 ? starts : glued);
    starts = IntStream.concat(Arrays.stream(starts), namedRows(glued)).sorted().toArray();
    if (starts.length == 0) {
      throw new SaltusException(Reason.INPUT, name + ":1: the file has no rows.");
    }
    marked.removeIf(at -> at >= starts[0]);
    marked.forEach(at -> preamble.add(lineAt(at).strip()));
    for (int k = marked.size() - 1; k >= 0 && !isHeader(filled(0)); k--) {
      takeHeading(marked.get(k));
    }
  }

  /** Whether the # or % that begins a line might begin a node's name. */
  private boolean isGlued(int start) {
    String line = lineAt(start).strip();
    return line.matches("[#%][^\\s#%,;\"][^\"]*+(\"[^\"]*+\"[^\"]*+)*+") && !isHeader(words(line));
  }

  /** The words of a comment. */
  static List<String> words(String comment) {
    return List.of(comment.replaceFirst("^[#%\\s\"]+", "").split("[\\s,;\"]+"));
  }

  private static boolean isHeader(List<String> cells) {
    return (column(cells, SOURCE) >= 0 && column(cells, TARGET) >= 0)
        || (column(cells, NODE) >= 0 && column(cells, "phase", "detuning") >= 0);
  }

  /** Makes a comment the first row if it names the columns, as NumPy writes a header. */
  private void takeHeading(int start) {
    String comment = lineAt(start).strip();
    List<String> parted =
        Stream.of(comment.replaceFirst("^[#%\\s]+", "").split(Pattern.quote("" + separator)))
            .map(cell -> cell.replace("\"", "").strip())
            .toList();
    for (List<String> cells : List.of(parted, words(comment))) {
      boolean prose = cells.get(0).endsWith(":") || column(cells, "the", "a", "of", "is") >= 0;
      if (!prose
          && isHeader(cells)
          && (cells.size() == filled(0).size() || cells.size() == cells(0).size())) {
        heading = cells;
        starts = IntStream.concat(IntStream.of(start), Arrays.stream(starts)).toArray();
        return;
      }
    }
  }

  /**
   * Those of these lines that begin with a name such as #1, and are no comments. One that is shaped
   * like a row, and may as well have been commented out, is refused.
   */
  private IntStream namedRows(int[] glued) {
    if (glued.length == 0) {
      return IntStream.empty();
    }
    Set<String> firsts = new HashSet<>();
    Set<String> later = new HashSet<>();
    Set<Integer> widths = new HashSet<>();
    for (int start : starts) {
      List<String> cells = cellsAt(start);
      firsts.add(cells.get(0));
      later.addAll(cells.subList(1, cells.size()));
      widths.add(cells.size());
    }
    boolean numbered = Stream.concat(firsts.stream(), later.stream()).anyMatch(this::isCount);
    Set<String> named = new HashSet<>(later);
    Arrays.stream(glued).forEach(start -> cellsAt(start).stream().skip(1).forEach(named::add));
    IntStream.Builder rows = IntStream.builder();
    for (int start : glued) {
      List<String> cells = cellsAt(start);
      String first = cells.get(0);
      boolean fits = widths.isEmpty() || widths.contains(cells.size());
      boolean counted = isCount(first.substring(1));
      if (named.contains(first) || (fits && counted && (!numbered || isListOfNodes(firsts)))) {
        rows.add(start);
      } else if (fits
          && (counted
              || (separator != ' ' && cells.size() > 1)
              || cells.stream()
                  .skip(1)
                  .limit(1)
                  .anyMatch(c -> later.contains(c) || firsts.contains(c)))) {
        throw faultAt(
            start,
            "this could be a comment, or a row for the node '"
                + Names.shortened(first)
                + "'. Put a space after the "
                + first.charAt(0)
                + ", or quotes round the name.");
      }
    }
    return rows.build();
  }

  private boolean isCount(String cell) {
    return !cell.isEmpty() && cell.chars().allMatch(Character::isDigit);
  }

  /** Whether these first cells are those of a list of nodes, none of them a bare number. */
  private boolean isListOfNodes(Set<String> firsts) {
    return column(List.copyOf(firsts), NODE) >= 0 && firsts.stream().noneMatch(this::isCount);
  }

  /** Reads a file, which messages call by the path that was typed. */
  static Sheet open(Path file, String typed) {
    try (InputStream in = Files.newInputStream(FileGuard.input(file))) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new SaltusException(
            Reason.LIMIT,
            typed
                + ":1: the file is larger than 100 MB, which is the limit. A list of edges is"
                + " smaller than a matrix.");
      }
      String text = Decoding.text(bytes);
      Optional<String> foreign = ForeignFormat.recognised(bytes, text);
      if (foreign.isPresent()) {
        throw new SaltusException(
            Reason.INPUT,
            typed
                + ":1: this is "
                + foreign.get()
                + ", which Saltus does not read. Save it as CSV in plain text, with a header.");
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

  private String lineAt(int start) {
    return text.substring(start, end(start));
  }

  /**
   * The mark that the first two of these rows have outside quotes. Tabs that only pad are spaces.
   */
  private char separator(int[] rows) {
    List<String> bare =
        Arrays.stream(rows)
            .limit(2)
            .mapToObj(this::lineAt)
            .map(
                line ->
                    Attributes.start(line) < 0
                        ? line
                        : line.substring(0, Attributes.start(line)) + "{}")
            .map(line -> line.replaceAll("\"[^\"]*+\"|_\\{[^{}]*+}", "x").strip())
            .toList();
    if (bare.isEmpty()) {
      return ' ';
    }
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

  /** The extension of the file's name, in lower case. */
  String extension() {
    return AtomicFile.extension(name);
  }

  /** The comments above the first row. */
  List<String> preamble() {
    return preamble;
  }

  /** Whether spaces part the cells. */
  boolean isSpaced() {
    return separator == ' ';
  }

  boolean hasAttributes(int row) {
    return Attributes.start(lineAt(starts[row])) >= 0;
  }

  /**
   * The cells of a row, without spaces round them. NetworkX's attributes stand for their weight.
   */
  List<String> cells(int row) {
    return row == 0 && !heading.isEmpty() ? new ArrayList<>(heading) : cellsAt(starts[row]);
  }

  private List<String> cellsAt(int start) {
    String line = lineAt(start);
    int attributes = Attributes.start(line);
    if (attributes >= 0) {
      line =
          line.substring(0, attributes)
              + '"'
              + Attributes.weight(line.substring(attributes)).replace('"', '\'')
              + '"';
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
      throw faultAt(
          start, "a quotation mark is not closed. Close it, and keep each row on one line.");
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
    if (cell.isEmpty()) {
      throw fault(row, "the " + what + " is empty. Write one, or delete the row.");
    }
    marks.note(this, row, cell);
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

  /** A warning about the numbers that have been read. */
  Optional<String> doubt() {
    return marks.doubt(this);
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
                && lineAt(starts[1]).startsWith("\"1\" ")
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
    return placeAt(starts[row]);
  }

  private String placeAt(int start) {
    return name + ":" + (1 + text.chars().limit(start).filter(c -> c == '\n').count());
  }

  SaltusException fault(int row, String message) {
    return faultAt(starts[row], message);
  }

  private SaltusException faultAt(int start, String message) {
    return new SaltusException(Reason.INPUT, placeAt(start) + ": " + message);
  }
}
