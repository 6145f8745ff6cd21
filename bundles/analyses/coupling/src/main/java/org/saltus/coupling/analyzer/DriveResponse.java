package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.integration.Curve;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.population.Target;

/**
 * How the phase gains, all round the cycle, per unit of drive on each target. A variable's rate is
 * z. A parameter's is z·∂F/∂p, and it also gains at once at each boundary that it moves and at each
 * reset that it enters. Immutable.
 */
final class DriveResponse {
  /** The integrator's steps that one panel spans at first. */
  private static final int STEPS_PER_PANEL = 3;

  private static final double EXACT_FIT = 2e-14;

  /**
   * A panel is halved at most to this share of its first width: below is the integrator's noise.
   */
  private static final double NARROWEST = 1e-3;

  /** A rate is fitted no finer than if it had this share of its natural size. */
  private static final double LEAST_SIZE = 1e-4;

  private static final int MOST_LAPS = 500;

  /**
   * A stretch of phase.
   *
   * @param panel the variables, then the rate for each target
   * @param piece the index of its piece
   * @param discrete the discrete state
   */
  record Span(Panel panel, int piece, double[] discrete) {}

  /** The gain per unit of drive on each target as a piece ends, with the state just before. */
  record Impulse(double phase, double[] x, double[] discrete, double[] gains) {}

  private final LimitCycle cycle;
  private final List<Curve> response;
  private final List<Target> targets;
  private final int n;
  private final double accuracy;
  private final List<Span> spans = new ArrayList<>();
  private final List<Impulse> impulses = new ArrayList<>();

  private DriveResponse(PhaseResponse exact, List<Curve> response, List<Target> targets) {
    cycle = exact.cycle();
    this.response = response;
    this.targets = targets;
    n = cycle.scale().length;
    boolean affine = cycle.pieces().stream().allMatch(piece -> piece.affineField().isPresent());
    accuracy =
        Math.max(
            exact.residual(),
            affine && exact.residual() < 10 * EXACT_FIT
                ? EXACT_FIT
                : cycle.oscillator().settings().tolerance());
    double[] allowed = Vectors.times(accuracy, sizes());
    for (int index = 0; index < cycle.pieces().size(); index++) {
      tabulate(index, allowed);
    }
  }

  static DriveResponse of(PhaseResponse response, List<Target> targets) {
    List<Curve> curves =
        IntStream.range(0, response.cycle().pieces().size())
            .<Curve>mapToObj(
                index -> (time, z) -> System.arraycopy(response.at(index, time), 0, z, 0, z.length))
            .toList();
    DriveResponse gains = new DriveResponse(response, curves, targets);
    gains.addImpulses();
    return gains;
  }

  /**
   * What a smooth method finds: z run back for one lap with every S taken as I, and no impulses.
   */
  static DriveResponse ignoringJumps(PhaseResponse response, List<Target> targets) {
    List<Piece> pieces = response.cycle().pieces();
    Curve[] curves = new Curve[pieces.size()];
    double[] z = response.at(pieces.size() - 1, pieces.get(pieces.size() - 1).duration());
    for (int index = pieces.size() - 1; index >= 0; index--) {
      curves[index] = pieces.get(index).adjoint(z);
      curves[index].at(0, z);
    }
    return new DriveResponse(response, List.of(curves), targets);
  }

  LimitCycle cycle() {
    return cycle;
  }

  List<Span> spans() {
    return spans;
  }

  List<Impulse> impulses() {
    return impulses;
  }

  /** The relative error of the rates. */
  double accuracy() {
    return accuracy;
  }

  /** The phase gained in one lap per unit of a constant drive on a target. */
  double gainPerLap(int target) {
    return cycle.period()
            * spans.stream().mapToDouble(span -> span.panel().integral(n + target)).sum()
        + impulses.stream().mapToDouble(impulse -> impulse.gains()[target]).sum();
  }

  private double[] values(int index, double time) {
    Piece piece = cycle.pieces().get(index);
    double[] z = new double[n];
    response.get(index).at(time, z);
    double[] values = Arrays.copyOf(piece.state(time), n + targets.size());
    for (int a = 0; a < targets.size(); a++) {
      Target target = targets.get(a);
      values[n + a] =
          target.variable() ? z[target.index()] : piece.parameterRate(time, z, target.index());
    }
    return values;
  }

  private double[] sizes() {
    double[] scale = cycle.scale();
    double[] constants =
        Vectors.joined(
            Vectors.of(cycle.oscillator().parameters()), cycle.pieces().get(0).discrete());
    double[] sizes = Arrays.copyOf(scale, n + targets.size());
    for (int a = 0; a < targets.size(); a++) {
      int k = targets.get(a).index();
      sizes[n + a] =
          LEAST_SIZE
              / (targets.get(a).variable()
                  ? scale[k]
                  : cycle.period() * (constants[k] == 0 ? 1 : Math.abs(constants[k])));
    }
    for (int index = 0; index < cycle.pieces().size(); index++) {
      double[] knots = cycle.pieces().get(index).knots();
      for (int k = 0;
          k < knots.length;
          k += k + STEPS_PER_PANEL < knots.length ? STEPS_PER_PANEL : 1) {
        double[] values = values(index, knots[k]);
        Arrays.setAll(
            sizes,
            i -> Double.isFinite(values[i]) ? Math.max(sizes[i], Math.abs(values[i])) : sizes[i]);
      }
    }
    return sizes;
  }

  private void tabulate(int index, double[] allowed) {
    Piece piece = cycle.pieces().get(index);
    double[] knots = piece.knots();
    double[] discrete = piece.discrete();
    for (int k = 0; k < knots.length - 1; k += STEPS_PER_PANEL) {
      double to = knots[Math.min(k + STEPS_PER_PANEL, knots.length - 1)];
      Panel.fit(
          time -> values(index, time),
          knots[k],
          to,
          allowed,
          NARROWEST * (to - knots[k]),
          panel -> {
            Panel inPhase =
                panel.over(
                    (piece.start() + panel.from()) / cycle.period(),
                    (piece.start() + panel.to()) / cycle.period());
            if (inPhase.to() > inPhase.from()) {
              spans.add(new Span(inPhase, index, discrete));
            }
          });
    }
  }

  private void addImpulses() {
    List<Piece> pieces = cycle.pieces();
    int discrete = pieces.get(0).discrete().length;
    double[][] lasting = null;
    for (int index = 0; index < pieces.size(); index++) {
      Piece piece = pieces.get(index);
      double[] gains = new double[targets.size()];
      for (int a = 0; a < gains.length; a++) {
        if (targets.get(a).variable()) {
          continue;
        }
        double[] shift = piece.parameterShift(targets.get(a).index());
        gains[a] = Vectors.dot(responseAfter(index), shift);
        double[] held = Arrays.copyOfRange(shift, n, n + discrete);
        if (Vectors.largest(held) != 0) {
          lasting = lasting == null ? discreteResponse() : lasting;
          gains[a] += Vectors.dot(lasting[index], held);
        }
      }
      if (Vectors.largest(gains) != 0) {
        impulses.add(
            new Impulse(
                (piece.start() + piece.duration()) / cycle.period(),
                piece.state(piece.duration() * (1 - 1e-12)),
                piece.discrete(),
                gains));
      }
    }
  }

  private double[] responseAfter(int index) {
    double[] z = new double[n];
    response.get((index + 1) % response.size()).at(0, z);
    return z;
  }

  /**
   * A parameter that a reset copies into discrete state acts until that is set again. This is the
   * phase gained per unit of the discrete state just after each piece, summed backwards over laps.
   */
  private double[][] discreteResponse() {
    List<Piece> pieces = cycle.pieces();
    int first = cycle.oscillator().parameters().size();
    int count = pieces.get(0).discrete().length;
    double[][] during = new double[pieces.size()][count];
    double[][][] shifts = new double[pieces.size()][count][];
    for (int index = 0; index < pieces.size(); index++) {
      for (int q = 0; q < count; q++) {
        during[index][q] = integratedRate(index, first + q);
        shifts[index][q] = pieces.get(index).parameterShift(first + q);
      }
    }
    double[][] after = new double[pieces.size()][count];
    double[] gain = new double[count];
    for (int lap = 0; lap < MOST_LAPS; lap++) {
      for (int index = pieces.size() - 1; index >= 0; index--) {
        after[index] = gain;
        gain =
            Vectors.plus(
                during[index],
                1,
                Matrices.times(shifts[index], Vectors.joined(responseAfter(index), gain)));
      }
    }
    return after;
  }

  private double integratedRate(int index, int constant) {
    Piece piece = cycle.pieces().get(index);
    double[] z = new double[n];
    double[] knots = piece.knots();
    return IntStream.range(1, knots.length)
        .mapToDouble(
            k ->
                new Quadrature(
                        time -> {
                          response.get(index).at(time, z);
                          return piece.parameterRate(time, z, constant);
                        })
                    .adaptive(knots[k - 1], knots[k], accuracy))
        .sum();
  }
}
