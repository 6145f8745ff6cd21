package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Extent;
import org.saltus.flow.Scale;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Numbers;

/**
 * Makes a cycle of a closed orbit: bounds its errors, solves more finely if they are large, and
 * refuses if they stay so.
 */
public final class Verification {
  /** Errors above this, or this many times the user's tolerance, are worth a finer solution. */
  private static final double GOOD = 1e-6;

  private static final double GOOD_PER_TOLERANCE = 1e3;

  /**
   * Each finer solution has a tolerance this many times smaller, down to where rounding takes over.
   */
  private static final double FINER = 100;

  public static final double FINEST = 1e-13;

  /**
   * The most that T and z may err by. A coarse tolerance allows T this many times itself, up to
   * z's.
   */
  private static final double MOST_IN_PERIOD = 1e-4;

  private static final double MOST_IN_Z = 1e-3;

  private static final double MOST_PER_TOLERANCE = 1e5;

  /** An error in z above this carries a warning. */
  private static final double WORTH_A_WARNING = 1e-5;

  /**
   * A multiplier this near to 1, or a z this large beside the variables, is the likely cause of
   * large errors.
   */
  private static final double WEAK = 1e-2;

  private static final double SENSITIVE = 1e2;

  private final FormulaCompiler compiler;
  private final OrbitSolver solver;

  private record Solution(
      PhaseAlignedOrbit aligned, Monodromy ofSecond, ErrorBounds bounds, List<String> remarks) {
    double error() {
      return Math.max(bounds.period(), bounds.z());
    }
  }

  public Verification(FormulaCompiler compiler) {
    this(compiler, OrbitSolver.SINGLE_SHOOTING);
  }

  public Verification(FormulaCompiler compiler, OrbitSolver solver) {
    this.solver = solver;
    this.compiler = compiler;
  }

  /** The cycle, for a user who asked for this tolerance. */
  public FoundCycle cycle(ClosedOrbit first, double asked) {
    double good = Math.min(MOST_IN_PERIOD, Math.max(GOOD, GOOD_PER_TOLERANCE * asked));
    ClosedOrbit orbit = first;
    Solution best = solution(orbit);
    while (best == null || !(best.error() <= good)) {
      ClosedOrbit finer = finer(orbit).orElse(null);
      if (finer == null) {
        break;
      }
      orbit = finer;
      Solution next = solution(finer);
      best = best == null || (next != null && !(best.error() <= next.error())) ? next : best;
    }
    if (best == null) {
      throw refusal(
          orbit,
          "a change as small as its errors destroys it, so it may not exist",
          cause(orbit, null));
    }
    ErrorBounds bounds = best.bounds();
    double allowed = Math.max(MOST_IN_PERIOD, Math.min(MOST_IN_Z, MOST_PER_TOLERANCE * asked));
    if (!(bounds.period() <= allowed && bounds.z() <= MOST_IN_Z)) {
      throw refusal(
          orbit,
          bounds.z() < 1
              ? "its period may be wrong by "
                  + Numbers.bound(bounds.period())
                  + " and its iPRC by "
                  + Numbers.bound(bounds.z())
              : "its errors are as large as its iPRC, so it may not exist",
          cause(orbit, best.aligned()));
    }
    List<String> remarks = new ArrayList<>(best.remarks());
    if (bounds.z() > Math.max(WORTH_A_WARNING, good)) {
      remarks.add(
          "The iPRC is good only to "
              + Numbers.bound(bounds.z())
              + " of its largest value. "
              + cause(orbit, best.aligned()));
    }
    return new FoundCycle(
        best.aligned(),
        new ReusableErrorBounds(best.aligned(), best.ofSecond(), bounds),
        bounds,
        remarks);
  }

  /** The same for an orbit that was continued from a neighbour, whose measurement may serve. */
  public FoundCycle cycle(ClosedOrbit orbit, double asked, FoundCycle neighbour) {
    return neighbour
        .reusable()
        .filter(reusable -> reusable.isNear(orbit))
        .flatMap(
            reusable -> {
              PhaseAlignedOrbit aligned =
                  new PhaseAlignedOrbit(orbit, PhaseOrigin.of(orbit, compiler));
              return reusable
                  .boundsOf(aligned)
                  .map(bounds -> new FoundCycle(aligned, reusable, bounds, List.of()));
            })
        .orElseGet(() -> cycle(orbit, asked));
  }

  private Optional<ClosedOrbit> finer(ClosedOrbit orbit) {
    double tolerance = orbit.oscillator().settings().tolerance();
    if (tolerance <= FINEST || orbit.lap().isExact()) {
      return Optional.empty();
    }
    PreparedOscillator finer =
        orbit
            .oscillator()
            .withTolerance(tolerance / FINER < 2 * FINEST ? FINEST : tolerance / FINER);
    return solver
        .again(orbit, finer)
        .map(
            found ->
                found
                    .after(orbit.history())
                    .following(orbit.trail())
                    .withWarnings(orbit.warnings()));
  }

  /** The orbit with its bounds; null if it has no second solution. */
  private @Nullable Solution solution(ClosedOrbit orbit) {
    // A phase zero that the cycle never meets is the user's to mend, whatever the second solution
    // does.
    PhaseOrigin usual = PhaseOrigin.of(orbit, compiler);
    return Attempt.trial(
            () ->
                solver
                    .second(orbit, SecondSolution.oscillator(orbit))
                    .map(second -> compared(orbit, usual, second)))
        .orElse(null);
  }

  private Solution compared(ClosedOrbit orbit, PhaseOrigin usual, ClosedOrbit second) {
    Timeline secondLap = new Timeline(second);
    PhaseOrigin origin = usual.distinct(secondLap, compiler);
    PhaseAlignedOrbit aligned = new PhaseAlignedOrbit(orbit, origin);
    return new Solution(
        aligned,
        second.monodromy(),
        ErrorBounds.of(aligned, new PhaseAlignedOrbit(second, origin.on(secondLap))),
        origin.warnings());
  }

  private static String cause(ClosedOrbit orbit, @Nullable PhaseAlignedOrbit aligned) {
    double weakest = ErrorBounds.weakest(orbit);
    if (weakest < WEAK) {
      return "A multiplier is within "
          + Numbers.bound(weakest)
          + " of 1, as near a fold or a Hopf point, or with a very slow variable.";
    }
    Scale scale = orbit.oscillator().scale();
    Extent extent = Extent.of(orbit.pieces());
    if (aligned != null && ErrorBounds.sensitivity(aligned) > SENSITIVE) {
      return "The cycle is very sensitive to nudges, as near a saddle, on a canard, or where it"
          + " only just reaches a surface.";
    }
    if (aligned != null && aligned.adjoint.residual() > MOST_IN_PERIOD) {
      return "Its residual is "
          + Numbers.bound(aligned.adjoint.residual())
          + ", so the Jacobian may be infinite on it, or wrong, which validate would show.";
    }
    return Vectors.size(extent.range(), scale.size()) < WEAK
        ? "The cycle is tiny beside the values of its variables."
        : "The cycle may pass very near to a saddle or a surface, or the Jacobian may be infinite"
            + " on it.";
  }

  private static SaltusException refusal(ClosedOrbit orbit, String fault, String cause) {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "An orbit seems to close after "
            + Numbers.rounded(orbit.lap().duration(), 3)
            + ", but "
            + fault
            + ". "
            + cause
            + " Change a parameter a little.");
  }
}
