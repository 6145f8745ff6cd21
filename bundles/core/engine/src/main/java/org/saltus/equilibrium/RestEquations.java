package org.saltus.equilibrium;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.flow.Boundary;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Surfaces;
import org.saltus.flow.Switchboard;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Interruption;
import org.saltus.support.Lists;
import org.saltus.support.Modes;

/**
 * The equations of an equilibrium in one regime: the field vanishes, and the state is on the
 * surfaces of the regime's slides.
 *
 * @param oscillator the oscillator
 * @param history the resets from its start that gave the regime its discrete state
 * @param regime the regime
 */
record RestEquations(PreparedOscillator oscillator, DiscreteMap history, Regime regime) {
  /** Newton's method comes to a multiple root slowly, and to any root from far away. */
  private static final int MOST_ITERATIONS = 150;

  private static final int MOST_HALVINGS = 8;

  /** A start is given up if its steps are still this long after so many. */
  private static final double FAR = 0.03;

  private static final int MOST_FAR = 30;

  /** A step below this share of the sizes has converged, if the next is no smaller by half. */
  static final double CONVERGED = 1e-7;

  /** A state within this share of the sizes of a boundary is on it. */
  static final double ON_BOUNDARY = 1e-12;

  /** Steps that shrink by less than this factor, this near to a root, show that it is multiple. */
  private static final double SLOW = 0.3;

  private static final double NEAR = 1e-5;
  private static final int SLOW_STEPS = 4;

  /** The same equations for a like oscillator. */
  RestEquations in(PreparedOscillator like) {
    return new RestEquations(
        like,
        history,
        regime.with(like.model(), history.apply(like.model(), like.constants(like.start()))));
  }

  RestEquations in(Regime other) {
    return new RestEquations(oscillator, history, other);
  }

  /** What must vanish. Its derivative at a root is the regime's restoring Jacobian. */
  double[] residual(double[] x, double[][] restoring) {
    return regime.isSliding()
        ? Vectors.plus(
            regime.field(regime.projected(x)),
            1,
            Matrices.times(restoring, Vectors.minus(x, regime.projected(x))))
        : regime.field(x);
  }

  /**
   * The root that Newton's method comes to, whether it lies in the regime or not. Each step is
   * halved until the next would be shorter.
   */
  Optional<Equilibrium> solve(double[] guess, double[] scale) {
    return solve(guess, scale, List.of());
  }

  /** The same, but as soon as a step would lead to one of these simple roots, it gives that. */
  Optional<Equilibrium> solve(double[] guess, double[] scale, List<Equilibrium> known) {
    double[] x = guess;
    double last = Double.POSITIVE_INFINITY;
    int slow = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS && Vectors.isFinite(x); iteration++) {
      Interruption.check();
      double[] size = holding(scale, x);
      double[][] jacobian = regime.restoring(x);
      double[] residual = residual(x, jacobian);
      double[] step = Matrices.solve(jacobian, residual, Surfaces.SURFACE_ROUNDING).orElse(null);
      if (step == null) {
        return isRounding(residual, jacobian, size)
            ? Optional.of(new Equilibrium(this, x, size, true))
            : Optional.empty();
      }
      double length = Vectors.size(step, size);
      slow += length < NEAR && length > Math.ulp(1.0) / CONVERGED && length > SLOW * last ? 1 : 0;
      if (length < Math.ulp(1.0) * CONVERGED || (length < CONVERGED && length > 0.9 * last)) {
        return Optional.of(new Equilibrium(this, x, size, slow >= SLOW_STEPS));
      }
      last = length;
      double[] next = Vectors.minus(x, step);
      for (Equilibrium root : known) {
        if (length < FAR
            && Vectors.distance(next, root.x, size) < length * FAR
            && !root.isSingular()
            && root.equations.regime.isLike(regime)) {
          return Optional.of(root);
        }
      }
      if (length > FAR && iteration > MOST_FAR) {
        break;
      }
      for (int halvings = 0; length > NEAR && !isNearer(next, jacobian, size, length); halvings++) {
        if (halvings == MOST_HALVINGS) {
          return Optional.empty();
        }
        next = Vectors.plus(x, 0.5, Vectors.minus(next, x));
      }
      x = wrapped(next);
    }
    return Optional.empty();
  }

  private boolean isNearer(double[] x, double[][] jacobian, double[] size, double length) {
    return Matrices.solve(jacobian, residual(x, jacobian), 0)
        .filter(step -> Vectors.isFinite(step) && Vectors.size(step, size) < length)
        .isPresent();
  }

  static boolean isRounding(double[] residual, double[][] jacobian, double[] size) {
    return IntStream.range(0, size.length)
        .allMatch(
            i -> Math.abs(residual[i]) <= ON_BOUNDARY * Vectors.absoluteDot(jacobian[i], size));
  }

  /** The scale, enlarged to hold a point. */
  static double[] holding(double[] scale, double[] x) {
    return IntStream.range(0, x.length)
        .mapToDouble(i -> Math.max(scale[i], Math.abs(x[i])))
        .toArray();
  }

  /**
   * How far inside each boundary a point is, as a share of the sizes. An angle may pass its wrap.
   */
  Map<Boundary, Double> margins(double[] x, double[] size) {
    double[] gauges = new double[regime.boundaries().size()];
    regime.gauges(x, new double[regime.model().switches().size()], gauges);
    double[] sizes = Gauges.sizes(regime, x, size);
    Map<Boundary, Double> margins = new LinkedHashMap<>();
    for (int b = 0; b < gauges.length; b++) {
      if (kind(regime.boundaries().get(b)) != Switch.Kind.WRAP) {
        margins.put(regime.boundaries().get(b), gauges[b] == 0 ? 0 : gauges[b] / sizes[b]);
      }
    }
    // Where the force on a clamp is zero, the clamp's own surface bounds no regime, though nothing
    // can pass it.
    for (int j = 0;
        j < regime.model().switches().size()
            && margins.values().stream().anyMatch(margin -> Math.abs(margin) < ON_BOUNDARY);
        j++) {
      for (int side = -1;
          side <= 1
              && regime.model().switches().get(j).kind() == Switch.Kind.SIGN
              && !regime.model().matters(j, regime.mode());
          side += 2) {
        if (isClamp(new Boundary(j, 0, side, regime.mode(), -1), x, size)) {
          margins.put(new Boundary(j, 0, -side, regime.mode(), -1), -1.0);
        }
      }
    }
    return margins;
  }

  Switch.Kind kind(Boundary boundary) {
    return regime.model().switches().get(boundary.index()).kind();
  }

  /** The point with each angle in its range. */
  double[] wrapped(double[] x) {
    return wrapped(x, ON_BOUNDARY);
  }

  /** The way from one point to another, with each angle going the shorter way round. */
  double[] offset(double[] from, double[] to) {
    return wrapped(Vectors.minus(to, from), 0.5);
  }

  /** The point with each angle in a range that begins this share of a turn below zero. */
  private double[] wrapped(double[] x, double below) {
    double[] wrapped = x.clone();
    Surfaces surfaces = new Surfaces(regime.model(), regime.mode(), x, regime.constants(), x);
    for (int j = 0; j < regime.model().switches().size(); j++) {
      if (regime.model().switches().get(j).kind() == Switch.Kind.WRAP) {
        int i = Vectors.onlyNonzero(surfaces.gradient(j));
        wrapped[i] -= Math.floor(surfaces.value(j) + below) / surfaces.gradient(j)[i];
      }
    }
    return wrapped;
  }

  /**
   * The point of a boundary's surface that is nearest to another. A lift-off has no surface of its
   * own.
   */
  Position on(Boundary boundary, double[] from, double[] size) {
    Position at = new Position(from, regime);
    for (int k = 0; k < MOST_HALVINGS && !boundary.isLiftOff(); k++) {
      double[] gradient = Gauges.gradient(at, boundary, size);
      double[] way = Vectors.product(Vectors.product(gradient, size), size);
      at =
          new Position(
              Vectors.plus(at.x(), -Gauges.of(at, boundary) / Vectors.dot(gradient, way), way),
              regime);
    }
    return at;
  }

  /** The equations of each regime that meets this one at a boundary. */
  List<RestEquations> across(Boundary boundary, double[] near, double[] size) {
    Position at = on(boundary, near, size);
    return !Vectors.isFinite(at.x())
        ? List.of()
        : Attempt.result(
                () -> new Switchboard(regime.model(), size, ON_BOUNDARY).neighbours(at, boundary))
            .orElse(List.of())
            .stream()
            .filter(Regime::isDefined)
            .map(this::in)
            .toList();
  }

  /**
   * Whether a point lies beyond a reset that throws back whatever comes to it, as a threshold or a
   * wall does, or beyond a clamp.
   */
  boolean isBarred(double[] x, double[] size) {
    return Lists.any(
        regime.boundaries(),
        back -> {
          Switch.Kind kind = kind(back);
          boolean beyond =
              (kind == Switch.Kind.RISING && back.direction() < 0)
                  || (kind == Switch.Kind.FALLING && back.direction() > 0);
          return !regime.slidesOn(back.index())
              && (beyond
                  ? throwsBack(back, on(back, x, size), size)
                  : kind == Switch.Kind.SIGN && isClamp(back, x, size));
        });
  }

  /**
   * Whether a surface between the start and a point stops what comes from the start's side, since
   * nothing moves across it on the other.
   */
  private boolean isClamp(Boundary back, double[] x, double[] size) {
    double[] normal = Gauges.gradient(new Position(x, regime), back, size);
    if (Gauges.of(new Position(oscillator.start().variables(), regime), back) > 0
        || Gauges.of(new Position(x, regime), back)
            < ON_BOUNDARY * Vectors.absoluteDot(normal, size)) {
      return false;
    }
    double[] inside =
        Vectors.plus(
            on(back, x, size).x(), Math.sqrt(NEAR), Vectors.minus(x, on(back, x, size).x()));
    return Vectors.isFinite(inside)
        && isStill(Modes.at(regime.model(), inside, regime.constants()), inside, normal);
  }

  /** Whether the field of a mode has no part along a normal, at a point and all round it. */
  boolean isStill(Mode mode, double[] x, double[] normal) {
    SmoothMap field = regime.model().field(mode);
    double[] rates = new double[x.length];
    field.evaluate(x, regime.constants(), rates);
    return Vectors.dot(normal, rates) == 0
        && Vectors.largest(
                Matrices.transposeTimes(
                    field.sparseJacobian(x, regime.constants(), x.length), normal))
            == 0;
  }

  private boolean throwsBack(Boundary back, Position at, double[] size) {
    Model model = regime.model();
    double[] normal = Gauges.gradient(at, back, size);
    if (!Vectors.isFinite(at.x())
        || !model.isArmed(back.index(), regime.mode(), regime.constants())) {
      return false;
    }
    // A wall leaves a body that is at rest where it is, so the state is given some speed across.
    double[] faster =
        Vectors.product(Matrices.transposeTimes(regime.jacobian(at.x()), normal), size);
    double[] moving =
        Vectors.largest(faster) == 0
            ? at.x()
            : on(back, Vectors.plus(at.x(), 1, Vectors.product(Vectors.unit(faster), size)), size)
                .x();
    double[] after = new double[size.length + regime.discrete().length];
    model.reset(back.index(), regime.mode()).evaluate(moving, regime.constants(), after);
    double[] y = Arrays.copyOf(after, size.length);
    // A relay that has not been thrown cannot be beyond its threshold. A counter changes every
    // time, and tells nothing.
    double[] set = Arrays.copyOfRange(after, size.length, after.length);
    model.reset(back.index(), regime.mode()).evaluate(moving, oscillator.constants(set), after);
    if (!Arrays.equals(set, regime.discrete())
        && Arrays.equals(set, Arrays.copyOfRange(after, size.length, after.length))) {
      return true;
    }
    double depth = Gauges.of(new Position(y, regime), back) / Vectors.absoluteDot(normal, size);
    return depth < -CONVERGED
        || (depth < CONVERGED
            && Vectors.dot(normal, regime.field(moving)) > 0
            && Vectors.dot(normal, regime.field(y)) <= 0);
  }
}
