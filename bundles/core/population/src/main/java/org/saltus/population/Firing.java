package org.saltus.population;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.PhaseZero;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.PhaseZeros;

/** When an oscillator fires: at each of its resets or, if its cycle has none, at its phase zero. */
public final class Firing {
  /** A variable that moves by less than this share of its scale has not been reset. */
  private static final double UNCHANGED = 1e-9;

  /** A trigger must be negative this much before phase zero, and positive this much after. */
  private static final double BESIDE = 1e-5;

  /** A trigger is read this often in each step of the integrator. */
  static final int READINGS_PER_STEP = 8;

  private static final int MOST_MAXIMA = 4;

  private final LimitCycle cycle;
  private final FormulaCompiler compiler;
  private final double[] scale;
  private final List<String> variables;

  /** For each variable its period if it is an angle, and else 0. */
  private final double[] periods;

  private final @Nullable Section section;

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
  public record Section(String trigger, String guard, Formula formula) {}

  /** The firing of the oscillator that has this cycle. */
  public Firing(LimitCycle cycle, FormulaCompiler compiler) {
    this.cycle = cycle;
    this.compiler = compiler;
    scale = cycle.scale();
    variables = cycle.oscillator().model().declaration().variables();
    periods = new double[scale.length];
    angles(cycle.oscillator())
        .forEach(
            (name, period) ->
                periods[variables.indexOf(name)] = read(compile(period), cycle.stateAt(0)));
    section = resets(cycle).isEmpty() ? phaseZero() : null;
  }

  /** The variables of an oscillator that are angles, with their periods. */
  public static Map<String, String> angles(Oscillator oscillator) {
    Declaration declaration = oscillator.model().declaration();
    Map<String, String> angles = new LinkedHashMap<>();
    Stream.of(declaration.angles(), oscillator.settings().angles())
        .forEach(
            given ->
                given.forEach(
                    (typed, period) ->
                        Names.match(typed, declaration.variables())
                            .ifPresent(name -> angles.put(name, period))));
    return angles;
  }

  /** The firings of one lap. */
  public static List<Moment> moments(LimitCycle cycle) {
    List<Moment> resets = resets(cycle);
    return resets.isEmpty() ? List.of(new Moment(0, cycle.stateAt(0))) : resets;
  }

  private static List<Moment> resets(LimitCycle cycle) {
    return cycle.pieces().stream()
        .flatMap(
            piece ->
                piece
                    .exit()
                    .filter(exit -> exit.kind() == Crossing.Kind.RESET)
                    .map(
                        exit ->
                            new Moment(
                                exit.time() / cycle.period(),
                                State.of(exit.point(), piece.discrete())))
                    .stream())
        .toList();
  }

  /**
   * The firings that one at this phase made within the last {@code time} on its cycle, by how long
   * ago, the latest first.
   */
  public static SortedMap<Double, State> recent(LimitCycle cycle, double phase, double time) {
    SortedMap<Double, State> recent = new TreeMap<>();
    for (Moment moment : moments(cycle)) {
      double since =
          Phases.apart(phase, moment.phase()) < Phases.AT_CROSSING
              ? 0
              : Phases.wrapped(phase - moment.phase());
      for (int lap = 0; (since + lap) * cycle.period() < time; lap++) {
        recent.put((since + lap) * cycle.period(), moment.before());
      }
    }
    return recent;
  }

  /** Where it fires, if not at its resets. */
  public Optional<Section> section() {
    return Optional.ofNullable(section);
  }

  /** The trigger of the section. */
  double height(State state) {
    return read(section().orElseThrow().formula(), state);
  }

  /** Whether a state at which the trigger rises is at phase zero. */
  boolean isNearZero(State state) {
    return Modes.values(section().orElseThrow().formula(), 2, state.variables(), constants(state))[
            1]
        != 0;
  }

  /** Whether a reset lies between two states of one instant. The wrap of an angle is none. */
  boolean isReset(State before, State after) {
    double[] change = Vectors.minus(after.variables(), before.variables());
    Arrays.setAll(
        change, i -> periods[i] > 0 ? Math.IEEEremainder(change[i], periods[i]) : change[i]);
    return Vectors.size(change, scale) > UNCHANGED
        || !Arrays.equals(before.discrete(), after.discrete());
  }

  private Section phaseZero() {
    String trigger =
        triggers()
            .filter(
                text ->
                    read(compile(text), cycle.stateAt(-BESIDE)) < 0
                        && read(compile(text), cycle.stateAt(BESIDE)) > 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.UNSUPPORTED,
                        "The model has no reset, and its phase zero is no clear moment at which to"
                            + " fire. Choose one with --zero EXPR."));
    String guard = guard(compile(trigger));
    return new Section(
        trigger,
        guard,
        compiler.compile(
            cycle.oscillator().model(), FormulaCompiler.Scope.OWN, List.of(trigger, guard)));
  }

  /** What may mark phase zero: the chosen expression, the fall of a derivative, or else a plane. */
  private Stream<String> triggers() {
    Oscillator oscillator = cycle.oscillator();
    Stream<String> chosen =
        PhaseZeros.chosen(oscillator)
            .filter(zero -> zero.when() != PhaseZero.When.ENTERING)
            .map(zero -> (zero.when() == PhaseZero.When.RISING ? "(" : "-(") + zero.subject() + ")")
            .stream();
    Optional<double[]> normal =
        cycle.crossings().stream()
            .filter(each -> each.time() == 0)
            .map(Crossing::normal)
            .findFirst();
    Stream<String> maxima =
        oscillator
            .model()
            .equations()
            .filter(text -> text.regions().isEmpty() && normal.isEmpty())
            .stream()
            .flatMap(text -> text.derivatives().values().stream().limit(MOST_MAXIMA))
            .map(derivative -> "-(" + derivative + ")");
    Stream<String> planes =
        Stream.concat(
                normal.stream(),
                Stream.of(
                    Vectors.quotient(
                        Vectors.quotient(cycle.pieces().get(0).field(0), scale), scale)))
            .map(along -> sum(i -> number(along[i]) + " * " + offset(i, 2)));
    return Stream.of(chosen, maxima, planes).flatMap(Function.identity());
  }

  /** A ball round phase zero that reaches half way to the nearest other rise of the trigger. */
  private String guard(Formula trigger) {
    String squared = sum(i -> "(" + offset(i, 1) + " / " + number(scale[i]) + ")^2");
    Formula distance = compile(squared);
    double nearest = Double.POSITIVE_INFINITY;
    double last = 1;
    for (Piece piece : cycle.pieces()) {
      for (double time : readings(piece)) {
        State state = State.of(piece.state(time), piece.discrete());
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
    String radius = number(periods[i] / Math.PI / halfWaves);
    return periods[i] > 0 ? radius + " * sin(" + difference + " / " + radius + ")" : difference;
  }

  private String sum(IntFunction<String> term) {
    return IntStream.range(0, scale.length).mapToObj(term).collect(Collectors.joining(" + "));
  }

  private static String number(double value) {
    return "(" + Numbers.exact(value) + ")";
  }

  private Formula compile(String text) {
    return compiler.compile(cycle.oscillator().model(), FormulaCompiler.Scope.OWN, List.of(text));
  }

  private double read(Formula formula, State state) {
    return Modes.values(
        formula, Math.max(1, formula.expressions().size()), state.variables(), constants(state))[0];
  }

  private double[] constants(State state) {
    return Modes.constants(cycle.oscillator(), state.discrete());
  }
}
