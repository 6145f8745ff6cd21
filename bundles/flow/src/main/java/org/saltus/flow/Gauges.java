package org.saltus.flow;

import java.util.HashMap;
import java.util.Map;
import org.saltus.integration.Curve;
import org.saltus.model.Mode;

/** The gauges of a regime's boundaries, which are positive inside it. */
public final class Gauges {
  private Gauges() {}

  /** How much each gauge changes when every variable changes by its scale. */
  public static double[] sizes(Regime regime, double[] x, double[] scale) {
    Map<Mode, Surfaces> views = new HashMap<>();
    double[] sizes = new double[regime.boundaries().size()];
    for (int b = 0; b < sizes.length; b++) {
      Boundary boundary = regime.boundaries().get(b);
      sizes[b] =
          boundary.isLiftOff()
              ? 1
              : Math.abs(boundary.level())
                  + views
                      .computeIfAbsent(
                          boundary.view(),
                          view -> new Surfaces(regime.model(), view, x, regime.constants(), scale))
                      .size(boundary.index());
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
}
