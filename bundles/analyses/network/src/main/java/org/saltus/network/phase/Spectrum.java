package org.saltus.network.phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.network.graph.Entries;
import org.saltus.numerics.Components;
import org.saltus.numerics.Krylov;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;

/**
 * The eigenvalues of a graph's Laplacian but the zero. Each strong component is taken alone and
 * balanced, since those of a chain that acts one way are otherwise lost in rounding. A large one
 * gives only its outer eigenvalues. For one thread.
 */
public final class Spectrum {
  /** A component of up to so many nodes gets all its eigenvalues. */
  private static final int SMALL = 300;

  private static final int FIRST_VECTORS = 30;
  private static final int MOST_VECTORS = 640;
  private static final double WORK = 6e8;

  /** Two estimates must agree to this share. */
  private static final double AGREED = 1e-7;

  private final SparseMatrix laplacian;
  private final Settings settings;
  private final Budget meter;
  private final List<int[]> components;
  private final int[] local;
  private final List<Complex> values = new ArrayList<>();

  /** That of the graph in which column j acts on row i with these weights. */
  public Spectrum(SparseMatrix weights, Settings settings) {
    this(weights, settings, Budget.of(WORK, settings));
  }

  /** The same, with its work charged to the meter of a larger task. */
  Spectrum(SparseMatrix weights, Settings settings, Budget meter) {
    this.settings = settings;
    this.meter = meter;
    laplacian = withDiagonal(weights, false);
    components = Components.strong(weights);
    local = new int[weights.rows()];
    components.forEach(nodes -> IntStream.range(0, nodes.length).forEach(k -> local[nodes[k]] = k));
  }

  /** The Laplacian of these weights or, if {@code negated}, minus it. */
  static SparseMatrix withDiagonal(SparseMatrix weights, boolean negated) {
    Entries entries = new Entries();
    for (int i = 0; i < weights.rows(); i++) {
      for (int edge = weights.start(i); edge < weights.start(i + 1); edge++) {
        if (weights.column(edge) != i) {
          double weight = negated ? -weights.value(edge) : weights.value(edge);
          entries.add(i, weights.column(edge), -weight);
          entries.add(i, i, weight);
        }
      }
    }
    return entries.matrix(weights.rows());
  }

  /** The largest Krylov space that the effort allows for so many nodes. */
  static int mostVectors(int nodes, Settings settings) {
    double affordable = Math.sqrt(Budget.of(WORK, settings).total() / nodes);
    return (int) Math.min(nodes, Math.min(MOST_VECTORS * Math.cbrt(settings.effort()), affordable));
  }

  /** The work of making so many vectors orthogonal, in edges. */
  static double krylovWork(int vectors, int nodes) {
    return 0.4 * vectors * vectors * nodes;
  }

  /** How many components nothing else acts on. With more than one, the nodes cannot all agree. */
  public int leaders() {
    return (int) components.stream().filter(this::leads).count();
  }

  private boolean isInside(int node, int[] component) {
    return local[node] < component.length && component[local[node]] == node;
  }

  private boolean leads(int[] component) {
    return Arrays.stream(component)
        .allMatch(
            i ->
                IntStream.range(laplacian.start(i), laplacian.start(i + 1))
                    .allMatch(edge -> isInside(laplacian.column(edge), component)));
  }

  /** The eigenvalues that the last call of {@link #largest} found. */
  public List<Complex> values() {
    return values;
  }

  /** Whether those are all. */
  public boolean isWhole() {
    return components.stream().allMatch(nodes -> nodes.length <= SMALL);
  }

  /**
   * The largest value of a function on the eigenvalues, to within {@code slack}; NaN if in doubt.
   */
  public double largest(ToDoubleFunction<Complex> function, double slack) {
    values.clear();
    double largest = Double.NEGATIVE_INFINITY;
    if (leaders() > 1) {
      values.add(Complex.ZERO);
      largest = function.applyAsDouble(Complex.ZERO);
    }
    for (int[] component : components) {
      if (component.length > 1) {
        largest = Math.max(largest, largestOf(component, function, slack));
      } else if (!leads(component)) {
        values.add(new Complex(laplacian.get(component[0], component[0])));
        largest = Math.max(largest, function.applyAsDouble(values.get(values.size() - 1)));
      }
    }
    return largest;
  }

  /** Estimates from ever larger spaces, or from two starts if the space is whole, must agree. */
  private double largestOf(int[] component, ToDoubleFunction<Complex> function, double slack) {
    boolean leading = leads(component);
    BalancedMatrix block = BalancedMatrix.of(block(component));
    int dimension = component.length - (leading ? 1 : 0);
    int most =
        component.length <= SMALL
            ? dimension
            : Math.min(dimension, mostVectors(dimension, settings));
    Krylov space = block.space(leading, 0);
    List<Complex> found = List.of();
    double last = Double.NaN;
    for (int count = component.length <= SMALL ? most : FIRST_VECTORS, whole = 0;
        whole < 2;
        count = 3 * count / 2) {
      space.growTo(Math.min(count, most));
      found = Attempt.result(space::eigenvalues).orElse(List.of());
      meter.spend(krylovWork(space.count(), dimension) + Math.pow(space.count(), 3));
      double estimate = found.stream().mapToDouble(function).max().orElse(Double.NaN);
      if (Math.abs(estimate - last) <= AGREED * Math.abs(estimate) + slack || estimate == last) {
        values.addAll(found);
        return estimate;
      }
      last = estimate;
      if (space.isInvariant() || space.count() == dimension) {
        space = block.space(leading, ++whole);
      } else if (count >= most) {
        break;
      }
    }
    values.addAll(found);
    return Double.NaN;
  }

  private SparseMatrix block(int[] component) {
    Entries entries = new Entries();
    for (int i : component) {
      for (int edge = laplacian.start(i); edge < laplacian.start(i + 1); edge++) {
        if (isInside(laplacian.column(edge), component)) {
          entries.add(local[i], local[laplacian.column(edge)], laplacian.value(edge));
        }
      }
    }
    return entries.matrix(component.length);
  }
}
