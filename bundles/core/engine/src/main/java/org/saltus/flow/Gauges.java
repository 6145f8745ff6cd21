package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.saltus.integration.Curve;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/** The gauges of a regime's boundaries, which are positive inside it. */
public final class Gauges {
  /** The step of a fourth-order difference, as a share of the scale. */
  private static final double DIFFERENCE = 1e-4;

  private Gauges() {}

  /** How much each gauge changes when every variable changes by its scale. */
  public static double[] sizes(Regime regime, double[] x, double[] scale) {
    Mode view = regime.mode();
    Surfaces surfaces = null;
    double[] sizes = new double[regime.boundaries().size()];
    for (int b = 0; b < sizes.length; b++) {
      Boundary boundary = regime.boundaries().get(b);
      // The boundaries of one view come together.
      if (surfaces == null || !boundary.view().equals(view)) {
        view = boundary.view();
        surfaces = new Surfaces(regime.model(), view, x, regime.constants(), scale);
      }
      sizes[b] =
          boundary.isLiftOff() ? 1 : Math.abs(boundary.level()) + surfaces.size(boundary.index());
    }
    return sizes;
  }

  /** The gauges along a piece. The curve is for one thread. */
  public static Curve along(SolvedPiece piece) {
    double[] x = new double[piece.knot(0).length];
    double[] switching = new double[piece.regime().model().switches().size()];
    return (time, gauges) -> {
      piece.at(time, x);
      piece.regime().gauges(x, switching, gauges);
    };
  }

  /**
   * For each gauge that falls through its level along a piece, when it first does. One that starts
   * below its level counts only if it falls further. Each is resolved to a tenth of its level.
   */
  public static List<Scanner.Hit> fallsThrough(SolvedPiece piece, double[] levels) {
    Curve gauges = along(piece);
    Curve above =
        (time, out) -> {
          gauges.at(time, out);
          Vectors.add(out, -1, levels);
        };
    double[] start = new double[levels.length];
    above.at(piece.from(), start);
    double[] noise = new double[levels.length];
    Arrays.setAll(noise, k -> Math.abs(levels[k]) / 10);
    Scanner scanner = new Scanner(start, noise);
    List<Scanner.Hit> hits = new ArrayList<>();
    for (int k = 0; k < piece.stepCount() && levels.length > 0; k++) {
      for (Scanner.Hit hit = scanner.scan(above, piece.time(k), piece.time(k + 1));
          hit != null;
          hit = scanner.scan(above, hit.time(), piece.time(k + 1))) {
        hits.add(hit);
        scanner.ignore(hit.gauge());
      }
    }
    return hits;
  }

  /** The gauge of one boundary at a position. */
  public static double of(Position position, Boundary boundary) {
    Regime regime = position.regime();
    if (boundary.isLiftOff()) {
      double share = regime.sliding(position.x()).shares()[boundary.slide()];
      return boundary.direction() < 0 ? share : 1 - share;
    }
    double[] h = new double[regime.model().switches().size()];
    regime.model().switching(boundary.view()).evaluate(position.x(), regime.constants(), h);
    return boundary.direction() * (boundary.level() - h[boundary.index()]);
  }

  /** Its gradient. That of a lift-off would need second derivatives, so it is differenced. */
  public static double[] gradient(Position position, Boundary boundary, double[] scale) {
    Regime regime = position.regime();
    if (!boundary.isLiftOff()) {
      return Vectors.times(
          -boundary.direction(),
          new Surfaces(regime.model(), boundary.view(), position.x(), regime.constants(), scale)
              .gradient(boundary.index()));
    }
    // A variable may be far below its scale here, and the share may vary with its own size.
    double[] local = new double[scale.length];
    Arrays.setAll(local, i -> Math.max(Math.abs(position.x()[i]), Scale.USUAL_FLOOR * scale[i]));
    SmoothMap gauge =
        (shares, p, out) ->
            out[0] =
                of(
                    new Position(
                        Vectors.plus(position.x(), 1, Vectors.product(shares, local)), regime),
                    boundary);
    double[][] gradient = Matrices.zeros(1, scale.length);
    gauge.jacobian(new double[scale.length], regime.constants(), gradient);
    return Vectors.quotient(gradient[0], local);
  }

  /** How much a displacement, and a small change of the constants, change the gauge. */
  public static double change(
      Position position, Boundary boundary, double[] moved, double[] change, double[] scale) {
    Regime regime = position.regime();
    double[] p = regime.constants();
    if (!boundary.isLiftOff()) {
      double sum = Vectors.dot(gradient(position, boundary, scale), moved);
      double[] h = new double[regime.model().switches().size()];
      for (int k = 0; k < change.length; k++) {
        if (change[k] != 0) {
          regime.model().switching(boundary.view()).parameterDerivative(position.x(), p, k, h);
          sum -= boundary.direction() * change[k] * h[boundary.index()];
        }
      }
      return sum;
    }
    // The share of a slide holds first derivatives already, so its own is a difference.
    double size =
        Math.max(
            Vectors.size(moved, scale),
            Vectors.size(
                change, Arrays.stream(p).map(value -> value == 0 ? 1 : Math.abs(value)).toArray()));
    double step = size == 0 ? 1 : DIFFERENCE / size;
    DoubleUnaryOperator gauge =
        along ->
            of(
                new Position(
                    Vectors.plus(position.x(), along * step, moved),
                    regime.with(regime.model(), Vectors.plus(p, along * step, change))),
                boundary);
    return (8 * (gauge.applyAsDouble(1) - gauge.applyAsDouble(-1))
            - gauge.applyAsDouble(2)
            + gauge.applyAsDouble(-2))
        / (12 * step);
  }
}
