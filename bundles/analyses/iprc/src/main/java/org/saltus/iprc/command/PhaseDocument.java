package org.saltus.iprc.command;

import java.util.List;
import java.util.Optional;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.State;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.document.Table;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Portrait;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The asymptotic phase of a point. */
record PhaseDocument(LimitCycle cycle, double residual, State point, double phase, View view)
    implements AboutCycle {
  private static final int PERIODS_DRAWN = 3;

  @Override
  public Fields data() {
    return head(residual)
        .with("point", point.variables())
        .with("phase", phase)
        .with("state", cycle.stateAt(phase).variables());
  }

  @Override
  public void text(Page page) {
    page.line(
        subject().name()
            + ": the point "
            + Numbers.brief(point.variables())
            + " has phase "
            + Numbers.rounded(digits().likeZ(digits().phase(phase), 1), 9)
            + digits().remark());
    page.line(
        "It comes into step with "
            + Numbers.brief(digits().likeZ(cycle.stateAt(phase).variables()))
            + " on the cycle.");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Lists.joined(List.of("phase"), subject().variables()),
            List.of(Vectors.joined(new double[] {phase}, point.variables()))));
  }

  @Override
  public Optional<Figure> figure() {
    Portrait portrait = new Portrait(cycle, subject());
    List<Series> path =
        portrait.trajectory(
            "from the point", cycle.oscillator().simulate(point, PERIODS_DRAWN * cycle.period()));
    Series dot =
        portrait
            .trajectory("", cycle.oscillator().simulate(cycle.stateAt(phase), cycle.period() / 100))
            .get(1);
    Series marker =
        new Series("same phase, on the cycle", Style.OPEN, Palette.distinct(1), dot.x(), dot.y());
    Plot plot = portrait.plot(Lists.joined(path, List.of(marker)));
    String title = Numbers.brief(point.variables()) + " has phase " + Numbers.brief(phase);
    return Optional.of(new Figure(subject().name() + ": " + title, List.of(plot)));
  }
}
