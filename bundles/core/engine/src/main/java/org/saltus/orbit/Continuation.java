package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;

/** Follows a cycle to nearby parameters, by shooting from where it was. */
public final class Continuation {
  /** The most starts that the next is predicted from. A good prediction needs only one lap. */
  private static final int FOOTPRINTS = 8;

  /**
   * A prediction that is further than this share of the cycle's size from the last start is not
   * trusted.
   */
  private static final double FURTHEST = 0.02;

  /** Where a cycle met the section, at some parameters. */
  record Footprint(double[] parameters, double[] x) {}

  private Continuation() {}

  /**
   * Newton's polynomial along the one parameter that changes, up to where its terms stop falling,
   * or are below {@code least}: from there on they are the errors of the starts.
   */
  private static double[] predicted(
      List<Footprint> trail, double[] parameters, Recurrence recurrence, double least) {
    double[] last = trail.get(0).x();
    int changing = Arrays.mismatch(trail.get(0).parameters(), parameters);
    double[] unit = recurrence.section().unit();
    double[] x = last.clone();
    double[][] differences = new double[trail.size()][];
    differences[0] = last;
    double factor = 1;
    double previous = Double.POSITIVE_INFINITY;
    for (int order = 1; order < trail.size() && changing >= 0; order++) {
      double[] others = trail.get(order).parameters().clone();
      double node = others[changing];
      others[changing] = parameters[changing];
      differences[order] = trail.get(order).x();
      for (int k = 0; k < order; k++) {
        differences[order] =
            Vectors.times(
                1 / (node - trail.get(k).parameters()[changing]),
                Vectors.minus(differences[order], differences[k]));
      }
      factor *= parameters[changing] - trail.get(order - 1).parameters()[changing];
      double size = Math.abs(factor) * Vectors.size(differences[order], unit);
      if (!Arrays.equals(others, parameters) || !(size < previous / 2) || size < least) {
        break;
      }
      Vectors.add(x, factor, differences[order]);
      previous = size;
    }
    return Vectors.distance(x, last, unit) < FURTHEST * recurrence.width() ? x : last;
  }

  /** The sequence of modes is not assumed: every lap finds its own events. */
  public static Optional<ClosedOrbit> follow(ClosedOrbit neighbour, PreparedOscillator prepared) {
    PreparedOscillator known = neighbour.oscillator();
    // A parameter that moves the start, as through a protocol, may move it to another cycle's
    // basin.
    if (!prepared.isLike(known)
        || DiscreteHistory.mayLatch(neighbour.pieces(), known)
        || !Arrays.equals(prepared.start().variables(), known.start().variables())) {
      return Optional.empty();
    }
    SolvedPiece first = neighbour.pieces().get(0);
    List<Footprint> trail =
        new ArrayList<>(
            neighbour.trail().subList(0, Math.min(neighbour.trail().size(), FOOTPRINTS - 1)));
    Lap lap = neighbour.lap();
    // A lap closes only to within its accuracy, which a polynomial would magnify.
    double[] fixed =
        neighbour
            .monodromy()
            .correction(lap.miss(), 0)
            .map(change -> ReturnMap.moved(lap, change, first.regime(), known.scale()))
            .orElse(lap.start());
    trail.add(0, new Footprint(Vectors.of(known.parameters()), fixed));
    double least = (lap.isExact() ? ReturnMap.LAP_ROUNDING : known.settings().tolerance() / 10);
    double[] x = predicted(trail, Vectors.of(prepared.parameters()), neighbour.recurrence(), least);
    Extent extent = Extent.of(neighbour.pieces());
    // The scale follows the cycle as it shrinks, but not a variable as it dies away.
    Scale scale =
        known
            .scale()
            .measured(
                extent, Vectors.times(0.9, known.scale().size()), new Position(x, first.regime()));
    PreparedOscillator oscillator = prepared.knowing(scale, known.stiff());
    return neighbour
        .recurrenceOf(oscillator, x)
        .flatMap(
            recurrence ->
                new Shooting(oscillator, recurrence, oscillator.searchBudget())
                    .follow(neighbour.monodromy()))
        .filter(
            orbit ->
                isOfLikeSize(
                    Extent.of(orbit.pieces()), extent, neighbour.recurrence().section().unit()))
        .map(orbit -> orbit.after(neighbour.history()).following(trail));
  }

  /** Past a Hopf point, Newton's method would close a lap on the equilibrium. */
  private static boolean isOfLikeSize(Extent found, Extent neighbour, double[] unit) {
    return found.width(unit) > neighbour.width(unit) / 2;
  }
}
