package org.saltus.iprc.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.saltus.Matrix;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.document.Table;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Contours;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Curves;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Prose;
import org.saltus.report.View;
import org.saltus.support.Lists;

/** The isochrons of a planar cycle. */
record IsochronDocument(
    PhaseResponse response,
    List<Isochron> isochrons,
    List<AmplitudeAnalyzer.Isostable> isostables,
    View view)
    implements AboutCycle {
  @Override
  public LimitCycle cycle() {
    return response.cycle();
  }

  @Override
  public Fields data() {
    Columns<Isochron> curves =
        Columns.of(isochrons)
            .with("phase", Isochron::phase)
            .with("branches", each -> Fields.list(each.branches().size(), each.branches()::get));
    Columns<AmplitudeAnalyzer.Isostable> levels =
        Columns.of(isostables)
            .with("level", AmplitudeAnalyzer.Isostable::level)
            .with("lines", AmplitudeAnalyzer.Isostable::lines);
    Fields fields = head(response.residual()).with("isochrons", curves.objects());
    return isostables.isEmpty() ? fields : fields.with("isostables", levels.objects());
  }

  @Override
  public void text(Page page) {
    page.line(
        subject().name()
            + ": "
            + Prose.count(isochrons.size(), "isochron")
            + " of "
            + Prose.count(table().orElseThrow().rows().size(), "point")
            + " in all"
            + (isostables.isEmpty() ? "" : ", and " + Prose.count(isostables.size(), "isostable"))
            + digits().remark());
    page.line("--out FILE.svg draws them, and --csv lists their points.");
  }

  @Override
  public Optional<Table> table() {
    List<double[]> rows = new ArrayList<>();
    for (Isochron isochron : isochrons) {
      for (int b = 0; b < isochron.branches().size(); b++) {
        for (double[] point : isochron.branches().get(b).toArray()) {
          rows.add(Vectors.joined(new double[] {isochron.phase(), b}, point));
        }
      }
    }
    return Optional.of(
        Table.of(Lists.joined(List.of("phase", "branch"), subject().variables()), rows));
  }

  @Override
  public Optional<Figure> figure() {
    List<Series> curves = new ArrayList<>();
    for (Isochron isochron : isochrons) {
      List<double[]> points = new ArrayList<>();
      for (Matrix branch : isochron.branches()) {
        points.addAll(List.of(branch.toArray()));
        points.add(Curves.gap());
      }
      curves.add(Curves.of("", Style.LINE, Palette.graded(isochron.phase()), points));
    }
    for (AmplitudeAnalyzer.Isostable level : isostables) {
      List<double[]> points = Contours.broken(List.of(level.lines().toArray()));
      curves.add(Curves.of("isostables", Style.THIN, Palette.distinct(1), points));
    }
    Plot plain = new Portrait(cycle(), subject()).plot(curves);
    Plot keyed = new Plot("", plain.x(), plain.y(), plain.series(), Optional.of(OrbitPlots.PHASE));
    return Optional.of(new Figure(subject().name() + ": isochrons", List.of(keyed)));
  }
}
