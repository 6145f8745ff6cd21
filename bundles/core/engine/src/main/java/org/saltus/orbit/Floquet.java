package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.saltus.cycle.Multiplier;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;

/** The Floquet multipliers of a cycle, from its return map. */
public final class Floquet {
  /** A multiplier that noise moves by more than this share is lost in it. */
  private static final double TRUSTED = 0.1;

  private Floquet() {}

  /** The multipliers in a spectrum of an orbit, with these measured errors. */
  static List<Multiplier> multipliers(
      ClosedOrbit orbit, Monodromy.Spectrum spectrum, ToDoubleFunction<Complex> measured) {
    Lap lap = orbit.lap();
    double noise =
        Math.max(
                lap.isExact() ? 0 : orbit.oscillator().settings().tolerance(),
                ReturnMap.LAP_ROUNDING * lap.pieces().size())
            * Math.max(1, spectrum.size());
    double[][] map = Matrices.transpose(spectrum.matrix());
    List<Complex> values = spectrum.values();
    double resolution = Math.max(noise, spectrum.unsettled());
    // Several small multipliers together can be far more sensitive than one, so this is measured.
    if (map.length > 1) {
      Random random = new Random(1);
      for (double[] row : map) {
        Arrays.setAll(
            row, j -> row[j] + noise * (random.nextDouble() - 0.5) / Math.sqrt(map.length));
      }
      List<Complex> shaken = Eigenvalues.of(map);
      for (int k = 0; k < Math.min(values.size(), shaken.size()); k++) {
        double modulus = values.get(k).norm();
        if (Math.abs(shaken.get(k).norm() - modulus) > TRUSTED * modulus) {
          resolution = Math.max(resolution, Math.max(modulus, shaken.get(k).norm()));
        }
      }
    }
    double bound =
        Math.min(0.1, Double.parseDouble("1e" + (int) Math.ceil(Math.log10(resolution))));
    List<Multiplier> multipliers = new ArrayList<>(List.of(new Multiplier(1, 0, bound)));
    for (Complex value : values) {
      double error = Math.max(bound, measured.applyAsDouble(value));
      multipliers.add(
          value.norm() < error
              ? new Multiplier(0, 0, error == bound ? bound : 2 * error)
              : new Multiplier(value.getReal(), value.getImaginary(), error));
    }
    return List.copyOf(multipliers);
  }

  /** The distance from a value to the nearest of some others. */
  static double distance(Complex value, List<Complex> others) {
    return others.stream()
        .mapToDouble(other -> other.subtract(value).norm())
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
