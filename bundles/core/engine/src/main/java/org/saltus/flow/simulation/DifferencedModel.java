package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.saltus.SparseMatrix;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;

/**
 * A model that holds numbers which one of its parameters has set, such as the period of a forcing.
 * Its derivatives by that parameter are differences between the models at two values beside it.
 */
final class DifferencedModel implements Model {
  private final Model model;
  private final int parameter;
  private final double value;
  private final PreparedOscillator low;
  private final PreparedOscillator high;

  DifferencedModel(
      PreparedOscillator here, String name, PreparedOscillator low, PreparedOscillator high) {
    model = here.model();
    value = here.parameters().getOrDefault(name, Double.NaN);
    this.low = low;
    this.high = high;
    parameter = List.copyOf(low.parameters().keySet()).indexOf(name);
  }

  private SmoothMap differenced(Function<Model, SmoothMap> part) {
    SmoothMap own = part.apply(model);
    return new SmoothMap() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        own.evaluate(x, p, out);
        // Whoever differences this model in turn must see the same slope.
        if (p[parameter] != value) {
          double[] whole = new double[out.length];
          double[] direct = new double[out.length];
          parameterDerivative(x, p, parameter, whole);
          own.parameterDerivative(x, p, parameter, direct);
          Vectors.add(out, p[parameter] - value, Vectors.minus(whole, direct));
        }
      }

      @Override
      public void jacobian(double[] x, double[] p, double[][] out) {
        own.jacobian(x, p, out);
      }

      @Override
      public SparseMatrix sparseJacobian(double[] x, double[] p, int components) {
        return own.sparseJacobian(x, p, components);
      }

      @Override
      public boolean isAffine() {
        return own.isAffine();
      }

      @Override
      public double[] features(double[] x, double[] p) {
        return own.features(x, p);
      }

      @Override
      public void parameterDerivative(double[] x, double[] p, int index, double[] out) {
        if (index != parameter) {
          own.parameterDerivative(x, p, index, out);
          return;
        }
        double[] discrete = Arrays.copyOfRange(p, low.parameters().size(), p.length);
        double[] below = low.constants(discrete);
        double[] above = high.constants(discrete);
        double[] lower = new double[out.length];
        part.apply(low.model()).evaluate(x, below, lower);
        part.apply(high.model()).evaluate(x, above, out);
        Arrays.setAll(out, i -> (out[i] - lower[i]) / (above[index] - below[index]));
      }
    };
  }

  @Override
  public SmoothMap field(Mode mode) {
    return differenced(each -> each.field(mode));
  }

  @Override
  public SmoothMap switching(Mode mode) {
    return differenced(each -> each.switching(mode));
  }

  @Override
  public SmoothMap reset(int index, Mode mode) {
    return differenced(each -> each.reset(index, mode));
  }

  @Override
  public Declaration declaration() {
    return model.declaration();
  }

  @Override
  public List<Switch> switches() {
    return model.switches();
  }

  @Override
  public boolean matters(int index, Mode mode) {
    return model.matters(index, mode);
  }

  @Override
  public Set<Switch.Trait> traits(int index) {
    return model.traits(index);
  }

  @Override
  public boolean isArmed(int index, Mode mode, double[] p) {
    return model.isArmed(index, mode, p);
  }

  @Override
  public boolean isDefined(Mode mode, double[] p) {
    return model.isDefined(mode, p);
  }

  @Override
  public boolean slidesIndependently(int first, int second) {
    return model.slidesIndependently(first, second);
  }
}
