package org.saltus.format.xpp;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.saltus.equations.Assignment;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.ExpressionException;
import org.saltus.equations.syntax.Parser;
import org.saltus.model.Model;
import org.saltus.model.ModelFile;
import org.saltus.support.Attempt;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** Makes a model of an .ode file. */
final class OdeReading {
  private final OdeFile ode = new OdeFile();
  private final ModelBuilder builder;

  private OdeReading(ModelFile file) {
    builder = new ModelBuilder(Text.at(file.place(0), file.baseName()));
    if (OldStyle.fits(file)) {
      new OldStyle(ode).read(file);
    } else {
      new Lines(new Statements(ode)::read, ode::warn).read(file);
    }
  }

  static Model read(ModelFile file) {
    try {
      return new OdeReading(file).translated().build();
    } catch (ExpressionException e) {
      throw e.located(file::place);
    }
  }

  /** The name with its formal arguments, if it has any. */
  static String head(String name, OdeFile.Entry entry) {
    return entry.formals().isEmpty()
        ? name
        : entry.formals().stream()
            .map(Translation::spelling)
            .collect(Collectors.joining(", ", name + "(", ")"));
  }

  private ModelBuilder translated() {
    if (ode.discreteMethod != null) {
      throw ode.discreteMethod.unsupported(
          "a map (" + Names.shortened(ode.discreteMethod.text()) + ")");
    }
    Bodies bodies = new Bodies(ode);
    Translation translation = new Translation(ode, bodies);
    Uses uses = new Uses(ode);
    for (OdeFile.Entry entry :
        ode.all(
            OdeFile.Kind.VARIABLE,
            OdeFile.Kind.DERIVED,
            OdeFile.Kind.FIXED,
            OdeFile.Kind.FUNCTION)) {
      boolean variable = entry.kind() == OdeFile.Kind.VARIABLE;
      Text body =
          translation.text(
              entry.body(),
              variable ? bodies.parse(entry.body()) : bodies.of(entry),
              new Translation.Scope(
                  entry.formals(), uses.by(variable ? Uses.DYNAMICS : entry.order())));
      Assignment assignment =
          new Assignment(entry.name().as(head(name(entry).value(), entry)), body);
      if (variable) {
        builder.equation(assignment);
      } else {
        builder.definition(assignment);
      }
    }
    Starts start = new Starts(ode, bodies, translation, uses);
    ode.starts.values().stream()
        .filter(
            each ->
                ode.find(each.name().text()) != null
                    || !ode.auxiliaries.containsKey(each.name().key()))
        .forEach(each -> start.set(variable(each.name()), each.value()));
    ode.arrayStarts.forEach(each -> arrayStart(each, bodies, translation, start));
    Globals globals = new Globals(ode, bodies, translation, uses, builder);
    Set<Integer> discrete = new HashSet<>();
    ode.globals.forEach(global -> discrete.addAll(globals.add(global, start)));
    uses.requireOrder(discrete);
    uses.requireFixedTables(bodies);
    ode.auxiliaries.values().forEach(auxiliary -> output(auxiliary, bodies, translation));
    ode.all(OdeFile.Kind.VARIABLE, OdeFile.Kind.PARAMETER, OdeFile.Kind.NUMBER)
        .forEach(
            entry ->
                value(
                    entry,
                    start,
                    discrete.contains(entry.order()),
                    translation.structural.contains(entry.order())));
    ode.folds
        .values()
        .forEach(
            fold -> builder.angle(new Assignment(name(variable(fold)), fold.as(ode.foldPeriod))));
    ode.warnings.forEach(builder::warning);
    return builder;
  }

  private void arrayStart(
      OdeFile.Setting setting, Bodies bodies, Translation translation, Starts start) {
    OdeFile.Entry variable = variable(setting.target());
    Line formula = setting.expression();
    Expression expression = bodies.parse(formula);
    // Translating it names any unknown name.
    translation.text(formula, expression, new Translation.Scope(List.of(), entry -> "x"));
    double value = bodies.start(expression, start::number, formula);
    if (!Double.isFinite(value)) {
      throw formula.fault(
          "this start has no value that Saltus can work out. Write it as a number.");
    }
    start.set(variable, value, formula, expression);
  }

  /** A fault in what is only plotted is no reason to refuse the model. */
  private void output(OdeFile.Setting auxiliary, Bodies bodies, Translation translation) {
    Set<Integer> structural = Set.copyOf(translation.structural);
    Line name = OdeFile.plain(auxiliary.target());
    Attempt.refusal(
            () -> {
              Text formula =
                  translation.text(
                      auxiliary.expression(),
                      bodies.parse(auxiliary.expression()),
                      new Translation.Scope(List.of(), entry -> name(entry).value()));
              if (Parser.isName(name.text())
                  && ode.find(name.text()) == null
                  && structural.equals(translation.structural)) {
                builder.output(new Assignment(name.as(Translation.spelling(name.text())), formula));
              }
            })
        .ifPresent(refusal -> ode.warn(refusal.getMessage() + " That aux quantity is left out."));
    translation.structural.retainAll(structural);
  }

  private void value(OdeFile.Entry entry, Starts start, boolean discrete, boolean structural) {
    double value = start.number(entry);
    if (structural && (discrete || value != entry.value())) {
      throw entry.name().unsupported("a sum or shift whose reach a global changes");
    }
    if (structural) {
      ode.warn(
          entry.name().place(0)
              + ": "
              + entry.name().text()
              + " sets the reach of a sum or shift, so it is read as a number, which --set cannot"
              + " change.");
    }
    start
        .formula(entry)
        .filter(formula -> !structural)
        .ifPresent(formula -> builder.initial(new Assignment(name(entry), formula)));
    if (entry.kind() == OdeFile.Kind.VARIABLE) {
      builder.start(name(entry), value);
    } else if (entry.kind() == OdeFile.Kind.NUMBER || structural) {
      builder.definition(new Assignment(name(entry), entry.name().as(Numbers.exact(value))));
    } else if (discrete) {
      builder.discrete(name(entry), value);
    } else {
      builder.parameter(name(entry), value);
    }
  }

  private OdeFile.Entry variable(Line name) {
    return ode.target(name, "a variable", OdeFile.Kind.VARIABLE);
  }

  private static Text name(OdeFile.Entry entry) {
    return entry.name().as(Translation.spelling(entry.name().text()));
  }
}
