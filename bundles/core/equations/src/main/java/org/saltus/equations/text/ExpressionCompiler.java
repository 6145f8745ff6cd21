package org.saltus.equations.text;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.equations.graph.GraphFormula;
import org.saltus.model.Clock;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.support.Names;

/** Compiles expressions over the names of any model, and over its definitions if it has text. */
@Component
public final class ExpressionCompiler implements FormulaCompiler {
  /** Enough for a script's few drives and phase zeros; more are compiled again. */
  private static final int MOST_REMEMBERED = 64;

  /** Keyed weakly by the declaration, so that nothing here outlives its model. */
  private final Map<Declaration, Map<Request, Formula>> remembered =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Request(Scope scope, List<String> expressions) {}

  @Override
  public Formula compile(Model model, Scope scope, List<String> expressions) {
    Map<Request, Formula> formulas =
        remembered.computeIfAbsent(model.declaration(), key -> new ConcurrentHashMap<>());
    if (formulas.size() > MOST_REMEMBERED) {
      formulas.clear();
    }
    try {
      return formulas.computeIfAbsent(
          new Request(scope, List.copyOf(expressions)), request -> formula(model, request));
    } catch (SaltusException e) {
      throw e.reason() == Reason.INPUT
          ? new SaltusException(Reason.USAGE, String.valueOf(e.getMessage()))
          : e;
    }
  }

  private static Formula formula(Model model, Request request) {
    Declaration declaration = model.declaration();
    String origin = declaration.name();
    Symbols symbols = new Symbols();
    symbols.clock = declaration.clock().orElse(null);
    declaration.variables().forEach(name -> symbols.variable(Text.at(origin, name)));
    if (request.scope() == Scope.TIMED && declaration.clock().isEmpty()) {
      symbols.clock = new Clock(0, true, 0);
      symbols.variable(Text.at(origin, Clock.NAME));
    }
    declaration
        .parameters()
        .keySet()
        .forEach(name -> symbols.constant(Text.at(origin, name), Symbols.Kind.PARAMETER));
    declaration
        .discrete()
        .keySet()
        .forEach(name -> symbols.constant(Text.at(origin, name), Symbols.Kind.DISCRETE));
    model
        .equations()
        .ifPresent(
            equations ->
                Stream.of(equations.definitions(), equations.outputs())
                    .forEach(
                        quantities ->
                            quantities.forEach(
                                (head, body) ->
                                    symbols.define(
                                        new Assignment(
                                            Text.at(origin, head),
                                            Text.at(origin + ", in '" + head + "'", body))))));
    Lowering lowering = new Lowering(symbols);
    int[] outputs =
        request.expressions().stream()
            .mapToInt(
                text ->
                    lowering.lower(
                        new Text(
                            text,
                            offset -> "In '" + Names.shortened(text) + "', column " + (offset + 1)),
                        request.scope()))
            .toArray();
    lowering
        .unsupported(lowering.graph.reach(outputs, true))
        .ifPresent(
            need -> {
              throw new SaltusException(
                  Reason.UNSUPPORTED,
                  need + ", which Saltus does not support here. Leave that term out.");
            });
    return new GraphFormula(lowering.graph, outputs, new int[0], new int[0], lowering.labels::of)
        .from(request.expressions());
  }
}
