package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.saltus.equations.Assignment;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.Op;
import org.saltus.model.Model;
import org.saltus.model.Timing;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Numbers;

/** Works out how a model that uses the time becomes one that does not, at given values. */
final class Timings {
  private final Specializer source;
  private final Map<String, Double> values;
  private final Set<String> angles;

  Timings(Specializer source, Map<String, Double> values, Set<String> angles) {
    this.source = source;
    this.values = values;
    this.angles = angles;
  }

  /** The timing once every step is over, or with t held; empty if the model does not use t. */
  Optional<Timing> of(OptionalDouble freeze, OptionalDouble forcing) {
    return of(source, freeze, Double.POSITIVE_INFINITY, forcing);
  }

  /**
   * The timing once the steps up to a time are over. A variable that only tells the time is taken
   * for t, unless that leaves no cycle to find.
   */
  Optional<Timing> during(double time, OptionalDouble forcing) {
    return withClocksAsTime()
        .flatMap(model -> Attempt.trial(() -> of(model, OptionalDouble.empty(), time, forcing)))
        .or(() -> of(source, OptionalDouble.empty(), time, forcing));
  }

  private Optional<Timing> of(
      Specializer model, OptionalDouble freeze, double during, OptionalDouble forcing) {
    if (model.dynamics.lowering().times.isEmpty() || model.declaration.variables().isEmpty()) {
      return Optional.empty();
    }
    Specializer cast = model.cast(values, angles);
    BitSet times = cast.dynamics.lowering().times;
    if (freeze.isEmpty() && !cast.isLive(values, times::get)) {
      return Optional.empty();
    }
    cast.requireSupported(values, node -> !times.get(node));
    Use use = use(cast, cast.parameters(values), during, forcing);
    if (freeze.isPresent()) {
      return Optional.of(
          new Timed(cast, Retiming.frozen(freeze.getAsDouble(), use.stamps()), use, during));
    }
    if (Double.isNaN(use.period())) {
      cast.requireSupported(values, node -> true);
    }
    return Optional.of(new Timed(cast, Retiming.after(use, during), use, during));
  }

  /**
   * What {@link TimeUse} has found.
   *
   * @param end the time of the last step that is over; minus infinity if there is none
   * @param next the time of the first that is not
   * @param settling when the inputs that settle have done so
   * @param period that of the forcing which is left; 0 if there is none, and NaN if it has none
   * @param stamps the names that rise with t
   * @param spent the indices of the resets that only the protocol fires
   */
  record Use(
      double end,
      double next,
      SettlingInputs.Times settling,
      double period,
      List<Retiming.Stamp> stamps,
      List<Integer> spent) {}

  private static Use use(
      Specializer model, double[] constants, double during, OptionalDouble forcing) {
    synchronized (model.dynamics.graph()) {
      TimeUse use = new TimeUse(model.dynamics, model.formula, constants, during);
      List<Retiming.Stamp> stamps = new ArrayList<>();
      for (int leaf : use.stamps().stream().toArray()) {
        String name = model.dynamics.lowering().labels.of(leaf);
        stamps.add(
            new Retiming.Stamp(name, model.symbols.unused("since_" + name), 1 / use.rate(leaf)));
      }
      return new Use(
          use.end(),
          use.next(),
          use.settling(),
          forcing.orElseGet(use::leastPeriod),
          stamps,
          use.spentResets());
    }
  }

  /** The model in which each variable that rises at a constant rate for ever is a multiple of t. */
  private Optional<Specializer> withClocksAsTime() {
    Map<String, Double> starts = new LinkedHashMap<>();
    List<String> names = source.declaration.variables();
    Graph graph = source.dynamics.graph();
    synchronized (graph) {
      int[] field = source.dynamics.field();
      for (int i = 0; i < source.draft.equations.size() && source.draft.regions.isEmpty(); i++) {
        int leaf = graph.leaf(Op.VARIABLE, i);
        boolean free =
            !graph.varies(field[i])
                && !angles.contains(names.get(i))
                && !source.declaration.angles().containsKey(names.get(i))
                && source.dynamics.resets().stream()
                    .noneMatch(reset -> reset.values().containsKey(leaf));
        if (free
            && source.given(source.parameters(values)).value(field[i]) > 0
            && source.live(source.parameters(values)).get(leaf)) {
          starts.put(
              names.get(i),
              values.getOrDefault(
                  names.get(i), source.declaration.start().getOrDefault(names.get(i), 0.0)));
        }
      }
    }
    return starts.isEmpty() || starts.size() == names.size()
        ? Optional.empty()
        : Optional.of(source.rewritten(starts, () -> asTime(starts)));
  }

  private Draft asTime(Map<String, Double> starts) {
    Draft draft = source.draft.copy();
    draft.remove(name -> starts.containsKey(source.symbols.declared(name)));
    for (Assignment equation : source.draft.equations) {
      String name = source.symbols.declared(equation.target());
      if (starts.containsKey(name)) {
        draft.define(
            name,
            "("
                + Numbers.exact(starts.getOrDefault(name, 0.0))
                + ") + ("
                + equation.expression().value()
                + ") * t");
        draft.warnings.add(
            name + ": taken for the time, since it rises at a constant rate for ever.");
      }
    }
    return draft;
  }

  private final class Timed implements Timing {
    private final Specializer whole;
    private final Retiming retiming;
    private final Use use;
    private final double during;

    Timed(Specializer whole, Retiming retiming, Use use, double during) {
      this.whole = whole;
      this.retiming = retiming;
      this.use = use;
      this.during = during;
    }

    @Override
    public double from() {
      return retiming.from();
    }

    @Override
    public double until() {
      return use.next();
    }

    @Override
    public Model model() {
      return whole.rewritten(retiming, () -> retiming.apply(whole.draft, whole.symbols)).model;
    }

    @Override
    public Map<String, Double> start(Map<String, Double> state) {
      return retiming.start(state);
    }

    @Override
    public Timing after(Map<String, Double> state) {
      if (!retiming.clock().isForced() || whole.declaration.discrete().isEmpty()) {
        return this;
      }
      Use left =
          use(
              whole,
              Vectors.joined(whole.parameters(values), lasting(state)),
              during,
              OptionalDouble.empty());
      return left.period() == 0 ? new Timed(whole, retiming.unforced(), left, during) : this;
    }

    /** The discrete state that no reset will set again, and NaN for the rest. */
    private double[] lasting(Map<String, Double> state) {
      List<String> names = List.copyOf(whole.declaration.discrete().keySet());
      List<Dynamics.Reset> resets = whole.dynamics.resets();
      double[] lasting = new double[names.size()];
      synchronized (whole.dynamics.graph()) {
        for (int k = 0; k < lasting.length; k++) {
          int leaf =
              whole.dynamics.graph().leaf(Op.PARAMETER, whole.declaration.parameters().size() + k);
          boolean set =
              IntStream.range(0, resets.size())
                  .anyMatch(
                      r -> !use.spent().contains(r) && resets.get(r).values().containsKey(leaf));
          lasting[k] = set ? Double.NaN : state.getOrDefault(names.get(k), Double.NaN);
        }
      }
      return lasting;
    }
  }
}
