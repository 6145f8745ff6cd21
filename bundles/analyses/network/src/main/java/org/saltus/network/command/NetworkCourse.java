package org.saltus.network.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.document.Fields;
import org.saltus.document.Table;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Subject;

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
  Table table(List<String> names) {
    List<String> own =
        Subject.joined(List.of("order"), names.stream().map(name -> "phase " + name).toList());
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < times.length; k++) {
      double[] row =
          Vectors.joined(
              new double[] {times[k], order(predicted[k])},
              Arrays.copyOf(predicted[k], names.size()));
      double[] full =
          k < simulated.length
              ? Vectors.joined(
                  new double[] {order(simulated[k])}, Arrays.copyOf(simulated[k], names.size()))
              : DoubleStream.generate(() -> Double.NaN).limit(own.size()).toArray();
      rows.add(isSimulated() ? Vectors.joined(row, full) : row);
    }
    return Table.of(
        Subject.joined(
            List.of("t"),
            own,
            isSimulated() ? own.stream().map(name -> "simulated " + name).toList() : List.of()),
        rows);
  }
}
