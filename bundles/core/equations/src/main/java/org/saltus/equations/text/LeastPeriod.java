package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;

/**
 * Finds whether a forcing repeats sooner than its sines do, as sin(t)^2 and a rectified wave do.
 * The equations feel t only through some functions of t alone, and those are compared all along a
 * period. In any doubt the longer period stands. Hold the graph's lock.
 */
final class LeastPeriod {
  private static final int[] DIVISORS = {2, 3, 5};

  /**
   * The times in a period at which the functions are compared, and then beside each of their
   * switches.
   */
  private static final int SAMPLES = 1021;

  /** A switch is located to this share of the period, and read that far to each side. */
  private static final double BESIDE = 1e-9;

  /** Values that agree to this share of the largest are the same. */
  private static final double SAME = 1e-10;

  /** A steep function whose argument moves further between two samples could hide a bump there. */
  private static final double STEEP = 8;

  private final DoubleFunction<NodeFacts> at;

  /** The largest functions of t alone, which the rest of the equations use. */
  private final int[] inputs;

  private final int[] steps;
  private final int[] exponents;

  /**
   * That of the equations with these live nodes and roots.
   *
   * @param timeless what is known without the time
   * @param at what is known at a time
   */
  LeastPeriod(
      Graph graph, BitSet live, int[] roots, NodeFacts timeless, DoubleFunction<NodeFacts> at) {
    this.at = at;
    BitSet ofTime = new BitSet();
    BitSet used = new BitSet();
    IntStream.of(roots).forEach(used::set);
    for (int node : live.stream().filter(each -> Double.isNaN(timeless.value(each))).toArray()) {
      Op op = graph.op(node);
      int[] operands =
          IntStream.range(0, op == Op.SIDE ? 1 : op.arity())
              .map(k -> graph.operand(node, k))
              .filter(live::get)
              .toArray();
      boolean alone =
          op != Op.VARIABLE
              && op != Op.PARAMETER
              && IntStream.of(operands)
                  .allMatch(each -> ofTime.get(each) || !Double.isNaN(timeless.value(each)));
      ofTime.set(node, alone);
      if (!alone) {
        IntStream.of(operands).forEach(used::set);
      }
    }
    inputs = ofTime.stream().filter(used::get).toArray();
    steps =
        ofTime.stream()
            .filter(node -> Set.of(Op.SIDE, Op.SIGNUM, Op.FLOOR).contains(graph.op(node)))
            .toArray();
    exponents =
        ofTime.stream()
            .filter(
                node ->
                    Set.of(Op.EXP, Op.LOGISTIC, Op.TANH, Op.COSH, Op.ERF, Op.ERFC)
                        .contains(graph.op(node)))
            .map(node -> graph.operand(node, 0))
            .toArray();
  }

  /** The least period, given some period. */
  double of(double period) {
    double least = period;
    for (int divisor : DIVISORS) {
      // The count of sines in a forcing bounds how often it can be divided, but a constant has no
      // bound.
      while (least > period / SAMPLES && repeats(period, least / divisor)) {
        least /= divisor;
      }
    }
    return least > period / SAMPLES ? least : period;
  }

  private boolean repeats(double period, double shift) {
    List<Double> times = new ArrayList<>();
    double[] sizes = new double[inputs.length];
    double[] misfits = new double[inputs.length];
    BitSet switched = new BitSet();
    NodeFacts before = at.apply(time(-1, period));
    for (int k = 0; k < SAMPLES; k++) {
      NodeFacts now = at.apply(time(k, period));
      compare(now, at.apply(time(k, period) + shift), sizes, misfits);
      // Most forcings differ at once, by far more than any later size could excuse.
      boolean unlike =
          k > 1
              && IntStream.range(0, sizes.length)
                  .anyMatch(i -> !(misfits[i] <= Math.sqrt(SAME) * (sizes[i] + 1)));
      if (unlike
          || !(Vectors.largest(Vectors.minus(values(now, exponents), values(before, exponents)))
              < STEEP)) {
        return false;
      }
      double[] change = Vectors.minus(values(now, steps), values(before, steps));
      for (int j = 0; j < steps.length; j++) {
        if (change[j] != 0) {
          switched.set(j);
          double time = switchTime(steps[j], time(k - 1, period), time(k, period), period);
          times.addAll(List.of(time - 2 * BESIDE * period, time + 2 * BESIDE * period));
        }
      }
      before = now;
    }
    times.forEach(time -> compare(at.apply(time), at.apply(time + shift), sizes, misfits));
    // A switch that was never seen to turn may do so between two samples.
    return switched.cardinality() == steps.length
        && IntStream.range(0, sizes.length).allMatch(i -> misfits[i] <= SAME * sizes[i]);
  }

  private static double time(int sample, double period) {
    return period * (1 + (sample + Math.sqrt(0.5)) / SAMPLES);
  }

  private void compare(NodeFacts first, NodeFacts second, double[] sizes, double[] misfits) {
    for (int i = 0; i < inputs.length; i++) {
      sizes[i] = Math.max(sizes[i], Math.abs(first.value(inputs[i])));
      misfits[i] = Math.max(misfits[i], Math.abs(first.value(inputs[i]) - second.value(inputs[i])));
    }
  }

  private double switchTime(int step, double from, double to, double period) {
    double first = at.apply(from).value(step);
    return Roots.within(
        BESIDE * period / 2, time -> at.apply(time).value(step) == first ? -1 : 1, from, -1, to, 1);
  }

  private static double[] values(NodeFacts facts, int[] nodes) {
    return IntStream.of(nodes).mapToDouble(facts::value).toArray();
  }
}
