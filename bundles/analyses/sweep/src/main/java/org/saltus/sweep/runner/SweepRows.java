package org.saltus.sweep.runner;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.command.Presenter;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.document.Fields;
import org.saltus.document.Renderer;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Keyed;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Refusal;
import org.saltus.presentation.Subject;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/**
 * The rows of a sweep. Each begins with the same four keys, by which files are resumed and merged.
 */
final class SweepRows {
  private static final int FORMAT = 1;
  private static final int WIDTH = 14;

  /** The keys of a row, by which a misspelt one is refused before any row is written. */
  private static final List<String> KEYS =
      List.of(
          "format",
          "index",
          "sweep",
          "points",
          "continued",
          "over",
          "error",
          "sequence",
          "locked",
          "period",
          "residual",
          "integrators",
          "multipliers",
          "exponents",
          "normalization",
          "crossings",
          "samples",
          "B",
          "eigenvaluesOfB",
          "pieces");

  private final Renderer renderer;
  private final Presenter responses;

  SweepRows(Renderer renderer, Presenter responses) {
    this.renderer = renderer;
    this.responses = responses;
  }

  /** The keys that --keys leaves of an iPRC's. */
  static List<String> kept(Sweep sweep) {
    return Keyed.kept(sweep.view().keys(), KEYS);
  }

  private static List<String> axes(Sweep sweep) {
    return sweep.ranges().stream().map(Sweep.Range::parameter).toList();
  }

  String header(Sweep sweep, String format) {
    if (format.equals("text")) {
      return aligned(
          Subject.joined(axes(sweep), List.of("period", "multiplier", "crossings")),
          sweep.pair().isPresent() ? "stable states" : "");
    }
    List<String> responses =
        sweep.model().declaration().variables().stream()
            .flatMap(
                name ->
                    IntStream.range(0, sweep.view().samples()).mapToObj(k -> "z_" + name + "_" + k))
            .toList();
    return !format.equals("csv")
        ? ""
        : renderer.csvLine(
            Subject.joined(
                List.of("format", "index", "sweep", "points", "continued"),
                axes(sweep),
                List.of("error", "period", "multiplier", "residual", "crossings", "sequence"),
                sweep.pair().isPresent() ? List.of("stable", "unstable") : List.of(),
                responses));
  }

  String row(SweepPoint point, String format) {
    return switch (format) {
      case "text" -> text(point);
      case "csv" -> csv(point);
      default -> renderer.jsonLine(data(point, false));
    };
  }

  /** The row as JSON with every key, for a picture. */
  String wholeRow(SweepPoint point) {
    return renderer.jsonLine(data(point, true));
  }

  private Fields data(SweepPoint point, boolean whole) {
    Sweep sweep = point.sweep();
    Fields fields =
        new Fields()
            .with("format", FORMAT)
            .with("index", point.index())
            .with("sweep", point.fingerprint())
            .with("points", sweep.size())
            .with("continued", point.continued())
            .with("over", axes(sweep));
    point
        .refusal()
        .ifPresent(
            refusal ->
                fields
                    .with("model", sweep.model().declaration().name())
                    .with("parameters", point.parameters())
                    .with("error", Refusal.error(refusal)));
    point
        .cycle()
        .ifPresent(
            cycle -> {
              Fields own =
                  point
                      .response()
                      .map(response -> responses.present(sweep.view(), response))
                      .orElseGet(() -> new CycleDocument(cycle, sweep.view()))
                      .data();
              fields
                  .and(sweep.view().keys().isEmpty() || whole ? own : own.keeping(kept(sweep)))
                  .with("sequence", CycleDocument.sequence(cycle));
              if (sweep.pair().isPresent()) {
                fields
                    .with("parameters", point.parameters())
                    .with("locked", PairOptions.states(point.locked()));
              }
              if (!cycle.warnings().isEmpty()) {
                fields.with("warnings", cycle.warnings());
              }
            });
    return fields;
  }

  private static List<Double> values(SweepPoint point) {
    return axes(point.sweep()).stream()
        .map(name -> point.parameters().getOrDefault(name, Double.NaN))
        .toList();
  }

  private static double multiplier(LimitCycle cycle) {
    return cycle.leadingMultipliers().size() > 1
        ? cycle.leadingMultipliers().get(1).modulus()
        : Double.NaN;
  }

  private static String multiplierText(LimitCycle cycle) {
    if (cycle.leadingMultipliers().size() < 2) {
      return "-";
    }
    Multiplier leading = cycle.leadingMultipliers().get(1);
    return leading.isLost()
        ? "< " + Numbers.bound(leading.resolution())
        : Numbers.rounded(Digits.within(leading.modulus(), leading.resolution()), 3);
  }

  private static String phases(SweepPoint point, boolean stable) {
    return point.locked().stream()
        .filter(state -> state.isStable() == stable)
        .map(state -> Numbers.rounded(state.phase(), 9))
        .collect(Collectors.joining(" "));
  }

  private static String text(SweepPoint point) {
    List<String> values = values(point).stream().map(Prose::number).toList();
    return point
        .cycle()
        .map(
            cycle ->
                aligned(
                    Subject.joined(
                        values,
                        List.of(
                            new Digits(cycle).period(10),
                            multiplierText(cycle),
                            Integer.toString(cycle.crossings().size()))),
                    Forcing.period(cycle.oscillator())
                        .map(
                            forcing ->
                                Prose.count((int) Math.round(cycle.period() / forcing), "period")
                                    + " of the forcing")
                        .orElseGet(() -> phases(point, true))))
        .orElseGet(() -> aligned(values, point.refusal().orElseThrow().reason().key()));
  }

  private static String aligned(List<String> cells, String remark) {
    return (cells.stream()
                    .map(cell -> " ".repeat(Math.max(1, WIDTH - cell.length())) + cell)
                    .collect(Collectors.joining())
                + "  "
                + remark)
            .stripTrailing()
        + "\n";
  }

  private String csv(SweepPoint point) {
    Sweep sweep = point.sweep();
    // The # keeps a spreadsheet from taking a fingerprint for a number.
    List<Object> cells =
        Subject.joined(
            List.of(
                FORMAT, point.index(), "#" + point.fingerprint(), sweep.size(), point.continued()),
            values(point),
            List.of(point.refusal().map(refusal -> refusal.reason().key()).orElse("")));
    List<String> variables = sweep.model().declaration().variables();
    int samples = sweep.view().samples();
    int width = cells.size() + (sweep.pair().isPresent() ? 7 : 5) + variables.size() * samples;
    point
        .cycle()
        .ifPresent(
            cycle -> {
              cells.addAll(
                  List.of(
                      cycle.period(),
                      multiplier(cycle),
                      cycle.accuracy().residual(),
                      cycle.crossings().size(),
                      String.join(" | ", CycleDocument.sequence(cycle))
                          .replaceAll("\\p{Cc}", " ")));
              cells.addAll(
                  sweep.pair().isPresent()
                      ? List.of(phases(point, true), phases(point, false))
                      : List.of());
            });
    point
        .response()
        .ifPresent(
            response -> {
              LimitCycle cycle = response.cycle();
              double[][] z = new double[samples][];
              Arrays.setAll(
                  z,
                  k ->
                      Vectors.times(
                          sweep.view().normalization().factor(cycle.period()),
                          response.at((double) k / samples)));
              for (String name : variables) {
                int i = cycle.oscillator().model().declaration().variables().indexOf(name);
                Arrays.stream(z).forEach(sample -> cells.add(i < 0 ? Double.NaN : sample[i]));
              }
            });
    cells.addAll(Collections.nCopies(width - cells.size(), ""));
    return renderer.csvLine(cells);
  }
}
