package org.saltus.population;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Section;
import org.saltus.cycle.State;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/**
 * When a cell fires: at the resets that {@link FiringResets} picks or, if there are none, as it
 * passes the section that marks its cycle's phase zero. Immutable.
 */
public final class Firing {

  /** A trigger must be negative this much before phase zero, and positive this much after. */
  private static final double BESIDE = 1e-5;

  /** A trigger is read this often in each step of the integrator. */
  private static final int READINGS_PER_STEP = 8;

  private final Cell cell;
  private final LimitCycle cycle;
  final FiringResets resets;
  private final double[] scale;
  private final List<String> variables;

  private final @Nullable Threshold threshold;

  /**
   * One firing on the cycle.
   *
   * @param phase its phase
   * @param before the state just before
   */
  public record Moment(double phase, State before) {}

  /**
   * Phase zero, as a state off the cycle passes it.
   *
   * @param trigger the expression that rises through 0 there
   * @param guard the condition that tells it from the other places where that does
   * @param formula both, compiled
   */
  record Threshold(String trigger, String guard, Formula formula) {}

  Firing(Cell cell) {
    this.cell = cell;
    cycle = cell.cycle();
    scale = cycle.scale();
    variables = cycle.oscillator().model().declaration().variables();
    resets = new FiringResets(cycle);
    threshold = resets.moments().isEmpty() ? phaseZero() : null;
  }

  /** The firings of one lap, in the cycle's variables. */
  public static List<Moment> moments(LimitCycle cycle) {
    return moments(cycle, new FiringResets(cycle));
  }

  private static List<Moment> moments(LimitCycle cycle, FiringResets resets) {
    return resets.moments().isEmpty() ? List.of(new Moment(0, cycle.stateAt(0))) : resets.moments();
  }

  List<Moment> moments() {
    return moments(cycle, resets);
  }

  /**
   * The firings that a cell at this phase of its cycle has made within the last {@code time}: how
   * long ago, and from which state.
   */
  SortedMap<Double, State> recent(double phase, double time) {
    SortedMap<Double, State> recent = new TreeMap<>();
    for (Moment moment : moments()) {
      double since =
          Phases.apart(phase, moment.phase()) < Phases.AT_CROSSING
              ? 0
              : Phases.wrapped(phase - moment.phase());
      for (int lap = 0; (since + lap) * cycle.period() < time; lap++) {
        recent.put((since + lap) * cycle.period(), cell.fromCycle(moment.before()));
      }
    }
    return recent;
  }

  /** Where it fires, if not at its resets. */
  Optional<Threshold> threshold() {
    return Optional.ofNullable(threshold);
  }

  /** The value of the threshold's trigger. */
  double height(State state) {
    return read(threshold().orElseThrow().formula(), state);
  }

  /** Whether a state at which the trigger rises is at phase zero. */
  boolean isNearZero(State state) {
    return Modes.values(
            threshold().orElseThrow().formula(), 2, state.variables(), constants(state))[1]
        != 0;
  }

  /** Whether the cell has fired by a reset between two of its states at one instant. */
  boolean firesBetween(State before, State after) {
    return resets.fires(cell.toCycle(before), cell.toCycle(after));
  }

  private Threshold phaseZero() {
    String trigger =
        Stream.concat(sectionTrigger().stream(), Stream.of(planeAcrossTheFlow()))
            .filter(
                text ->
                    read(compile(text), cell.stateAt(-BESIDE)) < 0
                        && read(compile(text), cell.stateAt(BESIDE)) > 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.UNSUPPORTED,
                        "The model fires at no reset, and its phase zero is no clear moment at"
                            + " which to fire. Choose one with --zero EXPR."));
    String guard = guard(compile(trigger));
    return new Threshold(
        trigger,
        guard,
        cell.compiler.compile(cell.model(), FormulaCompiler.Scope.OWN, List.of(trigger, guard)));
  }

  /**
   * An expression that rises through 0 on the cycle's section; empty for the maximum of a model
   * without equations. A crossing is taken by its tangent plane.
   */
  private Optional<String> sectionTrigger() {
    Section section = cycle.section();
    return switch (section.kind()) {
      case RISING -> Optional.of(section.subject());
      case MAXIMUM ->
          cell.model()
              .equations()
              .map(text -> "-(" + PopulationEquations.derivative(text, section.subject()) + ")");
      case WRAP -> {
        int angle = variables.indexOf(section.subject());
        yield Optional.of(
            number(Math.signum(cycle.pieces().get(0).field(0)[angle])) + " * " + offset(angle, 2));
      }
      case CROSSING ->
          cycle.pieces().get(cycle.pieces().size() - 1).exit().map(exit -> plane(exit.normal()));
    };
  }

  /** This stands in for a section that has no expression, or that the cycle only touches. */
  private String planeAcrossTheFlow() {
    return plane(Vectors.quotient(Vectors.quotient(cycle.pieces().get(0).field(0), scale), scale));
  }

  private String plane(double[] normal) {
    return sum(i -> number(normal[i]) + " * " + offset(i, 2));
  }

  /** A ball round phase zero that reaches half way to the nearest other rise of the trigger. */
  private String guard(Formula trigger) {
    String squared = sum(i -> "(" + offset(i, 1) + " / " + number(scale[i]) + ")^2");
    Formula distance = compile(squared);
    double nearest = Double.POSITIVE_INFINITY;
    double last = 1;
    for (Piece piece : cycle.pieces()) {
      for (double time : readings(piece)) {
        State state = cell.fromCycle(State.of(piece.state(time), piece.discrete()));
        if (Phases.apart((piece.start() + time) / cycle.period(), 0) > BESIDE) {
          double height = read(trigger, state);
          nearest = last < 0 && height >= 0 ? Math.min(nearest, read(distance, state)) : nearest;
          last = height;
        }
      }
    }
    return Double.isFinite(nearest) ? squared + " < " + number(nearest / 4) : "1";
  }

  /** The times in a piece at which a trigger is read: its end, but not its start. */
  static double[] readings(Piece piece) {
    double[] knots = piece.knots();
    return IntStream.range(0, (knots.length - 1) * READINGS_PER_STEP)
        .mapToDouble(
            k -> {
              int step = k / READINGS_PER_STEP;
              return knots[step]
                  + (knots[step + 1] - knots[step])
                      * (k % READINGS_PER_STEP + 1)
                      / READINGS_PER_STEP;
            })
        .toArray();
  }

  /** A variable less its value at phase zero; for an angle, a sine of so many half waves a turn. */
  private String offset(int i, int halfWaves) {
    String difference =
        "(" + variables.get(i) + " - " + number(cycle.stateAt(0).variables()[i]) + ")";
    String radius = number(resets.periods[i] / Math.PI / halfWaves);
    return resets.periods[i] > 0
        ? radius + " * sin(" + difference + " / " + radius + ")"
        : difference;
  }

  private String sum(IntFunction<String> term) {
    return IntStream.range(0, scale.length).mapToObj(term).collect(Collectors.joining(" + "));
  }

  private static String number(double value) {
    return "(" + Numbers.exact(value) + ")";
  }

  private Formula compile(String text) {
    return cell.compiler.compile(cell.model(), FormulaCompiler.Scope.OWN, List.of(text));
  }

  private double read(Formula formula, State state) {
    return Modes.values(
        formula, Math.max(1, formula.expressions().size()), state.variables(), constants(state))[0];
  }

  private double[] constants(State state) {
    return Modes.constants(cell.oscillator(), state.discrete());
  }
}
