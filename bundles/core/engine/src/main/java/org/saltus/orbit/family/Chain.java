package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.Preparation;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.Lap;
import org.saltus.support.Attempt;

/**
 * Legs that follow one another round an orbit, with gaps between them until it is solved for.
 *
 * @param family its family
 * @param oscillator the oscillator at its value of the parameter
 * @param seen the box that holds every orbit on the way here; not to be changed
 * @param legs the legs
 */
record Chain(Family family, PreparedOscillator oscillator, Extent seen, List<Leg> legs) {
  /** A leg that takes this many times its steps, and that many more, has gone astray. */
  private static final int MOST_TIMES_STEPS = 20;

  private static final int SPARE_STEPS = 1000;

  /** The accuracy of an exact leg. */
  private static final double EXACT = 1e-13;

  /**
   * A scale shrinks to no less than this share in one step, so that a dying variable keeps some.
   */
  private static final double KEPT_SCALE = 0.7;

  /** A variable that has hardly moved is measured against this share of its size. */
  private static final double LEAST_REACH = 0.05;

  /** A variable that stays below this share of its scale is zero but for errors. */
  static final double ABSENT = 1e-6;

  /** A unit is at most this many times what its variable reaches on a leg. */
  private static final double LOCAL = 20;

  /** But it is at least this share of what the units of the others would move it by. */
  private static final double FED = 0.1;

  double value() {
    return family.parameter.value(oscillator);
  }

  double period() {
    return legs.stream().mapToDouble(Leg::duration).sum();
  }

  List<SolvedPiece> pieces() {
    return legs.stream().flatMap(leg -> leg.pieces().stream()).toList();
  }

  /** Its pieces as the flow would give them, with every angle in its range. */
  List<SolvedPiece> wrappedPieces() {
    return family.wraps.restored(pieces()).stream().flatMap(List::stream).toList();
  }

  /** The leg of this index, counting round and round. */
  Leg leg(int index) {
    return legs.get(Math.floorMod(index, legs.size()));
  }

  double[] scale() {
    return oscillator.scale().size();
  }

  double tolerance() {
    return oscillator.settings().tolerance();
  }

  /** The error of a leg, as a share of its units. */
  double accuracy() {
    return legs.stream().allMatch(leg -> Lap.isExact(leg.pieces())) ? EXACT : tolerance();
  }

  /**
   * What the variables are measured against on a leg. One that spans many orders of magnitude
   * counts by its size there, unless larger ones feed it their errors.
   */
  double[] unit(Leg leg) {
    double[] plain = oscillator.scale().unitAt(Lap.isExact(leg.pieces()) ? EXACT : tolerance());
    double[] largest = Extent.of(leg.pieces()).largest();
    double[] local = new double[plain.length];
    Arrays.setAll(
        local, i -> Math.min(plain[i], LOCAL * (largest[i] + oscillator.scale().floor()[i])));
    if (Arrays.equals(local, plain)) {
      return plain;
    }
    SparseMatrix jacobian = leg.start().regime().jacobian(leg.start().x());
    double[] unit = new double[plain.length];
    Arrays.setAll(
        unit,
        i -> {
          double fed =
              FED
                  * jacobian.absoluteDot(i, local)
                  / Math.max(Math.abs(jacobian.get(i, i)), 1 / period());
          return fed > local[i] ? Math.min(plain[i], fed) : local[i];
        });
    return unit;
  }

  List<Leg.Node> nodes() {
    return legs.stream().map(Leg::node).toList();
  }

  Chain with(List<Leg> others) {
    return new Chain(family, oscillator, seen, others);
  }

  /** The same chain, with its own scale. */
  Chain measured() {
    Position start = leg(0).start();
    Extent extent = Extent.of(pieces());
    double[] least = Vectors.times(KEPT_SCALE, scale());
    // A variable that is zero all round may still leave zero on another branch, so it keeps a usual
    // size.
    double[] largest = extent.largest();
    double[] usual =
        Preparation.firstScale(
                oscillator.model(), oscillator.start().variables(), start.regime().constants())
            .size();
    Arrays.setAll(
        least, i -> largest[i] < ABSENT * scale()[i] ? Math.max(usual[i], scale()[i]) : least[i]);
    Scale scale = oscillator.scale().measured(extent, least, start);
    extent.add(seen);
    return new Chain(family, oscillator.knowing(scale, oscillator.stiff()), extent, legs);
  }

  /** For each variable, the range that lengths are shares of. */
  double[] reach() {
    double[] reach = seen.range();
    double[] unit = oscillator.scale().unitAt(accuracy());
    Arrays.setAll(reach, i -> Math.max(reach[i], LEAST_REACH * unit[i]));
    return reach;
  }

  /** The chain of a like oscillator, from the same nodes and for the same times. */
  Optional<Chain> flown(PreparedOscillator like) {
    return flown(like, k -> leg(k).start().x(), k -> leg(k).duration());
  }

  /** The same from other nodes and for other times; empty if a leg cannot be followed. */
  Optional<Chain> flown(
      PreparedOscillator like, IntFunction<double[]> nodes, IntToDoubleFunction durations) {
    if (!IntStream.range(0, legs.size()).allMatch(k -> durations.applyAsDouble(k) > 0)) {
      return Optional.empty();
    }
    Flow flow = like.flow(like.settings().tolerance());
    try {
      return Attempt.trial(
          () ->
              family
                  .history
                  .constants(pieces(), oscillator, like)
                  .map(p -> lap(flow, like, p, nodes, durations))
                  .filter(flown -> !flown.isEmpty())
                  .map(
                      flown ->
                          new Chain(
                              family, like.knowing(like.scale(), flow.isStiff()), seen, flown)));
    } finally {
      family.budget.spend(flow.work());
    }
  }

  private List<Leg> lap(
      Flow flow,
      PreparedOscillator like,
      double[] first,
      IntFunction<double[]> nodes,
      IntToDoubleFunction durations) {
    List<Leg> flown = new ArrayList<>();
    double[] constants = first;
    for (int k = 0; k < legs.size(); k++) {
      double[] x = nodes.apply(k);
      Position start = new Position(x, leg(k).start().regime().with(like.model(), constants));
      Optional<Leg> leg =
          leg(k)
              .flown(
                  flow,
                  start,
                  durations.applyAsDouble(k),
                  MOST_TIMES_STEPS * leg(k).steps() + SPARE_STEPS);
      if (leg.isEmpty()) {
        return List.of();
      }
      flown.add(leg.get());
      constants = leg.get().end().regime().constants();
    }
    return flown;
  }
}
