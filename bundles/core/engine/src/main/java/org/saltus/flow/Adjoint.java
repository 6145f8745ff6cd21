package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.LinearEquation.Way;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;
import org.saltus.integration.Step;
import org.saltus.numerics.Features;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;

/**
 * The adjoint equation z' = -Aᵀz along one piece, and the tangent equation that it is adjoint to,
 * solved by the integrator that computed the piece.
 */
public final class Adjoint {

  /** Where the Jacobian is infinite at an end, rounding leaves only half the digits. */
  private static final double SINGULAR_TOLERANCE = 1e-8;

  /** A solution this large would overflow within a step. */
  private static final double OVERFLOW = 1e280;

  /**
   * The adjoint is about as smooth as its piece; this many times the piece's steps means trouble.
   */
  private static final int MOST_STEPS_PER_STEP = 2000;

  /**
   * A step with dense output must be this many times as accurate as one of the same length without.
   */
  private static final double ROUGHER = 10;

  /** The steps of a propagator with more variables than this take more memory than its piece. */
  private static final int MOST_TO_KEEP = 10;

  private final SolvedPiece piece;
  private final double[] scale;
  private final double tolerance;
  private final Progress progress;
  private final Consumer<double[]> observer;
  private final int n;
  private final @Nullable Replacement replacement;

  /** The adjoint along this piece, for variables of this scale. */
  public Adjoint(SolvedPiece piece, double[] scale, double tolerance, Progress progress) {
    this(piece, scale, tolerance, progress, vectors -> {}, null);
  }

  private Adjoint(
      SolvedPiece piece,
      double[] scale,
      double tolerance,
      Progress progress,
      Consumer<double[]> observer,
      @Nullable Replacement replacement) {
    this.observer = observer;
    this.replacement = replacement;
    this.progress = progress;
    this.piece = piece;
    this.scale = scale;
    this.tolerance = tolerance;
    n = scale.length;
  }

  /** What carrying so many vectors along these pieces costs, in explicit steps. */
  public static long cost(List<SolvedPiece> pieces, int vectors) {
    long steps = 0;
    for (SolvedPiece piece : pieces) {
      steps += piece.stepCount() + 4L;
    }
    return steps * Math.max(1, vectors / 2);
  }

  /** Another linear equation along the same piece. */
  public Adjoint replacedBy(Replacement other) {
    return new Adjoint(piece, other.sizes(), tolerance, progress, observer, other);
  }

  /** The solution of the tangent equation that starts at this value, on the piece's clock. */
  public Curve startingAt(double[] start) {
    List<Step> steps = new ArrayList<>();
    double[] first = start.clone();
    carried(new double[][] {first}, Way.TANGENT, steps, true);
    Curve later = joined(steps);
    return (time, out) -> {
      if (time <= piece.from() || steps.isEmpty()) {
        System.arraycopy(first, 0, out, 0, n);
      } else {
        later.at(Math.min(time, piece.to()), out);
      }
    };
  }

  /**
   * The solution that ends at this value, on the piece's clock. Backwards is the stable direction.
   */
  public Curve endingAt(double[] end) {
    List<Step> steps = new ArrayList<>();
    double[] last = end.clone();
    carried(new double[][] {last}, Way.ADJOINT, steps, true);
    return backwards(last, joined(steps));
  }

  /** The solution with this value at the end, and before that a curve on the integrator's time. */
  Curve backwards(double[] last, Curve earlier) {
    boolean held = piece.regime().isHeld();
    return (time, z) -> {
      if (time >= piece.to() || piece.duration() == 0) {
        System.arraycopy(last, 0, z, 0, n);
      } else {
        earlier.at(-Math.max(time, piece.from()), z);
      }
      if (held) {
        // The side that brings the state back may change on the way, and with it z across the
        // surface.
        System.arraycopy(
            Matrices.transposeTimes(piece.regime().projection(piece.at(time)), z), 0, z, 0, n);
      }
    };
  }

  private static Curve joined(List<Step> steps) {
    double[] starts = new double[steps.size()];
    Arrays.setAll(starts, k -> steps.get(k).start());
    return (time, out) -> steps.get(Vectors.interval(starts, time)).at(time, out);
  }

  /**
   * The solution from a value over a short span of the integrator's time. Its errors add to no
   * others, so it may be rougher.
   */
  Curve over(double from, double to, double[] start, double[] floor) {
    List<Step> steps = new ArrayList<>();
    LinearEquation equation = new LinearEquation(piece, Way.ADJOINT, n, replacement);
    double allowed = ROUGHER * tolerance;
    if (!integrate(
        Way.ADJOINT,
        new Problem(equation, from, start, to, to - from, allowed, floor, true),
        steps,
        new double[n])) {
      throw failure();
    }
    return joined(steps);
  }

  /**
   * The derivative of the piece's end by its start. Its steps are kept where an adjoint costs about
   * as much again, and is not solved in parts as a stiff one is.
   */
  public Propagator propagator() {
    List<Step> steps = new ArrayList<>();
    boolean keeps = n <= MOST_TO_KEEP && piece.integrator().kind() == Integrator.Kind.EXPLICIT;
    double[][] identity = Matrices.identity(n);
    // Near an infinite Jacobian, a step could not be taken again by itself.
    Optional<double[][]> matrix =
        keeps && roundingOfJumps() <= tolerance
            ? solve(identity, Way.ADJOINT, tolerance, steps, false)
            : Optional.empty();
    return matrix.isPresent()
        ? new Propagator(this, piece, scale, matrix.get(), steps)
        : new Propagator(this, piece, scale, pulled(identity), List.of());
  }

  /** The adjoints at the start, given those at the end. */
  public double[][] pulled(double[][] adjoints) {
    return carried(adjoints, Way.ADJOINT, null, false);
  }

  /** The same, showing them after each step, one after another in one array. */
  public double[][] pulled(double[][] adjoints, Consumer<double[]> observer) {
    return new Adjoint(piece, scale, tolerance, progress, observer, replacement).pulled(adjoints);
  }

  /** The displacements at the end, given those at the start. */
  public double[][] pushed(double[][] displacements) {
    return carried(displacements, Way.TANGENT, null, false);
  }

  /**
   * Where the Jacobian is infinite at an end, as a root's is, rounding allows only half the digits.
   */
  private double[][] carried(
      double[][] vectors, Way way, @Nullable List<Step> steps, boolean dense) {
    double finest = Math.max(tolerance, roundingOfJumps());
    for (double allowed : new double[] {finest, Math.max(finest, SINGULAR_TOLERANCE)}) {
      Optional<double[][]> solution = solve(vectors, way, allowed, steps, dense);
      if (solution.isPresent()) {
        return solution.get();
      }
      if (steps != null) {
        steps.clear();
      }
    }
    throw failure();
  }

  /**
   * The relative rounding of a slide's jump F₂ - F₁ in the middle of the piece. Where a slide ends
   * because its jump vanishes, the equation divides by that jump, and no step can resolve more.
   */
  private double roundingOfJumps() {
    if (!piece.regime().isSliding()) {
      return 0;
    }
    Sliding sliding = piece.regime().sliding(piece.at((piece.from() + piece.to()) / 2));
    double[] sizes = Arrays.copyOf(scale, piece.knot(0).length);
    double rounding = 10 * Math.ulp(Vectors.size(sliding.field(), sizes));
    return Arrays.stream(sliding.jumps())
        .mapToDouble(jump -> Math.min(Floors.FLOOR, rounding / Vectors.size(jump, sizes)))
        .max()
        .orElse(0);
  }

  /** The matrix that carries the adjoint forwards, or empty if it overflows. */
  public Optional<double[][]> forwards() {
    return solve(Matrices.identity(n), Way.ADJOINT_FORWARDS, tolerance, null, false)
        .map(Matrices::transpose);
  }

  /** Carries several vectors to the other end, and keeps the steps if there is a list for them. */
  private Optional<double[][]> solve(
      double[][] vectors, Way way, double allowed, @Nullable List<Step> steps, boolean dense) {
    if (piece.duration() == 0) {
      return Optional.of(vectors);
    }
    double[] z = new double[n * vectors.length];
    for (int k = 0; k < vectors.length; k++) {
      System.arraycopy(vectors[k], 0, z, k * n, n);
    }
    boolean forwards = way.direction > 0;
    Step first = piece.step(forwards ? 0 : piece.stepCount() - 1);
    boolean arrived =
        integrate(
            way,
            new Problem(
                new LinearEquation(piece, way, z.length, replacement),
                forwards ? piece.from() : -piece.to(),
                z.clone(),
                forwards ? piece.to() : -piece.from(),
                first.end() - first.start(),
                allowed,
                floors(vectors, way),
                dense),
            steps,
            z);
    double[][] result = new double[vectors.length][];
    Arrays.setAll(result, k -> Arrays.copyOfRange(z, k * n, (k + 1) * n));
    return arrived ? Optional.of(result) : Optional.empty();
  }

  /**
   * Solves a problem into {@code z}, and says whether its end was reached. Backwards, the
   * integrator's time is minus the piece's.
   */
  private boolean integrate(Way way, Problem problem, @Nullable List<Step> steps, double[] z) {
    int direction = way.direction;
    double[] reached = {problem.startTime()};
    Features features = new Features();
    boolean featured =
        !problem.system().isAffine() && piece.regime().features(piece.knot(0)).length > 0;
    long[] allowance = {MOST_STEPS_PER_STEP * (piece.stepCount() + 50L)};
    problem.solve(
        replacement == null ? piece.integrator() : replacement.integrator(),
        step ->
            !featured
                // The piece's own steps were short enough for its features.
                || Math.abs(piece.knotsBetween(direction * step.start(), direction * step.end()))
                    < 2
                || features.areResolved(
                    time -> piece.regime().features(piece.at(direction * time)),
                    step.start(),
                    step.end()),
        step -> {
          Interruption.check();
          progress.report("linearising the flow", Double.NaN);
          if (steps != null) {
            steps.add(step);
          }
          step.at(step.end(), z);
          reached[0] = step.end();
          observer.accept(z);
          return Vectors.largest(z) < OVERFLOW && allowance[0]-- > 0;
        });
    return reached[0] == problem.endTime() && Vectors.largest(z) < OVERFLOW;
  }

  /** The floors of some vectors, one after another. */
  double[] floors(double[][] vectors, Way way) {
    return new Floors(piece, scale, tolerance, way).of(vectors);
  }

  private SaltusException failure() {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The adjoint equation could not be integrated near "
            + Numbers.brief(piece.knot(0))
            + ". The Jacobian may be infinite there, as that of a square root is at 0; otherwise"
            + " try --integrator stiff.");
  }
}
