package org.saltus.orbit;

/**
 * Every threshold of solving for an orbit and bounding its errors, with its reason. One without a
 * comment goes with the one above it.
 */
public final class OrbitThresholds {
  private OrbitThresholds() {}

  /** Those of {@code Admissibility}. */
  public static final class ForAdmissibility {
    /** Points within this many times the error of the orbit cannot be told apart. */
    public static final double UNCERTAINTY = 30;

    /** Saltation matrices that differ by less than this are the same. */
    public static final double SAME = 1e-6;

    /** An orbit that stays on a surface while it moves this share of its scale runs along it. */
    public static final double ALONG = 1e-2;

    /** Results less accurate than this carry a warning. */
    public static final double WORTH_A_WARNING = 1e-5;

    private ForAdmissibility() {}
  }

  /** Those of {@code Budget}. */
  public static final class ForBudget {
    /** The explicit steps of a small model that take a few seconds. */
    public static final double STEPS = 6e5;

    /** The operations that take about ten seconds, which bounds the steps of a costly model. */
    public static final double OPERATIONS = 1.5e10;

    /**
     * A step evaluates the model this often, and spends this many operations on each variable each
     * time.
     */
    public static final double EVALUATIONS_PER_STEP = 24;

    public static final double OPERATIONS_PER_VARIABLE = 30;

    private ForBudget() {}
  }

  /** Those of {@code Comparison}. */
  public static final class ForComparison {
    /**
     * Within a step shorter than this share of the period, the two are compared at one state, not
     * one phase.
     */
    public static final double NARROW = 1e-3;

    /** The slope of z is measured over at least this share of the period. */
    public static final double BROAD = 1e-2;

    /** A probe keeps this many times the difference in phase away from a crossing. */
    public static final double CLEARANCE = 4;

    public static final double LEAST_CLEARANCE = 1e-13;

    /** The steps of Newton's method that find the twin's point beside the cycle's. */
    public static final int MATCHING_STEPS = 4;

    private ForComparison() {}
  }

  /** Those of {@code Continuation}. */
  public static final class ForContinuation {
    /**
     * A cubic through the last four starts predicts the next so well that one lap often suffices.
     */
    public static final int FOOTPRINTS = 4;

    /**
     * A prediction that is further than this share of the cycle's size from the last start is not
     * trusted.
     */
    public static final double FURTHEST = 0.02;

    private ForContinuation() {}
  }

  /** Those of {@code ErrorBounds}. */
  public static final class ForErrorBounds {
    /** The twin's errors are the larger by far, but a difference can be small by chance. */
    public static final double SAFETY = 3;

    /** The error that a step really makes, as a share of what it may. */
    public static final double SHARE_OF_TOLERANCE = 0.1;

    /** The error of a state or of one step's arithmetic, as a share of its size. */
    public static final double STEP_ROUNDING = 0x1p-51;

    private ForErrorBounds() {}
  }

  /** Those of {@code Floquet}. */
  public static final class ForFloquet {
    /** A multiplier that noise moves by more than this share is lost in it. */
    public static final double TRUSTED = 0.1;

    private ForFloquet() {}
  }

  /** Those of {@code Krylov}. */
  public static final class ForKrylov {
    /** A vector that lies in the subspace but for this share of it adds only rounding. */
    public static final double ROUNDING = 1e-15;

    /** With more slow modes than this, the small matrices would cost more than the laps. */
    public static final int MOST_VECTORS = 400;

    private ForKrylov() {}
  }

  /** Those of {@code KrylovMonodromy}. */
  public static final class ForKrylovMonodromy {
    /**
     * The leading multipliers that are found, and the vectors that go round together to find them.
     */
    public static final int BLOCK = 3;

    /** The accuracy of vectors that go round an exact lap. */
    public static final double EXACT = 1e-13;

    /**
     * Newton's step may leave this share of the miss, and the signs of an influence need only that.
     */
    public static final double STEP_SHARE = 1e-5;

    public static final double ROUGH_SHARE = 0.1;

    /**
     * Multipliers that change by less than this share of the largest, as the subspace grows by that
     * factor, are found.
     */
    public static final double SETTLED = 1e-8;

    public static final double BETWEEN_LOOKS = 1.25;

    private ForKrylovMonodromy() {}
  }

  /** Those of {@code Monodromy}. */
  public static final class ForMonodromy {
    /** With more variables than this, a few vectors at a time cost less than the matrix. */
    public static final int MOST_FOR_MATRIX = 24;

    /** With more than this, only the leading multipliers are ever given. */
    public static final int MOST_FOR_ALL_MULTIPLIERS = 300;

    private ForMonodromy() {}
  }

  /** Those of {@code OneSided}. */
  public static final class ForOneSided {
    /** The parts into which a piece is divided to look at it. */
    public static final int PARTS = 32;

    /**
     * Surfaces within this share of the scale are met: above the errors of any cycle that is not
     * refused.
     */
    public static final double ON = 1e-9;

    /** A change below this share of its terms is none. */
    public static final double SAME = 1e-6;

    /** A warning names no more ranges of phase than this. */
    public static final int MOST_STRETCHES_NAMED = 3;

    private ForOneSided() {}
  }

  /** Those of {@code PeriodicAdjoint}. */
  public static final class ForPeriodicAdjoint {
    /** F·z is measured at about this many places in each piece, and at its ends. */
    public static final int PROBES = 16;

    /** A gap in z that is this many times the residual was hidden by the units. */
    public static final double HIDDEN = 1e3;

    private ForPeriodicAdjoint() {}
  }

  /** Those of {@code PhaseOrigin}. */
  public static final class ForPhaseOrigin {
    /** Stretches and values that agree this well are equal. */
    public static final double EQUAL = 1e-8;

    /** An expression this near to 0, as a share of its size on the cycle, is at 0. */
    public static final double AT_ZERO = 1e-9;

    /** The share of a piece over which the direction of an expression is read. */
    public static final double NEARBY = 1e-4;

    private ForPhaseOrigin() {}
  }

  /** Those of {@code Precedent}. */
  public static final class ForPrecedent {
    /** A cycle vouches only if its error is below this, and its multipliers are this far from 1. */
    public static final double WELL_SOLVED = 1e-7;

    public static final double WELL_ATTRACTING = 0.05;

    /**
     * A neighbour's start and period differ by less than this share, and its z by less than that.
     */
    public static final double NEAR = 3e-3;

    public static final double ALIKE = 0.02;

    /** Its errors are then at most this many times as large. */
    public static final double MARGIN = 2;

    private ForPrecedent() {}
  }

  /** Those of {@code Recurrence}. */
  public static final class ForRecurrence {
    /** A return within this share of the lap's size is worth shooting from. */
    public static final double NEAR = 0.03;

    /** Returns within this share are noted, as they could be mistaken for the right one. */
    public static final double NOTED = 0.25;

    /** A longer return is worth trying only if it is this much nearer than every shorter one. */
    public static final double MUCH_NEARER = 0.2;

    /** Shooting is dear, so no more near repeats than this are tried in a window. */
    public static final int MOST_CANDIDATES = 3;

    private ForRecurrence() {}
  }

  /** Those of {@code ReturnMap}. */
  public static final class ForReturnMap {
    /** The accuracy of an exact lap. */
    public static final double LAP_ROUNDING = 1e-15;

    /** Newton may move the start by this share of the lap's size; further is another orbit. */
    public static final double FURTHEST = 0.2;

    /** A lap ends at a return between these shares of the time expected. */
    public static final double EARLIEST = 0.6;

    public static final double LATEST = 2.5;

    private ForReturnMap() {}
  }

  /** Those of {@code Section}. */
  public static final class ForSection {
    /** A long step may cross the section and come back, so it is looked at in this many parts. */
    public static final int PARTS_OF_STEP = 4;

    private ForSection() {}
  }

  /** Those of {@code Shooting}. */
  public static final class ForShooting {
    /** Newton's method that has not converged in this many laps will not. */
    public static final int MOST_ITERATIONS = 16;

    /**
     * A lap that stops improving has converged if its gap is within this many times its accuracy.
     */
    public static final double NOISE = 1e3;

    /** One that Newton would move by more than this many times its accuracy can still improve. */
    public static final double NEAR = 20;

    /** The Jacobian of a Newton step needs no more accuracy than this. */
    public static final double ROUGH_TOLERANCE = 1e-6;

    /**
     * A return map that expands by more than this is no stable cycle's, and not worth converging.
     */
    public static final double CLEARLY_UNSTABLE = 1.5;

    /** A multiplier within this many times the accuracy of 1 cannot be told from it. */
    public static final double NEUTRAL = 1e4;

    /** However coarse the tolerance, a multiplier this far from 1 can be told from it. */
    public static final double MOST_NEUTRAL = 1e-4;

    /** The nonlinear part of the approach, as a share of the contraction that it must not undo. */
    public static final double LINEAR_ENOUGH = 0.4;

    /**
     * The most contraction along a cycle, as a share of that across it, that errors could explain.
     */
    public static final double SPIRAL = 0.1;

    /**
     * Unless some variable moves by less than this share of its size, errors cannot close a lap.
     */
    public static final double SMALL = 1e-2;

    private ForShooting() {}
  }

  /** Those of {@code TurnedOrbit}. */
  public static final class ForTurnedOrbit {
    /** A stiff piece is cut where its speed has changed by this factor. */
    public static final double CHANGE_OF_PACE = 3;

    private ForTurnedOrbit() {}
  }

  /** Those of {@code Twin}. */
  public static final class ForTwin {
    /** The ratio of the two tolerances. */
    public static final double COARSER = 30;

    /** The coarsest tolerance that Settings allows. */
    public static final double COARSEST = 1e-6;

    /**
     * Parameters move by up to this many different numbers of roundings, so that their effects do
     * not cancel.
     */
    public static final int NUDGES = 8;

    /** A number whose last this many bits are zero was not rounded. */
    public static final int SPARE_BITS = 20;

    private ForTwin() {}
  }

  /** Those of {@code Verification}. */
  public static final class ForVerification {
    /** Errors above this, or this many times the user's tolerance, are worth a finer solution. */
    public static final double GOOD = 1e-6;

    public static final double GOOD_PER_TOLERANCE = 1e3;

    /**
     * Each finer solution has a tolerance this many times smaller, down to where rounding takes
     * over.
     */
    public static final double FINER = 100;

    public static final double FINEST = 1e-13;

    /**
     * The most that T and z may err by. A coarse tolerance allows T this many times itself, up to
     * z's.
     */
    public static final double MOST_IN_PERIOD = 1e-4;

    public static final double MOST_IN_Z = 1e-3;

    public static final double MOST_PER_TOLERANCE = 1e5;

    /** An error in z above this carries a warning. */
    public static final double WORTH_A_WARNING = 1e-5;

    /**
     * A maximum that moves by more than this, and this many times as much as the period, marks no
     * phase.
     */
    public static final double BLURRED = 1e-7;

    public static final double BLURRED_PER_PERIOD = 1e3;

    /**
     * A multiplier this near to 1, or a z this large beside the variables, is the likely cause of
     * large errors.
     */
    public static final double WEAK = 1e-2;

    public static final double SENSITIVE = 1e2;

    private ForVerification() {}
  }
}
