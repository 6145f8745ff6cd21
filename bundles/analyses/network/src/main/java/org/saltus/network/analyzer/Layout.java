package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.population.Ensemble;

/**
 * What a network is made of. The arrays are its own.
 *
 * @param interaction H, with the cycle and the link
 * @param weights W
 * @param strength E
 * @param phases the start
 * @param detunings each node's frequency less the cycle's
 */
record Layout(
    InteractionFunction interaction,
    SparseMatrix weights,
    double strength,
    double[] phases,
    double[] detunings) {
  LimitCycle cycle() {
    return interaction.response().cycle();
  }

  Link link() {
    return interaction.link();
  }

  /** E W. */
  SparseMatrix scaled() {
    return weights.with(
        IntStream.range(0, weights.entries())
            .mapToDouble(edge -> strength * weights.value(edge))
            .toArray(),
        IntStream.range(0, weights.entries()).toArray());
  }

  /** How many times as fast as the cycle each node's own time runs. */
  double[] paces() {
    return Arrays.stream(detunings).map(detuning -> Ensemble.pace(cycle(), detuning)).toArray();
  }

  /** The equations, from these phases. */
  NetworkModel written(double[] start) {
    return new NetworkModel(cycle(), link().drive(), weights, strength, start, paces());
  }
}
