package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.integration.Curve;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Vectors;
import org.saltus.population.Target;
import org.saltus.tangent.Differentiable;
import org.saltus.tangent.Tangent;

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

  /** The rate at which the phase gains at a time on a piece, where the iPRC is z. */
  private interface Rate {
    double at(int piece, double time, double[] z);
  }

  /** A rate that is tabulated, with the size that it would have if its drive mattered. */
  private record Column(Rate rate, double naturalSize) {}

  private final LimitCycle cycle;
  private final List<Curve> response;
  private final List<Column> columns;
  private final int n;
  private final double accuracy;
  private final List<Span> spans = new ArrayList<>();
  private final List<Impulse> impulses = new ArrayList<>();

  private DriveResponse(LimitCycle cycle, List<Curve> response, List<Column> columns) {
    this.cycle = cycle;
    this.response = response;
    this.columns = columns;
    n = cycle.scale().length;
    boolean affine = cycle.pieces().stream().allMatch(piece -> piece.affineField().isPresent());
    double residual = cycle.accuracy().residual();
    accuracy =
        Math.max(
            residual,
            affine && residual < 10 * EXACT_FIT
                ? EXACT_FIT
                : cycle.oscillator().settings().tolerance());
    double[] allowed = Vectors.times(accuracy, sizes());
    for (int index = 0; index < cycle.pieces().size(); index++) {
      tabulate(index, allowed);
    }
  }

  static DriveResponse of(PhaseResponse response, List<Target> targets) {
    LimitCycle cycle = response.cycle();
    DriveResponse gains = new DriveResponse(cycle, adjoints(cycle), columns(cycle, targets));
    for (int index = 0; index < cycle.pieces().size(); index++) {
      gains.addImpulse(index, targets);
    }
    return gains;
  }

  /**
   * The phase that a cycle gains in one lap along each of these tangents, whose parameters have
   * these sizes.
   */
  static double[] gainsPerLap(LimitCycle cycle, List<Tangent> tangents, double[] sizes) {
    DriveResponse rates =
        new DriveResponse(
            cycle,
            adjoints(cycle),
            IntStream.range(0, sizes.length)
                .mapToObj(a -> new Column(tangents.get(a)::rate, naturalSize(cycle, sizes[a])))
                .toList());
    double[] gains = new double[sizes.length];
    for (int a = 0; a < gains.length; a++) {
      for (Span span : rates.spans) {
        gains[a] += cycle.period() * span.panel().integral(rates.n + a);
      }
      for (int index = 0; index < cycle.pieces().size(); index++) {
        gains[a] += Vectors.dot(rates.responseAfter(index), tangents.get(a).shift(index));
      }
    }
    return gains;
  }

  private static List<Curve> adjoints(LimitCycle cycle) {
    return IntStream.range(0, cycle.pieces().size()).mapToObj(cycle::adjoint).toList();
  }

  private static List<Column> columns(LimitCycle cycle, List<Target> targets) {
    double[] parameters = Vectors.of(cycle.oscillator().parameters());
    return targets.stream()
        .map(
            target -> {
              int k = target.index();
              return target.variable()
                  ? new Column((piece, time, z) -> z[k], 1 / cycle.scale()[k])
                  : new Column(
                      (piece, time, z) -> cycle.pieces().get(piece).parameterRate(time, z, k),
                      naturalSize(cycle, parameters[k]));
            })
        .toList();
  }

  private static double naturalSize(LimitCycle cycle, double constant) {
    return 1 / (cycle.period() * (constant == 0 ? 1 : Math.abs(constant)));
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
    return new DriveResponse(response.cycle(), List.of(curves), columns(response.cycle(), targets));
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

  private double[] values(int index, double time) {
    Piece piece = cycle.pieces().get(index);
    double[] z = new double[n];
    response.get(index).at(time, z);
    double[] values = Arrays.copyOf(piece.state(time), n + columns.size());
    for (int a = 0; a < columns.size(); a++) {
      values[n + a] = columns.get(a).rate().at(index, time, z);
    }
    return values;
  }

  private double[] sizes() {
    double[] sizes =
        Vectors.joined(
            cycle.scale(),
            columns.stream().mapToDouble(column -> LEAST_SIZE * column.naturalSize()).toArray());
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

  private void addImpulse(int index, List<Target> targets) {
    Piece piece = cycle.pieces().get(index);
    double[] gains = new double[targets.size()];
    for (int a = 0; a < gains.length; a++) {
      if (!targets.get(a).variable()) {
        double[] shift = piece.parameterShift(targets.get(a).index());
        gains[a] =
            Vectors.dot(responseAfter(index), shift)
                + lastingGain(index, Arrays.copyOfRange(shift, n, shift.length));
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

  private double[] responseAfter(int index) {
    double[] z = new double[n];
    response.get((index + 1) % response.size()).at(0, z);
    return z;
  }

  /**
   * What a reset copies into discrete state acts until that is forgotten. The phase that one such
   * change gains in all later laps is what it gains in one lap when it is made in every lap.
   */
  private double lastingGain(int piece, double[] discrete) {
    double size = Vectors.largest(discrete);
    if (size == 0) {
      return 0;
    }
    Tangent tangent = Differentiable.of(cycle).tangent(piece, discrete);
    if (tangent.whyUndefined().isPresent()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "A reset adds a driven parameter to discrete state that never forgets it, so no drive on"
              + " it is weak. Choose another target.");
    }
    return gainsPerLap(
        cycle,
        List.of(tangent),
        new double[] {Vectors.largest(cycle.pieces().get(piece).discrete()) / size})[0];
  }
}
