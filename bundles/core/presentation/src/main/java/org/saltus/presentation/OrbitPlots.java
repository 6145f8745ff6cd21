package org.saltus.presentation;

import java.util.ArrayList;
import java.util.List;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;

/** The plots of quantities along an orbit. */
public final class OrbitPlots {
  /** A figure shows this many variables unless others are chosen. */
  public static final int MOST_VARIABLES = 20;

  public static final Axis PHASE = Axis.of("phase (cycles)", 0, 1);

  /** More crossings than this would only shade the plot. */
  private static final int MOST_RULES = 24;

  private OrbitPlots() {}

  /** A plot of series along an orbit, over a rule at each crossing. */
  public static Plot withCrossings(Orbit orbit, Axis clock, String label, List<Series> series) {
    List<Crossing> marked = orbit.crossings().size() > MOST_RULES ? List.of() : orbit.crossings();
    double[] at = marked.stream().mapToDouble(crossing -> crossing.time() / unit(orbit)).toArray();
    Series rules = new Series("crossing", Style.RULES, Palette.FAINT, at, new double[at.length]);
    return new Plot("", clock, Axis.of(label), Lists.joined(List.of(rules), series));
  }

  /** The unit of time along an orbit: the period of a cycle, or else 1. */
  static double unit(Orbit orbit) {
    return orbit instanceof LimitCycle cycle ? cycle.period() : 1;
  }

  /** The portrait, then a time series for each variable. */
  public static List<Plot> ofStates(Orbit orbit, Subject subject, Axis clock) {
    Trace trace = Trace.ofStates(orbit, unit(orbit));
    List<Plot> plots = new ArrayList<>();
    // Where the field changes with time, its neighbours and surfaces would mislead.
    if (!subject.hidesTime()) {
      Portrait portrait = new Portrait(orbit, subject);
      plots.add(
          Forcing.period(subject.oscillator()).isPresent()
              ? portrait.plain()
              : portrait.withNeighbours());
    }
    for (int i : subject.drawn(MOST_VARIABLES - 1)) {
      plots.add(
          withCrossings(orbit, clock, subject.label(i), trace.line("", Palette.distinct(i), i)));
    }
    return plots;
  }
}
