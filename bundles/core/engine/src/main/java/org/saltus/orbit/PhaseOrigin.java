package org.saltus.orbit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.SaltusException;
import org.saltus.cycle.Section;
import org.saltus.flow.Extent;
import org.saltus.flow.SolvedPiece;
import org.saltus.model.Clock;
import org.saltus.model.Declaration;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.PhaseZero;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.Timeline.Moment;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;
import org.saltus.support.PhaseZeros;

/**
 * Phase zero of a cycle. It goes by the first of these that there is: the rule that the user or the
 * model has chosen, the forcing, a reset, and the maximum of a variable.
 *
 * @param lap the cycle's lap
 * @param rule the rule that marks it
 * @param moment where it is
 * @param warnings why the rule is not the usual one, if it is not
 */
record PhaseOrigin(Timeline lap, PhaseRule rule, Moment moment, List<String> warnings) {
  /**
   * A maximum marks no phase if errors move it by more than this share of the period, and by that
   * many times as much as they change the period.
   */
  private static final double BLURRED = 1e-7;

  private static final double BLURRED_PER_PERIOD = 1e3;

  /** A variable moves if its range is this share of the widest, each by its own scale. */
  private static final double MOVING = 1e-2;

  /** Phase zero by the usual rule, or a refusal if the cycle never meets one that was chosen. */
  static PhaseOrigin of(ClosedOrbit orbit, FormulaCompiler compiler) {
    Timeline lap = new Timeline(orbit);
    Declaration declaration = lap.oscillator.model().declaration();
    Optional<PhaseZero> chosen = PhaseZeros.chosen(lap.oscillator);
    if (chosen.isPresent()) {
      PhaseZero zero = chosen.get();
      PhaseRule rule =
          switch (zero.when()) {
            case ENTERING -> new PhaseRule.Entering(zero.subject());
            case RISING -> PhaseRule.Rising.of(zero.subject(), lap.oscillator.model(), compiler);
            case FALLING ->
                PhaseRule.Rising.of("-(" + zero.subject() + ")", lap.oscillator.model(), compiler);
          };
      return by(rule, lap).orElseThrow(() -> never(zero, lap));
    }
    Optional<PhaseOrigin> found =
        Forcing.period(lap.oscillator).isPresent()
            ? byVariable(declaration.variables().indexOf(Clock.NAME), lap)
            : by(new PhaseRule.Reset(), lap).or(() -> byVariable(0, lap));
    return found.orElseGet(
        () -> new PhaseOrigin(lap, new PhaseRule.Maximum(0), new Moment(0, 0), List.of()));
  }

  private static Optional<PhaseOrigin> byVariable(int variable, Timeline lap) {
    return by(
        lap.turns(variable) == 0 ? new PhaseRule.Maximum(variable) : new PhaseRule.Wrap(variable),
        lap);
  }

  private static Optional<PhaseOrigin> by(PhaseRule rule, Timeline lap) {
    List<Moment> moments = rule.moments(lap);
    return moments.isEmpty()
        ? Optional.empty()
        : Optional.of(new PhaseOrigin(lap, rule, rule.choice(lap, moments), List.of()));
  }

  /** What the cycle passes here. */
  Section section() {
    return rule.section(lap, moment);
  }

  /** The same moment on a second solution for the cycle, whose lap starts where this one's does. */
  PhaseOrigin on(Timeline second) {
    Moment nearest =
        rule.moments(second).stream()
            .min(
                Comparator.comparingDouble(
                    other -> Phases.apart(second.phase(other), lap.phase(moment))))
            .orElse(new Moment(0, 0));
    return new PhaseOrigin(second, rule, nearest, warnings);
  }

  /**
   * This phase zero, unless it is a maximum so flat that a second solution has it elsewhere. Then
   * it is the first distinct maximum of another variable or, failing that, a level of a variable.
   */
  PhaseOrigin distinct(Timeline second, FormulaCompiler compiler) {
    if (!(rule instanceof PhaseRule.Maximum)
        || (!rule.moments(lap).isEmpty() && isDistinct(second))) {
      return this;
    }
    List<String> names = lap.oscillator.model().declaration().variables();
    for (int i = 1; i < names.size(); i++) {
      Optional<PhaseOrigin> other = byVariable(i, lap).filter(origin -> origin.isDistinct(second));
      if (other.isPresent()) {
        return other.get().explained("goes by " + names.get(i));
      }
    }
    String level = midway();
    return by(PhaseRule.Rising.of(level, lap.oscillator.model(), compiler), lap)
        .orElseThrow(() -> never(new PhaseZero(PhaseZero.When.RISING, level), lap))
        .explained("is where " + level + " rises through 0");
  }

  private boolean isDistinct(Timeline second) {
    double ofPeriod =
        Math.abs(second.period / lap.period - 1) + lap.oscillator.settings().tolerance();
    return rounding() + Phases.apart(lap.phase(moment), second.phase(on(second).moment))
        < Math.max(BLURRED, BLURRED_PER_PERIOD * ofPeriod);
  }

  /** The share of the period by which rounding the state moves a smooth maximum. */
  private double rounding() {
    SolvedPiece piece = lap.pieces.get(moment.piece());
    if (!(rule instanceof PhaseRule.Maximum maximum) || moment.time() == piece.from()) {
      return 0;
    }
    double[] x = lap.state(moment);
    double[] gradient = piece.regime().jacobian(x).row(maximum.variable());
    double curvature = Vectors.dot(gradient, piece.regime().field(x));
    return Math.ulp(1.0) * Vectors.absoluteDot(gradient, x) / Math.abs(curvature) / lap.period;
  }

  /** The first variable that moves, less a round number near the middle of its range. */
  private String midway() {
    Extent extent = Extent.of(lap.pieces);
    double[] shares = Vectors.quotient(extent.range(), lap.oscillator.scale().size());
    int i =
        IntStream.range(0, shares.length)
            .filter(k -> shares[k] >= MOVING * Vectors.largest(shares))
            .findFirst()
            .orElse(0);
    return lap.oscillator.model().declaration().variables().get(i)
        + " - "
        + Numbers.rounded(extent.centre()[i], 2 + (int) -Math.log10(Math.min(1, shares[i])));
  }

  private PhaseOrigin explained(String instead) {
    String first = lap.oscillator.model().declaration().variables().get(0);
    return new PhaseOrigin(
        lap,
        rule,
        moment,
        List.of(
            first
                + " has no distinct maximum, so phase zero "
                + instead
                + ". Choose another with --zero."));
  }

  private static SaltusException never(PhaseZero zero, Timeline lap) {
    String never =
        switch (zero.when()) {
          case ENTERING -> "the cycle never enters the region '" + zero.subject() + "'";
          case RISING -> "'" + zero.subject() + "' never rises through 0 on the cycle";
          case FALLING -> "'" + zero.subject() + "' never falls through 0 on the cycle";
        };
    return Faults.usage(
        "There is no phase zero: "
            + never
            + ", which passes through "
            + Numbers.brief(lap.pieces.get(0).knot(0))
            + ". Choose another with --zero EXPR.");
  }
}
