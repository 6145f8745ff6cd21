package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.integration.Integrator;
import org.saltus.integration.Step;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;

/**
 * Follows a trajectory one piece at a time. It remembers the step size and stiffness; one thread
 * only.
 */
public final class Flow {
  /** Longer than any time in a model, and short enough for the integrators' arithmetic. */
  public static final double FOREVER = 1e60;

  /** A variable this many times its starting scale, or 1, has escaped. */
  private static final double ESCAPE = 1e30;

  /** This many events in a row, with no way between them that is above rounding, are Zeno's. */
  private static final int MOST_IDLE_EVENTS = 40;

  /**
   * A stalled integrator this near to a boundary has reached it: the field ends there, as a root
   * does.
   */
  private static final double STALLED_AT_BOUNDARY = 1e-10;

  /**
   * A stalled state that would move by this share of its scale in all the time so far is at rest.
   */
  private static final double AT_REST = 1e-6;

  /** A state that would cross its scale this often in all the time so far takes no time to. */
  private static final double STEEP = 1e22;

  /** The first step, as a share of the time in which the state changes by its own scale. */
  private static final double FIRST_STEP = 0.05;

  /**
   * The exponential of a stiff matrix with more rows than this costs more than implicit steps do.
   */
  private static final int MOST_TO_SQUARE = 40;

  /** With a tolerance this loose, an exact flow is of use only if it is also the cheapest. */
  private static final double ROUGH = 1e-9;

  /**
   * An event costs a step for each switch, up to this many: with more, the steps are dearer too.
   */
  private static final int MOST_FOR_SWITCHES = 6;

  private final Model model;
  private final Integrators integrators;
  private final double tolerance;
  private final double escape;
  private final Stiffness stiffness;
  private final SmallVariables smallVariables = new SmallVariables();
  private Scale scale;
  private double stepSize = Double.NaN;
  private boolean matrixDear;
  private int idleEvents;
  private double elapsed;
  private long work;

  /** Ends a piece early, as a Poincaré section does. */
  @FunctionalInterface
  public interface Stop {
    /** Never stops. */
    Stop NEVER = (regime, step, to, start, end) -> Double.NaN;

    /**
     * Never stops, not even at a boundary: the piece keeps its regime, whether that holds or not.
     */
    Stop LOCKED = (regime, step, to, start, end) -> Double.NaN;

    /**
     * When to stop within a step that is used up to time {@code to}, between these points; else
     * NaN.
     */
    double within(Regime regime, Step step, double to, double[] start, double[] end);
  }

  /** A flow that has not yet moved. */
  public Flow(Model model, Integrators integrators, double tolerance, Scale scale, boolean stiff) {
    this.model = model;
    this.integrators = integrators;
    this.tolerance = tolerance;
    this.scale = scale;
    escape = ESCAPE * Math.max(1, Vectors.largest(scale.size()));
    stiffness = new Stiffness(stiff);
  }

  /** The scale now: as it was last set, enlarged to hold the trajectory since. */
  public Scale scale() {
    return scale;
  }

  /** Measures by another scale from now on. */
  public void rescale(Scale measured) {
    scale = measured;
  }

  /**
   * Lets a rough run from here step with the field, if its matrix is far dearer, as with a mean
   * field.
   */
  public void economise(Position from) {
    matrixDear =
        tolerance >= ROUGH
            && from.x().length > MOST_TO_SQUARE
            && integrators.adaptsToStiffness()
            && model.cost() > 0
            && from.regime().jacobian(from.x()).entries() > model.cost();
  }

  /** The time covered so far. */
  public double elapsed() {
    return elapsed;
  }

  /** The cost so far, in explicit steps or their worth. */
  public long work() {
    return work;
  }

  /** Whether the equations have proved stiff here. */
  public boolean isStiff() {
    return stiffness.isStiff();
  }

  /** The switchboard at the present scale. */
  public Switchboard switchboard() {
    return new Switchboard(model, scale.size(), Surfaces.SURFACE_ROUNDING);
  }

  /** The next piece, which ends at an event, a stop or a limit, or sooner. */
  public SolvedPiece advance(Position from, double longest, int mostSteps, Stop stop) {
    Interruption.check();
    Regime regime = from.regime().limitedTo(STEEP / elapsed, from.x(), scale.size());
    double[] projected = regime.projected(from.x());
    BitSet small = SmallVariables.at(regime, projected, scale.size());
    double[] x = smallVariables.withoutLost(projected, small);
    scale = scale.holding(x);
    double[] field = regime.field(x);
    boolean large = x.length > MOST_TO_SQUARE;
    Integrator integrator =
        integrators.choose(
            regime.isAffine(x) && !(large && (stiffness.isStiff() || matrixDear)),
            stiffness.isStiff());
    ErrorControl control =
        ErrorControl.of(scale, tolerance, x, small, integrator.kind() == Integrator.Kind.AFFINE);
    PieceRun run =
        new PieceRun(
            regime,
            x,
            elapsed,
            scale,
            control,
            mostSteps,
            stop,
            integrators.adaptsToStiffness()
                    && (large || integrator.kind() != Integrator.Kind.AFFINE)
                ? stiffness
                : null);
    if (Vectors.isFinite(field)) {
      double natural = FIRST_STEP / Vectors.size(field, scale.size());
      double first =
          Math.min(
              longest,
              Double.isNaN(stepSize) ? (Double.isFinite(natural) ? natural : 1) : stepSize);
      new Problem(
              run,
              0,
              Vectors.minus(x, control.centre()),
              longest,
              first,
              tolerance,
              control.floor(),
              true)
          .solve(integrator, run::resolves, run::accept);
    }
    SolvedPiece piece = run.piece(integrator);
    smallVariables.follow(piece);
    scale = scale.holding(Extent.of(List.of(piece)).largest());
    stepSize = nextStep(piece);
    elapsed += piece.duration();
    work +=
        4
            + run.watching()
            + Math.min(model.switches().size(), MOST_FOR_SWITCHES)
            + piece.stepCount()
                * (integrator.kind() == Integrator.Kind.STIFF ? stiffness.implicitCost() : 1);
    Position end = piece.end();
    if (!(Vectors.largest(end.x()) < escape)) {
      throw escaped(end.x());
    }
    Scanner.Hit hit = run.hit();
    if (hit != null) {
      return piece.endedBy(event(end, regime.boundaries().get(hit.gauge()), hit.armed()));
    }
    return run.isStalled(longest) ? piece.endedBy(pastStall(end)) : piece;
  }

  /**
   * The last step, but no longer than the one before unless it was used: events must not let it
   * grow for ever.
   */
  private double nextStep(SolvedPiece piece) {
    if (piece.stepCount() == 0) {
      return stepSize;
    }
    double last = piece.step(piece.stepCount() - 1).end() - piece.time(piece.stepCount() - 1);
    return Double.isNaN(stepSize) ? last : Math.min(last, Math.max(stepSize, 2 * piece.duration()));
  }

  private List<SurfaceCrossing> event(Position reached, Boundary boundary, boolean armed) {
    idleEvents = armed ? 0 : idleEvents + 1;
    if (idleEvents > MOST_IDLE_EVENTS) {
      throw new SaltusException(
          Reason.ZENO,
          "Events pile up at t = "
              + Numbers.brief(elapsed)
              + ", near "
              + Numbers.brief(reached.x())
              + ": the surface of "
              + model.switches().get(boundary.index()).label()
              + " is met infinitely often in a finite time. Add a source of energy or a resting"
              + " state, or try other parameters.");
    }
    return switchboard()
        .cross(new Position(onSurface(reached, boundary), reached.regime()), boundary);
  }

  /** The time of an event is rounded, so one Euler step puts the point on the surface itself. */
  private double[] onSurface(Position reached, Boundary boundary) {
    Regime regime = reached.regime();
    double[] x = regime.projected(reached.x());
    if (boundary.isLiftOff()) {
      return x;
    }
    Surfaces surfaces = new Surfaces(model, boundary.view(), x, regime.constants(), scale.size());
    int j = boundary.index();
    double[] field = regime.field(x);
    double excess = surfaces.value(j) - boundary.level();
    if (surfaces.trend(j, field) == -boundary.direction()
        && Math.abs(excess) > 1 / Math.sqrt(Surfaces.SURFACE_ROUNDING)) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "The switching function "
              + model.switches().get(j).label()
              + " changes sign through infinity at "
              + Numbers.brief(x)
              + ". Write the condition without the division.");
    }
    double[] correction = Vectors.times(-excess / Vectors.dot(surfaces.gradient(j), field), field);
    if (!(Vectors.size(correction, scale.size()) < STALLED_AT_BOUNDARY)) {
      return x;
    }
    double[] normal = surfaces.gradient(j);
    int across = Vectors.onlyNonzero(normal);
    if (across >= 0) {
      // A variable that stops here then has its limit to the last digit.
      correction[across] = -excess / normal[across];
    }
    return Vectors.plus(x, 1, correction);
  }

  private List<SurfaceCrossing> pastStall(Position stalled) {
    Switchboard wide = new Switchboard(model, scale.size(), STALLED_AT_BOUNDARY);
    Boundary boundary = wide.outgoing(stalled);
    if (boundary != null && idleEvents++ <= MOST_IDLE_EVENTS) {
      stepSize = Double.NaN;
      return wide.cross(stalled, boundary);
    }
    double speed = Vectors.size(stalled.regime().field(stalled.x()), scale.size());
    if (elapsed > 0 && speed * elapsed > ESCAPE) {
      throw escaped(stalled.x());
    }
    if (elapsed > 0 && speed * elapsed < AT_REST) {
      double[] rest = stalled.x().clone();
      Arrays.setAll(rest, i -> Math.abs(rest[i]) < AT_REST * scale.size()[i] ? 0 : rest[i]);
      throw new SaltusException(
          Reason.EQUILIBRIUM,
          "The trajectory settles at "
              + Numbers.brief(rest)
              + ", where it cannot be followed further. Try another --start or other parameters.");
    }
    throw new SaltusException(
        Reason.LEFT_DOMAIN,
        "The equations have no finite value "
            + (elapsed > 0 ? "beyond " : "at ")
            + Numbers.brief(stalled.x())
            + ", at t = "
            + Numbers.brief(elapsed)
            + ". Look for a division by zero, or a root or logarithm of a negative number, or try"
            + " another --start.");
  }

  private SaltusException escaped(double[] x) {
    int largest =
        IntStream.range(0, x.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> Math.abs(x[i])))
            .orElseThrow();
    String name = model.declaration().variables().get(largest);
    return new SaltusException(
        Reason.UNBOUNDED,
        "The trajectory escapes: "
            + name
            + " reaches "
            + Numbers.rounded(x[largest], 3)
            + " by t = "
            + Numbers.brief(elapsed)
            + ". Try another --start or other parameters; if "
            + name
            + " is an angle, say so with --periodic "
            + name
            + "=2*pi.");
  }
}
