package org.saltus.orbit.family;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.FamilyMember;
import org.saltus.floquet.Block;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.LapTangent;
import org.saltus.flow.simulation.ParameterPath;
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
  final DiscreteHistory history;

  /** The blocks that hold at any value of the parameter. */
  final List<Block> blocks;

  /** What is left for the present walk. */
  Budget budget;

  /** The tolerance that the user asked for. */
  final double asked;

  private final String parameter;

  private Family(ClosedOrbit orbit, String parameter, double span, FormulaCompiler compiler) {
    this.parameter = parameter;
    this.span = span;
    history = orbit.history();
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
      ClosedOrbit orbit, String parameter, double span, FormulaCompiler compiler) {
    PreparedOscillator oscillator = orbit.oscillator();
    if (orbit.lap().unit().length > MOST_VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "A branch can have at most "
              + MOST_VARIABLES
              + " variables, and this model has more. Use sweep.");
    }
    if (orbit.chatters()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "The cycle's bounces pile up and end in contact. Their number changes with any parameter,"
              + " which a branch cannot follow. Use sweep.");
    }
    Family family =
        new Family(
            orbit,
            Names.require(parameter, oscillator.parameters().keySet(), "parameter"),
            span,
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
   * The oscillator at another value. Where that would lose a variable, as an amplitude of 0 may, it
   * keeps it.
   */
  PreparedOscillator at(PreparedOscillator known, double value) {
    if (value == value(known)) {
      return known;
    }
    PreparedOscillator edited = isDirect(known) ? null : known.edited(Map.of(parameter, value));
    return edited != null && edited.isLike(known) ? edited : known.withParameter(parameter, value);
  }

  /** The tangent of a chain by the parameter. */
  LapTangent tangent(Chain chain) {
    PreparedOscillator oscillator = chain.oscillator();
    ParameterPath path =
        isDirect(oscillator)
            ? ParameterPath.direct(oscillator, parameter)
            : ParameterPath.of(oscillator, List.of(parameter)).get(0);
    return LapTangent.of(chain.pieces(), path, history);
  }

  /**
   * Whether parameters act only as they stand in the equations, so that preparing again can be
   * spared.
   */
  private static boolean isDirect(PreparedOscillator oscillator) {
    Declaration declaration = oscillator.model().declaration();
    return !oscillator.source().hasIndirectParameters()
        && declaration.clock().isEmpty()
        && declaration.totals().isEmpty()
        && oscillator.settings().freeze().isEmpty();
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
