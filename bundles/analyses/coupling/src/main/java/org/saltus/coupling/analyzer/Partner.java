package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.List;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;

/** Whatever drives the oscillator, as a function of the oscillator's own phase. */
interface Partner {
  /** A stretch of the oscillator's phase over which the partner is smooth. */
  record Stretch(double to, double[] constants, Writer writer) {}

  /** Writes the partner's variables after the oscillator's own. */
  @FunctionalInterface
  interface Writer {
    void at(double phase, double[] x, int offset);
  }

  /** How many variables it has. */
  int dimension();

  /** The laps of the oscillator after which both repeat. */
  int laps();

  /** The stretches, in order, that cover those laps when the two are this far apart. */
  List<Stretch> stretches(double shift);

  /** Another oscillator on the same cycle, which is {@code shift} ahead. */
  static Partner onSameCycle(TabulatedCycle cycle) {
    int n = cycle.dimension();
    double[] parameters = cycle.parameters();
    List<DriveResponse.Span> spans = cycle.spans();
    List<double[]> constants =
        spans.stream().map(span -> Vectors.joined(parameters, span.discrete())).toList();
    double[] starts = cycle.starts();
    return new Partner() {
      @Override
      public int dimension() {
        return n;
      }

      @Override
      public int laps() {
        return 1;
      }

      @Override
      public List<Stretch> stretches(double shift) {
        double ahead = Phases.wrapped(shift);
        int first = Vectors.interval(starts, ahead);
        List<Stretch> stretches = new ArrayList<>();
        for (int k = first; k <= first + starts.length + 1; k++) {
          Panel panel = spans.get(k % starts.length).panel();
          double lead = ahead - Math.floorDiv(k, starts.length);
          stretches.add(
              new Stretch(
                  panel.to() - lead,
                  constants.get(k % starts.length),
                  (phase, x, offset) -> panel.at(phase + lead, n, x, offset)));
        }
        return stretches;
      }
    };
  }

  /**
   * The phase of a forcing that runs {@code periods} times in {@code cycles} laps, from phase
   * {@code shift}.
   */
  static Partner forcing(int cycles, int periods) {
    // A narrow but smooth pulse has no switch to give it away, so each period is searched in parts.
    int parts = 64;
    double pace = (double) periods / cycles;
    return new Partner() {
      @Override
      public int dimension() {
        return 1;
      }

      @Override
      public int laps() {
        return cycles;
      }

      @Override
      public List<Stretch> stretches(double shift) {
        List<Stretch> stretches = new ArrayList<>();
        int first = (int) Math.floor(-shift * pace * parts);
        for (int k = first; k <= first + parts * periods + 1; k++) {
          double whole = Math.floorDiv(k, parts);
          stretches.add(
              new Stretch(
                  shift + (k + 1.0) / parts / pace,
                  new double[0],
                  (phase, x, offset) -> x[offset] = (phase - shift) * pace - whole));
        }
        return stretches;
      }
    };
  }
}
