package org.saltus.equations;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.saltus.equations.text.Assembly;
import org.saltus.equations.text.Draft;
import org.saltus.model.Model;
import org.saltus.model.PhaseZero;
import org.saltus.model.Switch;

/**
 * Collects the parts of a model, in any order, and makes the model. It finds the switching
 * functions, differentiates, and compiles. Faults are refused with the place of the text at fault.
 */
public final class ModelBuilder {
  private final Draft draft;

  /** Begins a model with this name. */
  public ModelBuilder(Text name) {
    draft = new Draft(name);
  }

  /** Sets the one-line description. */
  public ModelBuilder description(String text) {
    draft.description = text;
    return this;
  }

  /** Sets what text and pictures call a name. */
  public ModelBuilder label(String name, String label) {
    draft.labels.put(name, label);
    return this;
  }

  /** Sets the unit of time. */
  public ModelBuilder timeUnit(String unit) {
    draft.timeUnit = unit;
    return this;
  }

  /** Adds a parameter with its default. */
  public ModelBuilder parameter(Text name, double value) {
    draft.parameters.add(new Draft.Value(name, value));
    return this;
  }

  /** Adds discrete state with its start. */
  public ModelBuilder discrete(Text name, double value) {
    draft.discrete.add(new Draft.Value(name, value));
    return this;
  }

  /** Sets the start of a variable, which is otherwise 0. */
  public ModelBuilder start(Text name, double value) {
    draft.start.add(new Draft.Value(name, value));
    return this;
  }

  /**
   * Gives a formula in place of the number that {@link #parameter}, {@link #discrete} or {@link
   * #start} has given a name. It is worked out whenever the model is prepared, with t = 0 and each
   * name at its start, unless the user gives that value. So the formula 0/0 makes the user give
   * one.
   */
  public ModelBuilder initial(Assignment formula) {
    draft.initials.add(formula);
    return this;
  }

  /** Adds a variable with its derivative. */
  public ModelBuilder equation(Assignment equation) {
    draft.equations.add(equation);
    return this;
  }

  /** Adds a named quantity or function. */
  public ModelBuilder definition(Assignment definition) {
    draft.definitions.add(definition);
    return this;
  }

  /** Adds a quantity that can be shown, and that the equations do not use. */
  public ModelBuilder output(Assignment output) {
    draft.outputs.add(output);
    return this;
  }

  /** Adds a region after those that there are. One without a condition always holds. */
  public ModelBuilder region(Text name, @Nullable Text where, List<Assignment> equations) {
    draft.regions.add(new Draft.Region(name, where, List.copyOf(equations)));
    return this;
  }

  /** Adds a reset, whose assignments are all evaluated on the state before it. */
  public ModelBuilder reset(Text trigger, boolean rising, List<Assignment> assignments) {
    return reset(trigger, rising, assignments, Set.of());
  }

  /** Adds a reset that follows these special rules. */
  public ModelBuilder reset(
      Text trigger, boolean rising, List<Assignment> assignments, Set<Switch.Trait> traits) {
    return reset(trigger, rising, null, assignments, traits);
  }

  /** Adds a reset that fires only if its guard, if it has one, holds as the surface is crossed. */
  public ModelBuilder reset(
      Text trigger,
      boolean rising,
      @Nullable Text guard,
      List<Assignment> assignments,
      Set<Switch.Trait> traits) {
    draft.resets.add(
        new Draft.Reset(trigger, rising, guard, List.copyOf(assignments), Set.copyOf(traits)));
    return this;
  }

  /** Makes a variable an angle with this period. */
  public ModelBuilder angle(Assignment period) {
    draft.angles.add(period);
    return this;
  }

  /** Sets where the phase is zero. */
  public ModelBuilder phaseZero(PhaseZero.When when, Text subject) {
    draft.zero = new Draft.Zero(when, subject);
    return this;
  }

  /** Adds a named coupling, as targets with the expressions that drive them. */
  public ModelBuilder coupling(Text name, List<Assignment> terms) {
    draft.couplings.add(new Draft.NamedDrive(name, List.copyOf(terms)));
    return this;
  }

  /** Adds something that every user of the model should be told. */
  public ModelBuilder warning(String text) {
    draft.warnings.add(text);
    return this;
  }

  /** The model. */
  public Model build() {
    return Assembly.assemble(draft.copy());
  }
}
