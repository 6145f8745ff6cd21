package org.saltus.equations.text;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.Equations;

/** A draft, as the API shows it. */
record DraftEquations(
    Map<String, String> initials,
    Map<String, String> definitions,
    Map<String, String> outputs,
    Map<String, String> derivatives,
    List<Equations.Region> regions,
    List<Equations.Reset> resets)
    implements Equations {
  private record TextRegion(String name, Optional<String> where, Map<String, String> derivatives)
      implements Equations.Region {}

  private record TextReset(
      String trigger,
      boolean rising,
      Optional<String> guard,
      Map<String, String> guardedAssignments)
      implements Equations.Reset {
    @Override
    public Map<String, String> assignments() {
      Map<String, String> values = new LinkedHashMap<>(guardedAssignments);
      guard.ifPresent(
          condition ->
              values.replaceAll(
                  (name, value) -> "if(" + condition + ", " + value + ", " + name + ")"));
      return Collections.unmodifiableMap(values);
    }
  }

  static Equations of(Draft draft, Symbols symbols, Map<String, String> initials) {
    UnaryOperator<String> declared =
        name -> symbols.find(name).map(Symbols.Symbol::name).orElse(name);
    return new DraftEquations(
        initials,
        texts(draft.definitions, UnaryOperator.identity()),
        texts(draft.outputs, UnaryOperator.identity()),
        texts(draft.equations, declared),
        draft.regions.stream()
            .<Equations.Region>map(
                region ->
                    new TextRegion(
                        region.name().value(),
                        Optional.ofNullable(region.where()).map(Text::value),
                        texts(region.equations(), declared)))
            .toList(),
        draft.resets.stream()
            .<Equations.Reset>map(
                reset ->
                    new TextReset(
                        reset.trigger().value(),
                        reset.rising(),
                        Optional.ofNullable(reset.guard()).map(Text::value),
                        texts(reset.assignments(), declared)))
            .toList());
  }

  static Map<String, String> texts(List<Assignment> assignments, UnaryOperator<String> naming) {
    Map<String, String> texts = new LinkedHashMap<>();
    assignments.forEach(
        each -> texts.put(naming.apply(each.target().value()), each.expression().value()));
    return Collections.unmodifiableMap(texts);
  }
}
