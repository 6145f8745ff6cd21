package org.saltus.presentation;

import java.util.ArrayList;
import java.util.List;
import org.saltus.cycle.Orbit;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.support.Forcing;

/** The plots of quantities along an orbit. */
public final class OrbitPlots {
  /** A figure shows this many variables unless others are chosen. */
  public static final int MOST_VARIABLES = 20;

  public static final Axis PHASE = Axis.of("phase (cycles)", 0, 1);

  /** More crossings than this would only shade the plot. */
  private static final int MOST_RULES = 24;

  private OrbitPlots() {}

  public static Series crossings(Orbit orbit, double unit) {
    double[] at =
        orbit.crossings().size() > MOST_RULES
            ? new double[0]
            : orbit.crossings().stream().mapToDouble(crossing -> crossing.time() / unit).toArray();
    return new Series("crossing", Series.Style.RULES, Palette.FAINT, at, new double[at.length]);
  }

  /** The portrait, then a time series for each variable. */
  public static List<Plot> ofStates(Orbit orbit, Subject subject, Axis clock, double unit) {
    Trace trace = Trace.ofStates(orbit, unit);
    List<Plot> plots = new ArrayList<>();
    // Where the field changes with time, its neighbours and surfaces would mislead.
    if (!subject.hidesTime()) {
      Portrait portrait = new Portrait(orbit, subject);
      plots.add(
          Forcing.period(subject.oscillator()).isPresent()
              ? portrait.plain()
              : portrait.withNeighbours());
    }
    for (int i : subject.shown(MOST_VARIABLES - 1)) {
      plots.add(
          new Plot(
              "",
              clock,
              Axis.of(subject.label(i)),
              Subject.joined(
                  List.of(crossings(orbit, unit)),
                  trace.curve("", Series.Style.LINE, Palette.distinct(i), 0, i + 1))));
    }
    return plots;
  }
}
