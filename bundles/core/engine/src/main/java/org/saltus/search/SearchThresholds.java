package org.saltus.search;

/**
 * Every threshold of the search, with its reason. One without a comment goes with the one above it.
 */
public final class SearchThresholds {
  private SearchThresholds() {}

  /** Those of {@code DecayRate}. */
  public static final class ForDecayRate {
    /**
     * Jacobians this near to each other, as a share of their size, are those of one equilibrium.
     */
    public static final double SAME_JACOBIAN = 1e-12;

    private ForDecayRate() {}
  }

  /** Those of {@code Drift}. */
  public static final class ForDrift {
    /** A drift that needs more leaps than this is not coming to an end. */
    public static final int MOST_LEAPS = 100;

    /** Fewer laps than this are no dearer to follow than to leap over. */
    public static final double FEWEST_LAPS = 4;

    /**
     * A leap that holds is followed by one this many times as long, and one that fails by one as
     * much shorter.
     */
    public static final double GROWTH = 4;

    /** A leap moves the state by at most this share of its scale. */
    public static final double FURTHEST = 0.1;

    /** A leap holds if the correction to it is below this share of it. */
    public static final double LINEAR_ENOUGH = 0.3;

    /**
     * A leap lasts at most this share of the time in which a mode grows, or it would damp that
     * mode.
     */
    public static final double SHARE_OF_GROWTH = 0.5;

    /** A lap must come back within this share of its size. */
    public static final double NEAR = 0.1;

    /** A correction below this share of the scale is left to shooting. */
    public static final double ARRIVED = 1e-6;

    /** The derivative of the return map must resolve a multiplier that is very near to 1. */
    public static final double MAP_TOLERANCE = 1e-9;

    /**
     * A wait of this many periods, and a difference of this share of the period, are worth a
     * warning.
     */
    public static final double LONG_WAIT = 100;

    public static final double NOTICEABLE = 1e-3;

    /**
     * In one leap a scale shrinks to no less than this share, so that a dying variable keeps some.
     */
    public static final double KEPT_SCALE = 0.5;

    private ForDrift() {}
  }

  /** Those of {@code OtherStarts}. */
  public static final class ForOtherStarts {
    /** Each other start has this share of the budget, so that all cost about half of it. */
    public static final double SHARE_OF_BUDGET = 0.04;

    /** A start is rounded to this many digits, so that the user can type it. */
    public static final int DIGITS = 3;

    /** The random points that show whether a variable keeps its sign. */
    public static final int SIGN_PROBES = 16;

    private ForOtherStarts() {}
  }

  /** Those of {@code Search}. */
  public static final class ForSearch {
    /** Enough to tell which attractor the trajectory comes to; shooting supplies the digits. */
    public static final double SEARCH_TOLERANCE = 1e-8;

    /** The steps of the first window: enough for two laps of a simple affine model. */
    public static final int FIRST_WINDOW = 24;

    /** The longest window, which must hold two periods, as a share of the budget. */
    public static final double LONGEST_WINDOW = 0.25;

    /**
     * The same as a share of the steps that one trajectory may keep. Two windows are kept at once.
     */
    public static final double WINDOW_OF_MEMORY = 0.75;

    /** A variable that has died away keeps this share of its peak as its scale. */
    public static final double SCALE_OF_PEAK = 1e-6;

    /**
     * For judging a return, a variable that hardly oscillates counts by these shares of its size
     * and peak.
     */
    public static final double UNIT_OF_SCALE = 0.02;

    public static final double UNIT_OF_PEAK = 1e-3;

    /**
     * A step of this share of the time so far, that moves by that share of the scale, is at rest.
     */
    public static final double LONG_STEP = 0.1;

    public static final double STUCK = 1e-11;

    /**
     * Leaps have this share of the budget beside it, and are tried again after this many times the
     * work.
     */
    public static final double SHARE_FOR_DRIFT = 0.5;

    public static final int BETWEEN_DRIFTS = 4;

    /** An attempt to close a long lap too soon must leave the search the budget for another. */
    public static final double MOST_FOR_SHOOTING = 0.2;

    /** A lap this many times as long as its fastest mode is stiff. */
    public static final double STIFF_LAP = 500;

    private ForSearch() {}
  }

  /** Those of {@code TrajectoryWatch}. */
  public static final class ForTrajectoryWatch {
    /** Motion below this share of the peak is a reason to look for an equilibrium. */
    public static final double SLOWED = 1e-3;

    /** Motion below this share is the noise of the search. */
    public static final double STILL = 1e-7;

    /** Near enough to an equilibrium, nonlinear terms are below this share of its slowest decay. */
    public static final double LINEAR = 0.1;

    /** Newton's method doubles its digits, so this many steps suffice near an equilibrium. */
    public static final int NEWTON_STEPS = 8;

    /**
     * This many times further out than its start, rounding may stall a trajectory that is escaping.
     */
    public static final double FAR = 1e9;

    /** A trend must hold over this many windows. */
    public static final int TREND = 4;

    /**
     * A very slow drift looks like rest until the steps have grown, which takes up to this many
     * windows.
     */
    public static final int PATIENCE = 5;

    /** A window that adds less than this share to the time is going nowhere. */
    public static final double NO_TIME = 1e-9;

    /** Near repeats whose times differ by less than this share are the same one. */
    public static final double SAME_RETURN = 0.01;

    /** Events that come this many times faster than they ever did may be piling up. */
    public static final double HASTENING = 100;

    /** They are, if the motion is below this share of the peak. */
    public static final double ALMOST_STILL = 1e-5;

    /** Stillness counts as rest once it has lasted this share of the time so far. */
    public static final double LASTING = 0.1;

    /** Motion below this share is rounding, and needs no patience. */
    public static final double MOTIONLESS = 1e-14;

    /** A window that adds less than this share to the time is stuck at a singularity. */
    public static final double SINGULAR_TIME = 1e-18;

    /** The first few windows are short, and may all lie in one fast jump. */
    public static final int WINDOWS_TO_STALL = 8;

    /** A range that is this many times the last one is still growing. */
    public static final double GROWING = 1.5;

    /** The equilibrium that a window closes in on lies within this many times the window's size. */
    public static final double REACH = 2;

    /** Newton's method has found it when its step is below this share of the scale. */
    public static final double NEWTON_CONVERGED = 1e-12;

    /** An eigenvalue whose real part is this share of the largest is clearly unstable. */
    public static final double UNSTABLE = 3e-4;

    /** A trajectory whose size falls by this factor in each window is closing in on a point. */
    public static final double CLOSING_IN = 1.0005;

    /** If its events meanwhile quicken by this factor, that point is Zeno's. */
    public static final double QUICKENING = 1.02;

    /** A message says that the state has settled once it stays within this share of its scale. */
    public static final double SETTLED = 1e-4;

    /** It has kept its pace if that would cover this share of the way in the time so far. */
    public static final double KEPT_PACE = 0.5;

    /** With more variables than this, waiting for rest costs less than the eigenvalues there. */
    public static final int MOST_TO_FACTOR = 150;

    private ForTrajectoryWatch() {}
  }

  /** Those of {@code Verdict}. */
  public static final class ForVerdict {
    /** A trajectory wanders if even its slowest variable has swung this often without a repeat. */
    public static final int MANY_SWINGS = 20;

    /** A swing goes from this share of the mean deviation below the mean to as much above. */
    public static final double SWING = 0.5;

    /** A variable that moves by less than this share of its size takes no part. */
    public static final double IDLE = 1e-5;

    /** A motion whose two halves differ in size by more than this factor is still changing. */
    public static final double STEADY = 1.5;

    /**
     * Fields within this share of each other are the same, but for the rounding of a large angle.
     */
    public static final double SAME_FIELD = 1e-6;

    /**
     * Volumes are kept if their net change is below this share of all their swelling and shrinking.
     */
    public static final double KEPT = 1e-3;

    /** Swelling below this share of the fastest rate is rounding. */
    public static final double NO_SWELLING = 1e-12;

    /** The places at which the field is seen to repeat with an angle. */
    public static final int PROBES = 8;

    private ForVerdict() {}
  }
}
