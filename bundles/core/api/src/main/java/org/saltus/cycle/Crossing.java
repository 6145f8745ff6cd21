package org.saltus.cycle;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;

/** A moment at which the field or its Jacobian changes, or the state is reset. */
@ProviderType
public interface Crossing {
  /** What happens at a crossing. */
  enum Kind {
    /** The orbit passes through a surface. */
    SWITCH,
    /** The state is reset. */
    RESET,
    /** Sliding begins. */
    LANDING,
    /** Sliding ends. */
    LIFT_OFF
  }

  /** What happens. */
  Kind kind();

  /** The time on the orbit. On a cycle it is in [0, T). */
  double time();

  /** The switching function, as the user should see it. */
  String surface();

  /** The variables before any reset. */
  double[] point();

  /** The variables after any reset. */
  double[] pointAfter();

  /** The unit normal of the surface, pointing the way that the orbit goes. */
  double[] normal();

  /** The field just before, F⁻. */
  double[] fieldBefore();

  /** The field just after, F⁺. */
  double[] fieldAfter();

  /** The saltation matrix S, which carries small displacements across. */
  Matrix saltation();

  /** The adjoint just before the crossing, Sᵀz, given z just after it. */
  double[] adjoint(double[] after);

  /** Whether S has no inverse: the crossing forgets some displacement. */
  boolean isSingular();

  /** Whether one surface is crossed with no reset and no sliding, so that M = C⁻¹D applies. */
  boolean isSimple();
}
