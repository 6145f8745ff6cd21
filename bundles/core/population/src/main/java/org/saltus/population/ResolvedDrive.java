package org.saltus.population;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.coupling.Drive;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;
import org.saltus.support.Names;

/**
 * A drive whose targets have been looked up in a model.
 *
 * @param label the drive as the user should see it
 * @param names the declared name of each term's target
 * @param targets where each is in the model
 * @param formula the terms
 */
public record ResolvedDrive(
    String label, List<String> names, List<Target> targets, Formula formula) {
  /** Looks up the targets, and refuses one that is no variable or parameter of the model. */
  public static ResolvedDrive of(Drive drive, Model model) {
    List<String> variables = model.declaration().variables();
    List<String> parameters = List.copyOf(model.declaration().parameters().keySet());
    List<String> names =
        drive.targets().stream().map(typed -> declaredName(typed, model, List.of())).toList();
    return new ResolvedDrive(
        drive.label(),
        names,
        names.stream()
            .map(
                name ->
                    variables.contains(name)
                        ? new Target(true, variables.indexOf(name))
                        : new Target(false, parameters.indexOf(name)))
            .toList(),
        drive.formula());
  }

  /**
   * The same for a coupling, without its terms on variables that conserved totals have eliminated:
   * in this model, those follow from the others.
   */
  public static ResolvedDrive ofCoupling(Drive drive, Model model, FormulaCompiler compiler) {
    List<String> eliminated = ConservedTotals.eliminated(model);
    List<String> expressions = drive.formula().expressions();
    List<Integer> kept =
        IntStream.range(0, expressions.size())
            .filter(
                a -> !eliminated.contains(declaredName(drive.targets().get(a), model, eliminated)))
            .boxed()
            .toList();
    return of(
        kept.size() == expressions.size()
            ? drive
            : new Drive(
                drive.label(),
                kept.stream().map(drive.targets()::get).toList(),
                compiler.compile(
                    model,
                    FormulaCompiler.Scope.PAIR,
                    kept.stream().map(expressions::get).toList())),
        model);
  }

  /** The variable, the parameter or the one of these other names that the user means. */
  public static String declaredName(String typed, Model model, List<String> others) {
    Declaration declaration = model.declaration();
    return Names.require(
        typed,
        Stream.of(declaration.variables(), declaration.parameters().keySet(), others)
            .flatMap(Collection::stream)
            .toList(),
        "target");
  }

  /** The terms of a coupling between two states of this oscillator. */
  public double[] values(Oscillator oscillator, State own, State other) {
    return Modes.values(
        formula,
        targets.size(),
        Vectors.joined(own.variables(), other.variables()),
        Vectors.joined(
            Modes.constants(oscillator, own.discrete()),
            Modes.constants(oscillator, other.discrete())));
  }
}
