package org.saltus.orbit.family;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.FamilyMember;
import org.saltus.floquet.Block;
import org.saltus.flow.Extent;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.FreeParameter;
import org.saltus.flow.simulation.LapTangent;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.FormulaCompiler;
import org.saltus.orbit.ClosedOrbit;
import org.saltus.support.Budget;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/**
 * What the members of one family share: the parameter, the oscillator at each value of it, and a
 * budget.
 */
public final class Family {
  /**
   * Enough to locate a special point to 1e-8. A cycle that is asked for gets the user's tolerance.
   */
  private static final double TOLERANCE = 1e-10;

  /** A branch may take this many times the work of a search. */
  private static final double SEARCHES = 15;

  /** Every leg has a dense matrix, whose cost grows with the cube of this. */
  private static final int MOST_VARIABLES = 200;

  final FormulaCompiler compiler;
  final FreeParameter parameter;

  /** The parameter that a sheet adds; else the first again. */
  final FreeParameter second;

  final DiscreteHistory history;
  final Wraps wraps;

  /** The blocks that hold at any value of the parameter. */
  final List<Block> blocks;

  /** What is left for the present walk. */
  Budget budget;

  /** The tolerance that the user asked for. */
  final double asked;

  /** The family of a lap, given the adjoint at its start. */
  Family(
      PreparedOscillator oscillator,
      List<SolvedPiece> lap,
      DiscreteHistory history,
      Supplier<Optional<double[]>> adjoint,
      FreeParameter parameter,
      FormulaCompiler compiler) {
    this.parameter = parameter;
    second = parameter;
    this.history = history;
    this.compiler = compiler;
    if (oscillator.scale().size().length > MOST_VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "A branch can have at most "
              + MOST_VARIABLES
              + " variables, and this model has more. Use sweep.");
    }
    wraps = new Wraps(oscillator, lap);
    blocks =
        Block.of(
            oscillator.model(),
            FreeParameter.unknown(oscillator, List.of(parameter)),
            lap.get(0).regime().field(lap.get(0).knot(0)),
            adjoint);
    asked = oscillator.settings().tolerance();
    budget = oscillator.searchBudget().share(SEARCHES);
  }

  /**
   * The same orbits, over two parameters. A sheet has a budget of its own, whichever of them it
   * runs along.
   */
  Family(
      Family known, PreparedOscillator oscillator, FreeParameter parameter, FreeParameter second) {
    this.parameter = parameter;
    this.second = second;
    history = known.history;
    compiler = known.compiler;
    wraps = known.wraps;
    asked = known.asked;
    boolean apart =
        oscillator
            .model()
            .structure()
            .filter(
                structure ->
                    structure
                            .blocks(FreeParameter.unknown(oscillator, List.of(parameter, second)))
                            .size()
                        == known.blocks.size())
            .isPresent();
    blocks = apart ? known.blocks : List.of(Block.whole(oscillator.scale().size().length));
    budget =
        known.second.equals(known.parameter)
            ? oscillator.searchBudget().share(SEARCHES)
            : known.budget;
  }

  /** The oscillator with the tolerance to which a family is followed. */
  static PreparedOscillator working(PreparedOscillator oscillator) {
    return oscillator.withTolerance(Math.max(TOLERANCE, oscillator.settings().tolerance()));
  }

  /** This orbit as a member of the family of a parameter. */
  public static FamilyMember of(
      ClosedOrbit orbit, String parameter, double span, FormulaCompiler compiler) {
    PreparedOscillator oscillator = orbit.oscillator();
    if (orbit.chatters()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "The cycle's bounces pile up and end in contact. Their number changes with any parameter,"
              + " which a branch cannot follow. Use sweep.");
    }
    Family family =
        new Family(
            oscillator,
            orbit.lap().pieces(),
            orbit.history(),
            orbit.monodromy()::unitVector,
            new FreeParameter(
                Names.require(parameter, oscillator.parameters().keySet(), "parameter"), span),
            compiler);
    Chain chain =
        new Chain(
            family,
            working(oscillator),
            Extent.of(orbit.lap().pieces()),
            family.legs(orbit.lap().pieces(), oscillator.scale().size()));
    return Member.first(chain)
        .orElseThrow(
            () ->
                new SaltusException(
                    Reason.NOT_CONVERGED,
                    "The cycle at "
                        + parameter
                        + " = "
                        + Numbers.brief(chain.value())
                        + " cannot be solved for in parts. Start from another value, with --set."));
  }

  /** The legs of a lap as the flow gives it. */
  List<Leg> legs(List<SolvedPiece> lap, double[] scale) {
    return Leg.withoutReleases(Leg.of(wraps.postponed(lap)), scale);
  }

  /** The tangent of a chain by the parameter. */
  LapTangent tangent(Chain chain) {
    return LapTangent.of(chain.pieces(), parameter.path(chain.oscillator()), history);
  }

  void requireBudget() {
    if (budget.isExhausted()) {
      // One way may be endless, which must not cost the user the other.
      budget = budget.share(0.5);
      throw new SaltusException(
          Reason.NOT_CONVERGED, "The budget is spent. Try --effort 10, or a narrower range.");
    }
  }
}
