package org.saltus.iprc.command;

import java.util.List;
import java.util.Optional;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Subject;
import org.saltus.support.Numbers;

/** The asymptotic phase of a point. */
record PhaseDocument(LimitCycle cycle, double residual, State point, double phase, Subject subject)
    implements Document {
  private static final int PERIODS_DRAWN = 3;

  @Override
  public Fields data() {
    return subject
        .head(cycle, residual)
        .with("point", point.variables())
        .with("phase", phase)
        .with("state", cycle.stateAt(phase).variables());
  }

  @Override
  public void text(Page page) {
    Digits digits = new Digits(cycle);
    page.line(
        subject.name()
            + ": the point "
            + Numbers.brief(point.variables())
            + " has phase "
            + Numbers.rounded(digits.likeZ(digits.phase(phase), 1), 9)
            + digits.remark());
    page.line(
        "It comes into step with "
            + Numbers.brief(digits.likeZ(cycle.stateAt(phase).variables()))
            + " on the cycle.");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Subject.joined(List.of("phase"), subject.variables()),
            List.of(Vectors.joined(new double[] {phase}, point.variables()))));
  }

  @Override
  public Optional<Figure> figure() {
    Portrait portrait = new Portrait(cycle, subject);
    List<Series> path =
        portrait.trajectory(
            "from the point", cycle.oscillator().simulate(point, PERIODS_DRAWN * cycle.period()));
    Series twin =
        portrait
            .trajectory("", cycle.oscillator().simulate(cycle.stateAt(phase), cycle.period() / 100))
            .get(1);
    return Optional.of(
        new Figure(
            subject.name()
                + ": "
                + Numbers.brief(point.variables())
                + " has phase "
                + Numbers.brief(phase),
            List.of(
                portrait.plot(
                    Subject.joined(
                        path,
                        List.of(
                            new Series(
                                "same phase, on the cycle",
                                Series.Style.OPEN,
                                Palette.distinct(1),
                                twin.x(),
                                twin.y())))))));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(cycle.oscillator());
  }

  @Override
  public List<String> warnings() {
    return cycle.warnings();
  }
}
