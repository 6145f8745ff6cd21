package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.equations.graph.Conditions;
import org.saltus.equations.graph.Graph;
import org.saltus.model.Declaration;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.PhaseZero;
import org.saltus.model.Switch;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** Checks a draft and makes its model. */
public final class Assembly {
  private final Draft draft;
  private final Symbols symbols = new Symbols();
  private final Lowering lowering = new Lowering(symbols);
  private final Graph graph = lowering.graph;
  private final List<Text> variables;

  private Assembly(Draft draft) {
    this.draft = draft;
    variables = draft.variables();
    if (variables.isEmpty()
        && draft.definitions.isEmpty()
        && draft.outputs.isEmpty()
        && draft.resets.isEmpty()) {
      throw withoutEquations(draft);
    }
    symbols.clock = draft.clock;
    draft.totals.stream()
        .filter(total -> total.weights().values().stream().allMatch(weight -> weight > 0))
        .forEach(lowering.pools::add);
    variables.forEach(symbols::variable);
    draft.parameters.forEach(
        parameter -> symbols.constant(parameter.name(), Symbols.Kind.PARAMETER));
    draft.discrete.forEach(state -> symbols.constant(state.name(), Symbols.Kind.DISCRETE));
    draft.definitions.forEach(symbols::define);
  }

  /** The model of a draft that nobody changes afterwards. */
  public static Model assemble(Draft draft) {
    return new Assembly(draft).model();
  }

  static SaltusException withoutEquations(Draft draft) {
    return draft.name.fault(
        "the model has no equations. Give at least one variable its derivative.");
  }

  /** The model of a draft that has been rewritten. */
  static EquationModel of(Draft draft) {
    return new Assembly(draft).model();
  }

  private EquationModel model() {
    int[] field = new int[variables.size()];
    int region = regions(field);
    List<Dynamics.Reset> resets = new ArrayList<>();
    for (Draft.Reset reset : draft.resets) {
      resets.add(reset(reset, resets.size()));
    }
    lowering.checkDefinitions();
    Initials initials = Initials.settle(draft, symbols);
    return new EquationModel(
        draft, declaration(), symbols, new Dynamics(lowering, field, region, resets), initials);
  }

  /** Fills in the field, and returns the node for the index of the region, which is -1 in none. */
  private int regions(int[] field) {
    Map<Integer, Integer> top = derivatives(draft.equations);
    if (draft.regions.isEmpty()) {
      top.forEach((index, node) -> field[index] = node);
      return Graph.ZERO;
    }
    if ((long) draft.regions.size() * field.length > Limits.TERMS) {
      throw new SaltusException(
          Reason.LIMIT,
          draft.regions.get(0).name().places().apply(0)
              + ": the regions have more than 1,000,000 equations together. Write the switching"
              + " with if or heav.");
    }
    Conditions conditions = new Conditions(graph);
    Set<String> names = new HashSet<>();
    List<Map<Integer, Integer>> equations = new ArrayList<>();
    int[] holds = new int[draft.regions.size()];
    for (Draft.Region region : draft.regions) {
      if (!names.add(region.name().value())) {
        throw region
            .name()
            .fault(
                "the region '" + region.name().value() + "' is defined twice. Rename one of them.");
      }
      Text where = region.where();
      holds[equations.size()] = where == null ? Graph.ONE : conditions.truth(lowering.lower(where));
      equations.add(derivatives(region.equations()));
    }
    int index = graph.constant(-1);
    for (int r = holds.length - 1; r >= 0; r--) {
      for (int i = 0; i < field.length; i++) {
        Integer node = equations.get(r).getOrDefault(i, top.get(i));
        if (node == null) {
          throw draft
              .regions
              .get(r)
              .name()
              .fault(
                  "the region '"
                      + draft.regions.get(r).name().value()
                      + "' has no equation for '"
                      + variables.get(i).value()
                      + "'. Give it one, or one at the top level.");
        }
        field[i] = r == holds.length - 1 ? node : graph.select(holds[r], node, field[i]);
      }
      index = graph.select(holds[r], graph.constant(r), index);
    }
    return index;
  }

  private Map<Integer, Integer> derivatives(List<Assignment> equations) {
    Map<Integer, Integer> nodes = new HashMap<>();
    for (Assignment equation : equations) {
      int index = symbols.target(equation.target(), "a variable", Symbols.Kind.VARIABLE).index();
      once(nodes, index, lowering.lower(equation.expression()), equation.target());
    }
    return nodes;
  }

  private Dynamics.Reset reset(Draft.Reset reset, int tag) {
    int trigger =
        graph.side(
            lowering.lower(reset.trigger()),
            reset.rising() ? Switch.Kind.RISING : Switch.Kind.FALLING,
            tag);
    Map<Integer, Integer> values = new TreeMap<>();
    for (Assignment assignment : reset.assignments()) {
      Symbols.Symbol target =
          symbols.target(
              assignment.target(),
              "a variable or discrete state, so a reset cannot set it",
              Symbols.Kind.VARIABLE,
              Symbols.Kind.DISCRETE);
      once(
          values,
          lowering.leaf(target),
          lowering.lower(assignment.expression()),
          assignment.target());
    }
    Text guard = reset.guard();
    return new Dynamics.Reset(
        trigger,
        guard == null ? Graph.ONE : new Conditions(graph).truth(lowering.lower(guard)),
        values,
        reset.traits());
  }

  private static <K, V> void once(Map<K, V> map, K key, V value, Text name) {
    if (map.put(key, value) != null) {
      throw name.fault("'" + name.value() + "' is given twice. Remove one of them.");
    }
  }

  private Declaration declaration() {
    Declaration.Builder builder =
        Declaration.named(draft.name.value()).description(draft.description);
    Map<String, Double> start = new HashMap<>();
    draft.start.forEach(
        each ->
            once(
                start,
                symbols.target(each.name(), "a variable", Symbols.Kind.VARIABLE).name(),
                each.value(),
                each.name()));
    variables.forEach(
        variable -> builder.variable(variable.value(), start.getOrDefault(variable.value(), 0.0)));
    draft.parameters.forEach(each -> builder.parameter(each.name().value(), each.value()));
    draft.discrete.forEach(each -> builder.discrete(each.name().value(), each.value()));
    draft.warnings.forEach(builder::warning);
    draft.labels.forEach(builder::label);
    builder.timeUnit(draft.timeUnit);
    draft.totals.forEach(builder::total);
    for (Assignment angle : draft.angles) {
      if (graph.varies(lowering.lower(angle.expression()))) {
        throw angle.expression().fault("the period of an angle cannot depend on the variables.");
      }
      builder.angle(
          symbols.target(angle.target(), "a variable", Symbols.Kind.VARIABLE).name(),
          angle.expression().value());
    }
    for (Draft.NamedDrive coupling : draft.couplings) {
      Map<String, String> terms = new LinkedHashMap<>();
      for (Assignment term : coupling.terms()) {
        lowering.lower(term.expression(), FormulaCompiler.Scope.PAIR);
        once(
            terms,
            symbols
                .target(
                    term.target(),
                    "a variable or parameter",
                    Symbols.Kind.VARIABLE,
                    Symbols.Kind.PARAMETER)
                .name(),
            term.expression().value(),
            term.target());
      }
      builder.coupling(coupling.name().value(), terms);
    }
    if (draft.clock != null) {
      builder.clock(draft.clock);
    }
    if (draft.zero != null) {
      builder.phaseZero(phaseZero(draft.zero));
    }
    return builder.build();
  }

  private PhaseZero phaseZero(Draft.Zero zero) {
    String subject = zero.subject().value();
    if (zero.when() != PhaseZero.When.ENTERING) {
      lowering.lower(zero.subject());
      return new PhaseZero(zero.when(), subject);
    }
    List<String> regions = draft.regions.stream().map(region -> region.name().value()).toList();
    return new PhaseZero(
        zero.when(),
        Names.match(subject, regions)
            .orElseThrow(
                () ->
                    zero.subject()
                        .fault(
                            "unknown region '"
                                + Names.shortened(subject)
                                + "'. "
                                + Names.suggestion(subject, regions))));
  }
}
