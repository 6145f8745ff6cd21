package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.Clock;
import org.saltus.model.PhaseZero;
import org.saltus.model.Switch;
import org.saltus.model.Total;
import org.saltus.support.Limits;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** The parts of a model as text, not yet checked. */
public final class Draft {
  public final Text name;
  public final List<Value> parameters = new ArrayList<>();
  public final List<Value> discrete = new ArrayList<>();
  public final List<Value> start = new ArrayList<>();
  public final List<Assignment> initials = new ArrayList<>();
  public final List<Assignment> equations = new ArrayList<>();
  public final List<Assignment> definitions = new ArrayList<>();
  public final List<Assignment> outputs = new ArrayList<>();
  public final List<Region> regions = new ArrayList<>();
  public final List<Reset> resets = new ArrayList<>();
  public final List<Assignment> angles = new ArrayList<>();
  public final List<NamedDrive> couplings = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();
  public final List<Total> totals = new ArrayList<>();
  public String description = "";
  public final Map<String, String> labels = new LinkedHashMap<>();
  public String timeUnit = "";
  public @Nullable Zero zero;
  public @Nullable Clock clock;

  /** A name with a number. */
  public record Value(Text name, double value) {}

  /** A region. */
  public record Region(Text name, @Nullable Text where, List<Assignment> equations) {}

  /** A reset. */
  public record Reset(
      Text trigger,
      boolean rising,
      @Nullable Text guard,
      List<Assignment> assignments,
      Set<Switch.Trait> traits) {}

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
    copy.initials.addAll(initials);
    copy.equations.addAll(equations);
    copy.definitions.addAll(definitions);
    copy.outputs.addAll(outputs);
    copy.regions.addAll(regions);
    copy.resets.addAll(resets);
    copy.angles.addAll(angles);
    copy.couplings.addAll(couplings);
    copy.warnings.addAll(warnings);
    copy.totals.addAll(totals);
    copy.description = description;
    copy.labels.putAll(labels);
    copy.timeUnit = timeUnit;
    copy.zero = zero;
    copy.clock = clock;
    return copy;
  }

  /** Adds a last variable, with one rate in every region. */
  void addVariable(String variable, String rate, double value) {
    Text text = new Text(variable, name.places());
    // A variable at the top level comes before those of the regions, so they are kept in place.
    variables().stream()
        .skip(equations.size())
        .toList()
        .forEach(each -> equations.add(new Assignment(each, new Text("0", name.places()))));
    equations.add(new Assignment(text, new Text(rate, name.places())));
    start.add(new Value(text, value));
  }

  /** Adds a named quantity. */
  void define(String quantity, String expression) {
    definitions.add(
        new Assignment(new Text(quantity, name.places()), new Text(expression, name.places())));
  }

  /**
   * Takes out the declarations of the variables and discrete state that pass a test, but not the
   * resets of them.
   */
  void remove(Predicate<Text> removed) {
    start.removeIf(value -> removed.test(value.name()));
    discrete.removeIf(value -> removed.test(value.name()));
    equations.removeIf(equation -> removed.test(equation.target()));
    angles.removeIf(angle -> removed.test(angle.target()));
    regions.replaceAll(
        region ->
            new Region(
                region.name(),
                region.where(),
                region.equations().stream().filter(each -> !removed.test(each.target())).toList()));
    // A coupling through something that is set aside would no longer mean what it says.
    couplings.removeIf(
        coupling -> coupling.terms().stream().anyMatch(term -> removed.test(term.target())));
  }

  /** Replaces each assignment of each reset, and drops the resets that are left with none. */
  void reassign(Function<Assignment, Stream<Assignment>> replacement) {
    resets.replaceAll(
        reset ->
            new Reset(
                reset.trigger(),
                reset.rising(),
                reset.guard(),
                reset.assignments().stream().flatMap(replacement).toList(),
                reset.traits()));
    resets.removeIf(reset -> reset.assignments().isEmpty());
  }

  /** A copy in which t has this meaning. */
  Draft with(Clock meaning) {
    Draft copy = copy();
    copy.clock = meaning;
    if (meaning.runs()) {
      copy.addVariable(Clock.NAME, "1", 0);
    }
    if (meaning.isForced()) {
      copy.angles.add(
          new Assignment(
              new Text(Clock.NAME, name.places()),
              new Text(Numbers.exact(meaning.period()), name.places())));
    }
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
