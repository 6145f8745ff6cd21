package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.saltus.model.Declaration;
import org.saltus.model.Equations;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Structure;
import org.saltus.model.Switch;

/** A model with a switch more for each angle, which wraps it into [0, period). */
final class AngleModel implements Model {
  private static final Mode SMOOTH = Mode.of();

  private final Model model;
  private final int[] angles;
  private final SmoothMap periods;
  private final List<Switch> switches;
  private final int own;

  /** The periods are one component for each of the variables with these indices. */
  AngleModel(Model model, int[] angles, Formula periods) {
    this.model = model;
    this.angles = angles;
    this.periods = periods.value(SMOOTH);
    own = model.switches().size();
    switches =
        Stream.concat(
                model.switches().stream(),
                Arrays.stream(angles)
                    .mapToObj(
                        i ->
                            new Switch(
                                model.declaration().variables().get(i) + " (an angle)",
                                Switch.Kind.WRAP)))
            .toList();
  }

  private double[] periods(double[] x, double[] p) {
    double[] values = new double[angles.length];
    periods.evaluate(x, p, values);
    return values;
  }

  private double[] periodChanges(double[] x, double[] p, int index) {
    double[] values = new double[angles.length];
    periods.parameterDerivative(x, p, index, values);
    return values;
  }

  private Mode inner(Mode mode) {
    return Mode.of(Arrays.copyOf(mode.sides(), own));
  }

  @Override
  public SmoothMap switching(Mode mode) {
    SmoothMap inner = model.switching(inner(mode));
    return new SmoothMap() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        inner.evaluate(x, p, out);
        double[] period = periods(x, p);
        for (int a = 0; a < angles.length; a++) {
          out[own + a] = x[angles[a]] / period[a];
        }
      }

      @Override
      public void jacobian(double[] x, double[] p, double[][] out) {
        inner.jacobian(x, p, Arrays.copyOf(out, own));
        double[] period = periods(x, p);
        for (int a = 0; a < angles.length; a++) {
          Arrays.fill(out[own + a], 0);
          out[own + a][angles[a]] = 1 / period[a];
        }
      }

      @Override
      public void parameterDerivative(double[] x, double[] p, int index, double[] out) {
        inner.parameterDerivative(x, p, index, out);
        double[] period = periods(x, p);
        double[] change = periodChanges(x, p, index);
        for (int a = 0; a < angles.length; a++) {
          out[own + a] = -x[angles[a]] * change[a] / (period[a] * period[a]);
        }
      }

      @Override
      public boolean isAffine() {
        return own == 0 || inner.isAffine();
      }
    };
  }

  @Override
  public SmoothMap reset(int index, Mode mode) {
    if (index < own) {
      return model.reset(index, inner(mode));
    }
    int a = index - own;
    long turns = mode.side(index);
    int parameters = declaration().parameters().size();
    return new SmoothMap() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        Arrays.setAll(out, i -> i < x.length ? x[i] : p[parameters + i - x.length]);
        out[angles[a]] -= turns * periods(x, p)[a];
      }

      @Override
      public void jacobian(double[] x, double[] p, double[][] out) {
        for (int i = 0; i < out.length; i++) {
          for (int j = 0; j < x.length; j++) {
            out[i][j] = i == j ? 1 : 0;
          }
        }
      }

      @Override
      public void parameterDerivative(double[] x, double[] p, int constant, double[] out) {
        Arrays.setAll(out, i -> i >= x.length && parameters + i - x.length == constant ? 1 : 0);
        out[angles[a]] = -turns * periodChanges(x, p, constant)[a];
      }
    };
  }

  @Override
  public Declaration declaration() {
    return model.declaration();
  }

  @Override
  public List<Switch> switches() {
    return switches;
  }

  @Override
  public boolean matters(int index, Mode mode) {
    return index >= own || model.matters(index, inner(mode));
  }

  @Override
  public Set<Switch.Trait> traits(int index) {
    return index < own ? model.traits(index) : Set.of();
  }

  @Override
  public SmoothMap field(Mode mode) {
    return model.field(inner(mode));
  }

  @Override
  public boolean isArmed(int index, Mode mode, double[] p) {
    return index >= own || model.isArmed(index, inner(mode), p);
  }

  @Override
  public boolean isDefined(Mode mode, double[] p) {
    return model.isDefined(inner(mode), p);
  }

  @Override
  public Optional<String> region(Mode mode, double[] p) {
    return model.region(inner(mode), p);
  }

  @Override
  public boolean slidesIndependently(int first, int second) {
    return Math.max(first, second) < own && model.slidesIndependently(first, second);
  }

  @Override
  public Optional<Equations> equations() {
    return model.equations();
  }

  @Override
  public Optional<Structure> structure() {
    return model.structure();
  }

  @Override
  public long cost() {
    return model.cost();
  }
}
