package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * Filippov's sliding at one point. With F₁ below the surface, the jump d = F₂ - F₁ and the normal
 * n, the state follows F = F₁ + αd, where the share α makes n·F = 0. Independent slides add. Where
 * a branch for equality holds the state, F₁ is that branch, α is 0, and F₂ is the side that brings
 * a displaced state back faster.
 */
final class Sliding {
  /** A jump is vanishing once it is below this share of its size. */
  private static final double VANISHING = 1e-4;

  private final Regime regime;
  private final Model model;
  private final double[] x;
  private final double[] p;
  private final double[] below;
  private final double[][] normals;
  private final double[][] jumps;
  private final Mode[] others;
  private final BitSet followers = new BitSet();

  /** The inverse of the matrix of the products n·d. */
  private final double[][] inverse;

  private final double[] shares;

  Sliding(Regime regime, double[] x) {
    this.regime = regime;
    this.model = regime.model();
    this.x = x;
    this.p = regime.constants();
    int count = regime.slides().size();
    below = value(regime.mode());
    SparseMatrix gradients =
        model.switching(regime.mode()).sparseJacobian(x, p, model.switches().size());
    normals = new double[count][];
    jumps = new double[count][];
    others = new Mode[count];
    for (int i = 0; i < count; i++) {
      normals[i] = gradients.row(regime.slides().get(i).index());
      others[i] = other(regime.slides().get(i), normals[i]);
      jumps[i] = Vectors.minus(value(upper(i)), below);
      if (count > 1 && movesAlike(i)) {
        followers.set(i);
        jumps[i] = wayBack(normals[i]);
      }
    }
    inverse = inverse(Matrices.product(normals, Matrices.transpose(jumps)));
    shares = Vectors.times(-1, Matrices.times(inverse, Matrices.times(normals, below)));
  }

  /**
   * Whether both sides of a held surface move alike across it, as for the position of a body. The
   * state then follows it only because another slide holds its speed.
   */
  boolean follows(int slide) {
    return followers.get(slide);
  }

  private boolean movesAlike(int slide) {
    return regime.slides().get(slide).isHeld()
        && Vectors.dot(normals[slide], jumps[slide]) == 0
        && Arrays.equals(
            Matrices.transposeTimes(jacobian(upper(slide)), normals[slide]),
            Matrices.transposeTimes(jacobian(regime.mode()), normals[slide]));
  }

  /**
   * In place of a follower's jump: the variable by which steps that stray from it are put back. A
   * clock will not do.
   */
  private double[] wayBack(double[] normal) {
    double[][] jacobian = jacobian(regime.mode());
    int best =
        IntStream.range(0, x.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    i -> Vectors.largest(jacobian[i]) == 0 ? 0 : Math.abs(normal[i])))
            .orElseThrow();
    return Vectors.times(-Math.signum(normal[best]), Vectors.axis(x.length, best));
  }

  /** Where a held state has no jump at all, nothing brings one off that surface back. */
  private double[][] inverse(double[][] products) {
    int count = products.length;
    double[][] kept = Matrices.identity(count);
    for (int i = 0; i < count; i++) {
      if (products[i][i] == 0 && regime.slides().get(i).isHeld()) {
        products[i][i] = 1;
        kept[i][i] = 0;
      }
    }
    return count == 1
        ? new double[][] {{kept[0][0] / products[0][0]}}
        : Matrices.solve(products, kept, 0).orElse(Matrices.zeros(count, count));
  }

  private Mode other(Slide slide, double[] normal) {
    Mode lower = slide.lower();
    return lower != null
            && Vectors.dot(normal, value(lower)) > -Vectors.dot(normal, value(slide.upper()))
        ? lower
        : slide.upper();
  }

  List<double[]> escapes() {
    List<double[]> escapes = new ArrayList<>();
    for (int i = 0; i < normals.length; i++) {
      Slide slide = regime.slides().get(i);
      Mode lower = slide.lower();
      if (lower != null && !opposes(value(slide.upper()), normals[i])) {
        escapes.add(normals[i]);
      }
      if (lower != null && !opposes(Vectors.times(-1, value(lower)), normals[i])) {
        escapes.add(Vectors.times(-1, normals[i]));
      }
    }
    return escapes;
  }

  private static boolean opposes(double[] field, double[] normal) {
    return Vectors.dot(normal, field) < -Surfaces.TANGENT * Vectors.absoluteDot(normal, field);
  }

  double[] shares() {
    return shares;
  }

  double[][] jumps() {
    return jumps;
  }

  /** Whether the fields on the two sides of this slide's surface converge. */
  boolean converges(int slide) {
    return Vectors.dot(normals[slide], jumps[slide]) < 0;
  }

  /** Whether the field below this slide's surface points up. */
  boolean risesFromBelow(int slide) {
    return Vectors.dot(normals[slide], below) > 0;
  }

  double[] field() {
    return Vectors.plus(below, 1, Matrices.transposeTimes(jumps, shares));
  }

  boolean hasConstantJumps() {
    double[][] lower = jacobian(regime.mode());
    return regime.slides().stream()
        .allMatch(
            slide ->
                model.field(slide.upper()).isAffine()
                    && Arrays.deepEquals(lower, jacobian(slide.upper())));
  }

  /** I - d nᵀ / (n·d): it puts a displacement back on the surface, as the flow does. */
  double[][] projection() {
    double[][] projection = Matrices.identity(x.length);
    double[][] rows = Matrices.product(inverse, normals);
    for (int i = 0; i < jumps.length; i++) {
      Matrices.addOuter(projection, -1, jumps[i], rows[i]);
    }
    return projection;
  }

  double[][] jacobian() {
    return Matrices.product(projection(), atFixedShares());
  }

  /** DF - w nᵀ / (n·d), with w = DF d - d'. Its adjoint keeps z·d at 0, and needs no curvature. */
  double[][] linearisation() {
    double[][] a = atFixedShares();
    double[][] turns = turns(a);
    double[][] rows = Matrices.product(inverse, normals);
    for (int i = 0; i < turns.length; i++) {
      Matrices.addOuter(a, -1, turns[i], rows[i]);
    }
    return a;
  }

  /** z·∂F/∂p at fixed α, less μ ∂h/∂p, where μ = z·w / (n·d). */
  double parameterRate(double[] z, int index) {
    double lower = Vectors.dot(z, byParameter(regime.mode(), index));
    double rate = lower;
    for (int i = 0; i < shares.length; i++) {
      rate += shares[i] * (Vectors.dot(z, byParameter(upper(i), index)) - lower);
    }
    double[] moved = surfaceMotion(index);
    return Vectors.largest(moved) == 0
        ? rate
        : rate
            - Vectors.dot(
                Matrices.times(turns(atFixedShares()), z), Matrices.times(inverse, moved));
  }

  /** How far the state is carried along d by the surface, per unit of a constant that moves it. */
  double[] parameterShift(int index) {
    return lowering(surfaceMotion(index));
  }

  double[] projected() {
    double[] h = new double[model.switches().size()];
    model.switching(regime.mode()).evaluate(x, p, h);
    double[] moved =
        Vectors.plus(
            x,
            1,
            lowering(
                regime.slides().stream()
                    .mapToDouble(slide -> h[slide.index()] - slide.level())
                    .toArray()));
    return Vectors.isFinite(moved) ? moved : x;
  }

  /** The displacement along the jumps that lowers the switching functions by these amounts. */
  private double[] lowering(double[] excess) {
    return Vectors.times(-1, Matrices.transposeTimes(jumps, Matrices.times(inverse, excess)));
  }

  private double[] surfaceMotion(int index) {
    double[] change = new double[model.switches().size()];
    model.switching(regime.mode()).parameterDerivative(x, p, index, change);
    return regime.slides().stream().mapToDouble(slide -> change[slide.index()]).toArray();
  }

  private double[][] atFixedShares() {
    double[][] lower = jacobian(regime.mode());
    double[][] mixed = jacobian(regime.mode());
    for (int s = followers.nextClearBit(0); s < shares.length; s = followers.nextClearBit(s + 1)) {
      double[][] upper = jacobian(upper(s));
      for (int i = 0; i < x.length; i++) {
        Vectors.add(mixed[i], shares[s], Vectors.minus(upper[i], lower[i]));
      }
    }
    return mixed;
  }

  /** For each slide, w = DF d - d', where d' is the change of d along the flow. */
  private double[][] turns(double[][] atFixedShares) {
    double[] field = field();
    double[][] lower = jacobian(regime.mode());
    double[][] turns = new double[jumps.length][];
    for (int i = 0; i < turns.length; i++) {
      double[][] upper = jacobian(upper(i));
      double[] change = Vectors.minus(Matrices.times(upper, field), Matrices.times(lower, field));
      turns[i] =
          Vectors.times(
              follows(i) ? 0 : fading(i, lower, upper, change),
              Vectors.minus(Matrices.times(atFixedShares, jumps[i]), change));
    }
    return turns;
  }

  /**
   * 1, but 0 just where the jump of a held slide vanishes, as the force of a contact does as it
   * ends. The direction of d is then mere rounding. It only says how a state off the surface comes
   * back, so fading its turn out leaves the motion along the surface exact.
   */
  private double fading(int slide, double[][] lower, double[][] upper, double[] change) {
    if (!regime.slides().get(slide).isHeld()) {
      return 1;
    }
    double terms = 0;
    double squaredRate = 0;
    for (int i = 0; i < x.length; i++) {
      terms +=
          Math.abs(normals[slide][i]) * Vectors.absoluteDot(Vectors.minus(upper[i], lower[i]), x);
      for (int j = 0; j < x.length; j++) {
        squaredRate += Math.abs(upper[i][j] * upper[j][i]);
      }
    }
    // Its size is that of its terms, or what it changes by while the fastest mode changes e-fold.
    double size =
        Math.max(
            terms,
            squaredRate > 0
                ? Math.abs(Vectors.dot(normals[slide], change)) / Math.sqrt(squaredRate)
                : 0);
    return size == 0
        ? 1
        : 1 / (1 + Math.pow(VANISHING * size / Vectors.dot(normals[slide], jumps[slide]), 8));
  }

  private Mode upper(int slide) {
    return others[slide];
  }

  private double[] value(Mode mode) {
    double[] value = new double[x.length];
    model.field(mode).evaluate(x, p, value);
    return value;
  }

  private double[][] jacobian(Mode mode) {
    double[][] jacobian = Matrices.zeros(x.length, x.length);
    model.field(mode).jacobian(x, p, jacobian);
    return jacobian;
  }

  private double[] byParameter(Mode mode, int index) {
    double[] change = new double[x.length];
    model.field(mode).parameterDerivative(x, p, index, change);
    return change;
  }
}
