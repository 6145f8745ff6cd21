package org.saltus.iprc.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.saltus.Matrix;
import org.saltus.Progress;
import org.saltus.cycle.State;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;

/** The phase response curve of a finite kick, by kicking. */
public final class FiniteKick implements KickResponse {
  private static final int OUTLINE = 128;

  /**
   * The outline is refined until neighbouring shifts differ by less than this, or are this near.
   */
  private static final double SMOOTH = 0.004;

  private static final double NEAREST = 1e-7;
  private static final int MOST_REFINEMENTS = 4000;

  private final PhaseResponse response;
  private final AsymptoticPhase reader;
  private final double[] kick;
  private final double[] shifts;
  private final List<double[]> outline = new ArrayList<>();
  private double winding;
  private int refinements;

  private FiniteKick(PhaseResponse response, AsymptoticPhase reader, double[] kick, int samples) {
    this.response = response;
    this.reader = reader;
    this.kick = kick.clone();
    Progress progress = response.cycle().oscillator().settings().progress();
    shifts = new double[samples];
    for (int k = 0; k < samples; k++) {
      progress.report("kicking", (double) k / (samples + OUTLINE));
      shifts[k] = shift((double) k / samples, true);
    }
    double before = shifts[0];
    outline.add(new double[] {0, before});
    for (int k = 1; k <= OUTLINE; k++) {
      progress.report("kicking", (double) (samples + k) / (samples + OUTLINE));
      double after = k == OUTLINE ? shifts[0] : shift((double) k / OUTLINE, false);
      refine((k - 1.0) / OUTLINE, before, (double) k / OUTLINE, after);
      before = after;
    }
  }

  /** The response to this kick. */
  public static KickResponse of(
      PhaseResponse response, AsymptoticPhase reader, double[] kick, int samples) {
    return new FiniteKick(response, reader, kick, samples);
  }

  /**
   * The shift; NaN if the kick leaves the basin or, if {@code strict}, lands where the phase is in
   * doubt.
   */
  private double shift(double phase, boolean strict) {
    State before = response.cycle().stateAt(phase);
    double[] sizes = before.variables();
    Arrays.setAll(sizes, i -> Math.abs(sizes[i]) + Math.abs(kick[i]));
    return Attempt.recovering(
        () -> {
          State after = response.cycle().oscillator().kick(before, kick);
          return Phases.centred((strict ? reader.of(after, sizes) : reader.orNaN(after)) - phase);
        },
        refusal -> Double.NaN);
  }

  /** Adds the outline up to the second phase, and counts how far the shift turns on the way. */
  private void refine(double from, double before, double to, double after) {
    double change = Phases.centred(after - before);
    boolean edge = Double.isNaN(before) != Double.isNaN(after);
    if ((Math.abs(change) > SMOOTH ? to - from > NEAREST : edge && to - from > SMOOTH / 16)
        && refinements++ < MOST_REFINEMENTS) {
      double middle = shift((from + to) / 2, false);
      refine(from, before, (from + to) / 2, middle);
      refine((from + to) / 2, middle, to, after);
      return;
    }
    winding += change;
    if (Math.abs(after - before) > 0.5 || (Math.abs(change) > SMOOTH && to - from <= NEAREST)) {
      outline.add(new double[] {Double.NaN, Double.NaN});
    }
    outline.add(new double[] {to, after});
  }

  @Override
  public PhaseResponse response() {
    return response;
  }

  @Override
  public double[] kick() {
    return kick.clone();
  }

  @Override
  public double[] shifts() {
    return shifts.clone();
  }

  @Override
  public Matrix outline() {
    return Matrix.of(outline.toArray(double[][]::new));
  }

  @Override
  public OptionalInt type() {
    return Double.isNaN(winding) || !Vectors.isFinite(shifts)
        ? OptionalInt.empty()
        : OptionalInt.of(1 + (int) Math.round(winding));
  }
}
