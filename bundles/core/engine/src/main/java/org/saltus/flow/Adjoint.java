package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.LinearEquation.Way;
import org.saltus.integration.Curve;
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
  /** The share of a component's natural size below which its error counts as absolute. */
  private static final double FLOOR = 1e-3;

  /** The least speed that counts, as a share of the greatest. A steep spike spans most of this. */
  private static final double SLOWEST = 1e-30;

  /** A variable that stays below this share of its scale along a piece has died away. */
  private static final double DEAD = 1e-3;

  /** Where the Jacobian is infinite at an end, rounding leaves only half the digits. */
  private static final double SINGULAR_TOLERANCE = 1e-8;

  /** A solution this large would overflow within a step. */
  private static final double OVERFLOW = 1e280;

  /**
   * The adjoint is about as smooth as its piece; this many times the piece's steps means trouble.
   */
  private static final int MOST_STEPS_PER_STEP = 2000;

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
    carried(new double[][] {first}, Way.TANGENT, steps);
    double[] starts = steps.stream().mapToDouble(Step::start).toArray();
    return (time, out) -> {
      if (time <= piece.from() || steps.isEmpty()) {
        System.arraycopy(first, 0, out, 0, n);
      } else {
        steps.get(Vectors.interval(starts, time)).at(Math.min(time, piece.to()), out);
      }
    };
  }

  /**
   * The solution that ends at this value, on the piece's clock. Backwards is the stable direction.
   */
  public Curve endingAt(double[] end) {
    List<Step> steps = new ArrayList<>();
    double[] last = end.clone();
    carried(new double[][] {last}, Way.ADJOINT, steps);
    boolean held = piece.regime().isHeld();
    double[] starts = steps.stream().mapToDouble(Step::start).toArray();
    return (time, z) -> {
      if (time >= piece.to() || steps.isEmpty()) {
        System.arraycopy(last, 0, z, 0, n);
      } else {
        steps.get(Vectors.interval(starts, -time)).at(-Math.max(time, piece.from()), z);
      }
      if (held) {
        // The side that brings the state back may change on the way, and with it z across the
        // surface.
        System.arraycopy(
            Matrices.transposeTimes(piece.regime().projection(piece.at(time)), z), 0, z, 0, n);
      }
    };
  }

  /** The derivative of the piece's end by its start: row i is the adjoint that ends on axis i. */
  public double[][] propagator() {
    return pulled(Matrices.identity(n));
  }

  /** The adjoints at the start, given those at the end. */
  public double[][] pulled(double[][] adjoints) {
    return carried(adjoints, Way.ADJOINT, null);
  }

  /** The same, showing them after each step, one after another in one array. */
  public double[][] pulled(double[][] adjoints, Consumer<double[]> observer) {
    return new Adjoint(piece, scale, tolerance, progress, observer, replacement).pulled(adjoints);
  }

  /** The displacements at the end, given those at the start. */
  public double[][] pushed(double[][] displacements) {
    return carried(displacements, Way.TANGENT, null);
  }

  /**
   * Where the Jacobian is infinite at an end, as a root's is, rounding allows only half the digits.
   */
  private double[][] carried(double[][] vectors, Way way, @Nullable List<Step> steps) {
    double finest = Math.max(tolerance, roundingOfJumps());
    for (double allowed : new double[] {finest, Math.max(finest, SINGULAR_TOLERANCE)}) {
      Optional<double[][]> solution = solve(vectors, way, allowed, steps);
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
        .mapToDouble(jump -> Math.min(FLOOR, rounding / Vectors.size(jump, sizes)))
        .max()
        .orElse(0);
  }

  /** The matrix that carries the adjoint forwards, or empty if it overflows. */
  public Optional<double[][]> forwards() {
    return solve(Matrices.identity(n), Way.ADJOINT_FORWARDS, tolerance, null)
        .map(Matrices::transpose);
  }

  /**
   * Carries several vectors to the other end. Backwards, the integrator's time is minus the
   * piece's.
   */
  private Optional<double[][]> solve(
      double[][] vectors, Way way, double allowed, @Nullable List<Step> steps) {
    if (piece.duration() == 0) {
      return Optional.of(vectors);
    }
    int direction = way.direction;
    double[] speeds = way == Way.TANGENT ? new double[n] : speeds();
    double[] sizes = scale.clone();
    double[] from = piece.knot(direction > 0 ? 0 : piece.stepCount());
    BitSet small = piece.control().small();
    small.stream()
        .filter(i -> from[i] != 0)
        .forEach(i -> sizes[i] = Math.min(scale[i], Math.abs(from[i])));
    double[] z = new double[n * vectors.length];
    double[] floor = new double[z.length];
    for (int k = 0; k < vectors.length; k++) {
      System.arraycopy(vectors[k], 0, z, k * n, n);
      System.arraycopy(
          way == Way.TANGENT ? floor(vectors[k], sizes) : floor(vectors[k], sizes, speeds),
          0,
          floor,
          k * n,
          n);
    }
    double end = direction > 0 ? piece.to() : -piece.from();
    Step first = piece.step(direction > 0 ? 0 : piece.stepCount() - 1);
    double[] reached = {direction > 0 ? piece.from() : -piece.to()};
    Features features = new Features();
    boolean featured =
        !piece.regime().isAffine(piece.knot(0))
            && piece.regime().features(piece.knot(0)).length > 0;
    long[] allowance = {MOST_STEPS_PER_STEP * (piece.stepCount() + 50L)};
    new Problem(
            new LinearEquation(piece, way, z.length, replacement),
            reached[0],
            z.clone(),
            end,
            first.end() - first.start(),
            allowed,
            floor,
            steps != null)
        .solve(
            replacement == null ? piece.integrator() : replacement.integrator(),
            step ->
                !featured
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
    double[][] result = new double[vectors.length][];
    Arrays.setAll(result, k -> Arrays.copyOfRange(z, k * n, (k + 1) * n));
    return reached[0] == end && Vectors.largest(z) < OVERFLOW
        ? Optional.of(result)
        : Optional.empty();
  }

  /** The largest speed of each variable on the piece. */
  private double[] speeds() {
    double[] speeds = new double[n];
    for (int k = 0; k < piece.stepCount(); k++) {
      double span = piece.time(k + 1) - piece.time(k);
      for (int i = 0; i < Math.min(n, piece.knot(k).length) && span > 0; i++) {
        speeds[i] = Math.max(speeds[i], Math.abs(piece.knot(k + 1)[i] - piece.knot(k)[i]) / span);
      }
    }
    // The speed of a variable that has died away says nothing of the displacements that it may get.
    for (int i = 0; i < Math.min(n, piece.knot(0).length); i++) {
      double motion = speeds[i] * piece.duration();
      if (motion > 0
          && motion + Math.abs(piece.knot(0)[i]) < DEAD * scale[i]
          && !piece.control().small().get(i)) {
        speeds[i] = scale[i] / piece.duration();
      }
    }
    return speeds;
  }

  private double[] floor(double[] displacement, double[] sizes) {
    double size = FLOOR * Vectors.size(displacement, sizes);
    return Arrays.stream(sizes)
        .map(each -> Math.max(Double.MIN_NORMAL / tolerance, size * each))
        .toArray();
  }

  /**
   * A component counts in z·δx against its variable's scale, in z·F against its speed, and for the
   * user beside the others, however small its variable.
   */
  private double[] floor(double[] z, double[] sizes, double[] speeds) {
    double displacement = Vectors.absoluteDot(z, sizes);
    // The matrix of a slide is rounded where it should be zero, and a stuck state has no speed to
    // go by.
    double slowest = piece.regime().isSliding() ? 1 : SLOWEST;
    double rate =
        Vectors.absoluteDot(Vectors.product(z, Vectors.quotient(sizes, scale)), speeds)
            + displacement * slowest * Vectors.size(speeds, scale);
    double largest = Vectors.largest(z);
    double[] floor = new double[n];
    for (int i = 0; i < n; i++) {
      double natural =
          Math.min(
              displacement / scale[i], speeds[i] > 0 ? rate / speeds[i] : Double.POSITIVE_INFINITY);
      floor[i] = Math.max(Double.MIN_NORMAL / tolerance, Math.min(FLOOR * natural, largest));
    }
    return floor;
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
