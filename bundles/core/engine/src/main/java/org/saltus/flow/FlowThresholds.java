package org.saltus.flow;

/**
 * Every threshold of following the flow, with its reason. One without a comment goes with the one
 * above it.
 */
public final class FlowThresholds {
  private FlowThresholds() {}

  /** Those of {@code Adjoint}. */
  public static final class ForAdjoint {
    /** The share of a component's natural size below which its error counts as absolute. */
    public static final double FLOOR = 1e-3;

    /**
     * The least speed that counts, as a share of the greatest. A steep spike spans most of this.
     */
    public static final double SLOWEST = 1e-30;

    /** Where the Jacobian is infinite at an end, rounding leaves only half the digits. */
    public static final double SINGULAR_TOLERANCE = 1e-8;

    /** A solution this large would overflow within a step. */
    public static final double OVERFLOW = 1e280;

    /**
     * The adjoint is about as smooth as its piece; this many times the piece's steps means trouble.
     */
    public static final int MOST_STEPS_PER_STEP = 2000;

    private ForAdjoint() {}
  }

  /** Those of {@code Cascade}. */
  public static final class ForCascade {
    /** XPPAUT takes a condition that a reset moves by less than this not to have moved. */
    public static final double UNMOVED = 1e-10;

    private ForCascade() {}
  }

  /** Those of {@code CrossingView}. */
  public static final class ForCrossingView {
    /** Once rows and columns have size 1, a pivot below this is zero. */
    public static final double SINGULAR = 1e-11;

    private ForCrossingView() {}
  }

  /** Those of {@code Departure}. */
  public static final class ForDeparture {
    /** A share this near to 0 or 1 is a lift-off already. */
    public static final double SHARE_ROUNDING = 1e-13;

    private ForDeparture() {}
  }

  /** Those of {@code Flow}. */
  public static final class ForFlow {
    /** Longer than any time in a model, and short enough for the integrators' arithmetic. */
    public static final double FOREVER = 1e60;

    /** A variable this many times its starting scale, or 1, has escaped. */
    public static final double ESCAPE = 1e30;

    /** This many events in a row, with no way between them that is above rounding, are Zeno's. */
    public static final int MOST_IDLE_EVENTS = 40;

    /**
     * A stalled integrator this near to a boundary has reached it: the field ends there, as a root
     * does.
     */
    public static final double STALLED_AT_BOUNDARY = 1e-10;

    /**
     * A stalled state that would move by this share of its scale in all the time so far is at rest.
     */
    public static final double AT_REST = 1e-6;

    /** A state that would cross its scale this often in all the time so far takes no time to. */
    public static final double STEEP = 1e22;

    /** The first step, as a share of the time in which the state changes by its own scale. */
    public static final double FIRST_STEP = 0.05;

    /**
     * The exponential of a stiff matrix with more rows than this costs more than implicit steps do.
     */
    public static final int MOST_TO_SQUARE = 40;

    /** With a tolerance this loose, an exact flow is of use only if it is also the cheapest. */
    public static final double ROUGH = 1e-9;

    /**
     * An event costs a step for each switch, up to this many: with more, the steps are dearer too.
     */
    public static final int MOST_FOR_SWITCHES = 6;

    private ForFlow() {}
  }

  /** Those of {@code ParameterKinks}. */
  public static final class ForParameterKinks {
    /** A constant is moved by this share of itself or, from zero, by this much. */
    public static final double NUDGE = 1e-13;

    public static final double FROM_ZERO = 1e-100;

    /** A change above this share of a function's size is no effect of so small a nudge. */
    public static final double CHANGED = 1e-7;

    /** What a nudge from zero can make of a function that is zero itself. */
    public static final double NOTHING = 1e-30;

    private ForParameterKinks() {}
  }

  /** Those of {@code Parting}. */
  public static final class ForParting {
    /**
     * The crossing is run again from this share of the scale before it: far above rounding, and far
     * below the errors allowed.
     */
    public static final double APPROACH = 1e-10;

    /** Surfaces within this share of the scale coincide. */
    public static final double COINCIDENT = 1e-12;

    /** Results that differ by less than this share are the same. */
    public static final double SAME = 1e-6;

    /** Surfaces that were just parted are all crossed within this many pieces. */
    public static final int MOST_PIECES = 1000;

    private ForParting() {}
  }

  /** Those of {@code PieceRun}. */
  public static final class ForPieceRun {
    /**
     * Once a step is this small a share of the piece's clock, a new piece starts, so that time
     * stays exact.
     */
    public static final double FINEST_STEP = 1e-3;

    /** A state this many times its scale needs a new one. */
    public static final double OUTGROWN = 1e3;

    /** This many strides of the scanner cost about as much as a step. */
    public static final int STRIDES_PER_STEP = 4;

    /**
     * A step that moves by less than this share of the scale is short for another reason than the
     * motion.
     */
    public static final double CRAWL = 1e-2;

    private ForPieceRun() {}
  }

  /** Those of {@code PreparedOscillator}. */
  public static final class ForPreparedOscillator {
    /** The work, in explicit steps, after which a simulation is refused as too long. */
    public static final double MOST_WORK = 2e7;

    /** A simulation looks at its progress and its memory after this many steps. */
    public static final int STEPS_PER_PIECE = 1000;

    private ForPreparedOscillator() {}
  }

  /** Those of {@code Problem}. */
  public static final class ForProblem {
    /** A step that is taken back is tried again this many times shorter. */
    public static final double SHRINKING = 4;

    /**
     * A step of this many roundings of the time, or after this many failures, is as short as can
     * be.
     */
    public static final double SHORTEST_STEP = 8192;

    public static final int MOST_FAILURES = 200;

    private ForProblem() {}
  }

  /** Those of {@code Protocol}. */
  public static final class ForProtocol {
    /** A forcing repeats if it does so to this share of its swing, at this many times. */
    public static final double SAME = 1e-9;

    public static final int PROBES = 256;

    private ForProtocol() {}
  }

  /** Those of {@code Regime}. */
  public static final class ForRegime {
    /** Discrete state that a contraction sets may go on changing in its last digits. */
    public static final double SAME_CONSTANT = 1e-13;

    /**
     * A constant Jacobian with no more entries than this in a row takes less memory than a few
     * steps.
     */
    public static final int MOST_KEPT_PER_ROW = 20;

    private ForRegime() {}
  }

  /** Those of {@code Rest}. */
  public static final class ForRest {
    /** Fields and Jacobians that differ by less than this share are the same. */
    public static final double SAME = 1e-6;

    /** The step by which the turning of a curved surface is measured, as a share of the scale. */
    public static final double STEP = 1e-6;

    /** A part below this share of a gradient so measured is its error. */
    public static final double NEGLIGIBLE = 1e-4;

    private ForRest() {}
  }

  /** Those of {@code RestingParameter}. */
  public static final class ForRestingParameter {
    /** Surfaces within this share of the scale are met. */
    public static final double ON = 1e-9;

    /** A sum below this share of its terms is zero. */
    public static final double CANCELLED = 1e-6;

    private ForRestingParameter() {}
  }

  /** Those of {@code Rests}. */
  public static final class ForRests {
    /** A field is tangent by construction if it still is this share of the scale further on. */
    public static final double AHEAD = 1e-5;

    /**
     * There it may miss by the square of that on a curved surface, and by that itself by chance.
     */
    public static final double STILL_TANGENT = 1e-8;

    private ForRests() {}
  }

  /** Those of {@code Saltation}. */
  public static final class ForSaltation {
    /** A change below this share of the terms that make it up is rounding. */
    public static final double UNCHANGED = 1e-12;

    private ForSaltation() {}
  }

  /** Those of {@code Scale}. */
  public static final class ForScale {
    /** A variable whose range is below this share of its size is measured from its centre. */
    public static final double OFFSET = 0.1;

    /** The error allowed must be this many times the noise, or steps would shrink to chase that. */
    public static final double ABOVE_NOISE = 40;

    /**
     * A variable that passes through zero keeps its relative accuracy down to this share of its
     * size.
     */
    public static final double USUAL_FLOOR = 1e-3;

    /**
     * One that lingers near zero, as at a saddle or between fast jumps, keeps it down to this
     * share.
     */
    public static final double LOWEST_FLOOR = 1e-11;

    /** A variable cannot be known better than this share of the terms that drive it. */
    public static final double SHARE_OF_INPUT = 1e-4;

    private ForScale() {}
  }

  /** Those of {@code Scanner}. */
  public static final class ForScanner {
    /**
     * A fit is checked this many times nearer to the start than its first sample, where a fast turn
     * would show.
     */
    public static final double MAGNIFICATION = 200;

    /** A switching function that needs more strides than this oscillates without end. */
    public static final int MOST_STRIDES = 2_000_000;

    /** A stride this short, as a share of the step, is rounding. */
    public static final double SHORTEST_SHARE = 1e-14;

    private ForScanner() {}
  }

  /** Those of {@code SmallVariables}. */
  public static final class ForSmallVariables {
    /**
     * The floor of such a variable, clear of underflow even in the adjoint, which is its
     * reciprocal.
     */
    public static final double FLOOR = 1e-250;

    /** Below this it counts as zero. */
    public static final double LOST = 1e-235;

    /** A variable is small below this share of its scale. */
    public static final double SMALL = 1e-2;

    /**
     * At this share of their scales, small variables act linearly, and constants would absorb them.
     */
    public static final double PROBE = 1e-30;

    /**
     * A rate that differs from its linear part by this share, or is this share of its terms, is
     * rounding.
     */
    public static final double ROUNDED = 1e-6;

    /** A source is small if it holds its variable below this share of its scale. */
    public static final double WEAK_SOURCE = 1e-5;

    /** The random points at which a variable's rate is seen to shrink with it. */
    public static final int GROWTH_PROBES = 16;

    /** A lost variable that would have grown by exp(this) is about to matter. */
    public static final double RETURN = 450;

    private ForSmallVariables() {}
  }

  /** Those of {@code SolvedPiece}. */
  public static final class ForSolvedPiece {
    /** A step that is this share of its piece may hide an extreme between its ends. */
    public static final double LONG_STEP = 0.3;

    private ForSolvedPiece() {}
  }

  /** Those of {@code SpeedLimit}. */
  public static final class ForSpeedLimit {
    /** Beside a variable that is this many times faster, another stands still. */
    public static final double OUTRUN = 1e100;

    private ForSpeedLimit() {}
  }

  /** Those of {@code Splitter}. */
  public static final class ForSplitter {
    /** The side after a cut is read this share of the path further on, clear of rounding. */
    public static final double JUST_AFTER = 1e-12;

    /** A path that changes mode more often than this is refused, not followed for ever. */
    public static final int MOST_CUTS = 100_000;

    private ForSplitter() {}
  }

  /** Those of {@code Stiffness}. */
  public static final class ForStiffness {
    /**
     * A step that is accurate to 1e-8 times the fastest rate is below this, unless that mode is
     * dead.
     */
    public static final double STABILITY_LIMITED = 1.2;

    /**
     * An implicit step costs about as much as the explicit ones that cover this many times the
     * fastest rate.
     */
    public static final double WORTH_IMPLICIT = 4;

    /**
     * After a change that was soon undone, the next needs more evidence, up to this many times as
     * much.
     */
    public static final int MOST_DOUBT = 16;

    /** A look costs a Jacobian, so it is taken only every so many steps. */
    public static final int STEPS_BETWEEN_LOOKS = 24;

    /** One fast jump must not change the integrator, so this many looks must agree. */
    public static final int LOOKS_TO_CONVINCE = 12;

    private ForStiffness() {}
  }

  /** Those of {@code Surfaces}. */
  public static final class ForSurfaces {
    /** The rounding of a switching function, as a share of the size of its terms. */
    public static final double SURFACE_ROUNDING = 0x1p-46;

    /** Normals at an angle whose squared sine is below this belong to one surface. */
    public static final double PARALLEL = 1e-12;

    /** A flow whose normal part is below this share of its speed runs along the surface. */
    public static final double TANGENT = 1e-11;

    private ForSurfaces() {}
  }

  /** Those of {@code Switchboard}. */
  public static final class ForSwitchboard {
    /** A boundary reached from further away than this was not reached at all. */
    public static final double WIDEST_TOLERANCE = 1e-3;

    private ForSwitchboard() {}
  }
}
