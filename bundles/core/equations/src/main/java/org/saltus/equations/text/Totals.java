package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.equations.Text;
import org.saltus.equations.graph.Expansion;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Total;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;
import org.saltus.support.Modes;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/**
 * Finds the weighted sums of variables that every mode and every reset keeps constant, and takes
 * them out.
 */
final class Totals {
  /**
   * The fields of so many variables are quickly tested, and a pivot of this size is far above their
   * rounding.
   */
  private static final int MOST_TO_PROBE = 30;

  private static final double INDEPENDENT = 1e-5;

  /**
   * Elimination only proposes a total, so it may be lenient; the proposal is then checked to
   * rounding.
   */
  private static final double NEARLY_CANCELLED = 1e-8;

  /** A weight is tried with this many digits first, so that 2 is not written 1.9999999999999998. */
  private static final int PLAIN_DIGITS = 10;

  /** A term of the field, for the source -1, or of what a reset adds. */
  private record Term(int source, long product) {}

  /** A combination of variables, its terms, and the one that it eliminates from later rows. */
  private record Pivot(Term term, Map<Term, Double> terms, Map<Integer, Double> weights) {}

  private final List<Map<Term, Double>> rows = new ArrayList<>();
  private final Map<Term, Integer> uses = new HashMap<>();

  private Totals(Dynamics dynamics, NodeFacts facts, boolean numeric) {
    Graph graph = dynamics.graph();
    List<Dynamics.Reset> resets = dynamics.firing(facts);
    Expansion expansion =
        new Expansion(
            graph,
            facts,
            numeric,
            IntStream.concat(IntStream.of(dynamics.field()), IntStream.of(dynamics.assigned()))
                .toArray());
    for (int rate : dynamics.field()) {
      int leaf = graph.leaf(Op.VARIABLE, rows.size());
      Map<Term, Double> row = new HashMap<>();
      expansion.terms(rate).forEach((product, value) -> row.put(new Term(-1, product), value));
      for (int r = 0; r < resets.size(); r++) {
        int source = r;
        Integer assigned = resets.get(r).values().get(leaf);
        if (assigned != null) {
          expansion
              .change(leaf, assigned)
              .forEach((product, value) -> row.put(new Term(source, product), value));
        }
      }
      row.keySet().forEach(term -> uses.merge(term, 1, Integer::sum));
      rows.add(row);
    }
  }

  /**
   * The weights of each total, whose last variable has the weight 1 and is in no other. Those that
   * hold at any parameters are exact, so only if there are none are the parameters put in.
   */
  static List<Map<String, Double>> of(
      Declaration declaration, Dynamics dynamics, NodeFacts facts, Set<String> angles) {
    List<String> names = declaration.variables();
    IntPredicate eligible =
        i -> !angles.contains(names.get(i)) && !declaration.angles().containsKey(names.get(i));
    List<Map<Integer, Double>> found = new Totals(dynamics, facts, false).find(eligible);
    found = found.isEmpty() ? new Totals(dynamics, facts, true).find(eligible) : found;
    return found.size() == names.size()
        ? List.of()
        : found.stream()
            .map(
                weights -> {
                  Map<String, Double> named = new LinkedHashMap<>();
                  weights.forEach((i, weight) -> named.put(names.get(i), weight));
                  return named;
                })
            .toList();
  }

  private List<Map<Integer, Double>> find(IntPredicate eligible) {
    List<Map<Integer, Double>> found = new ArrayList<>();
    List<Pivot> pivots = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Interruption.check();
      if (!eligible.test(i) || rows.get(i).keySet().stream().anyMatch(term -> uses(term) == 1)) {
        continue;
      }
      Map<Term, Double> terms = new HashMap<>(rows.get(i));
      Map<Integer, Double> weights = new TreeMap<>(Map.of(i, 1.0));
      for (Pivot pivot : pivots) {
        double multiple =
            -terms.getOrDefault(pivot.term(), 0.0) / pivot.terms().getOrDefault(pivot.term(), 1.0);
        if (multiple != 0) {
          Expansion.add(terms, multiple, pivot.terms(), NEARLY_CANCELLED);
          Expansion.add(weights, multiple, pivot.weights(), NEARLY_CANCELLED);
        }
      }
      terms.keySet().stream()
          .min(Comparator.comparingInt(this::uses).thenComparingLong(Term::product))
          .ifPresentOrElse(
              term -> pivots.add(new Pivot(term, terms, weights)),
              () ->
                  Stream.of(plain(weights), weights)
                      .filter(this::cancels)
                      .findFirst()
                      .ifPresent(found::add));
    }
    return found;
  }

  private int uses(Term term) {
    return uses.getOrDefault(term, 0);
  }

  private static Map<Integer, Double> plain(Map<Integer, Double> weights) {
    Map<Integer, Double> plain = new TreeMap<>(weights);
    plain.replaceAll(
        (i, weight) ->
            Double.isFinite(weight)
                ? Double.parseDouble(Numbers.rounded(weight, PLAIN_DIGITS))
                : weight);
    return plain;
  }

  private boolean cancels(Map<Integer, Double> weights) {
    Map<Term, Double> net = new HashMap<>();
    Map<Term, Double> gross = new HashMap<>();
    weights.forEach(
        (i, weight) ->
            rows.get(i)
                .forEach(
                    (term, value) -> {
                      net.merge(term, weight * value, Double::sum);
                      gross.merge(term, Math.abs(weight * value), Double::sum);
                    }));
    return net.entrySet().stream()
        .allMatch(
            each ->
                Double.isFinite(each.getValue())
                    && Math.abs(each.getValue())
                        <= Expansion.CANCELLING * gross.getOrDefault(each.getKey(), 0.0));
  }

  /** A draft in which each total is a parameter, and its last variable a definition. */
  static Draft removed(
      Draft original, Declaration declaration, Symbols symbols, List<Map<String, Double>> totals) {
    Draft draft = original.copy();
    for (Map<String, Double> weights : totals) {
      String dependent = List.copyOf(weights.keySet()).get(weights.size() - 1);
      Total total = new Total(dependent, weights, symbols.unused(Total.PREFIX + dependent));
      draft.remove(name -> symbols.declared(name).equals(dependent));
      draft.reassign(
          each ->
              symbols.declared(each.target()).equals(dependent) ? Stream.of() : Stream.of(each));
      draft.parameters.add(
          new Draft.Value(
              new Text(total.parameter(), draft.name.places()), total.at(declaration.start())));
      String definition =
          total.parameter()
              + weights.entrySet().stream()
                  .limit(weights.size() - 1L)
                  .map(
                      each ->
                          (each.getValue() > 0 ? " - " : " + ")
                              + (Math.abs(each.getValue()) == 1
                                  ? ""
                                  : Numbers.exact(Math.abs(each.getValue())) + "*")
                              + each.getKey())
                  .collect(Collectors.joining());
      draft.define(dependent, definition);
      draft.totals.add(total);
      draft.warnings.add(
          dependent
              + ": replaced by "
              + Names.shortened(definition)
              + ", since that total is conserved. So z is the response to a kick that "
              + dependent
              + " pays for.");
    }
    return draft;
  }

  /**
   * Whether the fields at a few points span the space. That is far quicker than the search, which a
   * sweep would make at every point.
   */
  static boolean areRuledOut(Model model, double[] parameters) {
    double[] start = Vectors.of(model.declaration().start());
    if (start.length > MOST_TO_PROBE) {
      return false;
    }
    double[] p = Vectors.joined(parameters, Vectors.of(model.declaration().discrete()));
    SplittableRandom random = new SplittableRandom(1);
    double[][] fields = Matrices.zeros(start.length, start.length);
    double[] x = new double[start.length];
    for (double[] field : fields) {
      Arrays.setAll(x, i -> (start[i] == 0 ? 1 : start[i]) * random.nextDouble(0.5, 1.5));
      Mode mode = Modes.at(model, x, p);
      if (model.isDefined(mode, p)) {
        model.field(mode).evaluate(x, p, field);
      }
    }
    return Matrices.solve(fields, x, INDEPENDENT).isPresent();
  }
}
