package org.saltus.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.flow.Boundary;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Switchboard;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;

/**
 * Looks for every equilibrium, by Newton's method from many starts, the same ones every time. A
 * root that lies outside its regime leads on to the regimes beyond.
 */
public final class Equilibria {
  /** Each start factors dense matrices, whose cost grows with the cube of this. */
  private static final int MOST_VARIABLES = 400;

  /** A model may have endlessly many, as x' = sin(x) has. */
  public static final int MOST_FOUND = 100;

  /**
   * There are as many random starts as cost this many operations for one step each, within these
   * bounds.
   */
  private static final double OPERATIONS = 3e5;

  private static final int FEWEST_STARTS = 6;
  private static final int MOST_STARTS = 240;
  private static final int MOST_ROUNDS = 10;

  /** How far a random start is from a state that the trajectory had, as a share of the sizes. */
  private static final double[] SPREADS = {0.3, 1, 3, 1, 10, 0.1, 2, 100, 1, 30, 1e4};

  /** The trajectory is followed roughly, in so many parts of so many steps. */
  private static final double ROUGH = 1e-6;

  private static final int PARTS = 40;
  private static final int STEPS = 25;

  /** A start leads to at most this many regimes. */
  private static final int MOST_REGIMES = 24;

  private final PreparedOscillator oscillator;
  private final List<Equilibrium> found = new ArrayList<>();

  /** The roots outside their regimes whose neighbours have been tried. */
  private final List<Equilibrium> outside = new ArrayList<>();

  private double[] scale;

  private record Start(RestEquations equations, double[] x) {}

  private Equilibria(PreparedOscillator oscillator) {
    this.oscillator = oscillator;
    scale = oscillator.scale().size();
  }

  /** All that are found, in the order of their states. A forced model has none. */
  public static List<Equilibrium> of(Oscillator oscillator) {
    return of(oscillator, 1);
  }

  /** The same with a share of the starts, for a caller that will look at other values too. */
  public static List<Equilibrium> of(Oscillator oscillator, double share) {
    if (!(oscillator instanceof PreparedOscillator prepared)) {
      throw Faults.usage("This oscillator is from another simulator than Saltus' own.");
    }
    int n = prepared.scale().size().length;
    if (n > MOST_VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "Equilibria are found for at most "
              + MOST_VARIABLES
              + " variables, and this model has "
              + n
              + ". Use simulate to see where it comes to rest.");
    }
    if (Forcing.period(oscillator).isPresent()) {
      return List.of();
    }
    Equilibria search = new Equilibria(prepared);
    List<Start> seen = search.trajectory();
    double affordable = OPERATIONS / (Math.pow(n, 3) / 3 + prepared.model().cost());
    int starts =
        (int)
            (Math.max(FEWEST_STARTS, share * Math.min(MOST_STARTS, affordable))
                * oscillator.settings().effort());
    for (int k = seen.size() - 1; k >= 0; k -= 1 + seen.size() / Math.max(1, starts)) {
      search.explore(seen.get(k));
    }
    search.from(seen.get(0).equations(), new double[n]);
    Random random = new Random(1);
    // Where there are many, there may be more: each new one earns some further starts, which also
    // go out from it.
    for (int k = 0;
        k < starts * Math.min(MOST_ROUNDS, 1 + search.found.size() / 3.0)
            && search.found.size() < MOST_FOUND;
        k++) {
      Equilibrium known =
          k % 2 == 0 || search.found.isEmpty()
              ? null
              : search.found.get(random.nextInt(search.found.size()));
      Start near =
          known == null
              ? seen.get(random.nextInt(seen.size()))
              : new Start(known.equations, known.x);
      double[] x =
          Vectors.plus(
              near.x(),
              SPREADS[k % SPREADS.length],
              Vectors.product(
                  random.doubles(n, -1, 1).toArray(),
                  RestEquations.holding(search.scale, near.x())));
      // Concentrations and gates have no equations below zero, so some starts keep their signs.
      for (int i = 0; i < n && k % 3 == 0; i++) {
        x[i] = Math.copySign(x[i], near.x()[i]);
      }
      search.from(near.equations(), x);
    }
    return search.sorted();
  }

  /** Those that are found from these states alone. */
  public static List<Equilibrium> from(Oscillator oscillator, List<State> guesses) {
    if (!(oscillator instanceof PreparedOscillator prepared)
        || prepared.scale().size().length > MOST_VARIABLES
        || Forcing.period(oscillator).isPresent()) {
      return List.of();
    }
    Equilibria search = new Equilibria(prepared);
    for (State guess : guesses) {
      search
          .position(guess.variables(), prepared.constants(guess))
          .ifPresent(
              at ->
                  search.explore(
                      new Start(
                          new RestEquations(prepared, DiscreteMap.NONE, at.regime()), at.x())));
    }
    return search.sorted();
  }

  private List<Equilibrium> sorted() {
    return found.stream()
        .sorted(
            Comparator.comparing(
                each ->
                    Arrays.stream(each.state().variables())
                        .map(value -> (float) value + 0f)
                        .toArray(),
                Arrays::compare))
        .toList();
  }

  /** Some states on the way from the start, which also give the sizes. */
  private List<Start> trajectory() {
    Flow flow = oscillator.flow(ROUGH);
    Position first = oscillator.first(flow);
    List<Start> seen =
        new ArrayList<>(
            List.of(
                new Start(
                    new RestEquations(oscillator, DiscreteMap.NONE, first.regime()), first.x())));
    Extent extent = new Extent(first.x());
    Optional<SaltusException> stop =
        Attempt.refusal(
            () -> {
              for (int part = 0; part < PARTS && flow.elapsed() < Flow.FOREVER; part++) {
                Start last = seen.get(seen.size() - 1);
                SolvedPiece piece =
                    flow.advance(
                        new Position(last.x(), last.equations().regime()),
                        Flow.FOREVER,
                        STEPS,
                        Flow.Stop.NEVER);
                extent.add(Extent.of(List.of(piece)));
                seen.add(
                    new Start(
                        new RestEquations(
                            oscillator,
                            last.equations().history().then(List.of(piece)),
                            piece.end().regime()),
                        piece.end().x()));
              }
            });
    double[] reached = oscillator.scale().measured(extent, new double[scale.length], first).size();
    // A trajectory that runs away says nothing of the sizes.
    if (stop.isEmpty() && Vectors.size(reached, scale) < 1 / ROUGH) {
      scale = reached;
    }
    seen.removeIf(
        start ->
            start.equations().regime().isSlowed() || Vectors.size(start.x(), scale) > 1 / ROUGH);
    return seen;
  }

  private Optional<Position> position(double[] x, double[] p) {
    return Attempt.result(
        () ->
            new Switchboard(oscillator.model(), scale, RestEquations.ON_BOUNDARY)
                .start(x, p, false));
  }

  private void from(RestEquations like, double[] x) {
    position(x, like.regime().constants())
        .ifPresent(at -> explore(new Start(like.in(at.regime()), at.x())));
  }

  private void explore(Start first) {
    List<Start> starts = new ArrayList<>(List.of(first));
    for (int k = 0; k < Math.min(MOST_REGIMES, starts.size()) && found.size() < MOST_FOUND; k++) {
      Start start = starts.get(k);
      RestEquations equations = start.equations();
      Equilibrium root =
          Attempt.trial(() -> equations.solve(start.x(), scale, Lists.joined(found, outside)))
              .orElse(null);
      boolean real = root != null && (found.contains(root) || root.isReal());
      if (root != null && real) {
        keep(root);
        // A clamp makes a continuum beyond it, whose end is the equilibrium that counts.
        if (!root.isSingular() && !root.isOnKink()) {
          continue;
        }
      }
      if (root != null
          && Lists.any(
              outside,
              other -> other.equations.regime().isLike(equations.regime()) && other.isSame(root))) {
        continue;
      }
      double[] near = root == null ? start.x() : root.x;
      List<RestEquations> next = new ArrayList<>();
      if (root != null && !real) {
        outside.add(root);
        position(near, equations.regime().constants())
            .ifPresent(at -> next.add(equations.in(at.regime())));
      }
      // With no root at all, as under a constant force, the state may yet rest on a surface.
      List<Boundary> boundaries =
          root != null && !real && !root.isSingular()
              ? root.passed()
              : k == 0 || real ? List.copyOf(equations.margins(near, scale).keySet()) : List.of();
      boundaries.stream()
          .limit(MOST_REGIMES)
          .forEach(boundary -> next.addAll(equations.across(boundary, near, scale)));
      for (RestEquations other : next) {
        if (!Lists.any(starts, known -> known.equations().regime().isLike(other.regime()))) {
          starts.add(new Start(other, near));
        }
      }
    }
  }

  private void keep(Equilibrium root) {
    if (!found.contains(root)
        && !root.equations.isBarred(root.x, root.size)
        && !Lists.any(found, other -> standsFor(other, root))) {
      found.removeIf(other -> standsFor(root, other));
      found.add(root);
    }
  }

  /**
   * Of two roots at one place, the singular one counts, unless the other is a sound one of another
   * regime, as on a clamp. A singular one also stands for its whole continuum, ends and all.
   */
  private static boolean standsFor(Equilibrium root, Equilibrium other) {
    boolean alike = root.equations.regime().isLike(other.equations.regime());
    return root.isSame(other)
        ? root.isSingular() == other.isSingular()
            || root.isSingular() == (alike || (root.isSingular() ? other : root).isOnKink())
        : root.isSingular() && (other.isSingular() || other.isOnKink()) && isJoined(root, other);
  }

  private static boolean isJoined(Equilibrium first, Equilibrium second) {
    Regime regime = first.equations.regime();
    double[] between = Vectors.plus(first.x, Math.sqrt(0.5), Vectors.minus(second.x, first.x));
    return RestEquations.isRounding(regime.field(between), regime.restoring(between), first.size);
  }
}
