package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.PhaseZero;
import org.saltus.model.Switch;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** The parts of a model as text, not yet checked. */
public final class Draft {
  public final Text name;
  public final List<Value> parameters = new ArrayList<>();
  public final List<Value> discrete = new ArrayList<>();
  public final List<Value> start = new ArrayList<>();
  public final List<Assignment> equations = new ArrayList<>();
  public final List<Assignment> definitions = new ArrayList<>();
  public final List<Assignment> outputs = new ArrayList<>();
  public final List<Region> regions = new ArrayList<>();
  public final List<Reset> resets = new ArrayList<>();
  public final List<Assignment> angles = new ArrayList<>();
  public final List<NamedDrive> couplings = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();
  public String description = "";
  public @Nullable Zero zero;

  /** A name with a number. */
  public record Value(Text name, double value) {}

  /** A region. */
  public record Region(Text name, @Nullable Text where, List<Assignment> equations) {}

  /** A reset. */
  public record Reset(
      Text trigger, boolean rising, List<Assignment> assignments, Set<Switch.Trait> traits) {}

  /** A named coupling. */
  public record NamedDrive(Text name, List<Assignment> terms) {}

  /** Phase zero. */
  public record Zero(PhaseZero.When when, Text subject) {}

  /** An empty draft. */
  public Draft(Text name) {
    this.name = name;
  }

  /** A draft with the same parts, which can be changed without changing this one. */
  public Draft copy() {
    Draft copy = new Draft(name);
    copy.parameters.addAll(parameters);
    copy.discrete.addAll(discrete);
    copy.start.addAll(start);
    copy.equations.addAll(equations);
    copy.definitions.addAll(definitions);
    copy.outputs.addAll(outputs);
    copy.regions.addAll(regions);
    copy.resets.addAll(resets);
    copy.angles.addAll(angles);
    copy.couplings.addAll(couplings);
    copy.warnings.addAll(warnings);
    copy.description = description;
    copy.zero = zero;
    return copy;
  }

  /** The variables: those of the equations, then any more that the first region has. */
  List<Text> variables() {
    List<Text> variables = new ArrayList<>(equations.stream().map(Assignment::target).toList());
    if (!regions.isEmpty() && variables.size() <= Limits.VARIABLES) {
      List<String> top = variables.stream().map(Text::value).toList();
      regions.get(0).equations().stream()
          .map(Assignment::target)
          .limit(Limits.VARIABLES + 1L)
          .filter(target -> Names.match(target.value(), top).isEmpty())
          .forEach(variables::add);
    }
    return variables;
  }
}
