package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.coupling.Drive;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.integration.Curve;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** A coupling G(own, other) near a cycle on which the two agree. Immutable. */
final class Diagonal {
  /** G is 0, or has no jump, if it is within these shares of its size. */
  private static final double VANISHING = 1e-10;

  private static final double CONTINUOUS = 1e-5;

  /** The two sides of an instant are read this share of a period from it. */
  private static final double BESIDE = 1e-10;

  private static final int PROBES = 12;

  private final LimitCycle cycle;
  private final Oscillator single;
  private final Formula formula;
  private final int terms;
  private final double size;

  /** G of copies of {@code single}, along a cycle of that or of it coupled to itself. */
  Diagonal(LimitCycle cycle, Oscillator single, Drive drive) {
    this.cycle = cycle;
    this.single = single;
    formula = drive.formula();
    terms = drive.targets().size();
    List<State> probes =
        IntStream.range(0, PROBES).mapToObj(k -> cycle.stateAt((k + 0.382) / PROBES)).toList();
    size =
        probes.stream()
            .flatMapToDouble(
                own -> probes.stream().mapToDouble(other -> Vectors.largest(value(own, other))))
            .max()
            .orElseThrow();
  }

  private static State state(Piece piece, double time) {
    return State.of(piece.state(time), piece.discrete());
  }

  private double[] constants(State own, State other) {
    return Vectors.joined(
        Modes.constants(single, own.discrete()), Modes.constants(single, other.discrete()));
  }

  private double[] value(State own, State other) {
    return Modes.values(
        formula, terms, Vectors.joined(own.variables(), other.variables()), constants(own, other));
  }

  private List<Simulator.Stretch> stretches(Piece piece, Simulator simulator) {
    State first = state(piece, 0);
    int n = first.variables().length;
    Curve path =
        (time, out) ->
            System.arraycopy(
                Vectors.joined(piece.state(time), piece.state(time)), 0, out, 0, 2 * n);
    double[] knots = piece.knots();
    return IntStream.range(1, knots.length)
        .boxed()
        .flatMap(
            k ->
                formula.switches().isEmpty()
                    ? Stream.of(new Simulator.Stretch(knots[k - 1], knots[k], Mode.of()))
                    : simulator
                        .split(
                            formula, constants(first, first), path, 2 * n, knots[k - 1], knots[k])
                        .stream())
        .toList();
  }

  /** Whether G(x, x) is 0 all round. */
  boolean vanishes(Simulator simulator) {
    return cycle.pieces().stream()
        .allMatch(
            piece ->
                stretches(piece, simulator).stream()
                    .flatMapToDouble(
                        stretch ->
                            DoubleStream.of(0.21, 0.5, 0.83)
                                .map(
                                    share ->
                                        stretch.from() + share * (stretch.to() - stretch.from())))
                    .mapToObj(time -> state(piece, time))
                    .allMatch(state -> Vectors.largest(value(state, state)) <= VANISHING * size));
  }

  /**
   * Why G has no derivative by the other's state somewhere, so that the order of the nodes matters.
   */
  Optional<String> roughness(Simulator simulator) {
    double beside = BESIDE * cycle.period();
    Piece last = cycle.pieces().get(cycle.pieces().size() - 1);
    State before = state(last, Math.max(0, last.duration() - beside));
    for (Piece piece : cycle.pieces()) {
      for (Simulator.Stretch stretch : stretches(piece, simulator)) {
        State after = state(piece, Math.min(stretch.to(), stretch.from() + beside));
        for (State own : List.of(before, after)) {
          if (Vectors.largest(Vectors.minus(value(own, before), value(own, after)))
              > CONTINUOUS * size) {
            return Optional.of(
                "the coupling jumps at phase "
                    + Numbers.rounded((piece.start() + stretch.from()) / cycle.period(), 3)
                    + " of the cycle, so it matters which node comes there first");
          }
        }
        if (isOnKink(stretch, state(piece, (stretch.from() + stretch.to()) / 2))) {
          return Optional.of(
              "the coupling has a kink or a jump just where the two agree, so it matters which node"
                  + " is ahead");
        }
        before = state(piece, Math.max(stretch.from(), stretch.to() - beside));
      }
    }
    return Optional.empty();
  }

  private boolean isOnKink(Simulator.Stretch stretch, State state) {
    int count = formula.switches().size();
    int n = state.variables().length;
    double[][] normals = Matrices.zeros(count, 2 * n);
    formula
        .switching(stretch.mode())
        .jacobian(
            Vectors.joined(state.variables(), state.variables()), constants(state, state), normals);
    return stretch.to() - stretch.from() > BESIDE * cycle.period()
        && IntStream.range(0, count)
            .anyMatch(
                j ->
                    stretch.mode().side(j) == 0
                        && !formula.switches().get(j).kind().counts()
                        && formula.matters(j, stretch.mode())
                        && Vectors.largest(Arrays.copyOfRange(normals[j], n, 2 * n)) > 0);
  }

  /** Whether ∂G/∂other is the same everywhere on a piece. */
  boolean isAffine() {
    return formula.switches().isEmpty() && formula.value(Mode.of()).isAffine();
  }

  /** ∂G/∂other, with a row for each term. */
  double[][] byOther(Piece piece, double time) {
    State state = state(piece, time);
    double[] x = Vectors.joined(state.variables(), state.variables());
    double[] p = constants(state, state);
    double[][] rows = Matrices.zeros(terms, x.length);
    formula.value(Modes.at(formula, x, p)).jacobian(x, p, rows);
    Arrays.setAll(rows, a -> Arrays.copyOfRange(rows[a], x.length / 2, x.length));
    return rows;
  }
}
