package org.saltus.coupling.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.coupling.Course;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.Trajectory;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.numerics.Phases;
import org.saltus.population.Population;
import org.saltus.presentation.Curves;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Trace;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The plots of a coupled pair. */
record InteractionPlots(
    InteractionFunction interaction, List<LockedState> locked, double level, Subject subject) {
  private static final int POINTS = 240;
  private static final Axis DIFFERENCE = Axis.of("phase difference ψ (cycles)", 0, 1);

  /** A function of phase, broken where halving shows that a steep stretch is a jump. */
  static List<Series> curve(String name, int colour, DoubleUnaryOperator function) {
    double aside = 1e-9;
    List<double[]> even =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(k -> Math.max(aside, Math.min(1 - aside, (double) k / POINTS)))
            .mapToObj(phase -> new double[] {phase, function.applyAsDouble(phase)})
            .toList();
    var values = even.stream().mapToDouble(row -> row[1]).summaryStatistics();
    double steep =
        Math.max(
            0.03 * (values.getMax() - values.getMin()), 1e-7 * Math.abs(values.getMax()) + 1e-14);
    List<double[]> rows = new ArrayList<>(even.subList(0, 1));
    List<double[]> ends = new ArrayList<>();
    for (int k = 1; k <= POINTS; k++) {
      double[][] pair = {even.get(k - 1), even.get(k)};
      while (Math.abs(pair[1][1] - pair[0][1]) > steep && pair[1][0] - pair[0][0] > aside) {
        double phase = (pair[0][0] + pair[1][0]) / 2;
        double value = function.applyAsDouble(phase);
        pair[Math.abs(value - pair[0][1]) > Math.abs(value - pair[1][1]) ? 1 : 0] =
            new double[] {phase, value};
      }
      if (Math.abs(pair[1][1] - pair[0][1]) > steep) {
        rows.addAll(List.of(pair[0], Curves.gap(), pair[1]));
        ends.addAll(List.of(pair));
      }
      rows.add(even.get(k));
    }
    if (Math.abs(even.get(0)[1] - even.get(POINTS)[1]) > steep) {
      ends.addAll(List.of(even.get(0), even.get(POINTS)));
    }
    return List.of(
        Series.of(name, Style.LINE, colour, rows, 0, 1),
        Series.of("ends of a jump", Style.DOTS, colour, ends, 0, 1));
  }

  Plot h() {
    return new Plot(
        "", DIFFERENCE, Axis.of("H(ψ)"), curve("", Palette.distinct(0), interaction::at));
  }

  Plot drift(String name) {
    List<Series> series =
        new ArrayList<>(
            curve(
                name,
                Palette.distinct(0),
                phase -> interaction.largestDrift() == 0 ? 0 : interaction.drift(phase)));
    if (level != 0) {
      List<double[]> ends = List.of(new double[] {0, level}, new double[] {1, level});
      series.add(Curves.of("balances the detuning", Style.DASHED, Palette.GREY, ends));
    }
    series.add(Curves.of("stable state", Style.FILLED, Palette.INK, markers(true)));
    series.add(Curves.of("unstable state", Style.OPEN, Palette.INK, markers(false)));
    return new Plot("", DIFFERENCE, Axis.of("drift H(−ψ) − H(ψ)"), series);
  }

  /** The stable or the unstable states; one at phase 0 is drawn at both ends of the axis. */
  private List<double[]> markers(boolean stable) {
    return locked.stream()
        .filter(state -> state.isStable() == stable)
        .map(LockedState::phase)
        .flatMap(phase -> phase == 0 ? Stream.of(0.0, 1.0) : Stream.of(phase))
        .map(phase -> new double[] {phase, level})
        .toList();
  }

  List<Plot> course(Course course) {
    double[] times = course.times();
    // The circle is unrolled, so that a pair that hovers round 0 does not jump between 0 and 1.
    Function<double[], List<double[]>> rows =
        values -> {
          for (int k = 1; k < values.length; k++) {
            values[k] = values[k - 1] + Phases.centred(values[k] - values[k - 1]);
          }
          double turns = Math.rint(values[0] - course.predicted()[0]);
          return IntStream.range(0, times.length)
              .mapToObj(k -> new double[] {times[k], values[k] - turns})
              .toList();
        };
    List<Series> series = new ArrayList<>();
    Optional<Course.Simulation> pair = course.simulation();
    pair.map(simulation -> rows.apply(simulation.differences()))
        .ifPresent(line -> series.add(Curves.of("simulated pair", Style.LINE, Palette.INK, line)));
    series.add(
        Curves.of("predicted", Style.DASHED, Palette.distinct(4), rows.apply(course.predicted())));
    double end = times[times.length - 1];
    Axis time = end > 0 ? Axis.of("time", 0, end) : Axis.of("time");
    List<Plot> plots = new ArrayList<>();
    plots.add(new Plot("", time, Axis.of("phase difference ψ (cycles)"), series));
    pair.flatMap(Course.Simulation::early)
        .ifPresent(early -> plots.add(states(early, "at the start", "time")));
    pair.flatMap(Course.Simulation::late)
        .ifPresent(
            late -> plots.add(states(late, "at the end", "time after " + Numbers.brief(end))));
    // The two plots of the states go side by side.
    if (plots.size() == 3) {
      Collections.rotate(plots, -1);
    }
    return plots;
  }

  private Plot states(Trajectory pair, String title, String clock) {
    int i = subject.shown(1)[0];
    String name = subject.variables().get(i);
    int first = Population.indexOf(name, 0, pair.oscillator().model());
    int second = Population.indexOf(name, 1, pair.oscillator().model());
    Trace trace = Trace.ofStates(pair, 1);
    return new Plot(
        title,
        Axis.of(clock, 0, pair.duration()),
        Axis.of(subject.label(i)),
        Lists.joined(
            trace.curve("first oscillator", Style.LINE, Palette.distinct(1), 0, 1 + first),
            trace.curve("second oscillator", Style.DASHED, Palette.distinct(0), 0, 1 + second)));
  }
}
