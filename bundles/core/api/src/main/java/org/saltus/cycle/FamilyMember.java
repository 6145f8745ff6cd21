package org.saltus.cycle;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A periodic orbit, stable or not, in the family that one parameter gives. It faces one way along
 * the family. Lengths along it are shares of the parameter's span, of each variable's range, and of
 * the period. Its time 0 is arbitrary.
 */
@ProviderType
public interface FamilyMember extends Orbit {
  /** The value of the parameter. */
  double value();

  /** The time of one lap. */
  double period();

  /** The multipliers but for the trivial one, falling in modulus. */
  List<Multiplier> transverse();

  /** The parameter's part in a unit length ahead, from -1 to 1. */
  double slope();

  /** By how many radians the family turned on the way here. */
  double bend();

  /** The same orbit, facing the other way. */
  FamilyMember reversed();

  /**
   * The member this far ahead; empty if it is not found, or would have other crossings. Work past
   * the budget is refused.
   */
  Optional<FamilyMember> ahead(double length);

  /** The member at a value very near to this one's. */
  Optional<FamilyMember> at(double value);

  /** The change of sequence just ahead, if there is one. */
  Optional<Border> border();

  /**
   * At a border, or where a multiplier is 1 or, with two laps, -1: the first members of the family
   * that crosses here, facing away.
   */
  List<FamilyMember> offshoots(int laps);

  /**
   * The orbit from phase zero, with its adjoint and its accuracy; or a refusal, as for any cycle.
   */
  LimitCycle cycle();

  /** A change of sequence. */
  @ProviderType
  interface Border {
    /** Whether the orbit touches a surface. */
    boolean isGrazing();

    /** Whether the crossings change, and not only where an angle wraps or an idle switch turns. */
    boolean changesCrossings();

    /**
     * A member with the new sequence, near the border and facing away from it; empty if the family
     * ends.
     */
    Optional<FamilyMember> beyond();
  }
}
