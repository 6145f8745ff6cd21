package org.saltus.iprc.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Contours;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Digits;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;

/** The isochrons of a planar cycle. */
record IsochronDocument(
    PhaseResponse response,
    List<Isochron> isochrons,
    List<AmplitudeAnalyzer.Isostable> isostables,
    Subject subject)
    implements Document {
  @Override
  public Fields data() {
    Fields fields =
        subject
            .head(response.cycle(), response.residual())
            .with(
                "isochrons",
                Fields.list(
                    isochrons.size(),
                    k ->
                        new Fields()
                            .with("phase", isochrons.get(k).phase())
                            .with(
                                "branches",
                                Fields.list(
                                    isochrons.get(k).branches().size(),
                                    isochrons.get(k).branches()::get))));
    return isostables.isEmpty()
        ? fields
        : fields.with(
            "isostables",
            Fields.list(
                isostables.size(),
                k ->
                    new Fields()
                        .with("level", isostables.get(k).level())
                        .with("lines", isostables.get(k).lines())));
  }

  @Override
  public void text(Page page) {
    page.line(
        subject.name()
            + ": "
            + Prose.count(isochrons.size(), "isochron")
            + " of "
            + Prose.count(table().orElseThrow().rows().size(), "point")
            + " in all"
            + (isostables.isEmpty() ? "" : ", and " + Prose.count(isostables.size(), "isostable"))
            + new Digits(response.cycle()).remark());
    page.line("--out FILE.svg draws them, and --csv lists their points.");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Subject.joined(List.of("phase", "branch"), subject.variables()),
            isochrons.stream()
                .flatMap(
                    isochron ->
                        IntStream.range(0, isochron.branches().size())
                            .boxed()
                            .flatMap(
                                b ->
                                    Arrays.stream(isochron.branches().get(b).toArray())
                                        .map(
                                            point ->
                                                Vectors.joined(
                                                    new double[] {isochron.phase(), b}, point))))
                .toList()));
  }

  @Override
  public Optional<Figure> figure() {
    List<Series> curves =
        isochrons.stream()
            .map(
                isochron ->
                    Series.of(
                        "",
                        Series.Style.LINE,
                        Palette.graded(isochron.phase()),
                        isochron.branches().stream()
                            .flatMap(
                                branch ->
                                    Stream.concat(
                                        Arrays.stream(branch.toArray()),
                                        Stream.of(new double[] {Double.NaN, Double.NaN})))
                            .toList(),
                        0,
                        1))
            .toList();
    Stream<Series> levels =
        isostables.stream()
            .map(
                each ->
                    Series.of(
                        "isostables",
                        Series.Style.THIN,
                        Palette.distinct(1),
                        Contours.broken(List.of(each.lines().toArray())),
                        0,
                        1));
    Plot portrait =
        new Portrait(response.cycle(), subject)
            .plot(Stream.concat(curves.stream(), levels).toList());
    return Optional.of(
        new Figure(
            subject.name() + ": isochrons",
            List.of(
                new Plot(
                    "",
                    portrait.x(),
                    portrait.y(),
                    portrait.series(),
                    Optional.of(OrbitPlots.PHASE)))));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    return response.cycle().warnings();
  }
}
