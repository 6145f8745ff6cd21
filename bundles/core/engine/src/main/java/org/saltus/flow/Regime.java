package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.AdjointField;
import org.saltus.support.Lists;

/** All that is fixed along one piece: the mode, the constants, and any slides. Immutable. */
public final class Regime {
  /** Discrete state that a contraction sets may go on changing in its last digits. */
  private static final double SAME_CONSTANT = 1e-13;

  /**
   * A constant Jacobian with no more entries than this in a row takes less memory than a few steps.
   */
  private static final int MOST_KEPT_PER_ROW = 20;

  private final Model model;
  private final Mode mode;
  private final double[] p;
  private final List<Slide> slides;
  private final boolean sliding;
  private final SmoothMap field;
  private final SmoothMap switching;
  private final @Nullable SpeedLimit limit;
  private final List<Boundary> boundaries = new ArrayList<>();

  /** The Jacobian of an affine field, if it is sparse enough to keep. */
  private volatile @Nullable SparseMatrix constant;

  Regime(Model model, Mode mode, double[] p, List<Slide> slides) {
    this(model, mode, p, slides, null);
  }

  private Regime(
      Model model, Mode mode, double[] p, List<Slide> slides, @Nullable SpeedLimit limit) {
    this.limit = limit;
    this.model = model;
    this.mode = mode;
    this.p = p;
    this.slides = slides;
    sliding = !slides.isEmpty();
    field = model.field(mode);
    switching = model.switching(mode);
    addSurfaces(mode);
    for (int i = 0; i < slides.size(); i++) {
      Slide slide = slides.get(i);
      addSurfaces(slide.upper());
      Mode lower = slide.lower();
      if (lower != null) {
        addSurfaces(lower);
      } else {
        boundaries.add(new Boundary(slide.index(), slide.level(), -1, mode, i));
        boundaries.add(new Boundary(slide.index(), slide.level(), 1, mode, i));
      }
    }
  }

  private void addSurfaces(Mode view) {
    List<Switch> switches = model.switches();
    for (int j = 0; j < switches.size(); j++) {
      if (slidesOn(j) || !model.matters(j, view)) {
        continue;
      }
      long side = view.side(j);
      boolean counts = switches.get(j).kind().counts();
      if (counts || side >= 0) {
        boundaries.add(new Boundary(j, counts ? (double) side : 0, -1, view, -1));
      }
      if (counts || side <= 0) {
        boundaries.add(new Boundary(j, counts ? side + 1.0 : 0, 1, view, -1));
      }
    }
  }

  /** The same mode and slides in a like model, with other constants. */
  public Regime with(Model like, double[] constants) {
    return new Regime(like, mode, constants, slides, limit);
  }

  /**
   * This regime with time rescaled, if the field at x is faster than this, in scales per unit of
   * time.
   */
  Regime limitedTo(double speed, double[] x, double[] scale) {
    if (isSliding()) {
      return this;
    }
    double[] own = ownField(x);
    if (limit != null) {
      return limit.slows(own) ? this : new Regime(model, mode, p, slides);
    }
    return Vectors.size(own, scale) > speed && Vectors.isFinite(own) && !field.isAffine()
        ? new Regime(model, mode, p, slides, SpeedLimit.reachedBy(own, scale))
        : this;
  }

  /** Whether time is rescaled, so that the field is less than the model's own. */
  public boolean isSlowed() {
    return limit != null;
  }

  private double[] ownField(double[] x) {
    double[] own = new double[x.length];
    field.evaluate(x, p, own);
    return own;
  }

  /** The model. */
  public Model model() {
    return model;
  }

  /** The mode; while sliding, the one below the surface. */
  public Mode mode() {
    return mode;
  }

  /** The parameters, then the discrete state. Not to be changed. */
  public double[] constants() {
    return p;
  }

  /** A copy of the discrete state. */
  public double[] discrete() {
    return Arrays.copyOfRange(p, p.length - model.declaration().discrete().size(), p.length);
  }

  List<Slide> slides() {
    return slides;
  }

  /** Whether the state slides. */
  public boolean isSliding() {
    return sliding;
  }

  /** Whether a branch for equality holds the state on a surface. */
  public boolean isHeld() {
    return isSliding() && Lists.any(slides, Slide::isHeld);
  }

  /**
   * For each surface that a branch for equality holds the state on, its normal towards a side whose
   * field does not lead back.
   */
  public List<double[]> escapes(double[] x) {
    return isHeld() ? sliding(x).escapes() : List.of();
  }

  /** Whether the state slides on the surface of this switch. */
  public boolean slidesOn(int index) {
    for (int i = 0; sliding && i < slides.size(); i++) {
      if (slides.get(i).group().get(index)) {
        return true;
      }
    }
    return false;
  }

  /** The ways of leaving. Not to be changed. */
  public List<Boundary> boundaries() {
    return boundaries;
  }

  /** Whether the model has equations here. */
  public boolean isDefined() {
    return model.isDefined(mode, p);
  }

  /**
   * Whether the field is affine. A slide is, on a plane across which the field jumps by a constant.
   */
  public boolean isAffine(double[] x) {
    return field.isAffine()
        && !isHeld()
        && (!sliding || (switching.isAffine() && sliding(x).hasConstantJumps()));
  }

  Sliding sliding(double[] x) {
    return new Sliding(this, x);
  }

  void field(double[] x, double[] out) {
    if (!sliding) {
      field.evaluate(x, p, out);
      if (limit != null) {
        limit.slow(out);
      }
    } else {
      System.arraycopy(sliding(x).field(), 0, out, 0, out.length);
    }
  }

  /** What a step must watch in the field, on each side of any slide. */
  double[] features(double[] x) {
    double[] features = limit == null ? field.features(x, p) : new double[0];
    for (int i = 0; sliding && i < slides.size(); i++) {
      features = Vectors.joined(features, model.field(slides.get(i).upper()).features(x, p));
    }
    return features;
  }

  /** The field at a point. */
  public double[] field(double[] x) {
    double[] out = new double[x.length];
    field(x, out);
    return out;
  }

  /** The Jacobian of the field; on a curved slide, without the term in the curvature. */
  public SparseMatrix jacobian(double[] x) {
    if (isSliding()) {
      return SparseMatrix.of(sliding(x).jacobian());
    }
    SparseMatrix known = constant;
    if (known != null) {
      return known;
    }
    SparseMatrix own = field.sparseJacobian(x, p, x.length);
    if (limit == null) {
      constant = field.isAffine() && own.entries() <= MOST_KEPT_PER_ROW * x.length ? own : null;
      return own;
    }
    double[][] slowed = own.toArray();
    limit.slowDerivative(ownField(x), slowed);
    return SparseMatrix.of(slowed);
  }

  /**
   * The Jacobian, with each direction off a slide decaying faster than any other: the state cannot
   * go that way.
   */
  public double[][] restoring(double[] x) {
    SparseMatrix sparse = jacobian(x);
    double[][] jacobian = sparse.toArray();
    if (sliding) {
      double[][] projection = projection(x);
      double radius = Matrices.spectralRadius(sparse);
      double rate = radius > 0 ? 2 * radius : 1;
      for (int i = 0; i < x.length; i++) {
        Vectors.add(jacobian[i], rate, projection[i]);
        jacobian[i][i] -= rate;
      }
    }
    return jacobian;
  }

  /** Whether the field on some side of a slide leads away from it. */
  public boolean repels(double[] x) {
    return !escapes(x).isEmpty()
        || IntStream.range(0, slides.size())
            .anyMatch(i -> !slides.get(i).isHeld() && !sliding(x).converges(i));
  }

  /** The matrix A of the adjoint equation z' = -Aᵀz. */
  public SparseMatrix linearisation(double[] x) {
    return isSliding() ? SparseMatrix.of(sliding(x).linearisation()) : jacobian(x);
  }

  /** The product of its transpose with so many vectors, if the model has a quick way to that. */
  AdjointField.@Nullable Product transposeTimes(int dimension, int vectors) {
    return !sliding && limit == null && field instanceof AdjointField quick
        ? quick.transposeTimes(p, dimension, vectors)
        : null;
  }

  /** The rate at which the phase gains per unit of a constant, where the iPRC is z. */
  public double parameterRate(double[] x, double[] z, int index) {
    if (limit != null) {
      // No time passes, but the path may bend.
      double[] own = new double[x.length];
      field.parameterDerivative(x, p, index, own);
      double[][] column = Matrices.transpose(new double[][] {own});
      limit.slowDerivative(ownField(x), column);
      return Matrices.transposeTimes(column, z)[0];
    }
    if (isSliding()) {
      return sliding(x).parameterRate(z, index);
    }
    return Vectors.dot(z, parameterRates(x, index));
  }

  /** The vector whose product with z is that rate. */
  public double[] parameterRates(double[] x, int index) {
    if (limit != null || isSliding()) {
      return Arrays.stream(Matrices.identity(x.length))
          .mapToDouble(axis -> parameterRate(x, axis, index))
          .toArray();
    }
    double[] change = new double[x.length];
    field.parameterDerivative(x, p, index, change);
    return change;
  }

  /** The share that the upper field has in one of the slides. */
  public double share(double[] x, int slide) {
    return sliding(x).shares()[slide];
  }

  /** How far the surfaces that the state slides on carry it, per unit of a constant. */
  public double[] surfaceShift(double[] x, int index) {
    return isSliding() ? sliding(x).parameterShift(index) : new double[x.length];
  }

  /** The matrix that puts a displacement back on any surface that the state slides on. */
  public double[][] projection(double[] x) {
    return !sliding ? Matrices.identity(x.length) : sliding(x).projection();
  }

  /** The point, moved back onto any surface that it slides on. */
  public double[] projected(double[] x) {
    return !sliding ? x : sliding(sliding(x).projected()).projected();
  }

  /** Writes how far inside each boundary the point is: positive inside. {@code h} is scratch. */
  public void gauges(double[] x, double[] h, double[] out) {
    Mode evaluated = mode;
    switching.evaluate(x, p, h);
    double[] shares = !sliding ? h : sliding(x).shares();
    for (int b = 0; b < out.length; b++) {
      Boundary boundary = boundaries.get(b);
      if (boundary.isLiftOff()) {
        out[b] = boundary.direction() < 0 ? shares[boundary.slide()] : 1 - shares[boundary.slide()];
        continue;
      }
      if (isSliding() && !boundary.view().equals(evaluated)) {
        evaluated = boundary.view();
        model.switching(evaluated).evaluate(x, p, h);
      }
      out[b] = boundary.direction() * (boundary.level() - h[boundary.index()]);
    }
  }

  /** Whether the same equations hold in both, and will until the same events. */
  public boolean isLike(Regime other) {
    if (slides.size() != other.slides.size() || boundaries.size() != other.boundaries.size()) {
      return false;
    }
    for (int b = 0; b < boundaries.size(); b++) {
      Boundary ours = boundaries.get(b);
      Boundary theirs = other.boundaries.get(b);
      if (ours.index() != theirs.index()
          || ours.direction() != theirs.direction()
          || ours.level() != theirs.level()) {
        return false;
      }
    }
    for (int k = p.length - model.declaration().discrete().size(); k < p.length; k++) {
      if (!(Math.abs(p[k] - other.p[k]) <= SAME_CONSTANT * Math.abs(p[k]))) {
        return false;
      }
    }
    return true;
  }
}
