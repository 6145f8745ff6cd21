package org.saltus.presentation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Axis;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Contours;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

/** The switching surfaces of a planar model, wherever they change the field or fire a reset. */
public final class SurfaceLines {

  private static final int CELLS = 120;
  private static final int BISECTIONS = 12;

  private final Model model;
  private final double[] p;

  private final UnaryOperator<double[]> stateAt;

  /** A point of the plot, with its state and the mode there. */
  private final class Node {
    final double[] point;
    final double[] state;
    final Mode mode;

    Node(double... point) {
      this.point = point;
      state = stateAt.apply(point);
      mode = Modes.at(model, state, p);
    }
  }

  private SurfaceLines(Oscillator oscillator, double[] discrete, UnaryOperator<double[]> stateAt) {
    this.stateAt = stateAt;
    model = oscillator.model();
    p = Modes.constants(oscillator, discrete);
  }

  /** The surfaces within these axes, given the state that each point of the plot stands for. */
  public static List<double[]> of(
      Oscillator oscillator, double[] discrete, Axis x, Axis y, UnaryOperator<double[]> stateAt) {
    SurfaceLines surfaces = new SurfaceLines(oscillator, discrete, stateAt);
    List<Node[]> grid = new ArrayList<>();
    for (int i = 0; i <= CELLS && !surfaces.model.switches().isEmpty(); i++) {
      // The grid is shifted a little, so that no surface runs through its nodes.
      double across = x.low() + (x.high() - x.low()) * (i - 0.013) / (CELLS - 0.03);
      grid.add(
          IntStream.rangeClosed(0, CELLS)
              .mapToDouble(j -> y.low() + (y.high() - y.low()) * (j - 0.007) / (CELLS - 0.02))
              .mapToObj(up -> surfaces.new Node(across, up))
              .toArray(Node[]::new));
    }
    List<double[]> points = new ArrayList<>();
    for (List<double[]> cuts : Contours.cuts(grid, surfaces::cut)) {
      // Unlike level curves, two surfaces may cross in a cell, so opposite sides are joined.
      for (int k = 0; k < (cuts.size() + 1) / 2; k++) {
        points.addAll(List.of(cuts.get(k), cuts.get(k + cuts.size() / 2), Curves.gap()));
      }
    }
    return points;
  }

  private Optional<double[]> cut(Node a, Node b) {
    if (a.mode.equals(b.mode) || !differ(a.mode, b.mode, a.state, b.state)) {
      return Optional.empty();
    }
    double[] inside = a.point;
    double[] outside = b.point;
    for (int k = 0; k < BISECTIONS; k++) {
      double[] middle = Vectors.plus(inside, 0.5, Vectors.minus(outside, inside));
      if (differ(a.mode, new Node(middle).mode, a.state, b.state)) {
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
