package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.SmallVariables;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;

/**
 * What the unknowns of a chain are measured in. A change of them holds, for each leg, that of its
 * start and of its duration, and at last that of the parameter as a share of its span.
 */
final class Units {
  /** The rounding of a leg, as a share of its units. */
  private static final double ROUNDING = 1e-13;

  /** For each leg, the units of the variables at its start, and then that of its duration. */
  final double[][] ofLeg;

  /** For each leg, the variables that are in a deep dip at its start. They change by ratios. */
  private final List<BitSet> small = new ArrayList<>();

  private final int n;

  Units(Chain chain) {
    double[] plain = chain.oscillator().scale().unitAt(chain.accuracy());
    n = plain.length;
    ofLeg = new double[chain.legs().size()][];
    double period = chain.period();
    double[] largest = Extent.of(chain.pieces()).largest();
    for (int k = 0; k < ofLeg.length; k++) {
      Position start = chain.leg(k).start();
      Position arrival = chain.leg(k).arrival();
      double[] unit = Arrays.copyOf(chain.unit(chain.leg(k)), n + 1);
      small.add(SmallVariables.at(start.regime(), start.x(), chain.scale()));
      // One that a reset or a new field leaves near zero is not on its way there, and may change
      // sign.
      small
          .get(k)
          .and(
              chain
                  .leg(k - 1)
                  .pieces()
                  .get(chain.leg(k - 1).pieces().size() - 1)
                  .control()
                  .small());
      small.get(k).stream()
          .filter(
              i ->
                  start.x()[i] == 0
                      || largest[i] < Chain.ABSENT * chain.scale()[i]
                      || Math.abs(start.x()[i]) > SmallVariables.SMALL * largest[i])
          .forEach(small.get(k)::clear);
      small.get(k).stream().forEach(i -> unit[i] = Math.abs(start.x()[i]));
      unit[n] = Math.min(period, 1 / Vectors.size(arrival.regime().field(arrival.x()), plain));
      ofLeg[k] = unit;
    }
  }

  /** The units of the variables at the start of a leg, counting round and round. */
  double[] at(int leg) {
    return Arrays.copyOf(ofLeg[leg % ofLeg.length], n);
  }

  /** The part of a change that moves the start of a leg, in the model's units. */
  double[] displacement(double[] change, int leg) {
    return Vectors.product(
        Arrays.copyOfRange(change, leg * (n + 1), leg * (n + 1) + n), ofLeg[leg]);
  }

  /** The part that lengthens it. */
  double lengthening(double[] change, int leg) {
    return change[leg * (n + 1) + n] * ofLeg[leg][n];
  }

  /** The part that lengthens the whole period. */
  double lengthening(double[] change) {
    return IntStream.range(0, ofLeg.length).mapToDouble(k -> lengthening(change, k)).sum();
  }

  /** A change in other units of a chain with the same nodes, in these. */
  double[] converted(double[] change, Units other) {
    double[] converted = change.clone();
    for (int i = 0; i < change.length - 1; i++) {
      converted[i] *= other.ofLeg[i / (n + 1)][i % (n + 1)] / ofLeg[i / (n + 1)][i % (n + 1)];
    }
    return converted;
  }

  /** The chain after a change, followed to this tolerance. */
  Optional<Chain> moved(Chain chain, double[] change, double tolerance) {

    return Attempt.trial(
        () ->
            chain.flown(
                chain
                    .family()
                    .parameter
                    .moved(chain.oscillator().withTolerance(tolerance), change[change.length - 1]),
                k -> {
                  double[] from = chain.leg(k).start().x();
                  double[] step = displacement(change, k);
                  double[] x = Vectors.plus(from, 1, step);
                  small.get(k).stream()
                      .filter(i -> from[i] != 0)
                      .forEach(i -> x[i] = from[i] * Math.exp(step[i] / from[i]));
                  return x;
                },
                k -> chain.leg(k).duration() + lengthening(change, k)));
  }

  /**
   * The largest of a chain's gaps, less the rounding of the legs that end there. A node may be far
   * smaller than those, as on a clamp or near a saddle.
   */
  double beyondRounding(double[][] gaps) {
    double largest = 0;
    for (int k = 0; k < gaps.length; k++) {
      double[] next = at(k + 1);
      for (int i = 0; i <= n; i++) {
        boolean shrinks = i < n && next[i] < ofLeg[k][i];
        largest =
            Math.max(
                largest,
                Math.abs(gaps[k][i])
                    - (shrinks
                        ? Math.min(Math.sqrt(ROUNDING), ROUNDING * ofLeg[k][i] / next[i])
                        : 0));
      }
    }
    return largest;
  }
}
