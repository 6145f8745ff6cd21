package org.saltus.deployer.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.model.Declaration;
import org.saltus.model.Equations;
import org.saltus.model.Model;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Numbers;

/** A model as Saltus understands it. */
final class ModelDocument implements Document {
  private final Oscillator oscillator;
  private final Model model;
  private final Declaration declaration;

  ModelDocument(Oscillator oscillator) {
    this.oscillator = oscillator;
    model = oscillator.model();
    declaration = model.declaration();
  }

  private Map<String, Double> start() {
    return named(declaration.variables(), oscillator.start().variables());
  }

  private Map<String, Double> discrete() {
    return named(List.copyOf(declaration.discrete().keySet()), oscillator.start().discrete());
  }

  private static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    IntStream.range(0, values.length).forEach(i -> map.put(names.get(i), values[i]));
    return map;
  }

  @Override
  public Fields data() {
    Fields fields =
        new Subject(oscillator, View.defaults())
            .head()
            .with("description", declaration.description())
            .with("start", start())
            .with("discrete", discrete())
            .with("periodic", declaration.angles())
            .with("couplings", declaration.couplings())
            .with("phaseZero", phaseZero());
    fields.with(
        "surfaces",
        Fields.list(
            model.switches().size(),
            j ->
                new Fields()
                    .with("function", model.switches().get(j).label())
                    .with("kind", model.switches().get(j).kind())));
    model
        .equations()
        .ifPresent(
            equations ->
                fields
                    .with("definitions", equations.definitions())
                    .with("equations", equations.derivatives())
                    .with(
                        "regions",
                        Fields.list(
                            equations.regions().size(),
                            k ->
                                new Fields()
                                    .with("name", equations.regions().get(k).name())
                                    .with("where", equations.regions().get(k).where())
                                    .with("equations", equations.regions().get(k).derivatives())))
                    .with(
                        "resets",
                        Fields.list(
                            equations.resets().size(), k -> reset(equations.resets().get(k)))));
    return fields;
  }

  private String phaseZero() {
    return declaration
        .phaseZero()
        .map(
            zero ->
                switch (zero.when()) {
                  case RISING -> zero.subject() + " rises through 0";
                  case FALLING -> zero.subject() + " falls through 0";
                  case ENTERING -> "entry to region " + zero.subject();
                })
        .orElse(
            model.switches().stream()
                    .anyMatch(each -> each.kind().resets() && !each.kind().counts())
                ? "just after the reset that ends the longest stretch without one"
                : "the maximum of " + declaration.variables().get(0));
  }

  @Override
  public void text(Page page) {
    page.line(
            declaration.name()
                + (declaration.description().isEmpty() ? "" : ": " + declaration.description()))
        .gap();
    model
        .equations()
        .ifPresentOrElse(
            equations -> equations(page, equations),
            () -> page.line("  The equations are written in Java."));
    page.gap();
    values(page, "Parameters", oscillator.parameters());
    values(page, "Start", start());
    values(page, "Discrete state", discrete());
    declaration
        .angles()
        .forEach((name, period) -> page.line("Angle: " + name + ", of period " + period));
    if (!declaration.labels().isEmpty()) {
      page.line("Labels: " + pairs(declaration.labels(), " is "));
    }
    if (!declaration.timeUnit().isEmpty()) {
      page.line("Unit of time: " + declaration.timeUnit());
    }
    page.line("Phase zero: " + phaseZero());
    declaration
        .couplings()
        .forEach((name, terms) -> page.line("Coupling " + name + ": " + pairs(terms, ":")));
    page.line(
        model.switches().isEmpty()
            ? "No switching surfaces: the equations are smooth."
            : "Switching surfaces:");
    page.table(
        new Table(
            List.of(),
            model.switches().stream()
                .map(
                    each ->
                        List.of(
                            each.label(),
                            switch (each.kind()) {
                              case SIGN -> "switches at 0";
                              case FLOOR -> "switches at every whole number";
                              case RISING -> "resets on rising through 0";
                              case FALLING -> "resets on falling through 0";
                              case WRAP -> "wraps round";
                            }))
                .toList()));
  }

  private static void equations(Page page, Equations equations) {
    equations.definitions().forEach((name, body) -> page.line("  " + name + " = " + body));
    equations.derivatives().forEach((name, body) -> page.line("  " + name + "' = " + body));
    for (Equations.Region region : equations.regions()) {
      page.line(
          "  region "
              + region.name()
              + region.where().map(where -> ", where " + where).orElse(", everywhere else")
              + ":");
      region.derivatives().forEach((name, body) -> page.line("    " + name + "' = " + body));
    }
    equations
        .resets()
        .forEach(
            reset ->
                page.line(
                    "  when "
                        + reset.trigger()
                        + (reset.rising() ? " rises" : " falls")
                        + " through 0"
                        + reset.guard().map(guard -> ", if " + guard).orElse("")
                        + ": "
                        + pairs(reset.guardedAssignments(), " = ")));
  }

  private static Fields reset(Equations.Reset reset) {
    Fields fields = new Fields().with(reset.rising() ? "rising" : "falling", reset.trigger());
    reset.guard().ifPresent(guard -> fields.with("when", guard));
    return fields.with("set", reset.guardedAssignments());
  }

  private static String pairs(Map<String, String> map, String between) {
    return map.entrySet().stream()
        .map(entry -> entry.getKey() + between + entry.getValue())
        .collect(Collectors.joining(", "));
  }

  private static void values(Page page, String title, Map<String, Double> values) {
    if (!values.isEmpty()) {
      page.line(
          title
              + ": "
              + values.entrySet().stream()
                  .map(entry -> entry.getKey() + "=" + Numbers.rounded(entry.getValue(), 15))
                  .collect(Collectors.joining(", ")));
    }
  }

  @Override
  public Optional<Table> table() {
    List<List<Object>> rows = new ArrayList<>();
    start().forEach((name, value) -> rows.add(List.of(name, "variable", value)));
    oscillator.parameters().forEach((name, value) -> rows.add(List.of(name, "parameter", value)));
    discrete().forEach((name, value) -> rows.add(List.of(name, "discrete", value)));
    return Optional.of(new Table(List.of("name", "kind", "value"), rows));
  }

  @Override
  public List<String> warnings() {
    return declaration.warnings();
  }
}
