package org.saltus.branch.walk;

import java.util.Optional;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.equilibrium.HopfPoint;

/** A point of a branch of equilibria. */
public final class RestSummary extends Summary {
  private final Equilibrium equilibrium;
  private final double[] state;

  RestSummary(RestSolution solution) {
    super(solution, true);
    equilibrium = solution.equilibrium();
    state = equilibrium.state().variables();
  }

  /** The equilibrium. */
  public Equilibrium equilibrium() {
    return equilibrium;
  }

  /** At a Hopf point, whether it is supercritical; empty if it is degenerate. */
  public Optional<Boolean> isSupercritical() {
    return ((RestSolution) solution()).hopf().flatMap(HopfPoint::isSupercritical);
  }

  /** A surface that repels makes it unstable, whatever its eigenvalues. */
  @Override
  public boolean isStable() {
    return equilibrium.isStable().orElse(super.isStable());
  }

  @Override
  public double[] low() {
    return state.clone();
  }

  @Override
  public double[] high() {
    return state.clone();
  }

  @Override
  double[] size() {
    return equilibrium.size();
  }

  @Override
  double shapeChange(Summary other) {
    return equilibrium.distance(((RestSummary) other).equilibrium);
  }
}
