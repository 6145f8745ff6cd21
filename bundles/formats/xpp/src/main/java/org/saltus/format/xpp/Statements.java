package org.saltus.format.xpp;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.saltus.equations.syntax.Parser;
import org.saltus.support.Attempt;
import org.saltus.support.Limits;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** Reads each statement into an OdeFile. None that could change the equations is skipped. */
final class Statements {
  /**
   * XPPAUT takes almost anything for a name. One that no expression could use is passed over later.
   */
  private static final String NAME = "([^\\s=/'(!]++)";

  private static final Pattern PRIMED = Pattern.compile(NAME + "\\s*+'[^=']*+=(.*+)");
  private static final Pattern LEIBNIZ = Pattern.compile("(?i)d" + NAME + "\\s*+/[^=]*+=(.*+)");
  private static final Pattern APPLIED = Pattern.compile(NAME + "\\s*+\\(([^()]*+)\\)\\s*+=(.*+)");
  private static final Pattern PLAIN = Pattern.compile("(!?+)\\s*+" + NAME + "\\s*+=(.*+)");
  private static final Pattern KEYWORD = Pattern.compile("([^\\s=/'(]++)(?:\\s++(.*+))?+");
  private static final Pattern ITEM =
      Pattern.compile("\\G[\\s,]*+([^\\s,=]++)(?:\\s*+=\\s*+([^\\s,]*+))?+");

  /** The options that change what the equations mean. XPPAUT knows each by how it begins. */
  private static final Pattern OPTION =
      Pattern.compile(
          "(?i)(?<=[@\\s,])((?:meth|fold|t0|tor_per|dll_)[^\\s,=]*+)(\\s*+=\\s*+)([^\\s,]*+)");

  /** XPPAUT knows a method by its first character, and passes over any other. */
  private static final String METHODS = "demragvbqsc582y";

  private static final Pattern LEADING_NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
  private static final Pattern SIGN = Pattern.compile("([+-]?+[01])(?:\\.0*+)?+(?![\\d.])");

  /** XPPAUT goes by the first letter or two of a keyword. The first of these that fits applies. */
  private static final List<Map.Entry<String, String>> KEYWORDS =
      Stream.of(
              "p:par",
              "i:init",
              "n:number",
              "au:aux",
              "gr:group",
              "g:global",
              "w:wiener",
              "ma:markov",
              "ta:table",
              "v:volterra",
              "so:solve",
              "sp...a:special",
              "ex:export",
              "on:only",
              "o:options",
              "se:set",
              "b:bdry",
              "d:done")
          .map(
              each ->
                  Map.entry(
                      each.substring(0, each.indexOf(':')) + ".*",
                      each.substring(each.indexOf(':') + 1)))
          .toList();

  private static final Set<String> PH_TOOLS = Set.of("mksol", "addtosol", "tracksol", "phsol");

  private final OdeFile ode;
  private boolean done;

  Statements(OdeFile ode) {
    this.ode = ode;
  }

  void read(Line line, boolean ofArray) {
    if (done) {
      return;
    }
    String text = line.text();
    Matcher equation = PRIMED.matcher(text);
    Matcher applied = APPLIED.matcher(text);
    Matcher plain = PLAIN.matcher(text);
    Matcher keyword = KEYWORD.matcher(text);
    if (text.startsWith("@")) {
      options(line);
    } else if (text.matches("0\\s*+=.*+")) {
      throw line.unsupported("an algebraic equation");
    } else if (equation.matches() || equation.usePattern(LEIBNIZ).matches()) {
      ode.declare(
          OdeFile.Kind.VARIABLE, line.group(equation, 1), 0, List.of(), line.group(equation, 2));
    } else if (ofArray && applied.matches() && applied.group(2).equals("0")) {
      ode.arrayStarts.add(new OdeFile.Setting(line.group(applied, 1), line.group(applied, 3)));
    } else if (applied.matches()) {
      applied(
          line.group(applied, 1), applied.group(2).replaceAll("\\s", ""), line.group(applied, 3));
    } else if (plain.matches()) {
      ode.declare(
          plain.group(1).isEmpty() ? OdeFile.Kind.FIXED : OdeFile.Kind.DERIVED,
          line.group(plain, 2),
          0,
          List.of(),
          line.group(plain, 3));
    } else if (text.matches("[^\\s=/'(]++\\(.*+") && !text.contains("=")) {
      ode.passOver(line);
    } else if (keyword.matches()) {
      keyword(
          line,
          line.group(keyword, 1),
          keyword.group(2) == null ? line.from(text.length()) : line.group(keyword, 2));
    } else {
      throw line.fault(
          "this is not a statement of XPPAUT. Write an equation such as x'=-x, or begin a comment"
              + " with #.");
    }
  }

  private void applied(Line name, String inside, Line body) {
    if (inside.equals("0")) {
      start(name, body.stripped());
    } else if (inside.equalsIgnoreCase("t+1")) {
      throw name.unsupported("a map (a difference equation)");
    } else {
      List<String> formals = List.of(inside.split(",", -1));
      if (!formals.stream().allMatch(Parser::isName)
          || formals.stream().map(formal -> formal.toLowerCase(Locale.ROOT)).distinct().count()
              < formals.size()
          || formals.size() > Limits.VARIABLES) {
        throw name.fault(
            "the arguments of '"
                + Names.shortened(name.text())
                + "' must be different names, as in f(a,b).");
      }
      ode.declare(OdeFile.Kind.FUNCTION, name, 0, formals, body);
    }
  }

  private void keyword(Line line, Line word, Line rest) {
    if (PH_TOOLS.contains(word.key())) {
      throw word.unsupported("the pHtools extension (" + word.text() + ")");
    }
    String keyword =
        KEYWORDS.stream()
            .filter(each -> word.key().matches(each.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse("");
    if (keyword.isEmpty() || (rest.text().isEmpty() && !keyword.equals("done"))) {
      ode.passOver(line);
      return;
    }
    command(keyword, word, rest);
  }

  /** A statement that is known by its keyword, in either style of file. */
  void command(String keyword, Line word, Line rest) {
    switch (keyword) {
      case "par" -> constants(OdeFile.Kind.PARAMETER, rest);
      case "number" -> constants(OdeFile.Kind.NUMBER, rest);
      case "init" -> items(rest, this::start);
      case "aux" -> {
        int equals = rest.text().indexOf('=');
        ode.auxiliaries.put(
            rest.part(0, Math.max(0, equals)).stripped().key(),
            new OdeFile.Setting(
                rest.part(0, Math.max(0, equals)).stripped(), rest.from(equals + 1)));
      }
      case "global" -> global(rest);
      case "wiener" ->
          items(
              rest,
              (name, value) ->
                  ode.declare(OdeFile.Kind.FIXED, name, 0, List.of(), name.saying("wiener(0)")));
      case "table" -> new Table(ode, rest).declare();
      case "options" -> optionsFile(rest);
      case "markov" -> throw word.unsupported("a Markov chain");
      case "group" -> throw word.unsupported("a group");
      case "volterra" -> throw word.unsupported("an integral equation");
      case "special" -> throw word.unsupported("a special function for networks (special)");
      case "solve" -> throw word.unsupported("an algebraic equation");
      case "export" -> throw word.unsupported("external C code (export)");
      case "done" -> {
        ode.warn(
            word.place(0)
                + ": XPPAUT takes '"
                + Names.shortened(word.text())
                + "' for done, and reads no further. Nor does Saltus. A comment begins with #.");
        done = true;
      }
      default -> {
        // The others do not change the equations.
      }
    }
  }

  void start(Line name, Line value) {
    ode.starts.put(OdeFile.plain(name).key(), new OdeFile.Start(name, number(value)));
  }

  private void constants(OdeFile.Kind kind, Line list) {
    items(list, (name, value) -> ode.declare(kind, name, number(value), List.of(), value));
  }

  /** Of all that such a file sets, only the method can change what the equations mean. */
  private void optionsFile(Line name) {
    String text =
        Attempt.recovering(
            () -> name.file().include(name.text().split("\\s", -1)[0]).text(),
            refusal -> {
              ode.warn(
                  name.place(0)
                      + ": this options file cannot be read, so it is passed over, as XPPAUT"
                      + " does.");
              return "";
            });
    if (Pattern.compile("(?im)^[ \\t]*+0[ \\t]++meth").matcher(text).find()) {
      throw name.unsupported("a map (the method 0 in its options file)");
    }
  }

  /**
   * XPPAUT splits the line at spaces and commas, drops the first word, which has the @, and reads
   * only the words that hold a name, an = and a value.
   */
  private void options(Line line) {
    // This refuses a decimal comma.
    items(line.from(1), (name, value) -> {});
    Matcher option = OPTION.matcher(line.text());
    while (option.find()) {
      boolean heard =
          " ,".indexOf(line.text().charAt(option.start() - 1)) >= 0
              && option.group(2).equals("=")
              && !option.group(3).isEmpty();
      if (heard) {
        option(line.group(option, 1), line.group(option, 3));
      } else {
        ode.warn(
            line.place(option.start())
                + ": XPPAUT passes over '"
                + Names.shortened(option.group())
                + "', and so does Saltus. Write an option after a space or a comma, with no space"
                + " round its =.");
      }
    }
  }

  private void option(Line name, Line value) {
    String key = name.key();
    if (key.startsWith("dll_")) {
      throw name.unsupported("external C code (" + Names.shortened(name.text()) + ")");
    } else if (key.startsWith("fold")) {
      ode.folds.put(value.key(), value);
    } else if (key.startsWith("t0")) {
      ode.firstTime = number(value);
    } else if (key.startsWith("tor_per")) {
      ode.foldPeriod = Numbers.exact(number(value));
    } else if (METHODS.indexOf(value.key().charAt(0)) >= 0) {
      ode.discreteMethod = value.key().startsWith("d") ? name.saying("meth=" + value.text()) : null;
    }
  }

  /** The NAME=VALUE items of a list, split by commas or spaces. A name alone has an empty value. */
  static void items(Line list, BiConsumer<Line, Line> each) {
    Matcher item = ITEM.matcher(list.text());
    int end = 0;
    while (item.find()) {
      Line name = list.group(item, 1);
      if (end > 0
          && Character.isDigit(name.text().charAt(0))
          && list.text().startsWith(",", end)
          && Character.isDigit(list.text().charAt(end - 1))
          && item.start(1) == end + 1) {
        throw list.from(end).fault("this looks like a decimal comma. Write a point, as in 1.5.");
      }
      end = item.end();
      each.accept(name, item.group(2) == null ? list.part(end, end) : list.group(item, 2));
    }
    if (list.text().indexOf('=', end) >= 0) {
      throw list.from(end).fault("expected NAME=VALUE here.");
    }
  }

  /** XPPAUT reads the number that a value begins with, and silently drops the rest. */
  private double number(Line value) {
    String text = value.text();
    Matcher leading = LEADING_NUMBER.matcher(text);
    String digits = leading.lookingAt() ? leading.group() : "";
    String rest = text.substring(digits.length());
    if (rest.matches(",\\d.*+")) {
      throw value
          .from(digits.length())
          .fault("this looks like a decimal comma. Write a point, as in 1.5.");
    }
    if (rest.contains("=") && !rest.startsWith(";")) {
      throw value.fault(
          "'"
              + Names.shortened(text)
              + "' is not a number. Put a comma or a space between the items.");
    }
    double number =
        digits.isEmpty()
            ? 0
            : Numbers.parse(digits)
                .orElseThrow(
                    () -> value.fault("'" + Names.shortened(digits) + "' is too large a number."));
    if (!rest.isEmpty()) {
      ode.warn(
          value.place(0)
              + ": XPPAUT reads '"
              + Names.shortened(text)
              + "' as "
              + Numbers.brief(number)
              + ", and so does Saltus. Write the number out if that is not meant.");
    }
    return number;
  }

  private void global(Line rest) {
    String text = rest.text();
    Matcher sign = SIGN.matcher(text);
    int open = text.lastIndexOf('{');
    int close = text.indexOf('}', Math.max(0, open));
    if (!sign.lookingAt() || open <= sign.end() || close < 0) {
      throw rest.fault(
          "expected a sign, a condition and assignments, as in: global 1 v-1 {v=0;w=w+d}");
    }
    Line condition = rest.part(sign.end(), open).stripped();
    boolean braced = condition.text().startsWith("{") && condition.text().endsWith("}");
    List<OdeFile.Setting> settings = new ArrayList<>();
    if (close < text.length() - 1) {
      ode.passOver(rest.from(close + 1).stripped());
    }
    for (int at = open + 1, end; at <= close; at = end + 1) {
      end = text.indexOf(';', at) < 0 ? close : Math.min(close, text.indexOf(';', at));
      Line setting = rest.part(at, end).stripped();
      int equals = setting.text().indexOf('=');
      if (equals < 0 && !setting.text().isEmpty()) {
        throw setting.fault("expected NAME=EXPRESSION here.");
      }
      Line target = setting.part(0, Math.max(0, equals)).stripped();
      if (target.key().equals("arret")) {
        throw target.unsupported("a global that stops the run (arret)");
      }
      if (equals >= 0 && !Set.of("out_put", "no_interp").contains(target.key())) {
        settings.add(new OdeFile.Setting(target, setting.from(equals + 1)));
      }
    }
    ode.globals.add(
        new OdeFile.Global(
            Integer.parseInt(sign.group(1)),
            braced ? condition.part(1, condition.text().length() - 1) : condition,
            settings));
  }
}
