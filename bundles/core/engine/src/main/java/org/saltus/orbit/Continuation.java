package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;

/** Follows a cycle to nearby parameters, by shooting from where it was. */
public final class Continuation {
  /** A cubic through the last four starts predicts the next so well that one lap often suffices. */
  private static final int FOOTPRINTS = 4;

  /**
   * A prediction that is further than this share of the cycle's size from the last start is not
   * trusted.
   */
  private static final double FURTHEST = 0.02;

  /** Where a cycle met the section, at some parameters. */
  record Footprint(double[] parameters, double[] x) {}

  private Continuation() {}

  /** Lagrange's polynomial along the one parameter that changes; else the last start. */
  private static double[] predicted(
      List<Footprint> trail, double[] parameters, Recurrence recurrence) {
    double[] last = trail.get(0).x();
    int changing = Arrays.mismatch(trail.get(0).parameters(), parameters);
    if (changing < 0) {
      return last;
    }
    double[] x = last.clone();
    for (int a = 1; a < trail.size(); a++) {
      double[] others = trail.get(a).parameters().clone();
      others[changing] = parameters[changing];
      double weight = Arrays.equals(others, parameters) ? 1 : Double.NaN;
      for (int b = 0; b < trail.size(); b++) {
        double node = trail.get(b).parameters()[changing];
        weight *=
            a == b
                ? 1
                : (parameters[changing] - node) / (trail.get(a).parameters()[changing] - node);
      }
      Vectors.add(x, weight, Vectors.minus(trail.get(a).x(), last));
    }
    return Vectors.distance(x, last, recurrence.section().unit()) < FURTHEST * recurrence.width()
        ? x
        : last;
  }

  /** The sequence of modes is not assumed: every lap finds its own events. */
  public static Optional<ClosedOrbit> follow(ClosedOrbit neighbour, PreparedOscillator prepared) {
    PreparedOscillator known = neighbour.oscillator();
    if (!prepared.isLike(known) || neighbour.history().hasLatched(neighbour.pieces(), known)) {
      return Optional.empty();
    }
    SolvedPiece first = neighbour.pieces().get(0);
    List<Footprint> trail =
        new ArrayList<>(
            neighbour.trail().subList(0, Math.min(neighbour.trail().size(), FOOTPRINTS - 1)));
    trail.add(0, new Footprint(Vectors.of(known.parameters()), first.knot(0)));
    double[] x = predicted(trail, Vectors.of(prepared.parameters()), neighbour.recurrence());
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
