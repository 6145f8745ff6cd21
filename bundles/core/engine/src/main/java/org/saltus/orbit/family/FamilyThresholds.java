package org.saltus.orbit.family;

/**
 * Every threshold of following a family, with its reason. One without a comment goes with the one
 * above it.
 */
final class FamilyThresholds {
  private FamilyThresholds() {}

  /** Those of {@code Family}. */
  static final class ForFamily {
    /**
     * Enough to locate a special point to 1e-8. A cycle that is asked for gets the user's
     * tolerance.
     */
    static final double TOLERANCE = 1e-10;

    /** A branch may take this many times the work of a search. */
    static final double SEARCHES = 15;

    /** Every leg has a dense matrix, whose cost grows with the cube of this. */
    static final int MOST_VARIABLES = 200;

    private ForFamily() {}
  }

  /** Those of {@code Chain}. */
  static final class ForChain {
    /** A leg that takes this many times its steps, and that many more, has gone astray. */
    static final int MOST_TIMES_STEPS = 20;

    static final int SPARE_STEPS = 1000;

    /** The accuracy of an exact leg. */
    static final double EXACT = 1e-13;

    /**
     * A scale shrinks to no less than this share in one step, so that a dying variable keeps some.
     */
    static final double KEPT_SCALE = 0.7;

    /** A variable that has hardly moved is measured against this share of its size. */
    static final double LEAST_REACH = 0.05;

    /** A variable that stays below this share of its scale is zero but for errors. */
    static final double ABSENT = 1e-6;

    /** A unit is at most this many times what its variable reaches on a leg. */
    static final double LOCAL = 20;

    /** But it is at least this share of what the units of the others would move it by. */
    static final double FED = 0.1;

    private ForChain() {}
  }

  /** Those of {@code Derivative}. */
  static final class ForDerivative {
    /**
     * The step of a difference in the parameter, as a share of its span or its size, and the least
     * that rounding allows.
     */
    static final double NUDGE = 1e-7;

    static final double LEAST_NUDGE = 1e-10;

    /** It is made smaller, down to so many roundings, if it changes a gap by more than that. */
    static final double FEWEST_ROUNDINGS = 16;

    static final double MOST_EFFECT = 3e-5;

    /**
     * Legs that together magnify errors by less than this leave the multipliers as accurate as
     * themselves.
     */
    static final double MAGNIFYING = 300;

    private ForDerivative() {}
  }

  /** Those of {@code Corrector}. */
  static final class ForCorrector {
    static final int MOST_ITERATIONS = 12;

    /** The Jacobian of Newton's method needs no more accuracy than this. */
    static final double ROUGH = 1e-5;

    /** It is renewed if a correction is more than this share of the last. */
    static final double SLOW = 0.1;

    /**
     * A correction that repeats this share of the last is too far from linear for Broyden's update.
     */
    static final double MOST_REPEATED = 0.5;

    /**
     * A chain is followed to this share of the gaps that it had before, and to that tolerance at
     * least.
     */
    static final double OF_GAPS = 1e-3;

    static final double COARSEST = 1e-6;

    /**
     * A chain is closed once its gaps, and its correction, are within these multiples of its
     * accuracy.
     */
    static final double CLOSED = 3;

    static final double NEAR = 30;

    /** A correction above this many units leads to another orbit. */
    static final double FURTHEST = 2;

    private ForCorrector() {}
  }

  /** Those of {@code Mesh}. */
  static final class ForMesh {
    /**
     * A leg is split if it magnifies errors this much, and two are joined if together they stay
     * below that.
     */
    static final double MOST_GROWTH = 60;

    static final double LITTLE_GROWTH = 10;

    /** The same for its share of the orbit's length. */
    static final double MOST_LENGTH = 0.3;

    static final double LITTLE_LENGTH = 0.18;

    /**
     * The same for how far its last speed would take it in its whole time: an error in that time
     * bends its end as much.
     */
    static final double MOST_HASTE = 20;

    static final double LITTLE_HASTE = 8;

    /** A leg that is this share of its neighbour is about to vanish. */
    static final double SLIVER = 0.15;

    /** A leg is split in two at most this many times over. */
    static final int DEEPEST = 8;

    /** Each step is measured in this many parts, since an exact one may be long. */
    static final int PARTS = 2;

    /**
     * While a multiplier is unsure by this share, legs that contract volumes by more than that are
     * split, up to so many legs.
     */
    static final double UNSURE = 1e-5;

    static final double CONTRACTING = 1e-3;
    static final int MOST_LEGS = 400;

    private ForMesh() {}
  }

  /** Those of {@code Member}. */
  static final class ForMember {
    /**
     * A relative change of the period counts this much towards a length, so that a long period is
     * soon reached.
     */
    static final double WEIGHT_OF_PERIOD = 0.4;

    /** Over a shorter length than this, the Jacobian at the start serves. */
    static final double SHORT = 1e-4;

    /** The propagators that give the multipliers may be this many times as coarse as the orbit. */
    static final double COARSER = 10;

    /** They are as many times as fine if a multiplier is this near to the unit circle. */
    static final double CRITICAL = 0.01;

    /**
     * An offshoot is first looked for this far out, and then further by that factor, so many times.
     */
    static final double FIRST_OFFSHOOT = 5e-4;

    static final double FURTHER = 3;
    static final int OFFSHOOT_TRIES = 10;

    /** It is clear of the crossing once no multiplier is this near to 1. */
    static final double CLEAR = 1e-5;

    private ForMember() {}
  }

  /** Those of {@code Validity}. */
  static final class ForValidity {
    /**
     * A boundary counts as passed beyond this many times the accuracy, since the gaps of a chain
     * are within less.
     */
    static final double SLACK = 10;

    /**
     * A flow that goes the wrong way through a surface by less than this share of its speed is
     * tangent.
     */
    static final double TANGENT = 3e-9;

    private ForValidity() {}
  }

  /** Those of {@code Surgery}. */
  static final class ForSurgery {
    /** This far past a border, every boundary that meets there has been passed. */
    static final double BEYOND = 1e-6;

    /**
     * A leg that moves by less than this share, in less than this share of the period, is
     * vanishing.
     */
    static final double VANISHING = 2e-3;

    /**
     * A window reaches this far each way: as a share of the orbit's size, and at most as one of its
     * period.
     */
    static final double REACH = 0.05;

    static final double REACH_IN_TIME = 0.02;

    /**
     * A nudge is this share of the square of that reach, so that a touch stays inside the window.
     * Later ones are smaller.
     */
    static final double NUDGE = 0.03;

    static final double SMALLER = 0.2;
    static final int ATTEMPTS = 4;
    static final int DIRECTIONS = 12;

    /** A window with more pieces than this chatters. */
    static final int MOST_PIECES = 200;

    /** A crossing whose normal speed is below this share is a touch. */
    static final double SHALLOW = 1e-2;

    /** The new sequence is looked for at lengths from this to that, by factors of four. */
    static final double NEAREST = 1e-6;

    static final double FURTHEST = 0.1;

    private ForSurgery() {}
  }
}
