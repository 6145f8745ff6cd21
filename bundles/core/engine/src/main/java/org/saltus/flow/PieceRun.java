package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.integration.Integrator;
import org.saltus.integration.Step;
import org.saltus.numerics.Features;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;

/** One call of an integrator: the system that it solves, and the watch on each step it takes. */
final class PieceRun implements SparseSystem {
  /**
   * Once a step is this small a share of the piece's clock, a new piece starts, so that time stays
   * exact.
   */
  private static final double FINEST_STEP = 1e-3;

  /** A state this many times its scale needs a new one. */
  private static final double OUTGROWN = 1e3;

  /** This many strides of the scanner cost about as much as a step. */
  private static final int STRIDES_PER_STEP = 4;

  /**
   * A step that moves by less than this share of the scale is short for another reason than the
   * motion.
   */
  private static final double CRAWL = 1e-2;

  /** The roughest steps may err by this share of a variable's floor. */
  private static final double STRAYED = 1e-7;

  private final Regime regime;
  private final Scale scale;
  private final ErrorControl control;

  /** The variables that were below their floors at the last step. */
  private final BitSet sunk = new BitSet();

  private final double elapsed;
  private final int mostSteps;
  private final Flow.Stop stop;
  private final @Nullable Stiffness stiffness;
  private final Scanner scanner;
  private final Features features = new Features();
  private final List<Step> steps = new ArrayList<>();
  private final List<double[]> knots = new ArrayList<>();
  private final double[] point;
  private final double[] argument;
  private final boolean centred;
  private final boolean featureless;
  private final double[] switching;
  private Scanner.@Nullable Hit hit;
  private double end;
  private boolean stopped;
  private boolean undefined;

  PieceRun(
      Regime regime,
      double[] x,
      double elapsed,
      Scale scale,
      ErrorControl control,
      int mostSteps,
      Flow.Stop stop,
      @Nullable Stiffness stiffness) {
    this.regime = regime;
    this.scale = scale;
    this.control = control;
    this.elapsed = elapsed;
    this.mostSteps = mostSteps;
    this.stop = stop;
    this.stiffness = stiffness;
    knots.add(x);
    point = new double[x.length];
    argument = new double[x.length];
    centred = Vectors.largest(control.centre()) != 0;
    featureless = regime.features(x).length == 0;
    switching = new double[regime.model().switches().size()];
    double[] gauges = new double[regime.boundaries().size()];
    regime.gauges(x, switching, gauges);
    scanner =
        new Scanner(
            gauges,
            Vectors.times(Surfaces.SURFACE_ROUNDING, Gauges.sizes(regime, x, scale.size())));
  }

  /** Whether a step is too short to have passed over a narrow feature of the field. */
  boolean resolves(Step step) {
    return featureless
        || features.areResolved(
            time -> {
              step.at(time, point);
              return regime.features(uncentred(point));
            },
            step.start(),
            step.end());
  }

  /** Takes in a step, and says whether the piece goes on. */
  boolean accept(Step taken) {
    Interruption.check();
    Step step = control.uncentred(taken);
    hit =
        stop.equals(Flow.Stop.LOCKED)
            ? null
            : scanner.scan(
                (time, gauges) -> {
                  step.at(time, point);
                  regime.gauges(point, switching, gauges);
                },
                step.start(),
                step.end());
    end = hit == null ? step.end() : hit.time();
    double[] before = knots.get(knots.size() - 1);
    double[] x = new double[point.length];
    step.at(end, x);
    double early = stop.within(regime, step, end, before, x);
    if (!Double.isNaN(early)) {
      hit = null;
      end = early;
      step.at(end, x);
    }
    steps.add(step);
    knots.add(x);
    double size = step.end() - step.start();
    if (hit == null
        && undefined
        && size < FINEST_STEP * (elapsed + end)
        && Vectors.distance(x, before, scale.size()) < Surfaces.SURFACE_ROUNDING) {
      return false;
    }
    undefined = false;
    stopped =
        hit != null
            || !Double.isNaN(early)
            || steps.size() >= mostSteps
            || size < FINEST_STEP * end
            || !(Vectors.size(x, scale.size()) < OUTGROWN)
            || needsOtherControl(x)
            || (stiffness != null
                && stiffness.changes(regime, x, isHeldDown(before, x) ? size : 0));
    return !stopped;
  }

  /** Whether a variable that needs its relative accuracy has sunk to its floor. */
  private boolean needsOtherControl(double[] x) {
    boolean sinking = false;
    for (int i = 0; i < x.length; i++) {
      boolean small = control.small().get(i);
      if (small && Math.abs(x[i]) < SmallVariables.LOST && knots.get(0)[i] != 0) {
        return true;
      }
      boolean below = !small && x[i] != 0 && Math.abs(x[i]) < control.floor()[i];
      // One that stays below is looked at again, ever more seldom.
      sinking |= below && (!sunk.get(i) || Integer.bitCount(steps.size()) == 1);
      sunk.set(i, below);
    }
    return sinking && SmallVariables.at(regime, x, scale.size()).intersects(sunk);
  }

  /** The integrator's variables as the model's. The result lasts until the next call. */
  private double[] uncentred(double[] x) {
    for (int i = 0; i < x.length && centred; i++) {
      argument[i] = x[i] + control.centre()[i];
    }
    return centred ? argument : x;
  }

  SolvedPiece piece(Integrator integrator) {
    double[] times = new double[steps.size() + 1];
    Arrays.setAll(times, k -> k < steps.size() ? steps.get(k).start() : end);
    return new SolvedPiece(regime, integrator, control, steps, times, knots, List.of());
  }

  /** What watching the boundaries has cost beyond a stride a step, in steps. */
  long watching() {
    return Math.max(0, scanner.work() - steps.size()) / STRIDES_PER_STEP;
  }

  Scanner.@Nullable Hit hit() {
    return hit;
  }

  /** Whether the integrator could not go on. */
  boolean isStalled(double longest) {
    return !stopped && end < longest;
  }

  @Override
  public int dimension() {
    return point.length;
  }

  @Override
  public int blockSize() {
    return point.length;
  }

  @Override
  public void derivative(double time, double[] x, double[] out) {
    regime.field(uncentred(x), out);
    if (!Vectors.isFinite(out)) {
      regime.field(notBelowZero(uncentred(x)), out);
      undefined |= !Vectors.isFinite(out);
    }
  }

  /**
   * The point with 0 for each variable that only errors have made negative, where a root of it has
   * no value.
   */
  private double[] notBelowZero(double[] x) {
    double[] kept = x.clone();
    Arrays.setAll(kept, i -> x[i] < 0 && -x[i] < STRAYED * control.floor()[i] ? 0 : x[i]);
    return kept;
  }

  @Override
  public SparseMatrix sparseJacobian(double time, double[] x) {
    SparseMatrix jacobian = regime.jacobian(uncentred(x));
    return Double.isNaN(jacobian.largest())
        ? regime.jacobian(notBelowZero(uncentred(x)))
        : jacobian;
  }

  @Override
  public boolean isAffine() {
    return regime.isAffine(knots.get(0));
  }

  /**
   * An exact step is as long as the fastest rate allows, stiff or not, so only one that hardly
   * moves is a sign.
   */
  private boolean isHeldDown(double[] from, double[] to) {
    return Vectors.distance(from, to, scale.size()) < CRAWL
        || !isAffine()
        || (stiffness != null && stiffness.isStiff());
  }
}
