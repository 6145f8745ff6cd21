package org.saltus.network.command;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.document.Fields;
import org.saltus.numerics.Phases;
import org.saltus.presentation.Columns;

/**
 * The phases of a network in time, with a row for each time.
 *
 * @param times the times
 * @param predicted by the phase model
 * @param simulated in the full network, for as long as that was followed
 */
record NetworkCourse(double[] times, double[][] predicted, double[][] simulated) {
  boolean isSimulated() {
    return simulated.length > 0;
  }

  /** Kuramoto's R. */
  static double order(double[] phases) {
    return Math.min(
        1,
        Math.hypot(
                Arrays.stream(phases).map(phase -> Math.cos(2 * Math.PI * phase)).sum(),
                Arrays.stream(phases).map(phase -> Math.sin(2 * Math.PI * phase)).sum())
            / phases.length);
  }

  static double[] orders(double[][] rows) {
    return Arrays.stream(rows).mapToDouble(NetworkCourse::order).toArray();
  }

  /** The largest distance between the two, in the phases relative to the first node. */
  double gap() {
    return IntStream.range(0, simulated.length)
        .mapToDouble(
            k ->
                IntStream.range(0, simulated[k].length)
                    .mapToDouble(
                        i ->
                            Phases.apart(
                                predicted[k][i] - predicted[k][0],
                                simulated[k][i] - simulated[k][0]))
                    .max()
                    .orElseThrow())
        .max()
        .orElse(0);
  }

  Fields data() {
    return isSimulated()
        ? data(predicted).with("simulated", data(simulated)).with("gap", gap())
        : data(predicted);
  }

  private Fields data(double[][] rows) {
    return new Fields()
        .with("time", Arrays.copyOf(times, rows.length))
        .with("phases", rows)
        .with("order", orders(rows));
  }

  /** A row for each time, with R and the phases of these nodes. */
  Columns<Integer> columns(List<String> names) {
    Columns<Integer> model = Columns.indexed(times.length).with("t", k -> times[k]);
    model = withPhases(model, "", predicted, names);
    return isSimulated() ? withPhases(model, "simulated ", simulated, names) : model;
  }

  /** Adds R and the phases, which are NaN after the last of these rows. */
  private static Columns<Integer> withPhases(
      Columns<Integer> table, String prefix, double[][] rows, List<String> names) {
    List<String> headings = names.stream().map(name -> prefix + "phase " + name).toList();
    double[] unknown = DoubleStream.generate(() -> Double.NaN).limit(names.size()).toArray();
    return table
        .with(prefix + "order", k -> k < rows.length ? order(rows[k]) : Double.NaN)
        .with(prefix + "phases", headings, k -> k < rows.length ? rows[k] : unknown);
  }
}
