package org.saltus.format.xpp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.saltus.model.ModelFile;

/** XPPAUT's first format: a count, lists of names, and then the right-hand sides in their order. */
final class OldStyle {
  private static final Pattern FIRST_LINE = Pattern.compile("[ \\t]*+\\+?+0*+[1-9][^\\n=]*+\\n");
  private static final Pattern STATEMENT =
      Pattern.compile("(?m)^[ \\t]*+([^\\s,]++)[ \\t,]*+([^\\n#]*+)");
  private static final Pattern FUNCTION = Pattern.compile("(\\S++)\\s++(\\d{1,2})\\s++(.++)");
  private static final Map<Character, String> SHARED =
      Map.of(
          'p',
          "par",
          'n',
          "number",
          'w',
          "wiener",
          'g',
          "global",
          't',
          "table",
          'c',
          "options",
          'm',
          "markov",
          'k',
          "volterra",
          'i',
          "volterra");

  private final OdeFile ode;
  private final Statements statements;
  private final List<Line> variables = new ArrayList<>();
  private final List<Line> fixed = new ArrayList<>();
  private final List<Line> auxiliaries = new ArrayList<>();
  private final List<Line> formulas = new ArrayList<>();

  OldStyle(OdeFile ode) {
    this.ode = ode;
    statements = new Statements(ode);
  }

  /** Whether the file begins with its number of equations, and gives none in the new style. */
  static boolean fits(ModelFile file) {
    return FIRST_LINE.matcher(file.text()).lookingAt()
        && Pattern.compile("(?im)^[ \\t]*+v").matcher(file.text()).find();
  }

  void read(ModelFile file) {
    Line whole = new Line(file, 0, file.text(), true);
    Matcher statement = STATEMENT.matcher(file.text());
    while (statement.find() && !whole.group(statement, 1).key().startsWith("d")) {
      Line word = whole.group(statement, 1);
      Line rest = whole.group(statement, 2).stripped();
      char letter = word.key().charAt(0);
      switch (letter) {
        case '@' -> statements.read(whole.part(statement.start(1), statement.end(2)), false);
        case 'v' ->
            Statements.items(
                rest,
                (name, value) -> {
                  variables.add(name);
                  statements.start(name, value);
                });
        case 'f' -> Statements.items(rest, (name, value) -> fixed.add(name));
        case 'a' -> Statements.items(rest, (name, value) -> auxiliaries.add(name));
        case 'o' -> formulas.add(rest);
        case 'u' -> function(rest);
        default -> statements.command(SHARED.getOrDefault(letter, ""), word, rest);
      }
    }
    declareFormulas(whole);
  }

  private void function(Line rest) {
    Matcher parts = FUNCTION.matcher(rest.text());
    if (!parts.matches()) {
      throw rest.fault(
          "expected a name, a number of arguments and a formula, as in: user f 1 arg1^2");
    }
    ode.declare(
        OdeFile.Kind.FUNCTION,
        rest.group(parts, 1),
        0,
        IntStream.rangeClosed(1, Math.max(1, Integer.parseInt(parts.group(2))))
            .mapToObj(k -> "arg" + k)
            .toList(),
        rest.group(parts, 3));
  }

  private void declareFormulas(Line whole) {
    int named = variables.size() + fixed.size();
    if (formulas.size() < named) {
      throw whole.fault(
          "this file is in XPPAUT's old style, and has "
              + named
              + " variables and fixed quantities but "
              + formulas.size()
              + " lines that begin with o. Give each one its line.");
    }
    for (int k = 0; k < named; k++) {
      boolean variable = k < variables.size();
      ode.declare(
          variable ? OdeFile.Kind.VARIABLE : OdeFile.Kind.FIXED,
          variable ? variables.get(k) : fixed.get(k - variables.size()),
          0,
          List.of(),
          formulas.get(k));
    }
    for (int k = 0; k < Math.min(auxiliaries.size(), formulas.size() - named); k++) {
      ode.auxiliaries.put(
          auxiliaries.get(k).key(),
          new OdeFile.Setting(auxiliaries.get(k), formulas.get(named + k)));
    }
  }
}
