package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Simulator;
import org.saltus.integration.Curve;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Vectors;
import org.saltus.population.ResolvedDrive;
import org.saltus.support.Interruption;

/**
 * The mean gain of frequency per unit strength that a drive causes: H for a pair, Γ for a forcing.
 */
final class Averaging implements AveragedGain {
  /** An impulse that coincides with a jump of the partner sees the partner after it. */
  private static final double TIE = 1e-13;

  private static final int PROBES = 16;

  private final TabulatedCycle cycle;
  private final Formula formula;
  private final Partner partner;
  private final Simulator simulator;
  private final int terms;
  private final int n;
  private final double[] parameters;
  private final double magnitude;

  /** A mean, with the mean modulus of what was summed for it. */
  private record Sum(double value, double magnitude) {}

  Averaging(TabulatedCycle cycle, ResolvedDrive drive, Partner partner, Simulator simulator) {
    this.cycle = cycle;
    this.formula = drive.formula();
    this.partner = partner;
    this.simulator = simulator;
    terms = drive.targets().size();
    n = cycle.dimension();
    parameters = cycle.parameters();
    magnitude =
        IntStream.range(0, PROBES)
            .mapToDouble(k -> mean((k + 0.382) / PROBES, 0).magnitude())
            .max()
            .orElseThrow();
  }

  @Override
  public double accuracy() {
    return cycle.accuracy();
  }

  /**
   * The mean at this shift. Where the drive all but vanishes, its rounding is not worth resolving.
   */
  @Override
  public double at(double shift) {
    return mean(shift, magnitude).value();
  }

  @Override
  public double magnitude() {
    return magnitude;
  }

  private Sum mean(double shift, double size) {
    Interruption.check();
    List<Partner.Stretch> stretches = partner.stretches(shift);
    double[] sums = new double[2];
    int next = 0;
    for (int lap = 0; lap < partner.laps(); lap++) {
      for (DriveResponse.Span span : cycle.spans()) {
        double from = span.panel().from();
        while (from < span.panel().to()) {
          double end = stretches.get(next).to() - lap;
          double to = Math.min(end, span.panel().to());
          if (to > from) {
            integrate(span, stretches.get(next), lap, from, to, size, sums);
          }
          from = Math.max(from, to);
          next += end <= from ? 1 : 0;
        }
      }
      for (DriveResponse.Impulse impulse : cycle.impulses()) {
        add(impulse, stretches, lap + impulse.phase(), sums);
      }
    }
    if (!Double.isFinite(sums[0])) {
      throw new SaltusException(
          Reason.USAGE,
          "The drive has no finite value somewhere on the cycle. Look for a division by zero, or a"
              + " root or logarithm of a negative number.");
    }
    return new Sum(sums[0] / partner.laps(), sums[1] / partner.laps());
  }

  /**
   * Adds the integral over a stretch on which both are smooth, cut further where the drive
   * switches.
   */
  private void integrate(
      DriveResponse.Span span,
      Partner.Stretch other,
      int lap,
      double from,
      double to,
      double size,
      double[] sums) {
    double[] p = constants(span.discrete(), other);
    double[] x = new double[n + partner.dimension()];
    double[] own = new double[n + terms];
    double[] drive = new double[terms];
    Curve path =
        (phase, out) -> {
          span.panel().at(phase, own.length, own, 0);
          System.arraycopy(own, 0, out, 0, n);
          other.writer().at(lap + phase, out, n);
        };
    for (Simulator.Stretch stretch : modes(p, path, from, to)) {
      SmoothMap value = formula.value(stretch.mode());
      Quadrature quadrature =
          new Quadrature(
              phase -> {
                path.at(phase, x);
                value.evaluate(x, p, drive);
                double sum = 0;
                for (int a = 0; a < terms; a++) {
                  sum += own[n + a] * drive[a];
                }
                return sum;
              });
      DoubleFunction<double[]> features =
          phase -> {
            path.at(phase, x);
            return value.features(x, p);
          };
      sums[0] +=
          value.isAffine()
              ? quadrature.once(stretch.from(), stretch.to())
              : quadrature.adaptive(
                  stretch.from(),
                  stretch.to(),
                  features,
                  cycle.accuracy(),
                  size * (stretch.to() - stretch.from()));
      sums[1] += quadrature.magnitude();
    }
  }

  private void add(
      DriveResponse.Impulse impulse, List<Partner.Stretch> stretches, double phase, double[] sums) {
    Partner.Stretch other =
        stretches.stream()
            .filter(stretch -> stretch.to() > phase + TIE)
            .findFirst()
            .orElse(stretches.get(stretches.size() - 1));
    double[] p = constants(impulse.discrete(), other);
    double[] x = Arrays.copyOf(impulse.x(), n + partner.dimension());
    other.writer().at(phase + TIE, x, n);
    double[] drive = new double[terms];
    formula
        .value(
            modes(p, (time, out) -> System.arraycopy(x, 0, out, 0, x.length), 0, 0).get(0).mode())
        .evaluate(x, p, drive);
    sums[0] += Vectors.dot(impulse.gains(), drive) / cycle.period();
    sums[1] += Vectors.absoluteDot(impulse.gains(), drive) / cycle.period();
  }

  private List<Simulator.Stretch> modes(double[] p, Curve path, double from, double to) {
    return formula.switches().isEmpty()
        ? List.of(new Simulator.Stretch(from, to, Mode.of()))
        : simulator.split(formula, p, path, n + partner.dimension(), from, to);
  }

  private double[] constants(double[] discrete, Partner.Stretch other) {
    return Vectors.joined(Vectors.joined(parameters, discrete), other.constants());
  }
}
