package org.saltus.equations.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.GraphFormula;
import org.saltus.equations.graph.Op;
import org.saltus.equations.graph.VectorFunction;
import org.saltus.model.Declaration;
import org.saltus.model.Equations;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Structure;
import org.saltus.model.Switch;
import org.saltus.model.Timing;

/** A model made from text. */
final class EquationModel implements Model {
  private static final double[] NO_VARIABLES = {};

  private final Draft draft;
  private final Declaration declaration;

  private final Dynamics dynamics;
  private final GraphFormula field;
  private final VectorFunction region;
  private final Equations equations;
  private final Map<Integer, Dynamics.Reset> resetOfSwitch = new HashMap<>();
  private final Map<Integer, VectorFunction> resets = new ConcurrentHashMap<>();
  private final Map<Integer, VectorFunction> guards = new HashMap<>();
  private final Specializer specializer;
  private final Structure structure;
  private final Initials initials;

  EquationModel(
      Draft draft, Declaration declaration, Symbols symbols, Dynamics dynamics, Initials initials) {
    this.draft = draft;
    this.initials = initials;
    this.declaration = declaration;

    this.dynamics = dynamics;
    field =
        new GraphFormula(
            dynamics.graph(),
            dynamics.field(),
            dynamics.watched(),
            dynamics.assigned(),
            dynamics.lowering().labels::of);
    region = field.function(new int[] {dynamics.region()});
    equations = DraftEquations.of(draft, symbols, initials.texts());
    specializer = new Specializer(this, draft, declaration, symbols, dynamics, field);
    structure = new GraphStructure(dynamics, field);
    for (Dynamics.Reset reset : dynamics.resets()) {
      resetOfSwitch.put(field.switchOf(reset.trigger()), reset);
      if (reset.guard() != Graph.ONE) {
        guards.put(field.switchOf(reset.trigger()), field.function(new int[] {reset.guard()}));
      }
    }
  }

  @Override
  public Declaration declaration() {
    return declaration;
  }

  @Override
  public List<Switch> switches() {
    return field.switches();
  }

  @Override
  public SmoothMap switching(Mode mode) {
    return field.switching(mode);
  }

  @Override
  public boolean matters(int index, Mode mode) {
    return field.matters(index, mode);
  }

  @Override
  public Set<Switch.Trait> traits(int index) {
    Dynamics.Reset reset = resetOfSwitch.get(index);
    return reset == null ? field.traits(index) : reset.traits();
  }

  @Override
  public SmoothMap field(Mode mode) {
    return field.value(mode);
  }

  @Override
  public SmoothMap reset(int index, Mode mode) {
    return field.in(mode, resets.computeIfAbsent(index, this::resetFunction));
  }

  private VectorFunction resetFunction(int index) {
    Dynamics.Reset reset = Objects.requireNonNull(resetOfSwitch.get(index));
    int n = declaration.variables().size();
    int[] outputs = new int[n + declaration.discrete().size()];
    synchronized (dynamics.graph()) {
      for (int i = 0; i < outputs.length; i++) {
        int leaf =
            i < n
                ? dynamics.graph().leaf(Op.VARIABLE, i)
                : dynamics.graph().leaf(Op.PARAMETER, declaration.parameters().size() + i - n);
        outputs[i] = reset.values().getOrDefault(leaf, leaf);
      }
    }
    return field.function(outputs);
  }

  @Override
  public boolean slidesIndependently(int first, int second) {
    return field.areIndependent(first, second);
  }

  @Override
  public boolean isDefined(Mode mode, double[] p) {
    return draft.regions.isEmpty() || regionIndex(mode, p) >= 0;
  }

  @Override
  public Optional<String> region(Mode mode, double[] p) {
    int index = draft.regions.isEmpty() ? -1 : regionIndex(mode, p);
    return index < 0 ? Optional.empty() : Optional.of(draft.regions.get(index).name().value());
  }

  private int regionIndex(Mode mode, double[] p) {
    return (int) value(region, mode, p);
  }

  @Override
  public boolean isArmed(int index, Mode mode, double[] p) {
    VectorFunction guard = guards.get(index);
    return guard == null || value(guard, mode, p) != 0;
  }

  /** The value of a scalar function that depends on the variables only through the mode. */
  private double value(VectorFunction function, Mode mode, double[] p) {
    double[] value = new double[1];
    field.in(mode, function).evaluate(NO_VARIABLES, p, value);
    return value[0];
  }

  Specializer specializer() {
    return specializer;
  }

  @Override
  public Map<String, Double> following(Map<String, Double> values) {
    return initials.following(values);
  }

  @Override
  public boolean hasIndirectParameters() {
    return !equations.initials().isEmpty() || !dynamics.lowering().opaque.isEmpty();
  }

  @Override
  public Model specialize(Map<String, Double> values, Set<String> angles) {
    return specializer.specialize(values, angles);
  }

  @Override
  public Model whole(Map<String, Double> values, Set<String> angles) {
    return specializer.whole(values, angles);
  }

  @Override
  public Optional<Timing> timing(
      Map<String, Double> values,
      Set<String> angles,
      OptionalDouble freeze,
      OptionalDouble forcing) {
    return new Timings(specializer, values, angles).of(freeze, forcing);
  }

  @Override
  public Optional<Timing> timingDuring(
      Map<String, Double> values, Set<String> angles, double time, OptionalDouble forcing) {
    return new Timings(specializer, values, angles).during(time, forcing);
  }

  @Override
  public Optional<Equations> equations() {
    return Optional.of(equations);
  }

  @Override
  public Optional<Structure> structure() {
    return Optional.of(structure);
  }

  @Override
  public String toString() {
    return declaration.name();
  }

  @Override
  public long cost() {
    return field.cost();
  }
}
