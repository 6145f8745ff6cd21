package org.saltus.format.json;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonParser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Declaration;
import org.saltus.model.Equations;
import org.saltus.model.Model;
import org.saltus.support.Numbers;

/** Writes a model as a JSON file. */
final class JsonWriting {
  private JsonWriting() {}

  static String write(Model model) {
    Declaration declaration = model.declaration();
    Equations equations =
        model
            .equations()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.UNSUPPORTED,
                        "The model "
                            + declaration.name()
                            + " is written in Java, so it has no equations to convert."));
    Map<String, Object> file = new LinkedHashMap<>();
    file.put("format", JsonFormat.FORMAT);
    file.put("name", declaration.name());
    file.put("description", declaration.description());
    file.put("parameters", values(declaration.parameters(), equations));
    file.put("discrete", values(declaration.discrete(), equations));
    file.put("start", values(declaration.start(), equations));
    Map<String, String> definitions = new LinkedHashMap<>(equations.definitions());
    definitions.putAll(equations.outputs());
    file.put("definitions", definitions);
    file.put("equations", equations.derivatives());
    file.put("regions", equations.regions().stream().map(JsonWriting::region).toList());
    file.put("resets", equations.resets().stream().map(JsonWriting::reset).toList());
    file.put("periodic", declaration.angles());
    declaration
        .phaseZero()
        .ifPresent(
            zero ->
                file.put(
                    "phaseZero",
                    Map.of(zero.when().name().toLowerCase(Locale.ROOT), zero.subject())));
    file.put("couplings", declaration.couplings());
    file.put("labels", declaration.labels());
    file.put("timeUnit", declaration.timeUnit());
    file.values().removeIf(value -> List.of("", List.of(), Map.of()).contains(value));
    return new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(file) + "\n";
  }

  private static Map<String, Object> region(Equations.Region region) {
    Map<String, Object> object = new LinkedHashMap<>(Map.of("name", region.name()));
    region.where().ifPresent(where -> object.put("where", where));
    object.put("equations", region.derivatives());
    return object;
  }

  private static Map<String, Object> reset(Equations.Reset reset) {
    Map<String, Object> object =
        new LinkedHashMap<>(Map.of(reset.rising() ? "rising" : "falling", reset.trigger()));
    reset.guard().ifPresent(guard -> object.put("when", guard));
    object.put("set", reset.guardedAssignments());
    return object;
  }

  /** Each name with its formula, or else its number. */
  private static Map<String, Object> values(Map<String, Double> numbers, Equations equations) {
    Map<String, Object> values = new LinkedHashMap<>();
    numbers.forEach(
        (name, number) -> {
          String formula = equations.initials().get(name);
          values.put(
              name, formula != null ? formula : JsonParser.parseString(Numbers.exact(number)));
        });
    return values;
  }
}
