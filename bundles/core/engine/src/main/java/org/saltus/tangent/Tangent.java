package org.saltus.tangent;

import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * What a small change of the constants does along a lap. A displacement ξ obeys ξ' = Aξ + forcing
 * on each piece, and gains a shift at its end. The change may differ from piece to piece, since
 * resets pass it on to the discrete state. Times are those since the piece began. Immutable.
 */
public interface Tangent {
  /** Why the lap has no such derivative, as the end of a sentence; empty if it has. */
  Optional<String> whyUndefined();

  /** Whether it changes the weights of a conserved total, and so what the variables stand for. */
  boolean changesTotals();

  /** The change of the parameters, then of the discrete state, on a piece. */
  double[] change(int piece);

  /** The forcing. */
  double[] forcing(int piece, double time);

  /** Its product with z, which is cheaper. */
  double rate(int piece, double time, double[] z);

  /** How far the variables are moved as a piece ends, by a boundary that moves or by a reset. */
  double[] shift(int piece);

  /** ξ along a piece, from its value at the start. */
  DoubleFunction<double[]> solution(int piece, double[] start);

  /** What ξ stands for: itself, put on any surface that the state slides on, which may move. */
  double[] displacement(int piece, double time, double[] vector);

  /** How much later a piece ends, given ξ at its end. */
  double exitDelay(int piece, double[] vector);
}
