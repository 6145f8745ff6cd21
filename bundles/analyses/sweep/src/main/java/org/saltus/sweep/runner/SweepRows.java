package org.saltus.sweep.runner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.command.Presenter;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.document.Fields;
import org.saltus.document.Renderer;
import org.saltus.document.Table;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.Columns;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Keyed;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Refusal;
import org.saltus.presentation.Subject;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/**
 * The rows of a sweep. Each begins with the same four keys, by which files are resumed and merged.
 */
final class SweepRows {
  /**
   * CSV with every column, whatever --keys says. Release 1.1 wrote that, and its files go on so.
   */
  static final String WHOLE_CSV = "whole-csv";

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

  /** The numbers of a cycle in CSV, by the keys that keep them. */
  private static final List<Map.Entry<String, Function<LimitCycle, ?>>> OF_CYCLE =
      List.of(
          Map.entry("period", LimitCycle::period),
          Map.entry("multipliers", SweepRows::multiplier),
          Map.entry("residual", cycle -> cycle.accuracy().residual()),
          Map.entry("crossings", cycle -> cycle.crossings().size()));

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
    return Lists.map(sweep.ranges(), Sweep.Range::parameter);
  }

  /** Whether the rows have the column that stands for this key. */
  private static boolean shows(Sweep sweep, String key) {
    return sweep.view().keys().isEmpty() || kept(sweep).contains(key);
  }

  /** The columns of text that --keys leaves, by their keys. */
  private static List<String> inText(Sweep sweep) {
    return Lists.filter(List.of("period", "multipliers", "crossings"), key -> shows(sweep, key));
  }

  String header(Sweep sweep, String format) {
    if (format.equals("text")) {
      return aligned(
          Lists.joined(axes(sweep), Lists.map(inText(sweep), SweepRows::heading)),
          sweep.pair().isPresent() ? "stable states" : "");
    }
    return format.endsWith("csv") ? renderer.csvLine(csv(sweep, List.of(), format).columns()) : "";
  }

  /** A table has only the largest multiplier. */
  private static String heading(String key) {
    return key.equals("multipliers") ? "multiplier" : key;
  }

  String row(SweepPoint point, String format) {
    return switch (format) {
      case "text" -> text(point);
      case "csv", WHOLE_CSV ->
          renderer.csvLine(csv(point.sweep(), List.of(point), format).rows().get(0));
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
    if (point.refusal().isPresent()) {
      fields
          .with("model", sweep.model().declaration().name())
          .with("parameters", point.parameters());
      fields.with("error", Refusal.error(point.refusal().get()));
    }
    LimitCycle cycle = cycle(point).orElse(null);
    if (cycle == null) {
      return fields;
    }
    Fields own =
        point
            .response()
            .map(response -> responses.present(sweep.view(), response))
            .orElseGet(() -> new CycleDocument(cycle, sweep.view()))
            .data();
    fields.and(sweep.view().keys().isEmpty() || whole ? own : own.keeping(kept(sweep)));
    fields.with("sequence", CycleDocument.sequence(cycle));
    if (sweep.pair().isPresent()) {
      fields
          .with("parameters", point.parameters())
          .with("locked", PairOptions.states(point.locked()));
    }
    List<String> warnings =
        Lists.joined(
            cycle.warnings(),
            fields.keys().contains("samples") && point.response().isPresent()
                ? oneSided(cycle)
                : List.of());
    return warnings.isEmpty() ? fields : fields.with("warnings", warnings);
  }

  /** These name no phases, so that all rows have the same words and a reader is told once. */
  private static List<String> oneSided(LimitCycle cycle) {
    List<String> names = cycle.oscillator().model().declaration().variables();
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (cycle.isOneSided(i)) {
        warnings.add(
            "The response to "
                + names.get(i)
                + " is one-sided where the cycle rests on a surface. iprc at a point says"
                + " where.");
      }
    }
    return warnings;
  }

  /** Programs written for release 1.0 make points of their own, which know only a response. */
  private static Optional<LimitCycle> cycle(SweepPoint point) {
    return point.refusal().isPresent()
        ? Optional.empty()
        : point.response().map(PhaseResponse::cycle).or(point::cycle);
  }

  private static double[] values(SweepPoint point) {
    return axes(point.sweep()).stream()
        .mapToDouble(name -> point.parameters().getOrDefault(name, Double.NaN))
        .toArray();
  }

  private static double multiplier(LimitCycle cycle) {
    return cycle.multipliers().size() > 1 ? cycle.multipliers().get(1).modulus() : Double.NaN;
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
    List<String> cells =
        new ArrayList<>(Arrays.stream(values(point)).mapToObj(Prose::number).toList());
    LimitCycle cycle = cycle(point).orElse(null);
    if (cycle == null) {
      return aligned(cells, point.refusal().orElseThrow().reason().key());
    }
    for (String key : inText(point.sweep())) {
      cells.add(
          switch (key) {
            case "period" -> new Digits(cycle).period(10);
            case "multipliers" -> multiplierText(cycle);
            default -> Integer.toString(cycle.crossings().size());
          });
    }
    return aligned(
        cells,
        Forcing.period(cycle.oscillator())
            .map(forcing -> (int) Math.round(cycle.period() / forcing))
            .map(periods -> Prose.count(periods, "period") + " of the forcing")
            .orElseGet(() -> phases(point, true)));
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

  /** The table of some points. Where a point was refused, the cells of its cycle are blank. */
  private static Table csv(Sweep sweep, List<SweepPoint> points, String format) {
    Predicate<String> shown = key -> format.equals(WHOLE_CSV) || shows(sweep, key);
    Columns<SweepPoint> table =
        Columns.of(points)
            .with("format", point -> FORMAT)
            .with("index", SweepPoint::index)
            // The # keeps a spreadsheet from taking a fingerprint for a number.
            .with("sweep", point -> "#" + point.fingerprint())
            .with("points", point -> sweep.size())
            .with("continued", point -> String.valueOf(point.continued()))
            .with("parameters", axes(sweep), SweepRows::values)
            .with("error", point -> point.refusal().map(refusal -> refusal.reason().key()));
    for (Map.Entry<String, Function<LimitCycle, ?>> column : OF_CYCLE) {
      if (shown.test(column.getKey())) {
        table = table.with(heading(column.getKey()), point -> cycle(point).map(column.getValue()));
      }
    }
    table = table.with("sequence", point -> cycle(point).map(SweepRows::sequence));
    if (sweep.pair().isPresent()) {
      table =
          table
              .with("stable", point -> phases(point, true))
              .with("unstable", point -> phases(point, false));
    }
    if (!shown.test("samples")) {
      return table.table();
    }
    List<String> headings = new ArrayList<>();
    for (String name : sweep.model().declaration().variables()) {
      IntStream.range(0, sweep.view().samples()).forEach(k -> headings.add("z_" + name + "_" + k));
    }
    return table.with("z", headings, point -> point.response().map(z -> samples(sweep, z))).table();
  }

  private static String sequence(LimitCycle cycle) {
    return String.join(" | ", CycleDocument.sequence(cycle)).replaceAll("\\p{Cc}", " ");
  }

  /** The samples of z, variable by variable; NaN for one that a total has eliminated. */
  private static double[] samples(Sweep sweep, PhaseResponse response) {
    double factor = sweep.view().normalization().factor(response.cycle().period());
    Subject subject = new Subject(response.cycle().oscillator(), sweep.view());
    List<double[]> z = Arrays.stream(subject.phases()).mapToObj(response::at).toList();
    return sweep.model().declaration().variables().stream()
        .map(subject.variables()::indexOf)
        .flatMapToDouble(i -> z.stream().mapToDouble(at -> i < 0 ? Double.NaN : factor * at[i]))
        .toArray();
  }
}
