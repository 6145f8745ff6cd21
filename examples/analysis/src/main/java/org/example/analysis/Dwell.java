package org.example.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Synopsis;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.report.View;
import org.saltus.toolkit.Tabulation;
import org.saltus.toolkit.Toolkit;

/** The share of the period between each crossing and the next. */
@Component(property = Command.NAME + "=dwell")
public final class Dwell implements Command {
  private final Toolkit toolkit;

  @Activate
  public Dwell(@Reference Toolkit toolkit) {
    this.toolkit = toolkit;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL", "the share of the period between each crossing and the next", "dwell glass");
  }

  @Override
  public Document run(Invocation run) {
    LimitCycle cycle = run.cycle();
    double[] phases =
        cycle.crossings().stream().mapToDouble(each -> each.time() / cycle.period()).toArray();
    if (phases.length == 0) {
      throw new SaltusException(Reason.UNSUPPORTED, "The cycle has no crossings to dwell between.");
    }
    double[] shares = new double[phases.length];
    Arrays.setAll(shares, k -> (k + 1 < phases.length ? phases[k + 1] : phases[0] + 1) - phases[k]);
    List<String> after = cycle.crossings().stream().map(Crossing::surface).toList();
    // A share is the difference of two phases, so it has the errors of both.
    double error = 2 * cycle.accuracy().phase();
    Tabulation<Integer> columns =
        toolkit
            .tabulate(IntStream.range(0, shares.length).boxed().toList())
            .with("after", after::get)
            .with("share", k -> shares[k], k -> error);
    View view = run.view();
    return new Shares(columns, () -> List.of(bars(after, shares), toolkit.portrait(cycle, view)));
  }

  private static Plot bars(List<String> after, double[] shares) {
    double[] rows = IntStream.range(0, shares.length).asDoubleStream().toArray();
    Series bars = new Series("", Series.Style.BARS, Palette.distinct(0), shares, rows);
    Axis crossings = new Axis("after crossing", -0.6, rows.length - 0.4, false, after);
    return new Plot("", Axis.of("share of the period"), crossings, List.of(bars));
  }

  /** The plots are made only if a picture is asked for. */
  private record Shares(Tabulation<?> columns, Supplier<List<Plot>> plots) implements Document {
    @Override
    public Fields data() {
      return columns.data();
    }

    @Override
    public void text(Page page) {
      page.table(columns.text());
    }

    @Override
    public Optional<Table> table() {
      return Optional.of(columns.table());
    }

    @Override
    public Optional<Figure> figure() {
      return Optional.of(new Figure("Dwell times", plots.get()));
    }
  }
}
