package org.saltus.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Validator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** Compares the derivatives that a model gives, and its claims to be affine, with differences. */
final class DerivativeCheck {
  private static final double AGREE = 1e-6;

  /** Several steps are tried, as shares of a variable's range, and the best agreement counts. */
  private static final double[] STEPS = {1e-4, 1e-6, 1e-8};

  private static final int MOST_EVALUATIONS = 40_000;

  private final Oscillator oscillator;
  private final Model model;
  private final double[] unit;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Worst> worst = new LinkedHashMap<>();

  private record Worst(double error, String where) {}

  DerivativeCheck(Oscillator oscillator, double[] unit) {
    this.oscillator = oscillator;
    this.unit = unit;
    model = oscillator.model();
    names.addAll(model.declaration().variables());
    names.addAll(oscillator.parameters().keySet());
  }

  List<Validator.Finding> run(List<State> points) {
    int stride = 1 + points.size() * names.size() / MOST_EVALUATIONS;
    for (int k = 0; k < points.size(); k += stride) {
      Interruption.check();
      double[] x = points.get(k).variables();
      double[] p = Modes.constants(oscillator, points.get(k).discrete());
      Mode mode = Modes.at(model, x, p);
      compare("field", model.field(mode), x.length, x, p);
      if (!model.switches().isEmpty()) {
        compare("switching functions", model.switching(mode), model.switches().size(), x, p);
      }
      for (int j = 0; j < model.switches().size(); j++) {
        if (model.switches().get(j).kind().resets()) {
          compare("resets", model.reset(j, mode), x.length + points.get(k).discrete().length, x, p);
        }
      }
    }
    return worst.entrySet().stream()
        .map(
            entry -> {
              boolean agrees = entry.getValue().error() <= AGREE;
              String error = Numbers.rounded(entry.getValue().error(), 1);
              return new Validator.Finding(
                  "derivatives of the " + entry.getKey(),
                  agrees ? Validator.Verdict.OK : Validator.Verdict.FAULT,
                  agrees
                      ? "match differences to " + error
                      : entry.getValue().where() + " is off by " + error + " of the row's size");
            })
        .toList();
  }

  private void compare(String part, SmoothMap map, int rows, double[] x, double[] p) {
    int n = x.length;
    double[][] jacobian = new double[rows][n];
    double[] value = new double[rows];
    map.jacobian(x, p, jacobian);
    map.evaluate(x, p, value);
    double[] size = new double[rows];
    Arrays.setAll(
        size, i -> Math.abs(value[i]) + Vectors.absoluteDot(jacobian[i], unit) + Double.MIN_NORMAL);
    double[][] columns = Matrices.transpose(jacobian);
    for (int k = 0; k < names.size(); k++) {
      double[] given = k < n ? columns[k] : new double[rows];
      if (k >= n) {
        map.parameterDerivative(x, p, k - n, given);
      }
      double range = k < n ? unit[k] : p[k - n] == 0 ? 1 : Math.abs(p[k - n]);
      double[] errors = errors(map, Vectors.joined(x, p), k, range, given);
      for (int i = 0; i < rows; i++) {
        note(
            part,
            errors[i] / (size[i] + range * Math.abs(given[i])),
            "the derivative of component " + (i + 1) + " by " + names.get(k) + " at ",
            x);
      }
    }
    if (map.isAffine()) {
      double[] far = new double[rows];
      double[] move = Vectors.times(0.37, unit);
      map.evaluate(Vectors.plus(x, 1, move), p, far);
      note(
          part,
          Vectors.distance(far, Vectors.plus(value, 1, Matrices.times(jacobian, move)), size),
          "the claim to be affine at ",
          x);
    }
  }

  /** For each row, the least disagreement with a central difference, times the range. */
  private double[] errors(SmoothMap map, double[] arguments, int k, double range, double[] given) {
    double[] errors = new double[given.length];
    Arrays.fill(errors, Double.NaN);
    for (double share : STEPS) {
      double[][] sides = new double[2][given.length];
      for (int side = 0; side < 2; side++) {
        double[] moved = arguments.clone();
        moved[k] += (2 * side - 1) * share * range;
        map.evaluate(
            Arrays.copyOf(moved, unit.length),
            Arrays.copyOfRange(moved, unit.length, moved.length),
            sides[side]);
      }
      Arrays.setAll(
          errors,
          i -> {
            double error = Math.abs((sides[1][i] - sides[0][i]) / (2 * share) - given[i] * range);
            return error >= errors[i] ? errors[i] : error;
          });
    }
    return errors;
  }

  /** Where a function has no value, in a branch that is not taken, there is nothing to compare. */
  private void note(String part, double error, String what, double[] x) {
    Worst known = worst.get(part);
    if (!Double.isNaN(error) && (known == null || error > known.error())) {
      worst.put(part, new Worst(error, what + Numbers.brief(x)));
    }
  }
}
