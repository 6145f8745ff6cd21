package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.ShapeResponse;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Section;
import org.saltus.cycle.Variation;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.tangent.Differentiable;
import org.saltus.tangent.Tangent;

/**
 * The derivative of a cycle by a parameter (Wang, Gill, Chiel and Thomas, 2021). At a fixed time it
 * is ξ, with ξ' = Aξ + ∂F/∂p and a jump at each crossing; ξ + F t (dT/dp) / T is periodic, and a
 * multiple of F keeps phase zero in its place.
 */
public final class CycleShape implements ShapeResponse {

  /** The error of one lap, in units of the tolerance. */
  private static final double DOUBT = 100;

  /** Two values that should be one may differ by this share. */
  private static final double AGREED = 1e-5;

  /** A jump by this share of the scale, at no crossing, is the wrap of an angle. */
  private static final double WRAP = 0.1;

  /** A function that is below this share of its range vanishes. */
  private static final double VANISHING = 1e-7;

  private final LimitCycle cycle;
  private final String parameter;

  private final int n;
  private final double unit;
  private final List<String> warnings;

  private final Tangent tangent;

  /** ξ on each piece. */
  private final List<DoubleFunction<double[]>> curves;

  private final double periodSlope;
  private final double zeroDelay;
  private final double error;

  /** The change of a cycle, free or forced, with a parameter. */
  public CycleShape(LimitCycle cycle, String typed, FormulaCompiler compiler) {
    this.cycle = cycle;
    List<String> names = List.copyOf(cycle.oscillator().parameters().keySet());
    parameter = Names.require(typed, names, "parameter");
    tangent = Differentiable.of(cycle).tangents(List.of(parameter)).get(0);
    Targets.whyUndefined(cycle, parameter, tangent)
        .ifPresent(
            why -> {
              throw new SaltusException(
                  Reason.UNSUPPORTED,
                  "The cycle has no derivative by "
                      + parameter
                      + ": "
                      + why
                      + " Move it a little.");
            });
    warnings = new ArrayList<>(Targets.oneSided(cycle, List.of(parameter)));
    n = cycle.scale().length;
    double value = cycle.oscillator().parameters().getOrDefault(parameter, 0.0);
    unit = value == 0 ? 1 : Math.abs(value);
    curves = new ArrayList<>(Collections.nCopies(cycle.pieces().size(), time -> new double[0]));
    double[] field = cycle.pieces().get(cycle.anchor()).field(0);
    double[] z = new double[n];
    cycle.adjoint(cycle.anchor()).at(0, z);
    double[][] system = bordered(field, z);
    double[] solution = new double[n + 1];
    // The second pass takes out the error of the monodromy matrix.
    for (int pass = 0; pass < 2; pass++) {
      double[] start = Arrays.copyOf(solution, n);
      double[] miss = Vectors.plus(Vectors.minus(lap(start), start), solution[n], field);
      Vectors.add(
          solution,
          1,
          Matrices.solve(system, Arrays.copyOf(miss, n + 1), 0).orElseThrow(this::unresolved));
    }
    lap(Arrays.copyOf(solution, n));
    periodSlope = solution[n];
    double byAdjoint =
        -cycle.period()
            * DriveResponse.gainsPerLap(cycle, List.of(tangent), new double[] {unit})[0];
    if (!(Math.abs(periodSlope - byAdjoint)
        <= AGREED * (Math.abs(byAdjoint) + cycle.period() / unit))) {
      throw unresolved();
    }
    zeroDelay = zeroDelay(compiler);
    // A mode that hardly decays gathers the errors of many laps.
    double gap =
        cycle.leadingMultipliers().stream()
            .skip(1)
            .mapToDouble(each -> Math.hypot(each.re() - 1, each.im()))
            .reduce(1, Math::min);
    error = Math.max(cycle.accuracy().z(), DOUBT * cycle.oscillator().settings().tolerance() / gap);
    if (error > AGREED) {
      warnings.add(
          "The change of shape is good only to about "
              + Numbers.bound(error)
              + " of its size. A smaller --tolerance gives more digits.");
    }
  }

  private SaltusException unresolved() {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The change of shape with "
            + parameter
            + " does not agree with that of the period. The cycle may be near a bifurcation. Try a"
            + " smaller --tolerance.");
  }

  /** The equations (I - M) ξ - F dT = miss and z·ξ = 0. */
  private double[][] bordered(double[] field, double[] z) {
    double[][] rest = Matrices.subtractedFrom(1, cycle.monodromy().toArray());
    return IntStream.rangeClosed(0, n)
        .mapToObj(
            i ->
                i < n ? Vectors.joined(rest[i], new double[] {-field[i]}) : Arrays.copyOf(z, n + 1))
        .toArray(double[][]::new);
  }

  /** Carries ξ once round from the anchor. */
  private double[] lap(double[] start) {
    double[] vector = start;
    for (int k = 0; k < curves.size(); k++) {
      int at = (cycle.anchor() + k) % curves.size();
      Piece piece = cycle.pieces().get(at);
      curves.set(at, tangent.solution(at, vector));
      double[] end = curves.get(at).apply(piece.duration());
      vector =
          Vectors.plus(
              piece.exit().map(exit -> Matrices.times(exit.saltation().toArray(), end)).orElse(end),
              1,
              tangent.shift(at));
    }
    return vector;
  }

  /** The share of dT/dp that has passed since the anchor. */
  private double stretch(int piece, double time) {
    double since =
        cycle.pieces().get(piece).start() + time - cycle.pieces().get(cycle.anchor()).start();
    return periodSlope * (since / cycle.period() + (piece < cycle.anchor() ? 1 : 0));
  }

  /** The periodic derivative, before phase zero is put back. */
  private double[] periodic(int piece, double time) {
    double[] moved = tangent.displacement(piece, time, curves.get(piece).apply(time));
    return Vectors.plus(moved, stretch(piece, time), cycle.pieces().get(piece).field(time));
  }

  /** How much later a piece ends than it would if the whole cycle were stretched evenly. */
  private double delay(int piece) {
    Piece own = cycle.pieces().get(piece);
    return tangent.exitDelay(piece, curves.get(piece).apply(own.duration()))
        - stretch(piece, own.duration());
  }

  /** The same for phase zero. */
  private double zeroDelay(FormulaCompiler compiler) {
    Section section = cycle.section();
    Model model = cycle.oscillator().model();
    return switch (section.kind()) {
      case CROSSING -> delay(curves.size() - 1);
      case WRAP -> atWrap(model.declaration().variables().indexOf(section.subject()));
      case MAXIMUM -> atMaximum(model.declaration().variables().indexOf(section.subject()));
      case RISING ->
          atLevel(compiler.compile(model, FormulaCompiler.Scope.OWN, List.of(section.subject())));
    };
  }

  /**
   * The delay of the moment at which an expression rises through 0, which may be that of a
   * crossing.
   */
  private double atLevel(Formula formula) {
    if (tangent.changesTotals()) {
      throw noZero();
    }
    int last = curves.size() - 1;
    Piece closing = cycle.pieces().get(last);
    boolean wraps =
        Vectors.distance(
                closing.state(closing.duration()), cycle.pieces().get(0).state(0), cycle.scale())
            > WRAP;
    boolean crossing = wraps || closing.exit().isPresent();
    double before = atRoot(formula, last, cycle.pieces().get(last).duration(), -1);
    double after = atRoot(formula, 0, 0, 1);
    if (Double.isNaN(before + after)) {
      // The expression jumps through 0.
      if (!crossing) {
        throw noZero();
      }
      return delay(last);
    }
    if (crossing
        && Math.abs(before - after) > AGREED * (Math.abs(before) + cycle.period() / unit)) {
      warnings.add(
          "The change of shape is one-sided: it holds as "
              + parameter
              + " rises, since that parts phase zero from a crossing. Choose another --zero.");
    }
    return crossing && before < delay(last) ? before : after;
  }

  /** The delay of an expression's root, seen from one side; NaN if it has none there. */
  private double atRoot(Formula formula, int piece, double time, int side) {
    Piece own = cycle.pieces().get(piece);
    double[] x = own.state(time);
    double[] p = Modes.constants(cycle.oscillator(), own.discrete());
    SmoothMap function =
        formula.value(Modes.at(formula, own.state(time + side * VANISHING * own.duration()), p));
    double[] value = new double[1];
    double[][] gradient = Matrices.zeros(1, n);
    function.evaluate(x, p, value);
    function.jacobian(x, p, gradient);
    double moved = 0;
    double[] change = tangent.change(piece);
    for (int k = 0; k < change.length; k++) {
      if (change[k] != 0) {
        double[] slope = new double[1];
        function.parameterDerivative(x, p, k, slope);
        moved += change[k] * slope[0];
      }
    }
    return Math.abs(value[0]) < VANISHING * Vectors.absoluteDot(gradient[0], cycle.scale())
        ? -(Vectors.dot(gradient[0], periodic(piece, time)) + moved)
            / Vectors.dot(gradient[0], own.field(time))
        : Double.NaN;
  }

  /**
   * The angle stays 0 at phase zero, whatever other surface the parameter moves away from there.
   */
  private double atWrap(int angle) {
    double rate = cycle.pieces().get(0).field(0)[angle];
    return rate > 0 ? -periodic(0, 0)[angle] / rate : delay(curves.size() - 1);
  }

  private double atMaximum(int variable) {
    Piece first = cycle.pieces().get(0);
    Variation flow = first.variation();
    double[] field = first.field(0);
    double[] curvature = flow.displacement(0, Matrices.times(flow.matrix(0), field));
    double[] moved =
        flow.displacement(
            0,
            Vectors.plus(Matrices.times(flow.matrix(0), periodic(0, 0)), 1, tangent.forcing(0, 0)));
    if (!(curvature[variable] < 0)) {
      throw noZero();
    }
    return -moved[variable] / curvature[variable];
  }

  private static SaltusException noZero() {
    return new SaltusException(
        Reason.UNSUPPORTED,
        "Saltus cannot tell how phase zero moves with the parameter. Give --zero an expression that"
            + " rises smoothly through 0.");
  }

  @Override
  public String parameter() {
    return parameter;
  }

  @Override
  public double[] state(int piece, double time) {
    return Vectors.plus(periodic(piece, time), zeroDelay, cycle.pieces().get(piece).field(time));
  }

  @Override
  public double[] durations() {
    List<Piece> pieces = cycle.pieces();
    int[] ends =
        IntStream.range(0, pieces.size())
            .filter(k -> pieces.get(k).exit().isPresent())
            .boxed()
            .sorted(Comparator.comparingInt(k -> (k + 1) % pieces.size()))
            .mapToInt(Integer::intValue)
            .toArray();
    return IntStream.range(0, ends.length)
        .mapToDouble(
            k -> {
              int next = (k + 1) % ends.length;
              double time = cycle.crossings().get(next).time() - cycle.crossings().get(k).time();
              return delay(ends[next])
                  - delay(ends[k])
                  + periodSlope * (time / cycle.period() + (next == 0 ? 1 : 0));
            })
        .toArray();
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public double error() {
    return error;
  }
}
