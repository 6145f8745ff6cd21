package org.saltus.network.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.integration.Curve;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Features;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.population.Cell;
import org.saltus.population.ResolvedDrive;
import org.saltus.support.Lazy;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** A coupling G(own, other) on its diagonal: along a cycle on which the two agree. Immutable. */
final class Diagonal {
  /** G is 0, or has no jump, if it is within these shares of its size. */
  private static final double VANISHING = 1e-10;

  private static final double CONTINUOUS = 1e-5;

  /** The two sides of an instant are read this share of a period from it. */
  private static final double BESIDE = 1e-10;

  /** The size of G is its largest value with one of the two at one of so many phases. */
  private static final int PROBES = 12;

  /** Where G must be looked at, this is so often in each part of a step that hides no bump. */
  private static final int READINGS = 13;

  private static final Pattern PARTNER = Pattern.compile("(?i)(?<![\\p{L}\\p{N}_.])other\\.");

  private final Cell synchronous;
  private final double period;
  private final Oscillator single;
  private final ResolvedDrive drive;
  private final Formula formula;
  private final int terms;
  private final GraphAnalyzer.Services services;
  private final Lazy<Double> size = new Lazy<>(this::measure);

  /** G of copies of {@code single}, along the cycle of that or of it coupled to itself. */
  Diagonal(
      Cell synchronous, Oscillator single, ResolvedDrive drive, GraphAnalyzer.Services services) {
    this.synchronous = synchronous;
    this.single = single;
    this.drive = drive;
    this.services = services;
    period = synchronous.cycle().period();
    formula = drive.formula();
    terms = drive.targets().size();
  }

  private double measure() {
    double[] phases = IntStream.range(0, PROBES).mapToDouble(k -> (k + 0.382) / PROBES).toArray();
    List<State> probes = Arrays.stream(phases).mapToObj(synchronous::stateAt).toList();
    double largest = 0;
    for (double phase : Vectors.joined(phases, Cell.stepPhases(synchronous.cycle()))) {
      State state = synchronous.stateAt(phase);
      for (State probe : probes) {
        largest =
            Math.max(
                largest, Vectors.largest(Vectors.joined(value(state, probe), value(probe, state))));
      }
    }
    return largest;
  }

  private static State state(Piece piece, double time) {
    return State.of(piece.state(time), piece.discrete());
  }

  private double[] constants(State own, State other) {
    return Vectors.joined(
        Modes.constants(single, own.discrete()), Modes.constants(single, other.discrete()));
  }

  private double[] value(State own, State other) {
    return drive.values(single, own, other);
  }

  private List<Simulator.Stretch> stretches(Piece piece) {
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
                    : services
                        .simulator()
                        .split(
                            formula, constants(first, first), path, 2 * n, knots[k - 1], knots[k])
                        .stream())
        .toList();
  }

  /** Whether G(x, x) is 0: by its equations or, if they do not show that, all round the cycle. */
  boolean vanishes() {
    return foldsToZero()
        || synchronous.lap().pieces().stream()
            .allMatch(
                piece ->
                    stretches(piece).stream()
                        .allMatch(each -> vanishes(piece, each.mode(), each.from(), each.to())));
  }

  /** Whether the terms, with the partner's names taken as the cell's own, compile to 0 x + 0. */
  private boolean foldsToZero() {
    if (formula.expressions().isEmpty()) {
      return false;
    }
    Formula folded =
        services
            .compiler()
            .compile(
                single.model(),
                FormulaCompiler.Scope.OWN,
                formula.expressions().stream()
                    .map(text -> PARTNER.matcher(text).replaceAll(""))
                    .toList());
    if (!folded.switches().isEmpty() || !folded.value(Mode.of()).isAffine()) {
      return false;
    }
    SmoothMap affine = folded.value(Mode.of());
    double[] origin = new double[single.model().declaration().variables().size()];
    // The coefficients may depend on the discrete state, of which each piece has its own.
    return synchronous.lap().pieces().stream()
        .map(piece -> Modes.constants(single, piece.discrete()))
        .allMatch(
            p ->
                Vectors.largest(Modes.values(folded, terms, origin, p)) == 0
                    && affine.sparseJacobian(origin, p, terms).entries() == 0);
  }

  /** Whether G(x, x) is 0 between two times, which are halved until no narrow bump can hide. */
  private boolean vanishes(Piece piece, Mode mode, double from, double to) {
    DoubleFunction<double[]> features =
        time -> {
          State state = state(piece, time);
          return formula
              .value(mode)
              .features(
                  Vectors.joined(state.variables(), state.variables()), constants(state, state));
        };
    if (to - from > BESIDE * period && !new Features().areResolved(features, from, to)) {
      double middle = (from + to) / 2;
      return vanishes(piece, mode, from, middle) && vanishes(piece, mode, middle, to);
    }
    return IntStream.range(0, READINGS)
        .mapToObj(k -> state(piece, from + (to - from) * (k + 0.5) / READINGS))
        .allMatch(state -> Vectors.largest(value(state, state)) <= VANISHING * size.get());
  }

  /**
   * Why G has no derivative by the other's state somewhere, so that the order of the nodes matters.
   * It can jump only where it has a switch, or where the model has a reset.
   */
  Optional<String> roughness() {
    boolean canJump =
        !formula.switches().isEmpty()
            || single.model().switches().stream().anyMatch(each -> each.kind().resets());
    List<Piece> pieces = synchronous.lap().pieces();
    double beside = BESIDE * period;
    Piece last = pieces.get(pieces.size() - 1);
    State before = state(last, Math.max(0, last.duration() - beside));
    for (Piece piece : pieces) {
      for (Simulator.Stretch stretch : stretches(piece)) {
        State after = state(piece, Math.min(stretch.to(), stretch.from() + beside));
        if (canJump && jumps(before, after)) {
          double phase = synchronous.lapStart() + (piece.start() + stretch.from()) / period;
          return Optional.of(
              "the coupling jumps at phase "
                  + Numbers.rounded(Phases.wrapped(phase), 3)
                  + " of the cycle, so it matters which node comes there first");
        }
        double middle = (stretch.from() + stretch.to()) / 2;
        if (isOnKink(stretch, state(piece, middle))
            || !Double.isFinite(Matrices.largest(byOther(piece, middle)))) {
          return Optional.of(
              "the coupling has a kink or a jump just where the two agree, so it matters which node"
                  + " is ahead");
        }
        before = state(piece, Math.max(stretch.from(), stretch.to() - beside));
      }
    }
    return Optional.empty();
  }

  /** Whether G jumps as the partner goes from one state to the other, with the cell at either. */
  private boolean jumps(State before, State after) {
    return Stream.of(before, after)
        .anyMatch(
            own ->
                Vectors.largest(Vectors.minus(value(own, before), value(own, after)))
                    > CONTINUOUS * size.get());
  }

  private boolean isOnKink(Simulator.Stretch stretch, State state) {
    int count = formula.switches().size();
    int n = state.variables().length;
    double[][] normals = Matrices.zeros(count, 2 * n);
    formula
        .switching(stretch.mode())
        .jacobian(
            Vectors.joined(state.variables(), state.variables()), constants(state, state), normals);
    return stretch.to() - stretch.from() > BESIDE * period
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
