package org.saltus.network.analyzer;

import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.population.Cell;
import org.saltus.population.Population;

/**
 * What a network is made of. The arrays are its own.
 *
 * @param interaction H, with the cycle and the link
 * @param weights W
 * @param strength E
 * @param phases the start
 * @param detunings each node's frequency less the cycle's
 */
record NetworkSetup(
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

  /** The full equations of these cells, from these phases. */
  Population population(Cell cell, double[] start) {
    return new Population(cell, link(), weights, strength, start, detunings);
  }
}
