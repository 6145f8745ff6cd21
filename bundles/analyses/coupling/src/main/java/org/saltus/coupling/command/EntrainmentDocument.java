package org.saltus.coupling.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.saltus.coupling.Entrainment;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.document.Table;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Curves;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Prose;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** A range of entrainment. */
record EntrainmentDocument(Entrainment entrainment, View view) implements AboutCycle {
  /** A range wider than this share of its middle is beyond a first-order theory. */
  private static final double WIDE = 0.2;

  private String ratio() {
    return entrainment.cycles() + ":" + entrainment.periods();
  }

  private double resonance() {
    return entrainment.periods() / (entrainment.cycles() * cycle().period());
  }

  @Override
  public LimitCycle cycle() {
    return entrainment.response().cycle();
  }

  @Override
  public Fields data() {
    return head(entrainment.response().residual())
        .with("force", entrainment.forcing().label())
        .with("strength", entrainment.strength())
        .with("ratio", List.of(entrainment.cycles(), entrainment.periods()))
        .with(
            "frequency",
            new double[] {entrainment.lowestFrequency(), entrainment.highestFrequency()})
        .and(gains().only("phase", "gamma").data());
  }

  @Override
  public void text(Page page) {
    double low = entrainment.lowestFrequency();
    double high = entrainment.highestFrequency();
    double error =
        cycle().accuracy().period() * resonance()
            + cycle().accuracy().z()
                * Math.max(Math.abs(low - resonance()), Math.abs(high - resonance()));
    boolean closed =
        high - low <= 1e-9 * Math.abs(entrainment.strength()) * resonance()
            && high - low <= 1e-9 * resonance();
    String from = Numbers.rounded(Digits.within(low, error), 9);
    String to = Numbers.rounded(Digits.within(high, error), 9);
    String verdict =
        closed
            ? " does not lock "
                + ratio()
                + " to first order, except at the forcing frequency "
                + from
            : " locks " + ratio() + " to forcing frequencies from " + from + " to " + to;
    page.line(subject().name() + verdict);
    page.line(
        "Forcing "
            + entrainment.forcing().label()
            + ", strength "
            + Prose.number(entrainment.strength())
            + digits().remark());
    page.line(
        "Unforced, the period is "
            + digits().period(9)
            + ", so "
            + ratio()
            + " is a forcing frequency of "
            + Numbers.rounded(Digits.within(resonance(), error), 9)
            + ".");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(gains().table());
  }

  /** The gain at each phase, and the forcing frequency that locks there. */
  private Columns<Double> gains() {
    double factor = entrainment.strength() * cycle().period();
    return Columns.of(Arrays.stream(subject().phases()).boxed().toList())
        .with("phase", phase -> phase)
        .with("gamma", entrainment::gain)
        .with("frequency", phase -> resonance() * (1 + factor * entrainment.gain(phase)));
  }

  @Override
  public Optional<Figure> figure() {
    double strength = entrainment.strength();
    double[] edges = {entrainment.lowestFrequency(), resonance(), entrainment.highestFrequency()};
    double[] heights = {strength, 0, strength};
    int colour = Palette.distinct(0);
    int pale = Palette.mixed(colour, Palette.WHITE, 0.7);
    List<double[]> ends =
        List.of(new double[] {edges[0], strength}, new double[] {edges[2], strength});
    List<Series> series =
        List.of(
            new Series("locks " + ratio(), Style.AREA, pale, edges, heights),
            new Series("edge, to first order", Style.LINE, colour, edges, heights),
            Curves.of("range at this strength", Style.FILLED, Palette.INK, ends));
    Plot tongue = new Plot("", Axis.of("forcing frequency"), Axis.of("strength"), series);

    Plot gain =
        new Plot(
            "",
            Axis.of("phase at forcing phase 0 (cycles)", 0, 1),
            Axis.of("Γ, frequency gained per strength"),
            InteractionPlots.curve("", Palette.distinct(1), entrainment::gain));
    return Optional.of(
        new Figure(
            subject().name() + ": Arnold tongue for the forcing " + entrainment.forcing().label(),
            List.of(tongue, gain)));
  }

  @Override
  public List<String> warnings() {
    boolean wide =
        Math.max(
                entrainment.highestFrequency() - resonance(),
                resonance() - entrainment.lowestFrequency())
            > WIDE * resonance();
    return Lists.joined(
        cycle().warnings(),
        entrainment.warnings(),
        wide
            ? List.of(
                "The forcing changes the frequency by more than a fifth, so it is not weak and the"
                    + " range is only a guide. Try a smaller --strength.")
            : List.of());
  }
}
