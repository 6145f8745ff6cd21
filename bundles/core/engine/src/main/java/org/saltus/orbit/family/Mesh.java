package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.saltus.flow.Adjoint;
import org.saltus.flow.SolvedPiece;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * Adds and drops the nodes of a chain, so that no leg is long, magnifies errors much, or is about
 * to vanish.
 */
final class Mesh {
  /**
   * A leg is split if it magnifies errors this much, and two are joined if together they stay below
   * that.
   */
  private static final double MOST_GROWTH = 60;

  private static final double LITTLE_GROWTH = 10;

  /** The same for its share of the orbit's length. */
  private static final double MOST_LENGTH = 0.3;

  private static final double LITTLE_LENGTH = 0.18;

  /**
   * The same for how far its last speed would take it in its whole time: an error in that time
   * bends its end as much.
   */
  private static final double MOST_TIMING_SENSITIVITY = 20;

  private static final double LITTLE_TIMING_SENSITIVITY = 8;

  /** A leg that is this share of its neighbour is about to vanish. */
  private static final double SLIVER = 0.15;

  /** A leg is split in two at most this many times over. */
  private static final int DEEPEST = 8;

  /** Each step is measured in this many parts, since an exact one may be long. */
  private static final int PARTS = 2;

  /**
   * While a multiplier is unsure by this share, legs that contract volumes by more than that are
   * split, up to so many legs.
   */
  private static final double UNSURE = 1e-5;

  private static final double CONTRACTING = 1e-3;
  private static final int MOST_LEGS = 400;

  private final Chain chain;
  private final double tolerance;
  private final double[] unit;
  private final double length;
  private final IdentityHashMap<Leg, Double> lengths = new IdentityHashMap<>();
  private final List<Leg> legs = new ArrayList<>();
  private final List<LegPropagator> propagators = new ArrayList<>();

  private Mesh(Chain chain, double tolerance) {
    this.chain = chain;
    this.tolerance = tolerance;
    unit = chain.oscillator().scale().unitAt(chain.accuracy());
    length = chain.legs().stream().mapToDouble(this::length).sum();
  }

  /**
   * The Jacobian of the chain on its new nodes. Legs are joined only if their propagators are
   * roughly known.
   */
  static ShootingJacobian adapted(
      Chain chain, @Nullable List<LegPropagator> rough, double tolerance) {
    Mesh mesh = new Mesh(chain, tolerance);
    (rough == null ? chain.legs() : mesh.joined(rough)).forEach(leg -> mesh.add(leg, 0));
    ShootingJacobian jacobian = mesh.jacobian();
    for (int round = 0;
        rough != null
            && round < DEEPEST
            && mesh.legs.size() < MOST_LEGS
            && isUnsure(jacobian)
            && mesh.refines(jacobian);
        round++) {
      jacobian = mesh.jacobian();
    }
    return jacobian;
  }

  private ShootingJacobian jacobian() {
    chain.family().budget.spend(Adjoint.cost(chain.pieces(), unit.length));
    Chain adapted = chain.with(List.copyOf(legs));
    return new ShootingJacobian(adapted, new Units(adapted), List.copyOf(propagators), tolerance);
  }

  private static boolean isUnsure(ShootingJacobian jacobian) {
    return jacobian.transverse().stream()
        .anyMatch(each -> each.resolution() > UNSURE * Math.max(1, each.modulus()));
  }

  /**
   * Splits the legs that contract strongly, if there are any. A slide forgets a direction however
   * short it is.
   */
  private boolean refines(ShootingJacobian jacobian) {
    legs.clear();
    propagators.clear();
    for (int k = 0; k < jacobian.propagators.size(); k++) {
      Leg leg = jacobian.chain.leg(k);
      if (!leg.start().regime().isSliding()
          && leg.steps() > 0
          && Math.abs(Matrices.determinant(jacobian.propagators.get(k).matrix())) < CONTRACTING) {
        halves(leg).forEach(half -> add(half, DEEPEST));
      } else {
        legs.add(leg);
        propagators.add(jacobian.propagators.get(k));
      }
    }
    return legs.size() > jacobian.propagators.size();
  }

  private List<Leg> joined(List<LegPropagator> rough) {
    List<Leg> joined = new ArrayList<>(chain.legs());
    List<LegPropagator> flows = new ArrayList<>(rough);
    for (int k = joined.size() - 1; k >= 0; k--) {
      int next = (k + 1) % joined.size();
      Leg first = joined.get(k);
      Leg second = joined.get(next);
      LegPropagator both = flows.get(k).then(flows.get(next), chain.unit(second));
      boolean sliver =
          Math.min(length(first), length(second)) < SLIVER * Math.max(length(first), length(second))
              && Math.min(first.duration(), second.duration())
                  < SLIVER * Math.max(first.duration(), second.duration());
      if (first.events().isEmpty()
          && next != k
          && (sliver
              ? both.growth() < MOST_GROWTH
              : both.growth() < LITTLE_GROWTH
                  && length(first) + length(second) < LITTLE_LENGTH * length
                  && timingSensitivity(first.then(second)) < LITTLE_TIMING_SENSITIVITY)) {
        joined.set(k, first.then(second));
        flows.set(k, both);
        joined.remove(next);
        flows.remove(next);
        k -= next == 0 ? 1 : 0;
      }
    }
    return joined;
  }

  private void add(Leg leg, int depth) {
    boolean divisible = depth < DEEPEST && leg.steps() > 0 && legs.size() < MOST_LEGS;
    LegPropagator propagator =
        divisible
                && (length(leg) > MOST_LENGTH * length
                    || timingSensitivity(leg) > MOST_TIMING_SENSITIVITY)
            ? null
            : LegPropagator.of(chain, leg, tolerance);
    if (propagator != null && !(divisible && propagator.growth() > MOST_GROWTH)) {
      legs.add(leg);
      propagators.add(propagator);
    } else {
      halves(leg).forEach(half -> add(half, depth + 1));
    }
  }

  private double timingSensitivity(Leg leg) {
    return leg.duration() * Vectors.size(leg.arrival().regime().field(leg.arrival().x()), unit);
  }

  private double length(Leg leg) {
    return lengths.computeIfAbsent(leg, each -> Arrays.stream(strides(each)).sum());
  }

  /** The length of each part of each step. */
  private double[] strides(Leg leg) {
    double[] strides = new double[PARTS * leg.steps()];
    double[] before = leg.start().x();
    int count = 0;
    for (SolvedPiece piece : leg.pieces()) {
      for (int part = 1; part <= PARTS * piece.stepCount(); part++) {
        double[] x = part % PARTS == 0 ? piece.knot(part / PARTS) : piece.at(time(piece, part));
        strides[count++] = Vectors.distance(x, before, unit);
        before = x;
      }
    }
    return strides;
  }

  private static double time(SolvedPiece piece, double parts) {
    int step = Math.min((int) (parts / PARTS), piece.stepCount() - 1);
    return piece.time(step) + (parts / PARTS - step) * (piece.time(step + 1) - piece.time(step));
  }

  /** Cuts a leg about where half of its length and of its steps are behind it. */
  List<Leg> halves(Leg leg) {
    double[] strides = strides(leg);
    double whole = Math.max(Double.MIN_NORMAL, Arrays.stream(strides).sum());
    int part = 0;
    for (double behind = 0; part < strides.length - 1; part++) {
      behind += strides[part] / whole + 1.0 / strides.length;
      if (behind >= 1) {
        break;
      }
    }
    int index = 0;
    for (; part >= PARTS * leg.pieces().get(index).stepCount(); index++) {
      part -= PARTS * leg.pieces().get(index).stepCount();
    }
    List<SolvedPiece> pieces = new ArrayList<>(leg.pieces());
    SolvedPiece cut = pieces.remove(index);
    pieces.addAll(index, cut.cutAt(time(cut, part + 0.5)));
    return List.of(
        new Leg(leg.node(), pieces.subList(0, index + 1)),
        new Leg(pieces.subList(index + 1, pieces.size())));
  }

  /** The chain with its longest leg in two, so that some node is far from every event. */
  static Chain withInnerNode(Chain chain) {
    Mesh mesh = new Mesh(chain, 0);
    List<Leg> legs = new ArrayList<>(chain.legs());
    int longest =
        legs.indexOf(
            Collections.max(
                legs, Comparator.comparingDouble(leg -> mesh.length(leg) * leg.duration())));
    legs.addAll(longest, mesh.halves(legs.remove(longest)));
    return chain.with(legs);
  }
}
