package org.saltus.cycle;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.integration.Curve;

/** A periodic orbit, starting at phase zero. Phases are in cycles. */
@ProviderType
public interface LimitCycle extends Orbit {
  /** The minimal period T. */
  double period();

  /** What marks phase zero. */
  Section section();

  /** Whether it attracts. Only a branch gives one that does not. */
  default boolean isStable() {
    return leadingMultipliers().stream().skip(1).allMatch(multiplier -> multiplier.modulus() < 1);
  }

  /**
   * The Floquet multipliers: the trivial 1, and then the others, falling in modulus. With over 300
   * variables, only the leading ones.
   */
  List<Multiplier> multipliers();

  /**
   * The first of those, at least four if there are so many, to absolute accuracy only: a tiny one
   * is lost. They cost far less.
   */
  List<Multiplier> leadingMultipliers();

  /**
   * The exponents, in the order of the multipliers, each to relative accuracy however small its
   * multiplier. Of a large or very stiff model, only the leading ones that the effort allows.
   */
  List<Exponent> exponents();

  /**
   * The index of the piece at whose start the cycle is well conditioned and far from any crossing.
   */
  int anchor();

  /** The derivative of the flow over one period, from the start of the anchor piece. */
  Matrix monodromy();

  /** Bounds on its errors. */
  Accuracy accuracy();

  /** On the piece of this index, the periodic solution of the adjoint equation with F·z = 1/T. */
  Curve adjoint(int piece);

  /**
   * For each variable, 1 or -1 if z at this place holds only for kicks that raise or lower it, as
   * where the cycle rests on a surface; else 0.
   */
  int[] kickSides(Place place);

  /** Whether that is so for this variable anywhere on the cycle. */
  boolean isOneSided(int variable);

  /** The warnings that say at which phases, for a result that shows this variable's z. */
  List<String> kickWarnings(int variable);

  /** The sides for any other response, which a rest may make one-sided where the phase is not. */
  int[] restSides(Place place);

  /** How far the cycle fails to close, as a share of its scale. */
  double residual();

  /**
   * For each variable, its typical size on the cycle: positive, and its largest modulus as a rule.
   */
  double[] scale();

  /** The piece that holds this phase; within 1e-9 of a crossing, the piece after it. */
  Place locate(double phase);

  /** The state at this phase; within 1e-9 of a crossing, the state after it. */
  State stateAt(double phase);

  /**
   * A place on the cycle.
   *
   * @param piece the index of a piece
   * @param time the time since that piece began
   */
  record Place(int piece, double time) {}
}
