package org.saltus.format.json;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.osgi.service.component.annotations.Component;
import org.saltus.equations.Assignment;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.Text;
import org.saltus.model.Model;
import org.saltus.model.ModelFile;
import org.saltus.model.ModelFormat;
import org.saltus.model.PhaseZero;
import org.saltus.support.ResetRules;

/** Saltus's own model files. */
@Component
public final class JsonFormat implements ModelFormat {
  static final int FORMAT = 1;

  @Override
  public String extension() {
    return "json";
  }

  @Override
  public Model read(ModelFile file) {
    Node root = JsonParsing.parse(file);
    // A later format may have keys that this one lacks, so its number is looked at before them.
    root.entries().stream()
        .filter(member -> member.key().content().equalsIgnoreCase("format"))
        .forEach(member -> requireKnownFormat(member.value()));
    Map<String, Node> fields =
        root.fields(
            "format",
            "name",
            "description",
            "parameters",
            "start",
            "equations",
            "definitions",
            "regions",
            "resets",
            "discrete",
            "periodic",
            "phaseZero",
            "couplings",
            "labels",
            "timeUnit");
    Node name = fields.get("name");
    ModelBuilder builder =
        new ModelBuilder(
            name == null || name.text().value().isBlank()
                ? Text.at(file.place(root.offset()), file.baseName())
                : name.name());
    fields.forEach((key, node) -> read(key, node, builder));
    return builder.build();
  }

  private static void requireKnownFormat(Node format) {
    if (format.number() != FORMAT) {
      throw format.fault(
          "this file has format "
              + format.content()
              + ", and this Saltus reads format "
              + FORMAT
              + ". Use a later Saltus.");
    }
  }

  private static void read(String key, Node node, ModelBuilder builder) {
    switch (key) {
      case "description" -> builder.description(node.text().value());
      case "parameters" -> values(node, builder::parameter, builder);
      case "start" -> values(node, builder::start, builder);
      case "discrete" -> values(node, builder::discrete, builder);
      case "equations" -> node.assignments().forEach(builder::equation);
      case "definitions" -> node.assignments().forEach(builder::definition);
      case "periodic" -> node.assignments().forEach(builder::angle);
      case "couplings" ->
          node.entries()
              .forEach(each -> builder.coupling(each.key().name(), each.value().assignments()));
      case "labels" ->
          node.entries()
              .forEach(
                  each -> builder.label(each.key().name().value(), each.value().text().value()));
      case "timeUnit" -> builder.timeUnit(node.text().value());
      case "regions" -> regions(node.items(), builder);
      case "resets" -> node.items().forEach(reset -> reset(reset, builder));
      case "phaseZero" -> {
        Map.Entry<String, Node> zero =
            only(
                node,
                node.fields("rising", "falling", "entering"),
                "\"rising\", \"falling\" and \"entering\"");
        builder.phaseZero(
            PhaseZero.When.valueOf(zero.getKey().toUpperCase(Locale.ROOT)), zero.getValue().text());
      }
      default -> {
        // The format and the name have been read already.
      }
    }
  }

  /** Declares each name with its number, or with the formula that stands in place of one. */
  private static void values(Node node, ObjDoubleConsumer<Text> declare, ModelBuilder builder) {
    for (Node.Member each : node.entries()) {
      boolean formula = each.value().isFormula();
      declare.accept(each.key().name(), formula ? 0 : each.value().number());
      if (formula) {
        builder.initial(new Assignment(each.key().name(), each.value().text()));
      }
    }
  }

  private static void regions(List<Node> regions, ModelBuilder builder) {
    for (int k = 0; k < regions.size(); k++) {
      Node region = regions.get(k);
      Map<String, Node> fields = region.fields("name", "where", "equations");
      Node name = fields.get("name");
      Node where = fields.get("where");
      Node equations = fields.get("equations");
      builder.region(
          name == null
              ? Text.at(region.file().place(region.offset()), Integer.toString(k + 1))
              : name.name(),
          where == null ? null : where.text(),
          equations == null ? List.of() : equations.assignments());
    }
  }

  private static void reset(Node reset, ModelBuilder builder) {
    Map<String, Node> fields = reset.fields("rising", "falling", "when", "set");
    Node guard = fields.remove("when");
    Node set = fields.remove("set");
    if (set == null) {
      throw reset.fault(
          "this reset sets nothing. Give it \"set\", as in {\"rising\": \"v - 1\", \"set\": {\"v\":"
              + " \"0\"}}.");
    }
    Map.Entry<String, Node> trigger = only(reset, fields, "\"rising\" and \"falling\"");
    builder.reset(
        trigger.getValue().text(),
        trigger.getKey().equals("rising"),
        guard == null ? null : guard.text(),
        set.assignments(),
        Set.of());
  }

  private static Map.Entry<String, Node> only(
      Node object, Map<String, Node> fields, String choices) {
    if (fields.size() != 1) {
      throw object.fault("give exactly one of " + choices + " here.");
    }
    return fields.entrySet().iterator().next();
  }

  @Override
  public String write(Model model, Consumer<String> warnings) {
    model.equations().ifPresent(equations -> ResetRules.compare(model, equations, false, warnings));
    return JsonWriting.write(model);
  }
}
