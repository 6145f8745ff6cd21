package org.saltus.coupling;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.iprc.PhaseResponse;

/**
 * H, for two like oscillators. Their phase difference ψ = θ₂ - θ₁, in cycles, obeys ψ' = detuning +
 * strength × drift(ψ), where the detuning is the second's frequency less the first's. Immutable.
 */
@ProviderType
public interface InteractionFunction {
  /** The iPRC that it comes from. */
  PhaseResponse response();

  /** The link's drive, or else its pulse. */
  Drive coupling();

  /** How each acts on the other. */
  Link link();

  /** H as a table, for many evaluations. */
  Profile profile();

  /** Whether this is what a method blind to the jumps would give. */
  boolean ignoresJumps();

  /**
   * H at this phase difference; at a jump, the value just above, except that a pulse which arrives
   * at a crossing meets the iPRC after it.
   */
  double at(double phase);

  /** The drift H(-ψ) - H(ψ). */
  double drift(double phase);

  /** The coefficient of cos 2πkφ in H; for k = 0, the mean. */
  double cosine(int k);

  /** The coefficient of sin 2πkφ in H. */
  double sine(int k);

  /**
   * The largest modulus of the drift; 0 if it is zero to within its error, so the pair is neutral.
   */
  double largestDrift();

  /** The locked states in order of phase. A neutral pair has none. */
  List<LockedState> lockedStates(double strength, double detuning);

  /** The course of ψ that the phase equation predicts, at {@code intervals} + 1 even times. */
  Course predict(double strength, double detuning, double from, double duration, int intervals);

  /** The same prediction, beside a simulation of the full pair. */
  Course simulate(double strength, double detuning, double from, double duration, int intervals);

  /** What the user should be told beside the cycle's own warnings. */
  List<String> warnings();

  /** A table of H. Immutable. */
  @ProviderType
  interface Profile {
    /** H at this phase difference; at a jump, the value on either side. */
    double at(double phase);

    /** The phases in [0, 1) at which H jumps, in order, each to within 1e-9. */
    double[] jumps();

    /** A bound on the error of a value. */
    double noise();
  }
}
