package org.saltus.presentation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.cycle.Orbit;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Series;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

/** The switching surfaces of a planar model, wherever they change the field or fire a reset. */
final class SurfaceLines {
  static final String NAME = "switching surface";

  private static final int CELLS = 120;
  private static final int BISECTIONS = 12;

  private final Model model;
  private final double[] p;

  private SurfaceLines(Orbit orbit) {
    model = orbit.oscillator().model();
    p = Modes.constants(orbit.oscillator(), orbit.pieces().get(0).discrete());
  }

  /** The surfaces within these axes, which show these two variables. */
  static Series of(Orbit orbit, int[] shown, Axis x, Axis y) {
    SurfaceLines surfaces = new SurfaceLines(orbit);
    int cells = surfaces.model.switches().isEmpty() ? 0 : CELLS;
    double[][][] nodes = new double[cells + 1][cells + 1][2];
    Mode[][] modes = new Mode[cells + 1][cells + 1];
    for (int i = 0; i <= cells; i++) {
      for (int j = 0; j <= cells; j++) {
        // The grid is shifted a little, so that no surface runs through its nodes.
        nodes[i][j][shown[0]] = x.low() + (x.high() - x.low()) * (i - 0.013) / (CELLS - 0.03);
        nodes[i][j][shown[1]] = y.low() + (y.high() - y.low()) * (j - 0.007) / (CELLS - 0.02);
        modes[i][j] = Modes.at(surfaces.model, nodes[i][j], surfaces.p);
      }
    }
    List<double[]> points = new ArrayList<>();
    int[][] corners = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    for (int cell = 0; cell < cells * cells; cell++) {
      List<double[]> cuts = new ArrayList<>();
      for (int side = 0; side < 4; side++) {
        int[] a = {cell / cells + corners[side][0], cell % cells + corners[side][1]};
        int[] b = {cell / cells + corners[side + 1][0], cell % cells + corners[side + 1][1]};
        surfaces
            .cut(nodes[a[0]][a[1]], modes[a[0]][a[1]], nodes[b[0]][b[1]], modes[b[0]][b[1]])
            .ifPresent(cuts::add);
      }
      for (int k = 0; k < cuts.size() / 2 + cuts.size() % 2 && cuts.size() > 1; k++) {
        points.addAll(
            List.of(
                cuts.get(k), cuts.get(k + cuts.size() / 2), new double[] {Double.NaN, Double.NaN}));
      }
    }
    return Series.of(NAME, Series.Style.THIN, Palette.GREY, points, shown[0], shown[1]);
  }

  private Optional<double[]> cut(double[] a, Mode atA, double[] b, Mode atB) {
    if (atA.equals(atB) || !differ(atA, atB, a, b)) {
      return Optional.empty();
    }
    double[] inside = a;
    double[] outside = b;
    for (int k = 0; k < BISECTIONS; k++) {
      double[] middle = Vectors.plus(inside, 0.5, Vectors.minus(outside, inside));
      if (differ(atA, Modes.at(model, middle, p), a, b)) {
        outside = middle;
      } else {
        inside = middle;
      }
    }
    return Optional.of(inside);
  }

  private boolean differ(Mode first, Mode second, double[] a, double[] b) {
    boolean resets =
        IntStream.range(0, model.switches().size())
            .anyMatch(
                j -> model.switches().get(j).kind().resets() && first.side(j) != second.side(j));
    return resets
        || model.isDefined(first, p) != model.isDefined(second, p)
        || Stream.of(a, b)
            .anyMatch(
                x -> {
                  double[][] fields = new double[2][2];
                  model.field(first).evaluate(x, p, fields[0]);
                  model.field(second).evaluate(x, p, fields[1]);
                  return Vectors.largest(Vectors.minus(fields[0], fields[1]))
                      > 1e-12 * Vectors.largest(fields[0]);
                });
  }
}
