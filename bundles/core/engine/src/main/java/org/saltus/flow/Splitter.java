package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Simulator;
import org.saltus.integration.Curve;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switching;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

/** Cuts a given path where a piecewise function changes mode along it. */
public final class Splitter {
  /** The side after a cut is read this share of the path further on, clear of rounding. */
  private static final double JUST_AFTER = 1e-12;

  /** A path that changes mode more often than this is refused, not followed for ever. */
  private static final int MOST_CUTS = 100_000;

  private final Switching subject;
  private final double[] p;
  private final Curve path;
  private final double[] x;
  private final double[] h;

  /** Cuts this path, which has so many variables. For one thread. */
  public Splitter(Switching subject, double[] p, Curve path, int dimension) {
    this.subject = subject;
    this.p = p;
    this.path = path;
    x = new double[dimension];
    h = new double[subject.switches().size()];
  }

  /** The stretches between two times. */
  public List<Simulator.Stretch> split(double from, double to) {
    List<Simulator.Stretch> stretches = new ArrayList<>();

    double nudge = Math.max(JUST_AFTER * (to - from), 4 * Math.ulp(to));
    double time = from;
    do {
      double probe = Math.min(to, time + nudge);
      path.at(probe, x);
      Mode mode = Modes.at(subject, x, p);
      double end = exit(mode, probe, to);
      if (stretches.size() > MOST_CUTS) {
        throw new SaltusException(
            Reason.LIMIT,
            "An expression switches more than 100,000 times in one step. Simplify it.");
      }
      stretches.add(new Simulator.Stretch(time, end, mode));
      time = end;
    } while (time < to);
    return stretches;
  }

  /** Each switch has a gauge for its lower and its upper limit; one that it lacks is constant. */
  private double exit(Mode mode, double from, double to) {
    if (h.length == 0) {
      return to;
    }
    SmoothMap switching = subject.switching(mode);
    Curve gauges =
        (time, out) -> {
          path.at(time, x);
          switching.evaluate(x, p, h);
          for (int j = 0; j < h.length; j++) {
            boolean counts = subject.switches().get(j).kind().counts();
            long side = mode.side(j);
            out[2 * j] = counts ? h[j] - side : side >= 0 ? h[j] : 1;
            out[2 * j + 1] = counts ? side + 1 - h[j] : side <= 0 ? -h[j] : 1;
          }
        };
    double[] start = new double[2 * h.length];
    gauges.at(from, start);
    double[][] gradients = Matrices.zeros(h.length, x.length);
    switching.jacobian(x, p, gradients);
    double[] noise = new double[start.length];
    Arrays.setAll(
        noise,
        k ->
            Surfaces.SURFACE_ROUNDING
                * (Math.abs(h[k / 2]) + Vectors.absoluteDot(gradients[k / 2], x)));
    Scanner.Hit hit = new Scanner(start, noise).scan(gauges, from, to);
    return hit == null ? to : hit.time();
  }
}
