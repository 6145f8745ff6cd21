package org.saltus.branch.command;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.branch.walk.OrbitSummary;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.RestSummary;
import org.saltus.branch.walk.Summary;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.Piece;
import org.saltus.document.Fields;
import org.saltus.model.Formula;
import org.saltus.numerics.Roots;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Showing;
import org.saltus.report.View;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/** The least and the greatest value of the user's expressions at each point of a path. */
final class Extremes {
  private final View view;
  private final Map<Summary, List<double[]>> known = new ConcurrentHashMap<>();

  Extremes(View view) {
    this.view = view;
  }

  List<String> names() {
    return List.copyOf(view.shown().keySet());
  }

  /** Those of the expression of an index; NaN for a cycle that has been dropped. */
  double[] of(Summary point, int index) {
    return known
        .computeIfAbsent(
            point,
            absent ->
                view.shown().values().stream()
                    .map(
                        formula ->
                            Attempt.result(() -> of(point, formula))
                                .orElse(new double[] {Double.NaN, Double.NaN}))
                    .toList())
        .get(index);
  }

  /** The key {@code shown} of a path, if there are any expressions. */
  Fields data(Path path) {
    Fields shown = new Fields();
    IntStream.range(0, names().size())
        .forEach(
            k ->
                shown.with(
                    names().get(k),
                    new Fields()
                        .with("low", Lists.numbers(path.points(), point -> of(point, k)[0]))
                        .with("high", Lists.numbers(path.points(), point -> of(point, k)[1]))));
    return names().isEmpty() ? new Fields() : new Fields().with("shown", shown);
  }

  /** Some columns, with two more for each expression. */
  Columns<Summary> added(Columns<Summary> columns) {
    List<String> headings =
        names().stream().flatMap(name -> Stream.of("low_" + name, "high_" + name)).toList();
    return columns.with(
        "shown",
        headings,
        point ->
            IntStream.range(0, names().size())
                .boxed()
                .flatMapToDouble(k -> Arrays.stream(of(point, k)))
                .toArray());
  }

  private static double[] of(Summary point, Formula formula) {
    if (point instanceof RestSummary rest) {
      double value =
          Showing.value(
              formula,
              rest.equilibrium().oscillator(),
              new Showing.Moment(0, rest.equilibrium().state()));
      return new double[] {value, value};
    }
    FamilyMember orbit = ((OrbitSummary) point).member();
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (Piece piece : orbit.pieces()) {
      DoubleUnaryOperator along =
          time -> Showing.value(formula, orbit.oscillator(), Showing.inside(piece, time));
      double[] times = piece.knots();
      double[] samples = Arrays.stream(times).map(along).toArray();
      for (int k = 0; k < times.length; k++) {
        values.accept(samples[k]);
        int before = Math.max(0, k - 1);
        int after = Math.min(times.length - 1, k + 1);
        double sign = Math.signum(samples[before] + samples[after] - 2 * samples[k]);
        if ((samples[k] - samples[before]) * (samples[after] - samples[k]) <= 0) {
          values.accept(
              along.applyAsDouble(
                  Roots.least(
                      time -> sign * along.applyAsDouble(time), times[before], times[after])));
        }
      }
    }
    return new double[] {values.getMin(), values.getMax()};
  }
}
