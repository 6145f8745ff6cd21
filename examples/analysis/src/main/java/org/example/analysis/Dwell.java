package org.example.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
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

/** The share of the period between each crossing and the next. */
@Component(property = Command.NAME + "=dwell")
public final class Dwell implements Command {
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
    return new Shares(cycle.crossings().stream().map(Crossing::surface).toList(), shares);
  }

  private record Shares(List<String> after, double[] shares) implements Document {
    @Override
    public Fields data() {
      return new Fields().with("after", after).with("share", shares);
    }

    @Override
    public void text(Page page) {
      table().ifPresent(page::table);
    }

    @Override
    public Optional<Table> table() {
      return Optional.of(
          new Table(
              List.of("after", "share"),
              IntStream.range(0, shares.length)
                  .mapToObj(k -> List.of(after.get(k), shares[k]))
                  .toList()));
    }

    @Override
    public Optional<Figure> figure() {
      double[] rows = IntStream.range(0, shares.length).asDoubleStream().toArray();
      Series bars = new Series("", Series.Style.BARS, Palette.distinct(0), shares, rows);
      Axis crossings = new Axis("after crossing", -0.6, rows.length - 0.4, false, after);
      Plot plot = new Plot("", Axis.of("share of the period"), crossings, List.of(bars));
      return Optional.of(new Figure("Dwell times", List.of(plot)));
    }
  }
}
