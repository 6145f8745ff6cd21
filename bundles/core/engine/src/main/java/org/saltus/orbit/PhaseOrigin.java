package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Simulator;
import org.saltus.flow.Extent;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Splitter;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.Clock;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.PhaseZero;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;
import org.saltus.support.PhaseZeros;

/** Finds phase zero on a closed orbit. */
final class PhaseOrigin {
  /** Stretches and values that agree this well are equal. */
  private static final double EQUAL = 1e-8;

  /** An expression this near to 0, as a share of its size on the cycle, is at 0. */
  private static final double AT_ZERO = 1e-9;

  /** The share of a piece over which the direction of an expression is read. */
  private static final double NEARBY = 1e-4;

  private final PreparedOscillator oscillator;
  private final List<SolvedPiece> pieces;
  private final double[] starts;
  private final double period;
  private final FormulaCompiler compiler;
  private final Optional<PhaseZero> chosen;
  private final Map<Integer, List<Moment>> candidates = new HashMap<>();

  /**
   * A moment: a piece, and a time on its clock. The start of a piece is just after any crossing.
   */
  record Moment(int piece, double time) {}

  PhaseOrigin(PreparedOscillator oscillator, List<SolvedPiece> pieces, FormulaCompiler compiler) {
    this(oscillator, pieces, compiler, PhaseZeros.chosen(oscillator));
  }

  private PhaseOrigin(
      PreparedOscillator oscillator,
      List<SolvedPiece> pieces,
      FormulaCompiler compiler,
      Optional<PhaseZero> chosen) {
    this.oscillator = oscillator;
    this.compiler = compiler;
    this.chosen = chosen;
    this.pieces = pieces;
    starts = new double[pieces.size() + 1];
    for (int a = 0; a < pieces.size(); a++) {
      starts[a + 1] = starts[a] + pieces.get(a).duration();
    }
    period = starts[pieces.size()];
  }

  /** Whether phase zero goes by a variable, since nothing is chosen and nothing resets. */
  boolean isAtMaximum() {
    return chosen.isEmpty() && clock() < 0 && resets().isEmpty();
  }

  /**
   * Phase zero as the settings or the model choose it, or else by default, which may go by this
   * variable.
   */
  Moment find(int variable) {
    List<Moment> moments = candidates(variable);
    if (moments.isEmpty() && chosen.isPresent()) {
      throw never(chosen.get());
    }
    return moments.isEmpty()
        ? new Moment(0, 0)
        : isAtMaximum() && turns(variable) == 0
            ? largestState(moments, variable)
            : endingLongestStretch(moments);
  }

  /** Of the moments that could be phase zero, the nearest to a share of the lap. */
  Moment nearest(int variable, double phase) {
    return candidates(variable).stream()
        .min(Comparator.comparingDouble(moment -> Phases.apart(phase(moment), phase)))
        .orElse(new Moment(0, 0));
  }

  /** The same orbit, with phase zero where an expression rises through 0. */
  PhaseOrigin rising(String expression) {
    return new PhaseOrigin(
        oscillator,
        pieces,
        compiler,
        Optional.of(new PhaseZero(PhaseZero.When.RISING, expression)));
  }

  /**
   * How far phase zero moves from this orbit to a like one, or by rounding; 1 if the variable marks
   * none.
   */
  double shift(int variable, PhaseOrigin other) {
    Moment zero = find(variable);
    SolvedPiece piece = pieces.get(zero.piece());
    double[] x = state(zero);
    double[] gradient = piece.regime().jacobian(x).row(variable);
    double rounding =
        zero.time() == piece.from()
            ? 0
            : Math.ulp(1.0)
                * Vectors.absoluteDot(gradient, x)
                / Math.abs(Vectors.dot(gradient, piece.regime().field(x)))
                / period;
    return candidates(variable).isEmpty()
        ? 1
        : rounding + Phases.apart(phase(zero), other.phase(other.nearest(variable, phase(zero))));
  }

  /** The share of the lap that is over at a moment. */
  double phase(Moment moment) {
    return time(moment) / period;
  }

  private List<Moment> candidates(int variable) {
    return candidates.computeIfAbsent(
        variable,
        key ->
            chosen
                .map(this::moments)
                .orElseGet(
                    () ->
                        clock() >= 0
                            ? maxima(clock())
                            : isAtMaximum() ? maxima(variable) : resets()));
  }

  /** The index of t in a forced model; else -1. */
  private int clock() {
    Declaration declaration = oscillator.model().declaration();
    return declaration.clock().filter(Clock::isForced).isPresent()
        ? declaration.variables().indexOf(Clock.NAME)
        : -1;
  }

  private List<Moment> resets() {
    return junctions(a -> previous(a).crossings().stream().anyMatch(SurfaceCrossing::resets));
  }

  private List<Moment> moments(PhaseZero zero) {
    return zero.when() == PhaseZero.When.ENTERING
        ? junctions(a -> isIn(pieces.get(a), zero.subject()) && !isIn(previous(a), zero.subject()))
        : zeroCrossings(
            compiler.compile(
                oscillator.model(), FormulaCompiler.Scope.OWN, List.of(zero.subject())),
            zero.when() == PhaseZero.When.RISING ? 1 : -1);
  }

  private SaltusException never(PhaseZero zero) {
    String never =
        zero.when() == PhaseZero.When.ENTERING
            ? "the cycle never enters the region '" + zero.subject() + "'"
            : "'"
                + zero.subject()
                + "' never "
                + (zero.when() == PhaseZero.When.RISING ? "rises" : "falls")
                + " through 0 on the cycle";
    return new SaltusException(
        Reason.USAGE,
        "There is no phase zero: "
            + never
            + ", which passes through "
            + Numbers.brief(pieces.get(0).knot(0))
            + ". Choose another with --zero EXPR.");
  }

  private SolvedPiece previous(int piece) {
    return pieces.get(Math.floorMod(piece - 1, pieces.size()));
  }

  private List<Moment> junctions(IntPredicate wanted) {
    return IntStream.range(0, pieces.size())
        .filter(wanted)
        .mapToObj(a -> new Moment(a, pieces.get(a).from()))
        .toList();
  }

  private static boolean isIn(SolvedPiece piece, String region) {
    return !piece.regime().isSliding()
        && piece
            .regime()
            .model()
            .region(piece.regime().mode(), piece.regime().constants())
            .filter(region::equals)
            .isPresent();
  }

  /** How often a variable that is an angle goes round in a lap. */
  private int turns(int variable) {
    return junctions(a -> true).stream().mapToInt(moment -> wrap(moment, variable)).sum();
  }

  /**
   * Where a variable wraps as it rotates; or else the crossings, and where its derivative falls
   * through 0.
   */
  private List<Moment> maxima(int variable) {
    List<Moment> maxima = new ArrayList<>(junctions(a -> !previous(a).crossings().isEmpty()));
    int turns = turns(variable);
    if (turns != 0) {
      return maxima.stream().filter(moment -> wrap(moment, variable) * turns > 0).toList();
    }
    for (int a = 0; a < pieces.size(); a++) {
      SolvedPiece piece = pieces.get(a);
      DoubleUnaryOperator slope = time -> piece.regime().field(piece.at(time))[variable];
      for (int k = 0; k < piece.stepCount(); k++) {
        double middle = (piece.time(k) + piece.time(k + 1)) / 2;
        for (double[] half :
            new double[][] {{piece.time(k), middle}, {middle, piece.time(k + 1)}}) {
          if (slope.applyAsDouble(half[0]) > 0 && slope.applyAsDouble(half[1]) <= 0) {
            maxima.add(snapped(a, Roots.between(slope, half[0], half[1])));
          }
        }
      }
    }
    // An angle that swings through 0 has its maximum at a turning point, not where it wraps.
    maxima.removeIf(moment -> wrap(moment, variable) != 0);
    return maxima;
  }

  /**
   * 1 if the variable is an angle that wraps round upwards at this moment, -1 if downwards, else 0.
   */
  private int wrap(Moment moment, int variable) {
    SolvedPiece before = previous(moment.piece());
    boolean angle =
        oscillator.angles().containsKey(oscillator.model().declaration().variables().get(variable));
    double drop =
        !angle || moment.time() > pieces.get(moment.piece()).from()
            ? 0
            : before.knot(before.stepCount())[variable] - state(moment)[variable];
    return Math.abs(drop) > oscillator.scale().size()[variable] / 2 ? (int) Math.signum(drop) : 0;
  }

  private List<Moment> zeroCrossings(Formula formula, int direction) {
    LevelSurface signed = new LevelSurface(formula, direction);
    double size =
        pieces.stream()
            .flatMapToDouble(
                piece ->
                    IntStream.rangeClosed(0, piece.stepCount())
                        .mapToDouble(k -> Math.abs(signed.at(piece, piece.time(k)))))
            .max()
            .orElse(0);
    List<Moment> moments = new ArrayList<>(junctions(a -> risesInto(signed, a, AT_ZERO * size)));
    for (int a = 0; a < pieces.size(); a++) {
      SolvedPiece piece = pieces.get(a);
      Splitter splitter =
          new Splitter(signed, piece.regime().constants(), piece, piece.knot(0).length);
      long side = 0;
      for (int k = 0; k < piece.stepCount(); k++) {
        for (Simulator.Stretch stretch : splitter.split(piece.time(k), piece.time(k + 1))) {
          double value = signed.at(piece, (stretch.from() + stretch.to()) / 2);
          if (side < 0
              && value > 0
              && signed.at(piece, stretch.to()) > -AT_ZERO * size
              && Math.max(value, signed.at(piece, piece.time(k + 1))) > 1e-4 * AT_ZERO * size) {
            moments.add(snapped(a, stretch.from()));
          }
          side = Math.abs(value) > 1e-4 * AT_ZERO * size ? (long) Math.signum(value) : side;
        }
      }
    }
    return moments;
  }

  /**
   * Whether the expression jumps over 0 as this piece begins, or rises to 0 or from 0 just there.
   */
  private boolean risesInto(LevelSurface signed, int a, double zero) {
    SolvedPiece before = previous(a);
    SolvedPiece after = pieces.get(a);
    double arriving = signed.at(before, before.to() - AT_ZERO * AT_ZERO * period);
    double leaving = signed.at(after, after.from());
    boolean fromBelow =
        Math.abs(arriving) <= zero
            ? signed.at(before, before.to() - NEARBY * before.duration()) < arriving - 1e-3 * zero
            : arriving < 0;
    boolean toAbove =
        Math.abs(leaving) <= zero
            ? signed.at(after, after.from() + NEARBY * after.duration()) > leaving + 1e-3 * zero
            : leaving > 0;
    boolean jumps = Math.abs(arriving - leaving) > zero;
    boolean stays = Math.abs(signed.at(after, after.from() + after.duration() / 2)) <= zero;
    return (fromBelow && toAbove)
        || (fromBelow && Math.abs(arriving) <= zero && (jumps || stays))
        || (toAbove
            && Math.abs(leaving) <= zero
            && (jumps
                || Math.abs(signed.at(before, before.from() + before.duration() / 2)) <= zero));
  }

  /** The moment itself, or the start of a piece if it is as good as there. */
  private Moment snapped(int a, double time) {
    SolvedPiece piece = pieces.get(a);
    double[] x = piece.at(time);
    double[] scale = oscillator.scale().size();
    if (time - piece.from() <= Phases.AT_CROSSING * period
        && Vectors.distance(x, piece.knot(0), scale) < EQUAL) {
      return new Moment(a, piece.from());
    }
    int next = (a + 1) % pieces.size();
    return piece.to() - time <= Phases.AT_CROSSING * period
            && Vectors.distance(x, piece.knot(piece.stepCount()), scale) < EQUAL
        ? new Moment(next, pieces.get(next).from())
        : new Moment(a, time);
  }

  private Moment endingLongestStretch(List<Moment> moments) {
    List<Moment> ordered =
        moments.stream()
            .distinct()
            .sorted(Comparator.comparingInt(Moment::piece).thenComparingDouble(Moment::time))
            .toList();
    double[] stretches = new double[ordered.size()];
    Arrays.setAll(
        stretches,
        i ->
            time(ordered.get(i))
                - (i == 0
                    ? time(ordered.get(ordered.size() - 1)) - period
                    : time(ordered.get(i - 1))));
    double longest = Vectors.largest(stretches);
    return largestState(
        IntStream.range(0, stretches.length)
            .filter(i -> stretches[i] >= longest - EQUAL * period)
            .mapToObj(ordered::get)
            .toList(),
        0);
  }

  private Moment largestState(List<Moment> moments, int first) {
    List<Moment> best = moments;
    double[] range = Extent.of(pieces).range();
    for (int i = first; i < range.length && best.size() > 1; i++) {
      int variable = i;
      double largest =
          best.stream().mapToDouble(moment -> state(moment)[variable]).max().orElseThrow();
      double equal =
          EQUAL * range[i] + oscillator.settings().tolerance() * oscillator.scale().size()[i];
      best = best.stream().filter(moment -> state(moment)[variable] >= largest - equal).toList();
    }
    return best.get(0);
  }

  private double time(Moment moment) {
    return starts[moment.piece()] + moment.time() - pieces.get(moment.piece()).from();
  }

  private double[] state(Moment moment) {
    return pieces.get(moment.piece()).at(moment.time());
  }
}
