package org.saltus.search;

import java.util.Optional;
import org.saltus.cycle.State;
import org.saltus.flow.Arc;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.orbit.PreparedOscillator;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/** Follows a cycle to nearby parameters, by shooting from where it was. */
final class Continuation {
  private Continuation() {}

  /** The sequence of modes is not assumed: every lap finds its own events. */
  static Optional<ClosedOrbit> follow(ClosedOrbit neighbour, PreparedOscillator prepared) {
    PreparedOscillator known = neighbour.oscillator();
    if (!prepared.model().declaration().equals(known.model().declaration())) {
      return Optional.empty();
    }
    Arc first = neighbour.arcs().get(0);
    double[] x = first.knot(0);
    Extent extent = Extent.of(neighbour.arcs());
    // The scale follows the cycle as it shrinks, but not a variable as it dies away.
    Scale scale =
        known
            .scale()
            .measured(extent, Vectors.times(0.9, known.scale().size()), first.regime().jacobian(x));
    PreparedOscillator oscillator = prepared.knowing(scale, known.stiff());
    Position anchor =
        oscillator
            .flow(oscillator.settings().tolerance())
            .switchboard()
            .near(
                new Position(
                    x,
                    first
                        .regime()
                        .with(
                            oscillator.model(),
                            oscillator.constants(State.of(x, first.regime().discrete())))),
                x);
    Section section = neighbour.recurrence().section().through(anchor);
    Recurrence recurrence =
        Recurrence.around(
            section, extent, neighbour.recurrence().radius() / neighbour.recurrence().width());
    double[][] map =
        Matrices.scaled(
            neighbour.returnMap(), Vectors.quotient(scale.size(), known.scale().size()));
    return new Shooting(oscillator, recurrence, Budget.of(oscillator))
        .follow(map)
        .filter(orbit -> isOfLikeSize(Extent.of(orbit.arcs()), extent, section.unit()));
  }

  /** Past a Hopf point, Newton's method would close a lap on the equilibrium. */
  private static boolean isOfLikeSize(Extent found, Extent neighbour, double[] unit) {
    return found.width(unit) > neighbour.width(unit) / 2;
  }
}
