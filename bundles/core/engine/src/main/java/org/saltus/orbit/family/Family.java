package org.saltus.orbit.family;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.Simulator;
import org.saltus.floquet.Block;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.Declaration;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Vectors;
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
  final double span;

  /** The blocks that hold at any value of the parameter. */
  final List<Block> blocks;

  /** What is left for the present walk. */
  Budget budget;

  /** The tolerance that the user asked for. */
  final double asked;

  private final String parameter;
  private final Simulator simulator;

  private Family(
      ClosedOrbit orbit,
      String parameter,
      double span,
      Simulator simulator,
      FormulaCompiler compiler) {
    this.parameter = parameter;
    this.span = span;
    this.simulator = simulator;
    this.compiler = compiler;
    PreparedOscillator oscillator = orbit.oscillator();
    Map<String, Double> parameters = new LinkedHashMap<>(oscillator.parameters());
    parameters.put(parameter, Double.NaN);
    Position end = orbit.lap().end();
    blocks =
        Block.of(
            oscillator.model(),
            Vectors.of(parameters),
            end.regime().field(end.x()),
            orbit.monodromy()::unitVector);
    asked = oscillator.settings().tolerance();
    budget = oscillator.searchBudget().share(SEARCHES);
  }

  /** This orbit as a member of the family of a parameter. */
  public static FamilyMember of(
      ClosedOrbit orbit,
      String parameter,
      double span,
      Simulator simulator,
      FormulaCompiler compiler) {
    PreparedOscillator oscillator = orbit.oscillator();
    if (orbit.lap().unit().length > MOST_VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "A branch can have at most "
              + MOST_VARIABLES
              + " variables, and this model has more. Use sweep.");
    }
    Family family =
        new Family(
            orbit,
            Names.require(parameter, oscillator.parameters().keySet(), "parameter"),
            span,
            simulator,
            compiler);
    Chain chain =
        new Chain(
            family,
            oscillator.withTolerance(Math.max(TOLERANCE, family.asked)),
            Extent.of(orbit.lap().pieces()),
            Leg.of(orbit.lap().pieces()));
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

  double value(PreparedOscillator oscillator) {
    return oscillator.parameters().getOrDefault(parameter, Double.NaN);
  }

  /**
   * The oscillator at another value. The period of a forcing, and the weights of a total, are part
   * of the model.
   */
  PreparedOscillator at(PreparedOscillator known, double value) {
    if (value == value(known)) {
      return known;
    }
    PreparedOscillator moved = known.withParameter(parameter, value);
    Declaration declaration = known.model().declaration();
    if (declaration.clock().isEmpty() && declaration.totals().isEmpty()) {
      return moved;
    }
    PreparedOscillator fresh =
        (PreparedOscillator) simulator.prepare(known.source(), moved.settings());
    boolean alike =
        fresh.model().declaration().variables().equals(declaration.variables())
            && fresh.model().switches().size() == known.model().switches().size();
    return alike ? fresh.knowing(known.scale(), known.stiff()) : moved;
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
