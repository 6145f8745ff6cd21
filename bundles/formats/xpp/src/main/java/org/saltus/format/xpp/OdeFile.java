package org.saltus.format.xpp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.equations.syntax.Parser;
import org.saltus.support.Limits;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** What an .ode file declares, with its expressions still as text. */
final class OdeFile {
  /** What a name is. */
  enum Kind {
    VARIABLE,
    PARAMETER,
    NUMBER,
    DERIVED,
    FIXED,
    FUNCTION
  }

  /** A declared name. A parameter or number has a value; the rest have a body. */
  record Entry(Kind kind, Line name, int order, double value, List<String> formals, Line body) {}

  /** A name and the formula for its value. */
  record Setting(Line target, Line expression) {}

  /** A global: its sign is 1, -1 or 0. */
  record Global(int sign, Line condition, List<Setting> settings) {}

  /** A starting value. */
  record Start(Line name, double value) {}

  final Map<String, Entry> entries = new LinkedHashMap<>();
  final Map<String, Start> starts = new LinkedHashMap<>();

  /** The starts of arrays, which are formulas, and come after all others. */
  final List<Setting> arrayStarts = new ArrayList<>();

  final Map<String, Setting> auxiliaries = new LinkedHashMap<>();
  final List<Global> globals = new ArrayList<>();
  final Map<String, Line> folds = new LinkedHashMap<>();

  /** The keys of the tables' functions. */
  final Set<String> tables = new HashSet<>();

  /** The name of each table that a formula gives, by the name of the function that holds that. */
  final Map<String, Line> formulaTables = new LinkedHashMap<>();

  final Set<String> warnings = new LinkedHashSet<>();
  String foldPeriod = "2 * pi";
  double firstTime;

  /** The last option that names a method, if that method is the one for maps. */
  @Nullable Line discreteMethod;

  private int variables;

  /** A name that begins with a digit or holds a point, as Saltus spells it; any other as it is. */
  static Line plain(Line name) {
    String text = name.text();
    return Parser.isName(text) || !text.matches("[\\w.]++") || Numbers.parse(text).isPresent()
        ? name
        : name.saying((Character.isLetter(text.charAt(0)) ? "" : "_") + text.replace('.', '_'));
  }

  /** Warns of text that XPPAUT reads and does nothing with. */
  void passOver(Line line) {
    warn(
        line.place(0)
            + ": XPPAUT passes over '"
            + Names.shortened(line.text())
            + "', and so does Saltus. Check its spelling, or begin it with #.");
  }

  void declare(Kind kind, Line typed, double value, List<String> formals, Line body) {
    Line name = plain(typed);
    if (!Parser.isName(name.text())) {
      if (kind == Kind.VARIABLE) {
        throw name.fault(
            "'"
                + Names.shortened(name.text())
                + "' is not a name. Use letters, digits and _, and begin with a letter.");
      }
      warn(
          name.place(0)
              + ": '"
              + Names.shortened(name.text())
              + "' is not a name, so it has no effect, in XPPAUT or here."
              + (name.text().endsWith("(0)") ? " Give a start on a line of its own." : ""));
      return;
    }
    if (Set.of("t", "if", "not", "sum", "shift").contains(name.key())) {
      throw name.fault("'" + name.text() + "' is reserved. Choose another name.");
    }
    Entry earlier =
        entries.putIfAbsent(
            name.key(), new Entry(kind, name, entries.size(), value, formals, body));
    if (earlier != null) {
      throw name.fault(
          "'"
              + Names.shortened(name.text())
              + "' is defined twice, here and at "
              + earlier.name().place(0)
              + ". Names ignore case. Remove or rename one of them.");
    }
    variables += kind == Kind.VARIABLE ? 1 : 0;
    if (variables > Limits.VARIABLES || entries.size() > Limits.ENTRIES) {
      throw name.refusal(
          Reason.LIMIT,
          "the model has more than "
              + (variables > Limits.VARIABLES ? "1,000 variables" : "200,000 names")
              + ". Make it smaller.");
    }
  }

  /** Adds a warning, unless there are so many that nobody would read it. */
  void warn(String warning) {
    warnings.add(warnings.size() < 20 ? warning : "There are more warnings like these.");
  }

  @Nullable Entry find(String name) {
    return entries.get(name.toLowerCase(Locale.ROOT));
  }

  List<Entry> all(Kind... kinds) {
    Set<Kind> wanted = Set.of(kinds);
    return entries.values().stream().filter(entry -> wanted.contains(entry.kind())).toList();
  }

  /** The entry that a target names, which must be of one of these kinds. */
  Entry target(Line name, String expected, Kind... kinds) {
    Entry entry = find(plain(name).text());
    if (entry == null || !Set.of(kinds).contains(entry.kind())) {
      throw name.fault(
          "'"
              + Names.shortened(name.text())
              + "' is not "
              + expected
              + ". "
              + Names.suggestion(
                  name.text(), all(kinds).stream().map(each -> each.name().text()).toList()));
    }
    return entry;
  }
}
