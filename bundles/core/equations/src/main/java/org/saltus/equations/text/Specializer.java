package org.saltus.equations.text;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.graph.GraphFormula;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.model.Clock;
import org.saltus.model.Declaration;
import org.saltus.model.Model;
import org.saltus.support.Lists;

/** Makes of a model the ones that hold at given parameters, and remembers them. */
final class Specializer {
  /** A sweep can ask for a new model at every point. */
  private static final int MOST_REMEMBERED = 64;

  /**
   * A parameter that would turn noise off is looked for in models of up to this many parameters
   * times nodes.
   */
  private static final long MOST_LOOKING = 50_000_000;

  final EquationModel model;
  final Draft draft;
  final Declaration declaration;
  final Symbols symbols;
  final Dynamics dynamics;
  final GraphFormula formula;
  private final Map<Object, EquationModel> rewritten = new ConcurrentHashMap<>();
  private Object lastQuestion = List.of();
  private Map<String, Roles.Role> lastChanges = Map.of();

  Specializer(
      EquationModel model,
      Draft draft,
      Declaration declaration,
      Symbols symbols,
      Dynamics dynamics,
      GraphFormula formula) {
    this.model = model;
    this.draft = draft;
    this.declaration = declaration;
    this.symbols = symbols;
    this.dynamics = dynamics;
    this.formula = formula;
  }

  Model specialize(Map<String, Double> values, Set<String> angles) {
    if (declaration.variables().isEmpty()) {
      throw Assembly.withoutEquations(draft);
    }
    Specializer cast = cast(values, angles);
    cast.requireSupported(values, node -> true);
    List<Map<String, Double>> totals = cast.totals(values, angles);
    return totals.isEmpty() ? cast.model : cast.without(totals).specialize(values, angles);
  }

  private List<Map<String, Double>> totals(Map<String, Double> values, Set<String> angles) {
    if (Totals.areRuledOut(model, parameters(values))) {
      return List.of();
    }
    synchronized (dynamics.graph()) {
      return Totals.of(declaration, dynamics, given(parameters(values)), angles);
    }
  }

  private Specializer without(List<Map<String, Double>> totals) {
    return rewritten(totals, () -> Totals.removed(draft, declaration, symbols, totals));
  }

  Model whole(Map<String, Double> values, Set<String> angles) {
    Clock clock = new Clock(0, true, 0);
    boolean timed =
        declaration.variables().isEmpty() || isLive(values, dynamics.lowering().times::get);
    Specializer whole = timed ? rewritten(clock, () -> draft.with(clock)) : this;
    Map<String, Roles.Role> moved = whole.moved(values);
    if (!moved.isEmpty()) {
      return recast(moved).whole(values, angles);
    }
    // Noise or a delay that is only recorded need not stop a simulation of the rest.
    if (!timed && isLive(values, node -> dynamics.graph().op(node) == Op.OPAQUE)) {
      return specialize(values, angles);
    }
    whole.requireSupported(values, node -> true);
    return whole.model;
  }

  /** The model in which each name is declared as what it really is. */
  Specializer cast(Map<String, Double> values, Set<String> angles) {
    Map<String, Roles.Role> changes = changes(values, angles);
    return changes.isEmpty() ? this : recast(changes).cast(values, angles);
  }

  /** The points of a sweep nearly all have one answer, so the last is remembered. */
  private Map<String, Roles.Role> changes(Map<String, Double> values, Set<String> angles) {
    synchronized (dynamics.graph()) {
      NodeFacts facts = given(parameters(values));
      Object question = List.of(facts.pattern(), Set.copyOf(angles));
      if (!question.equals(lastQuestion)) {
        lastChanges = new Roles(declaration, dynamics, facts).changes(angles);
        lastQuestion = question;
      }
      return lastChanges;
    }
  }

  private Specializer recast(Map<String, Roles.Role> changes) {
    return rewritten(changes, () -> Recasting.apply(draft, declaration, symbols, changes));
  }

  Specializer rewritten(Object key, Supplier<Draft> rewriting) {
    if (rewritten.size() > MOST_REMEMBERED) {
      rewritten.clear();
    }
    return rewritten.computeIfAbsent(key, absent -> Assembly.of(rewriting.get())).specializer();
  }

  private Map<String, Roles.Role> moved(Map<String, Double> values) {
    synchronized (dynamics.graph()) {
      return new Roles(declaration, dynamics, given(parameters(values))).moved();
    }
  }

  double[] parameters(Map<String, Double> values) {
    return Lists.numbers(
        List.copyOf(declaration.parameters().entrySet()),
        each -> values.getOrDefault(each.getKey(), each.getValue()));
  }

  NodeFacts given(double[] parameters) {
    return formula.given(parameters, node -> Double.NaN);
  }

  BitSet live(double[] parameters) {
    synchronized (dynamics.graph()) {
      return dynamics.live(given(parameters));
    }
  }

  boolean isLive(Map<String, Double> values, IntPredicate kind) {
    synchronized (dynamics.graph()) {
      return !dynamics.lowering().opaque.isEmpty()
          && live(parameters(values)).stream().anyMatch(kind);
    }
  }

  /** Refuses if one of these kinds of node, which Saltus cannot evaluate, affects the dynamics. */
  void requireSupported(Map<String, Double> values, IntPredicate kind) {
    if (dynamics.lowering().opaque.isEmpty()) {
      return;
    }
    synchronized (dynamics.graph()) {
      BitSet faulty = new BitSet();
      live(parameters(values)).stream()
          .filter(node -> dynamics.graph().op(node) == Op.OPAQUE && kind.test(node))
          .forEach(faulty::set);
      if (faulty.isEmpty()) {
        return;
      }
      Optional<String> off =
          turningOff(parameters(values), faulty).map(name -> "--set " + name + "=0 turns it off.");
      throw new SaltusException(
          Reason.UNSUPPORTED,
          dynamics.lowering().unsupported(faulty).orElseThrow()
              + (dynamics.lowering().times.get(faulty.nextSetBit(0))
                  ? ", in a way that is seen neither to end nor to repeat. Hold it at some time"
                      + " with --freeze, or give its period with --forcing."
                      + off.map(" "::concat).orElse("")
                  : ", which Saltus does not support: it follows ordinary, deterministic equations."
                      + " "
                      + off.orElse("Remove the term.")));
    }
  }

  /** The parameter whose being 0 takes these nodes away, and least else. */
  private Optional<String> turningOff(double[] parameters, BitSet faulty) {
    List<String> names = List.copyOf(declaration.parameters().keySet());
    String best = null;
    int most = -1;
    for (int k = 0; k < names.size() && (long) k * dynamics.graph().size() < MOST_LOOKING; k++) {
      double[] off = parameters.clone();
      off[k] = 0;
      BitSet left = live(off);
      if (!left.intersects(faulty) && left.cardinality() > most) {
        best = names.get(k);
        most = left.cardinality();
      }
    }
    return Optional.ofNullable(best);
  }
}
