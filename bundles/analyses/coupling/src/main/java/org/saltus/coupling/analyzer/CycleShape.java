package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.coupling.ShapeResponse;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.integration.Curve;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.PhaseZero;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.population.Target;
import org.saltus.support.Modes;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.PhaseZeros;
import org.saltus.support.Stepping;

/**
 * The derivative of a cycle by a parameter (Wang, Gill, Chiel and Thomas, 2021). At a fixed time it
 * is ξ, with ξ' = Aξ + ∂F/∂p and a jump at each crossing; ξ + F t (dT/dp) / T is periodic, and a
 * multiple of F keeps phase zero in its place.
 */
final class CycleShape implements ShapeResponse {
  private static final int MOST_LAPS = 500;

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
  private final int index;
  private final int n;
  private final double unit;
  private final List<String> warnings;

  /**
   * For each piece: the change of all constants, which resets pass on to the discrete ones, and ξ.
   */
  private final double[][] changes;

  private final Curve[] curves;
  private final double periodSlope;
  private final double zeroDelay;
  private final double error;

  CycleShape(PhaseResponse response, String typed, FormulaCompiler compiler) {
    cycle = response.cycle();
    List<String> names = List.copyOf(cycle.oscillator().parameters().keySet());
    parameter = Names.require(typed, names, "parameter");
    index = names.indexOf(parameter);
    Targets.whyPinned(cycle, parameter)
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
    double value = Vectors.of(cycle.oscillator().parameters())[index];
    unit = value == 0 ? 1 : Math.abs(value);
    changes = changes(names.size());
    curves = new Curve[changes.length];
    double[] field = cycle.pieces().get(cycle.anchor()).field(0);
    double[][] system = bordered(field, response.at(cycle.anchor(), 0));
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
            * DriveResponse.of(response, List.of(new Target(false, index))).gainPerLap(0);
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

  private double[][] changes(int parameters) {
    double[][] all = new double[cycle.pieces().size()][];
    double[] change = new double[parameters + cycle.pieces().get(0).discrete().length];
    change[index] = 1;
    for (int lap = 0; lap < MOST_LAPS && !Arrays.equals(all[0], change); lap++) {
      for (int k = 0; k < all.length; k++) {
        all[k] = change.clone();
        System.arraycopy(shift(k, all[k]), n, change, parameters, change.length - parameters);
      }
    }
    return all;
  }

  private static double[] combined(double[] change, IntFunction<double[]> perUnit) {
    return IntStream.range(0, change.length)
        .filter(k -> change[k] != 0)
        .mapToObj(k -> Vectors.times(change[k], perUnit.apply(k)))
        .reduce((a, b) -> Vectors.plus(a, 1, b))
        .orElseThrow();
  }

  private double[] shift(int piece, double[] change) {
    return combined(change, cycle.pieces().get(piece)::parameterShift);
  }

  private double[] forcing(int piece, double time) {
    return combined(changes[piece], k -> cycle.pieces().get(piece).variation().forcing(time, k));
  }

  /** Carries ξ once round from the anchor, with one more component that stays 1. */
  private double[] lap(double[] start) {
    double[] vector = start;
    for (int k = 0; k < curves.length; k++) {
      int at = (cycle.anchor() + k) % curves.length;
      Piece piece = cycle.pieces().get(at);
      Variation flow = piece.variation();
      curves[at] =
          flow.with(
                  time -> augmented(flow.matrix(time), forcing(at, time)),
                  Stepping.kind(cycle, false),
                  Vectors.joined(cycle.scale(), new double[] {unit}))
              .solution(Vectors.joined(vector, new double[] {1}), 0, piece.duration());
      double[] end = raw(at, piece.duration());
      vector =
          Vectors.plus(
              piece.exit().map(exit -> Matrices.times(exit.saltation().toArray(), end)).orElse(end),
              1,
              Arrays.copyOf(shift(at, changes[at]), n));
    }
    return vector;
  }

  private SparseMatrix augmented(SparseMatrix a, double[] column) {
    int[] starts =
        IntStream.rangeClosed(0, n + 1)
            .map(i -> a.start(Math.min(i, n)) + Math.min(i, n))
            .toArray();
    int[] columns = new int[starts[n]];
    double[] values = new double[columns.length];
    for (int i = 0; i < n; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        boolean last = k == starts[i + 1] - 1;
        columns[k] = last ? n : a.column(k - i);
        values[k] = last ? column[i] : a.value(k - i);
      }
    }
    return SparseMatrix.of(n + 1, starts, columns, k -> values[k]);
  }

  private double[] raw(int piece, double time) {
    double[] vector = new double[n + 1];
    curves[piece].at(time, vector);
    return Arrays.copyOf(vector, n);
  }

  /** The share of dT/dp that has passed since the anchor. */
  private double stretch(int piece, double time) {
    double since =
        cycle.pieces().get(piece).start() + time - cycle.pieces().get(cycle.anchor()).start();
    return periodSlope * (since / cycle.period() + (piece < cycle.anchor() ? 1 : 0));
  }

  /** The periodic derivative, before phase zero is put back. */
  private double[] periodic(int piece, double time) {
    Piece own = cycle.pieces().get(piece);
    Variation flow = own.variation();
    double[] moved =
        Vectors.plus(
            flow.displacement(time, raw(piece, time)),
            1,
            combined(changes[piece], k -> flow.surfaceShift(time, k)));
    return Vectors.plus(moved, stretch(piece, time), own.field(time));
  }

  /** How much later a piece ends than it would if the whole cycle were stretched evenly. */
  private double delay(int piece) {
    Piece own = cycle.pieces().get(piece);
    return own.variation().exitDelay(raw(piece, own.duration()), changes[piece])
        - stretch(piece, own.duration());
  }

  /** The same for phase zero: where an expression vanishes, at a crossing, or at a maximum. */
  private double zeroDelay(FormulaCompiler compiler) {
    int last = curves.length - 1;
    Oscillator oscillator = cycle.oscillator();
    Optional<PhaseZero> zero = PhaseZeros.chosen(oscillator);
    boolean entering = zero.filter(each -> each.when() == PhaseZero.When.ENTERING).isPresent();
    Piece closing = cycle.pieces().get(last);
    boolean wraps =
        Vectors.distance(
                closing.state(closing.duration()), cycle.pieces().get(0).state(0), cycle.scale())
            > WRAP;
    boolean crossing = wraps || closing.exit().isPresent();
    if (entering || zero.isEmpty()) {
      return entering || crossing ? delay(last) : atMaximum();
    }
    Formula formula =
        compiler.compile(
            oscillator.model(), FormulaCompiler.Scope.OWN, List.of(zero.orElseThrow().subject()));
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
    double[] moved =
        combined(
            changes[piece],
            k -> {
              double[] slope = new double[1];
              function.parameterDerivative(x, p, k, slope);
              return slope;
            });
    return Math.abs(value[0]) < VANISHING * Vectors.absoluteDot(gradient[0], cycle.scale())
        ? -(Vectors.dot(gradient[0], periodic(piece, time)) + moved[0])
            / Vectors.dot(gradient[0], own.field(time))
        : Double.NaN;
  }

  private double atMaximum() {
    Piece first = cycle.pieces().get(0);
    Variation flow = first.variation();
    double[] field = first.field(0);
    double[] curvature = flow.displacement(0, Matrices.times(flow.matrix(0), field));
    double[] moved =
        flow.displacement(
            0, Vectors.plus(Matrices.times(flow.matrix(0), periodic(0, 0)), 1, forcing(0, 0)));
    return IntStream.range(0, n)
        .filter(i -> Math.abs(field[i]) < -VANISHING * curvature[i] * cycle.period())
        .mapToDouble(i -> -moved[i] / curvature[i])
        .findFirst()
        .orElseThrow(CycleShape::noZero);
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
