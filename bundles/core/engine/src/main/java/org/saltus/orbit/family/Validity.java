package org.saltus.orbit.family;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.flow.Boundary;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Scanner;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Switchboard;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;

/** Finds where a chain keeps a regime that does not hold, so that it is no orbit of the model. */
final class Validity {
  /**
   * A boundary counts as passed beyond this many times the accuracy, since the gaps of a chain are
   * within less.
   */
  private static final double SLACK = 10;

  /**
   * A flow that goes the wrong way through a surface by less than this share of its speed is
   * tangent.
   */
  private static final double TANGENT = 3e-9;

  private Validity() {}

  /**
   * The times at which it passes a boundary unheeded, goes the wrong way through one, or resets as
   * the model would not.
   */
  static double[] faults(Chain chain) {
    DoubleStream.Builder faults = DoubleStream.builder();
    double slack = SLACK * chain.accuracy();
    double time = 0;
    for (int k = 0; k < chain.legs().size(); k++) {
      Leg leg = chain.leg(k);
      if (!chain.leg(k - 1).events().isEmpty()
          && leavesAtOnce(chain, chain.leg(k - 1), leg.start(), slack)) {
        faults.add(time);
      }
      for (SolvedPiece piece : leg.pieces()) {
        double start = time - piece.from();
        passes(piece, Vectors.times(slack, sizes(chain, leg, piece)), chain.family().wraps)
            .forEach(at -> faults.add(start + at));
        time += piece.duration();
      }
      if (!leg.events().isEmpty()
          && (approach(leg.arrival(), leg.events().get(0).boundary(), chain.scale()) < -TANGENT
              || resetsOtherwise(chain, leg, slack))) {
        faults.add(time);
      }
    }
    return faults.build().toArray();
  }

  /**
   * Whether the model would now reset otherwise: by another case of a condition or a guard, or
   * without setting off the next.
   */
  private static boolean resetsOtherwise(Chain chain, Leg leg, double slack) {
    double[] scale = chain.scale();
    List<Switch> switches = leg.arrival().regime().model().switches();
    if (leg.events().stream()
        .noneMatch(
            event ->
                event.resets()
                    || (switches.get(event.boundary().index()).kind().resets()
                        && !chain.family().wraps.ignores(event.boundary().index())))) {
      return false;
    }
    List<SurfaceCrossing> actual =
        new Switchboard(leg.arrival().regime().model(), scale, slack)
            .cross(leg.arrival(), leg.events().get(0).boundary());
    return differ(
        chain.family().wraps.nearest(actual.get(actual.size() - 1).after(), leg.end().x()),
        leg.end(),
        scale,
        slack);
  }

  /** Whether two states are further apart than this share. */
  static boolean differ(Position first, Position second, double[] scale, double share) {
    double[] discrete = first.regime().discrete();
    return Vectors.distance(first.x(), second.x(), scale) > share
        || Vectors.largest(Vectors.minus(discrete, second.regime().discrete()))
            > share * Vectors.largest(discrete);
  }

  /** The speed towards a boundary, as a share of the whole speed. */
  static double approach(Position position, Boundary boundary, double[] scale) {
    double[] gradient = Gauges.gradient(position, boundary, scale);
    double[] field = position.regime().field(position.x());
    return -Vectors.dot(gradient, field)
        / (Vectors.absoluteDot(gradient, scale) * Vectors.size(field, scale));
  }

  /**
   * A lift-off or a release is tangent to its surface, so only errors could lead back through that.
   */
  private static boolean leavesAtOnce(Chain chain, Leg before, Position start, double slack) {
    double[] scale = chain.scale();
    boolean lifted = before.events().get(0).boundary().isLiftOff();
    IntPredicate released =
        j ->
            before.events().stream()
                .skip(1)
                .anyMatch(
                    event -> event.boundary().index() == j && event.saltation(scale).isSilent());
    List<Boundary> boundaries = start.regime().boundaries();
    double[] gauges = new double[boundaries.size()];
    start.regime().gauges(start.x(), new double[start.regime().model().switches().size()], gauges);
    double[] sizes = Gauges.sizes(start.regime(), start.x(), scale);
    return !start.regime().isDefined()
        || IntStream.range(0, gauges.length)
            .anyMatch(
                b ->
                    gauges[b] < slack * sizes[b]
                        && !chain.family().wraps.ignores(boundaries.get(b).index())
                        && !released.test(boundaries.get(b).index())
                        && !(lifted
                            && before.arrival().regime().slidesOn(boundaries.get(b).index()))
                        && approach(start, boundaries.get(b), scale) > TANGENT);
  }

  /**
   * What each gauge is measured against. That of the leg's own event is known only as well as the
   * chain closes it.
   */
  private static double[] sizes(Chain chain, Leg leg, SolvedPiece piece) {
    double[] sizes = Gauges.sizes(piece.regime(), piece.knot(0), chain.scale());
    int own =
        leg.events().isEmpty()
            ? -1
            : piece.regime().boundaries().indexOf(leg.events().get(0).boundary());
    if (own >= 0) {
      sizes[own] =
          Math.max(
              sizes[own],
              Vectors.absoluteDot(
                  Gauges.gradient(leg.arrival(), leg.events().get(0).boundary(), chain.scale()),
                  chain.unit(leg)));
    }
    return sizes;
  }

  /** The times at which a piece is first beyond each boundary, by more than its margin. */
  private static DoubleStream passes(SolvedPiece piece, double[] margins, Wraps wraps) {
    IntPredicate watched = gauge -> !wraps.ignores(piece.regime().boundaries().get(gauge).index());
    double[] start = new double[margins.length];
    Gauges.along(piece).at(piece.from(), start);
    IntPredicate beyondAtOnce = gauge -> start[gauge] < -margins[gauge];
    return DoubleStream.concat(
        IntStream.range(0, start.length)
            .filter(watched.and(beyondAtOnce))
            .mapToDouble(gauge -> piece.from()),
        Gauges.fallsThrough(piece, Vectors.times(-1, margins)).stream()
            .filter(hit -> watched.test(hit.gauge()) && !beyondAtOnce.test(hit.gauge()))
            .mapToDouble(Scanner.Hit::time));
  }
}
