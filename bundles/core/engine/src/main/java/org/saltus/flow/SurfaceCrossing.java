package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/** The crossing of one boundary, with the resets that it sets off. Immutable. */
public final class SurfaceCrossing {
  private final Position before;
  private final Boundary boundary;
  private final List<Firing> firings;
  private final Position after;
  private final boolean resets;

  /** The last that was asked for: the tests, the monodromy and the iPRC all need it. */
  private volatile @Nullable Saltation saltation;

  /**
   * One reset, with the state that it acted on.
   *
   * @param bounces what the bounces add to it, if it is the impact at which they are summed
   */
  public record Firing(
      Model model, int index, Mode mode, double[] x, double[] p, @Nullable Bounces bounces) {
    /** A reset as the model has it. */
    public Firing(Model model, int index, Mode mode, double[] x, double[] p) {
      this(model, index, mode, x, p, null);
    }

    /** The kind of its switch. */
    public Switch.Kind kind() {
      return model.switches().get(index).kind();
    }

    /** The reset. */
    public SmoothMap reset() {
      SmoothMap own = model.reset(index, mode);
      return bounces == null ? own : bounces.after(own, model);
    }

    /**
     * How far a change of the constants moves the variables that it sets. The discrete part of the
     * change is carried through it, in place.
     */
    public double[] shift(double[] change) {
      int discrete = model.declaration().discrete().size();
      double[] moved = new double[x.length + discrete];
      double[] partial = new double[moved.length];
      for (int k = 0; k < change.length; k++) {
        if (change[k] != 0) {
          reset().parameterDerivative(x, p, k, partial);
          Vectors.add(moved, change[k], partial);
        }
      }
      System.arraycopy(moved, x.length, change, change.length - discrete, discrete);
      return Arrays.copyOf(moved, x.length);
    }

    /** The variables and the constants afterwards. */
    double[][] outcome() {
      int discrete = model.declaration().discrete().size();
      double[] state = new double[x.length + discrete];
      reset().evaluate(x, p, state);
      double[] constants = p.clone();
      System.arraycopy(state, x.length, constants, p.length - discrete, discrete);
      return new double[][] {Arrays.copyOf(state, x.length), constants};
    }
  }

  /** The crossing from the position at which the boundary is reached, with its resets in order. */
  public SurfaceCrossing(Position before, Boundary boundary, List<Firing> firings, Position after) {
    this.before = before;
    this.boundary = boundary;
    this.firings = firings;
    this.after = after;
    resets = Lists.any(firings, firing -> firing.kind() != Switch.Kind.WRAP);
  }

  public Position before() {
    return before;
  }

  public Boundary boundary() {
    return boundary;
  }

  public List<Firing> firings() {
    return firings;
  }

  public Position after() {
    return after;
  }

  /** What it does to small displacements, for variables of this scale. */
  public Saltation saltation(double[] scale) {
    Saltation known = saltation;
    if (known == null || !known.hasScale(scale)) {
      known = new Saltation(this, scale);
      saltation = known;
    }
    return known;
  }

  /** The same boundary, resets, conditions within them, and next mode, from another position. */
  public SurfaceCrossing replayed(Position from) {
    Model model = from.regime().model();
    double[][] state = {from.x(), from.regime().constants()};
    List<Firing> again = new ArrayList<>();
    for (Firing firing : firings) {
      again.add(
          new Firing(model, firing.index(), firing.mode(), state[0], state[1], firing.bounces()));
      state = again.get(again.size() - 1).outcome();
    }
    Regime next = after.regime().with(model, state[1]);
    // The last of the impacts that pile up lands in contact, wherever its reset alone would.
    return new SurfaceCrossing(
        from,
        boundary,
        again,
        new Position(resets() && next.isHeld() ? next.projected(state[0]) : state[0], next));
  }

  /** Whether a reset fired, other than the wrap of an angle. */
  public boolean resets() {
    return resets;
  }

  /** The switching function, as the user should see it. */
  public String surface() {
    return before.regime().model().switches().get(boundary.index()).label();
  }
}
