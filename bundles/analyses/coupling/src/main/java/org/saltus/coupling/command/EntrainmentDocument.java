package org.saltus.coupling.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.saltus.coupling.Entrainment;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Numbers;

/** A range of entrainment. */
final class EntrainmentDocument implements Document {
  /** A range wider than this share of its middle is beyond a first-order theory. */
  private static final double WIDE = 0.2;

  private final Entrainment entrainment;
  private final LimitCycle cycle;
  private final Subject subject;

  EntrainmentDocument(Entrainment entrainment, View view) {
    this.entrainment = entrainment;
    cycle = entrainment.response().cycle();
    subject = new Subject(cycle.oscillator(), view);
  }

  private String ratio() {
    return entrainment.cycles() + ":" + entrainment.periods();
  }

  private double resonance() {
    return entrainment.periods() / (entrainment.cycles() * cycle.period());
  }

  @Override
  public Fields data() {
    return subject
        .head(cycle, entrainment.response().residual())
        .with("force", entrainment.forcing().label())
        .with("strength", entrainment.strength())
        .with("ratio", List.of(entrainment.cycles(), entrainment.periods()))
        .with(
            "frequency",
            new double[] {entrainment.lowestFrequency(), entrainment.highestFrequency()})
        .with("phase", subject.phases())
        .with("gamma", Arrays.stream(subject.phases()).map(entrainment::gain).toArray());
  }

  @Override
  public void text(Page page) {
    double low = entrainment.lowestFrequency();
    double high = entrainment.highestFrequency();
    Digits digits = new Digits(cycle);
    double error =
        cycle.accuracy().period() * resonance()
            + cycle.accuracy().z()
                * Math.max(Math.abs(low - resonance()), Math.abs(high - resonance()));
    boolean closed =
        high - low <= 1e-9 * Math.abs(entrainment.strength()) * resonance()
            && high - low <= 1e-9 * resonance();
    page.line(
        subject.name()
            + (closed
                ? " does not lock "
                    + ratio()
                    + " to first order, except at the forcing frequency "
                    + Numbers.rounded(Digits.within(low, error), 9)
                : " locks "
                    + ratio()
                    + " to forcing frequencies from "
                    + Numbers.rounded(Digits.within(low, error), 9)
                    + " to "
                    + Numbers.rounded(Digits.within(high, error), 9)));
    page.line(
        "Forcing "
            + entrainment.forcing().label()
            + ", strength "
            + Prose.number(entrainment.strength())
            + digits.remark());
    page.line(
        "Unforced, the period is "
            + digits.period(9)
            + ", so "
            + ratio()
            + " is a forcing frequency of "
            + Numbers.rounded(Digits.within(resonance(), error), 9)
            + ".");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            List.of("phase", "gamma", "frequency"),
            Arrays.stream(subject.phases())
                .mapToObj(
                    phase ->
                        new double[] {
                          phase,
                          entrainment.gain(phase),
                          resonance()
                              * (1
                                  + entrainment.strength()
                                      * cycle.period()
                                      * entrainment.gain(phase))
                        })
                .toList()));
  }

  @Override
  public Optional<Figure> figure() {
    double strength = entrainment.strength();
    double[] edges = {entrainment.lowestFrequency(), resonance(), entrainment.highestFrequency()};
    double[] heights = {strength, 0, strength};
    Plot tongue =
        new Plot(
            "",
            Axis.of("forcing frequency"),
            Axis.of("strength"),
            List.of(
                new Series(
                    "locks " + ratio(),
                    Series.Style.AREA,
                    Palette.mixed(Palette.distinct(0), Palette.WHITE, 0.7),
                    edges,
                    heights),
                new Series(
                    "edge, to first order", Series.Style.LINE, Palette.distinct(0), edges, heights),
                new Series(
                    "range at this strength",
                    Series.Style.FILLED,
                    Palette.INK,
                    new double[] {edges[0], edges[2]},
                    new double[] {strength, strength})));

    Plot gain =
        new Plot(
            "",
            Axis.of("phase at forcing phase 0 (cycles)", 0, 1),
            Axis.of("Γ, frequency gained per strength"),
            InteractionPlots.curve("", Palette.distinct(1), entrainment::gain));
    return Optional.of(
        new Figure(
            subject.name() + ": Arnold tongue for the forcing " + entrainment.forcing().label(),
            List.of(tongue, gain)));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(cycle.oscillator());
  }

  @Override
  public List<String> warnings() {
    boolean wide =
        Math.max(
                entrainment.highestFrequency() - resonance(),
                resonance() - entrainment.lowestFrequency())
            > WIDE * resonance();
    return Subject.joined(
        cycle.warnings(),
        entrainment.warnings(),
        wide
            ? List.of(
                "The forcing changes the frequency by more than a fifth, so it is not weak and the"
                    + " range is only a guide. Try a smaller --strength.")
            : List.of());
  }
}
