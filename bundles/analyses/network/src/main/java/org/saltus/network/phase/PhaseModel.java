package org.saltus.network.phase;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.coupling.InteractionFunction;
import org.saltus.numerics.Vectors;

/** θᵢ' = dᵢ + Σⱼ Wᵢⱼ H(θⱼ - θᵢ), in the frame that turns with a lone oscillator. Immutable. */
public final class PhaseModel {
  /** The work of one evaluation beside its edges and nodes, and that of a node, in edges. */
  private static final int OVERHEAD = 60;

  private static final int WORK_PER_NODE = 3;

  /**
   * Ramps are this wide for each edge, within these ends: the more edges, the more often one is on
   * a ramp.
   */
  private static final double WIDTH_PER_EDGE = 2e-7;

  private static final double NARROWEST = 1e-4;
  private static final double WIDEST = 1e-2;

  final SparseMatrix weights;
  final RampedInteraction h;
  final double[] detunings;
  final Settings settings;

  /** The model with these weights, which include the strength. */
  public PhaseModel(InteractionFunction interaction, SparseMatrix weights, double[] detunings) {
    this.weights = weights;
    this.detunings = detunings.clone();
    settings = interaction.response().cycle().oscillator().settings();
    h =
        new RampedInteraction(
            interaction.profile(),
            Math.max(NARROWEST, Math.min(WIDEST, WIDTH_PER_EDGE * weights.entries())));
  }

  int nodes() {
    return detunings.length;
  }

  /** How far to each side a jump of H is smoothed in a time course; 0 if it has none. */
  public double smoothing() {
    return h.hasJumps() ? h.width() : 0;
  }

  void velocity(double[] phases, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double sum = detunings[i];
      for (int edge = weights.start(i), end = weights.start(i + 1); edge < end; edge++) {
        sum += weights.value(edge) * h.at(phases[weights.column(edge)] - phases[i]);
      }
      out[i] = sum;
    }
  }

  /** The cost of that, in edges. */
  long work() {
    return OVERHEAD + weights.entries() + (long) WORK_PER_NODE * nodes();
  }

  /** For each edge, the source's value less the target's. */
  double[] differences(double[] phases) {
    double[] differences = new double[weights.entries()];
    for (int i = 0; i < phases.length; i++) {
      for (int edge = weights.start(i); edge < weights.start(i + 1); edge++) {
        differences[edge] = phases[weights.column(edge)] - phases[i];
      }
    }
    return differences;
  }

  /** For each node, the sum of a function of the edges that come to it. */
  double[] sums(IntToDoubleFunction ofEdge) {
    return IntStream.range(0, nodes())
        .mapToDouble(
            i -> IntStream.range(weights.start(i), weights.start(i + 1)).mapToDouble(ofEdge).sum())
        .toArray();
  }

  /** The most weight that comes to a node. */
  double load() {
    return Vectors.largest(sums(edge -> Math.abs(weights.value(edge))));
  }

  /** About the fastest rate at which phase differences change. */
  double rate() {
    return load() * h.steepest() + spread(detunings);
  }

  /** Whether one frequency is within the reach of every node. */
  boolean mayLock() {
    double[] slowest =
        sums(edge -> Math.min(weights.value(edge) * h.least(), weights.value(edge) * h.most()));
    double[] fastest =
        sums(edge -> Math.max(weights.value(edge) * h.least(), weights.value(edge) * h.most()));
    // The extremes of H come from samples, which a narrow peak may pass.
    double doubt = 0.01 * load() * h.size();
    return Arrays.stream(Vectors.plus(detunings, 1, slowest)).max().orElseThrow()
        <= Arrays.stream(Vectors.plus(detunings, 1, fastest)).min().orElseThrow() + doubt;
  }

  /** Values less their mean. */
  static double[] centred(double[] values) {
    double mean = 0;
    for (double value : values) {
      mean += value / values.length;
    }
    double[] centred = new double[values.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = values[i] - mean;
    }
    return centred;
  }

  /** The largest value less the least. */
  static double spread(double[] values) {
    DoubleSummaryStatistics statistics = Arrays.stream(values).summaryStatistics();
    return statistics.getMax() - statistics.getMin();
  }
}
