package org.saltus.iprc.direct;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Matrix;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

/**
 * Draws isochrons as contours of the phase on a grid round the cycle. Each point is then moved onto
 * its level, and a point is added wherever a contour has a kink on a switching surface.
 */
public final class IsochronTracer {
  private static final int CELLS = 64;

  /**
   * The grid reaches this share of the cycle's range beyond it. It is odd, so as to miss the axes.
   */
  private static final double MARGIN = 0.3071;

  private static final double TOLERANCE = 1e-8;

  /** Every point has its isochron's phase to within this. */
  private static final double ON_LEVEL = 1e-5;

  /**
   * Where the phase changes by more than this along an edge, isochrons are too dense to tell apart.
   */
  private static final double STEEPEST = 0.3;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final AsymptoticPhase reader;
  private final double[] origin = new double[2];
  private final double[] cell = new double[2];
  private final double[][] phases = new double[CELLS + 1][CELLS + 1];
  private final double[] p;

  private record Level(double phase, List<Matrix> branches) implements Isochron {}

  /** A tracer for this planar cycle. */
  public IsochronTracer(PhaseResponse response) {
    cycle = response.cycle();
    Declaration declaration = cycle.oscillator().model().declaration();
    if (declaration.variables().size() != 2 || !declaration.discrete().isEmpty()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "Isochrons are drawn only for planar models, with two variables and no discrete state,"
              + " and "
              + declaration.name()
              + " is not one. The command 'phase' works for any model.");
    }
    oscillator =
        cycle
            .oscillator()
            .withTolerance(Math.max(TOLERANCE, cycle.oscillator().settings().tolerance()));
    reader = AsymptoticPhase.using(response, oscillator);
    p = Vectors.of(oscillator.parameters());
    double[] ranges = AsymptoticPhase.ranges(cycle);
    for (int i = 0; i < 2; i++) {
      int variable = i;
      double low =
          cycle.pieces().stream()
              .flatMapToDouble(
                  piece ->
                      IntStream.rangeClosed(0, 256)
                          .mapToDouble(k -> piece.state(piece.duration() * k / 256)[variable]))
              .min()
              .orElseThrow();
      origin[i] = low - MARGIN * ranges[i];
      cell[i] = (1 + 2.01 * MARGIN) * ranges[i] / CELLS;
    }
  }

  /** The isochrons of the phases k / count. */
  public List<Isochron> trace(int count) {
    Progress progress = oscillator.settings().progress();
    for (int i = 0; i <= CELLS; i++) {
      progress.report("mapping the phase", (double) i / CELLS);
      for (int j = 0; j <= CELLS; j++) {
        phases[i][j] = phaseAt(node(i, j));
      }
    }
    List<Isochron> isochrons = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      progress.report("tracing isochrons", (double) k / count);
      isochrons.add(new Level((double) k / count, branches((double) k / count)));
    }
    return isochrons;
  }

  private double[] node(int i, int j) {
    return new double[] {origin[0] + i * cell[0], origin[1] + j * cell[1]};
  }

  private double phaseAt(double[] x) {
    return reader.orNaN(State.of(x, new double[0]));
  }

  /** Marching squares. An edge is named by its lower node and its direction. */
  private List<Matrix> branches(double level) {
    Map<Integer, Optional<double[]>> points = new HashMap<>();
    NavigableMap<Integer, List<Integer>> links = new TreeMap<>();
    for (int i = 0; i < CELLS; i++) {
      for (int j = 0; j < CELLS; j++) {
        List<Integer> cut =
            Stream.of(edge(i, j, 0), edge(i + 1, j, 1), edge(i, j + 1, 0), edge(i, j, 1))
                .filter(edge -> points.computeIfAbsent(edge, key -> onEdge(key, level)).isPresent())
                .toList();
        boolean linked =
            cut.size() == 2
                && areJoined(
                    cut.stream()
                        .map(edge -> points.getOrDefault(edge, Optional.empty()).orElseThrow())
                        .toList(),
                    level);
        for (int end = 0; end < 2 && linked; end++) {
          links.computeIfAbsent(cut.get(end), key -> new ArrayList<>()).add(cut.get(1 - end));
        }
      }
    }
    List<Matrix> branches = new ArrayList<>();
    while (!links.isEmpty()) {
      Integer edge =
          links.entrySet().stream()
              .filter(entry -> entry.getValue().size() == 1)
              .map(Map.Entry::getKey)
              .findFirst()
              .orElse(links.firstKey());
      List<double[]> branch = new ArrayList<>();
      while (edge != null) {
        double[] point = points.getOrDefault(edge, Optional.empty()).orElseThrow();
        if (!branch.isEmpty()) {
          kink(branch.get(branch.size() - 1), point, level).ifPresent(branch::add);
        }
        branch.add(point);
        edge =
            Objects.requireNonNull(links.remove(edge)).stream()
                .filter(links::containsKey)
                .findFirst()
                .orElse(null);
      }
      if (branch.size() > 4) {
        branches.add(Matrix.of(branch.toArray(double[][]::new)));
      }
    }
    return branches;
  }

  /**
   * Two points of one cell may lie on different turns of an isochron, with other phases between.
   */
  private boolean areJoined(List<double[]> ends, double level) {
    return Phases.apart(
                phaseAt(Vectors.plus(ends.get(0), 0.5, Vectors.minus(ends.get(1), ends.get(0)))),
                level)
            < STEEPEST / 10
        || kink(ends.get(0), ends.get(1), level).isPresent();
  }

  private static int edge(int i, int j, int direction) {
    return 2 * (i * (CELLS + 1) + j) + direction;
  }

  private Optional<double[]> onEdge(int edge, double level) {
    int i = edge / 2 / (CELLS + 1);
    int j = edge / 2 % (CELLS + 1);
    int up = edge % 2;
    return between(
        node(i, j),
        Phases.centred(phases[i][j] - level),
        node(i + 1 - up, j + up),
        Phases.centred(phases[i + 1 - up][j + up] - level),
        level);
  }

  /**
   * The point of a segment that has this phase, by the Illinois method; none if the phase jumps
   * over it.
   */
  private Optional<double[]> between(double[] a, double atA, double[] b, double atB, double level) {
    double[][] ends = {a, b};
    double[] values = {atA, atB};
    for (int k = 0; k < 16 && values[0] * values[1] <= 0 && Math.abs(atA - atB) < STEEPEST; k++) {
      double[] x =
          Vectors.plus(
              ends[0], values[0] / (values[0] - values[1]), Vectors.minus(ends[1], ends[0]));
      double value = Phases.centred(phaseAt(x) - level);
      if (Math.abs(value) < ON_LEVEL) {
        return Optional.of(x);
      }
      boolean crossed = value * values[1] < 0;
      ends = new double[][] {crossed ? ends[1] : ends[0], x};
      values = new double[] {crossed ? values[1] : values[0] / 2, value};
    }
    return Optional.empty();
  }

  /** Where the isochron meets a switching surface between two of its points, if it does. */
  private Optional<double[]> kink(double[] a, double[] b, double level) {
    Model model = oscillator.model();
    Mode mode = Modes.at(model, a, p);
    double[][] h = new double[2][model.switches().size()];
    model.switching(mode).evaluate(a, p, h[0]);
    model.switching(mode).evaluate(b, p, h[1]);
    for (int j = 0; j < h[0].length; j++) {
      if (h[0][j] * h[1][j] < 0 && model.matters(j, mode)) {
        double[] middle = Vectors.plus(a, h[0][j] / (h[0][j] - h[1][j]), Vectors.minus(b, a));
        double[][] gradients = new double[h[0].length][2];
        model.switching(mode).jacobian(middle, p, gradients);
        double[] along =
            Vectors.product(cell, Matrices.tangentBasis(Vectors.product(gradients[j], cell))[0]);
        double[] first = Vectors.minus(middle, along);
        double[] second = Vectors.plus(middle, 1, along);
        return between(
            first,
            Phases.centred(phaseAt(first) - level),
            second,
            Phases.centred(phaseAt(second) - level),
            level);
      }
    }
    return Optional.empty();
  }
}
