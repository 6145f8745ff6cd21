package org.saltus.flow;

import java.util.Arrays;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * All the bounces that follow an impact, as a smooth function of the state at that impact. A body
 * that leaves a surface at the speed u, and is pulled back at the rate a, rises by u²/2a and lands
 * after 2u/a. If each impact keeps the share r of the speed, all the rest take 2u/a(1 - r).
 *
 * @param boundary the surface
 * @param arriving the regime before the impact
 * @param flight the regime between the bounces
 * @param contact the regime that they end in
 * @param scale the scale of the variables
 */
public record Bounces(
    Boundary boundary, Regime arriving, Regime flight, Regime contact, double[] scale) {
  /** The step by which the pull and the derivatives are measured, as a share of the scale. */
  private static final double STEP = 1e-6;

  /** The speed away from the surface, on the side that the body came from. */
  double speed(Regime regime, double[] x) {
    Surfaces surfaces = new Surfaces(regime.model(), regime.mode(), x, regime.constants(), scale);
    return -boundary.direction()
        * Vectors.dot(surfaces.gradient(boundary.index()), regime.field(x));
  }

  /** The acceleration back towards the surface. */
  double pull(double[] x) {
    double[] field = flight.field(x);
    double time = STEP / Vectors.size(field, scale);
    return (speed(flight, Vectors.plus(x, -time, field))
            - speed(flight, Vectors.plus(x, time, field)))
        / (2 * time);
  }

  /** The time that they take. */
  double duration(double[] impact, double[] rebound) {
    double leaving = speed(flight, rebound);
    return 2 * leaving / pull(rebound) / (1 + leaving / speed(arriving, impact));
  }

  /**
   * The state with no speed across the surface, along the reset's jump, which keeps what the
   * impacts conserve.
   */
  double[] limit(double[] impact, double[] rebound) {
    double leaving = speed(flight, rebound);
    return Vectors.plus(
        rebound, leaving / (leaving - speed(arriving, impact)), Vectors.minus(impact, rebound));
  }

  /**
   * What the variables gain while the body bounces, beyond what they would in contact. Contact is
   * taken to begin at once, so a timer that runs only then must start that much behind.
   */
  double[] lag(double[] impact, double[] rebound) {
    double[] limit = limit(impact, rebound);
    double impulses = pull(rebound) / (speed(flight, rebound) - speed(arriving, impact));
    double[] mean = Vectors.plus(flight.field(limit), impulses, Vectors.minus(rebound, impact));
    double[] excess =
        Matrices.times(contact.projection(limit), Vectors.minus(mean, contact.field(limit)));
    return Vectors.times(duration(impact, rebound), excess);
  }

  /** The reset of an impact in a like model, followed by the way to the limit and that lag. */
  SmoothMap after(SmoothMap reset, Model model) {
    return new SmoothMap() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        reset.evaluate(x, p, out);
        Vectors.add(out, 1, added(x, p, out.length));
      }

      private double[] added(double[] x, double[] p, int rows) {
        double[] rebound = new double[rows];
        reset.evaluate(x, p, rebound);
        Bounces own =
            new Bounces(
                boundary,
                arriving.with(model, p),
                flight.with(model, p),
                contact.with(model, p),
                scale);
        double[] after = Arrays.copyOf(rebound, x.length);
        return Arrays.copyOf(
            Vectors.plus(Vectors.minus(own.limit(x, after), after), 1, own.lag(x, after)), rows);
      }

      @Override
      public void jacobian(double[] x, double[] p, double[][] out) {
        reset.jacobian(x, p, out);
        for (int j = 0; j < x.length; j++) {
          double[] step = Vectors.times(STEP * scale[j], Vectors.axis(x.length, j));
          double[] rise =
              Vectors.minus(
                  added(Vectors.plus(x, 1, step), p, x.length),
                  added(Vectors.minus(x, step), p, x.length));
          for (int i = 0; i < x.length; i++) {
            out[i][j] += rise[i] / (2 * step[j]);
          }
        }
      }

      @Override
      public void parameterDerivative(double[] x, double[] p, int index, double[] out) {
        reset.parameterDerivative(x, p, index, out);
        double[] step =
            Vectors.times(STEP * (p[index] == 0 ? 1 : p[index]), Vectors.axis(p.length, index));
        Vectors.add(
            out,
            0.5 / step[index],
            Vectors.minus(
                added(x, Vectors.plus(p, 1, step), out.length),
                added(x, Vectors.minus(p, step), out.length)));
      }
    };
  }
}
