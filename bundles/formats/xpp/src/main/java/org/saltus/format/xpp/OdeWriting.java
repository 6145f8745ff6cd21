package org.saltus.format.xpp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Declaration;
import org.saltus.model.Equations;
import org.saltus.model.Model;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.ResetRules;

/** Writes a model as an .ode file that XPPAUT reads with the same meaning. */
final class OdeWriting {
  private static final int LONGEST_LINE = 1000;
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");

  private final Model model;
  private final Declaration declaration;
  private final Equations equations;
  private final Consumer<String> warnings;
  private final OdeNames names;
  private final OdeExpressions expressions;

  /** The head of each definition, by its name. */
  private final Map<String, String> heads = new LinkedHashMap<>();

  private final List<String> lines = new ArrayList<>();

  OdeWriting(Model model, Consumer<String> warnings) {
    this.model = model;
    this.warnings = warnings;
    declaration = model.declaration();
    equations =
        model
            .equations()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.UNSUPPORTED,
                        "The model "
                            + declaration.name()
                            + " is written in Java, so it has no equations to convert."));
    equations
        .definitions()
        .keySet()
        .forEach(head -> heads.put(head.split("\\(", -1)[0].strip(), head));
    names =
        new OdeNames(
            Stream.of(
                    declaration.variables(),
                    declaration.parameters().keySet(),
                    declaration.discrete().keySet(),
                    heads.keySet())
                .flatMap(Collection::stream)
                .toList());
    expressions =
        new OdeExpressions(
            names,
            heads.keySet().stream()
                .filter(name -> heads.getOrDefault(name, "").contains("("))
                .collect(Collectors.toSet()));
  }

  String text() {
    // A backslash at the end of a comment would take the next line with it.
    lines.add(
        "# "
            + (declaration.name()
                    + (declaration.description().isEmpty() ? "" : ": " + declaration.description()))
                .replaceAll("[\\p{Cc}\\\\\\u2028\\u2029]", " "));
    values("par", declaration.parameters());
    values("par", declaration.discrete());
    inOrder().forEach(this::definition);
    derivatives();
    equations.resets().forEach(this::reset);
    equations
        .outputs()
        .forEach(
            (name, formula) ->
                lines.add("aux " + names.fresh(name) + "=" + expressions.text(formula)));
    lines.addAll(expressions.helperLines());
    values("init", declaration.start());
    angles();
    lines.add("done");
    warnOfLosses();
    ResetRules.compare(model, equations, true, warnings);
    return String.join("\n", lines) + "\n";
  }

  private void values(String keyword, Map<String, Double> values) {
    List<String> items =
        values.entrySet().stream()
            .map(entry -> names.of(entry.getKey()) + "=" + Numbers.exact(entry.getValue()))
            .toList();
    for (int k = 0; k < items.size(); k += 8) {
      lines.add(keyword + " " + String.join(",", items.subList(k, Math.min(items.size(), k + 8))));
    }
  }

  /** XPPAUT evaluates fixed quantities in file order, so each must follow those that it uses. */
  private Set<String> inOrder() {
    Set<String> ordered = new LinkedHashSet<>();
    Set<String> opened = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(heads.keySet());
    while (!open.isEmpty()) {
      String name = open.element();
      if (opened.add(name)) {
        List<String> formals = formals(heads.getOrDefault(name, ""));
        WORD.matcher(body(name))
            .results()
            .map(word -> word.group())
            .filter(word -> !formals.contains(word))
            .flatMap(word -> names.declared(word).stream())
            .filter(used -> heads.containsKey(used) && !opened.contains(used))
            .forEach(open::push);
      } else {
        ordered.add(open.pop());
      }
    }
    return ordered;
  }

  private String body(String name) {
    return equations.definitions().getOrDefault(heads.get(name), "");
  }

  private static List<String> formals(String head) {
    return WORD.matcher(head).results().skip(1).map(word -> word.group()).toList();
  }

  private void definition(String name) {
    if (body(name).equals("wiener(0)")) {
      lines.add("wiener " + names.of(name));
      return;
    }
    Map<String, String> formals = new LinkedHashMap<>();
    formals(heads.getOrDefault(name, ""))
        .forEach(formal -> formals.put(formal, names.fresh(formal)));
    lines.add(
        names.of(name)
            + (formals.isEmpty() ? "" : "(" + String.join(",", formals.values()) + ")")
            + "="
            + expressions.text(body(name), formals));
  }

  /** Regions become a chain of conditions, in which the last applies wherever no other does. */
  private void derivatives() {
    List<Equations.Region> regions = equations.regions();
    List<String> tests = new ArrayList<>();
    for (int r = 0; r < regions.size() - 1 && regions.get(r).where().isPresent(); r++) {
      tests.add(names.fresh("in" + (r + 1)));
      lines.add(tests.get(r) + "=" + expressions.text(regions.get(r).where().orElseThrow()));
    }
    for (String variable : declaration.variables()) {
      IntFunction<String> in =
          r ->
              expressions.text(
                  (regions.isEmpty() ? equations.derivatives() : regions.get(r).derivatives())
                      .getOrDefault(variable, equations.derivatives().getOrDefault(variable, "0")));
      lines.add(
          names.of(variable)
              + "'="
              + IntStream.range(0, tests.size())
                  .mapToObj(r -> "if(" + tests.get(r) + ")then(" + in.apply(r) + ")else(")
                  .collect(Collectors.joining())
              + in.apply(tests.size())
              + ")".repeat(tests.size()));
    }
  }

  /** XPPAUT assigns one after another, but fixed quantities keep their values from before. */
  private void reset(Equations.Reset reset) {
    List<String> settings = new ArrayList<>();
    Set<String> changed = new HashSet<>(heads.keySet());
    reset
        .assignments()
        .forEach(
            (target, expression) -> {
              String value = expressions.text(expression);
              // XPPAUT takes any = between the braces for the start of another assignment.
              if (value.contains("=")
                  || (!settings.isEmpty()
                      && WORD.matcher(expression)
                          .results()
                          .flatMap(word -> names.declared(word.group()).stream())
                          .anyMatch(changed::contains))) {
                String held = names.fresh("new" + names.of(target));
                lines.add(held + "=" + value);
                value = held;
              }
              changed.add(target);
              settings.add(names.of(target) + "=" + value);
            });
    if (!settings.isEmpty()) {
      lines.add(
          "global "
              + (reset.rising() ? "1" : "-1")
              + " {"
              + expressions.text(reset.trigger())
              + "} {"
              + String.join(";", settings)
              + "}");
    }
  }

  private void angles() {
    Set<Double> periods =
        declaration.angles().values().stream()
            .map(
                period ->
                    new Evaluation(
                            name -> declaration.parameters().getOrDefault(name.text(), Double.NaN),
                            (call, values) -> Double.NaN)
                        .of(OdeExpressions.parse(period)))
            .collect(Collectors.toSet());
    if (periods.size() > 1 || periods.contains(Double.NaN)) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "XPPAUT has one period, a plain number, for all angles. Rescale the angles of "
              + declaration.name()
              + " to share one.");
    }
    declaration.angles().keySet().forEach(angle -> lines.add("@ fold=" + names.of(angle)));
    periods.stream()
        .filter(period -> period != 2 * Math.PI)
        .forEach(period -> lines.add("@ tor_per=" + Numbers.exact(period)));
  }

  private void warnOfLosses() {
    if (!equations.initials().isEmpty()) {
      // This refuses a formula without a value, for which no number can be written.
      model.following(Map.of());
      warnings.accept(
          "In the .ode file these are plain numbers, which no longer follow the parameters: "
              + Names.shortened(String.join(", ", equations.initials().keySet()))
              + ". A .json file keeps their formulas.");
    }
    if (!names.changes().isEmpty()) {
      warnings.accept(
          "For XPPAUT, these were renamed: " + String.join(", ", names.changes()) + ".");
    }
    if (declaration.phaseZero().isPresent()) {
      warnings.accept("An .ode file cannot say where phase zero is. Give it with --zero.");
    }
    if (!declaration.couplings().isEmpty()) {
      warnings.accept("An .ode file cannot hold named couplings. Give them with --drive.");
    }
    if (!equations.regions().isEmpty()
        && equations.regions().stream().allMatch(region -> region.where().isPresent())) {
      warnings.accept(
          "In the .ode file, the last region's equations also apply wherever no region holds.");
    }
    if (lines.stream().anyMatch(line -> line.length() > LONGEST_LINE)) {
      warnings.accept(
          "The file has a line of over 1,000 characters, which Saltus reads but XPPAUT may not.");
    }
  }
}
