package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import org.saltus.model.Declaration;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/** One oscillator of a pair: takes its functions to functions of the pair's x and p. */
final class DrivenHalf {
  private final int side;
  private final int n;
  private final int parameters;
  private final int discrete;
  private final List<Targets.Target> targets;
  private final double strength;

  DrivenHalf(int side, Declaration single, List<Targets.Target> targets, double strength) {
    this.side = side;
    this.targets = targets;
    this.strength = strength;
    n = single.variables().size();
    parameters = single.parameters().size();
    discrete = single.discrete().size();
  }

  /** The p of one oscillator, from the pair's. */
  double[] constants(double[] p, int whose) {
    double[] own = Arrays.copyOf(p, parameters + discrete);
    System.arraycopy(p, parameters + whose * discrete, own, parameters, discrete);
    return own;
  }

  private double[] own(double[] x) {
    return Arrays.copyOfRange(x, side * n, (side + 1) * n);
  }

  /** With this oscillator's half first. Doing it twice changes nothing. */
  private double[] ownFirst(double[] x) {
    return side == 0 ? x : Vectors.joined(own(x), Arrays.copyOf(x, n));
  }

  /** A function that is written for (own, other). */
  SmoothMap ofPair(SmoothMap function) {
    return new SmoothMap() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        function.evaluate(ownFirst(x), both(p), out);
      }

      @Override
      public void jacobian(double[] x, double[] p, double[][] out) {
        function.jacobian(ownFirst(x), both(p), out);
        for (double[] row : out) {
          System.arraycopy(ownFirst(row), 0, row, 0, row.length);
        }
      }

      @Override
      public double[] features(double[] x, double[] p) {
        return function.features(ownFirst(x), both(p));
      }

      private double[] both(double[] p) {
        return Vectors.joined(constants(p, side), constants(p, 1 - side));
      }
    };
  }

  /** A function of the single oscillator, with its driven parameters moved by the coupling. */
  SmoothMap driven(SmoothMap function, SmoothMap drive) {
    return new Driven(function, ofPair(drive), 1, false);
  }

  /** The field, run at this pace, with the terms that drive its variables too. */
  SmoothMap field(SmoothMap field, SmoothMap drive, double pace) {
    return new Driven(field, ofPair(drive), pace, true);
  }

  private final class Driven implements SmoothMap {
    private final SmoothMap function;
    private final SmoothMap drive;
    private final double pace;
    private final boolean isField;
    private final boolean feelsDrive;

    Driven(SmoothMap function, SmoothMap drive, double pace, boolean isField) {
      this.function = function;
      this.drive = drive;
      this.pace = pace;
      this.isField = isField;
      feelsDrive = isField || targets.stream().anyMatch(target -> !target.variable());
    }

    @Override
    public double[] features(double[] x, double[] p) {
      return Vectors.joined(function.features(own(x), constants(p, side)), drive.features(x, p));
    }

    private double[] terms(double[] x, double[] p) {
      double[] terms = new double[targets.size()];
      if (feelsDrive) {
        drive.evaluate(x, p, terms);
      }
      return terms;
    }

    private double[] moved(double[] p, double[] terms) {
      double[] moved = constants(p, side);
      for (int a = 0; a < terms.length; a++) {
        if (!targets.get(a).variable()) {
          moved[targets.get(a).index()] += strength * terms[a];
        }
      }
      return moved;
    }

    @Override
    public void evaluate(double[] x, double[] p, double[] out) {
      double[] terms = terms(x, p);
      function.evaluate(own(x), moved(p, terms), out);
      for (int i = 0; i < out.length; i++) {
        out[i] *= pace;
      }
      for (int a = 0; isField && a < terms.length; a++) {
        if (targets.get(a).variable()) {
          out[targets.get(a).index()] += strength * terms[a];
        }
      }
    }

    @Override
    public void jacobian(double[] x, double[] p, double[][] out) {
      double[] moved = moved(p, terms(x, p));
      double[][] direct = Matrices.zeros(out.length, n);
      function.jacobian(own(x), moved, direct);
      for (int i = 0; i < out.length; i++) {
        Arrays.fill(out[i], 0);
        System.arraycopy(Vectors.times(pace, direct[i]), 0, out[i], side * n, n);
      }
      if (!feelsDrive) {
        return;
      }
      double[][] gradients = Matrices.zeros(targets.size(), x.length);
      drive.jacobian(x, p, gradients);
      double[] partial = new double[out.length];
      for (int a = 0; a < gradients.length; a++) {
        Targets.Target target = targets.get(a);
        if (!target.variable()) {
          function.parameterDerivative(own(x), moved, target.index(), partial);
          Matrices.addOuter(out, pace * strength, partial, gradients[a]);
        } else if (isField) {
          Vectors.add(out[target.index()], strength, gradients[a]);
        }
      }
    }
  }
}
