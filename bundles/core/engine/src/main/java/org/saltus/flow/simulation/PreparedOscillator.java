package org.saltus.flow.simulation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.equilibrium.Equilibria;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Flow;
import org.saltus.flow.Integrators;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Switchboard;
import org.saltus.model.Declaration;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;
import org.saltus.support.Numbers;
import org.saltus.support.RestStates;

/**
 * An oscillator, with what is known of its scale and stiffness.
 *
 * @param source the model as given
 * @param model the model as simulated
 * @param settings the settings
 * @param parameters every parameter
 * @param start the start
 * @param integrators the integrators
 * @param angles the variables that are angles, with their periods
 * @param scale the scale of the variables
 * @param stiff whether the equations have proved stiff
 * @param preparer prepares the source with other settings
 */
public record PreparedOscillator(
    Model source,
    Model model,
    Settings settings,
    Map<String, Double> parameters,
    State start,
    Integrators integrators,
    Map<String, String> angles,
    Scale scale,
    boolean stiff,
    Function<Settings, PreparedOscillator> preparer)
    implements Oscillator, RestStates {
  /** The work, in explicit steps, after which a simulation is refused as too long. */
  private static final double MOST_WORK = 2e7;

  /** The explicit steps of a small model that a search may take: a few seconds' worth. */
  private static final double SEARCH_STEPS = 6e5;

  /** The operations that take about ten seconds, which bounds the steps of a costly model. */
  private static final double SEARCH_OPERATIONS = 1.5e10;

  /** A step evaluates the model this often, and spends that many operations on each variable. */
  private static final double EVALUATIONS_PER_STEP = 24;

  private static final double OPERATIONS_PER_VARIABLE = 30;

  /** A simulation looks at its progress and its memory after this many steps. */
  private static final int STEPS_PER_PIECE = 1000;

  /** The same oscillator, with what a search has learnt about it. */
  public PreparedOscillator knowing(Scale measured, boolean provedStiff) {
    return new PreparedOscillator(
        source,
        model,
        settings,
        parameters,
        start,
        integrators,
        angles,
        measured,
        provedStiff,
        preparer);
  }

  /** The same oscillator, from other values of the variables. */
  public PreparedOscillator startingAt(double[] x) {
    return startingAt(State.of(x, start.discrete()));
  }

  /** The same oscillator, from what the resets that are due at its start leave. */
  PreparedOscillator fired() {
    return startingAt(first(flow(settings.tolerance())).state());
  }

  private PreparedOscillator startingAt(State other) {
    return new PreparedOscillator(
        source,
        model,
        settings,
        parameters,
        other,
        integrators,
        angles,
        Preparation.firstScale(model, other.variables(), constants(other)),
        false,
        preparer);
  }

  @Override
  public PreparedOscillator withTolerance(double tolerance) {
    return new PreparedOscillator(
        source,
        model,
        settings.withTolerance(tolerance),
        parameters,
        start,
        integrators,
        angles,
        scale,
        stiff,
        preparer);
  }

  /** The same oscillator, with other values of its parameters that leave the model as it is. */
  public PreparedOscillator withParameters(Map<String, Double> others) {
    return new PreparedOscillator(
        source, model, settings, others, start, integrators, angles, scale, stiff, preparer);
  }

  /** The same for one parameter, which its settings then give too. */
  public PreparedOscillator withParameter(String name, double value) {
    Map<String, Double> others = new LinkedHashMap<>(parameters);
    others.put(name, value);
    return new PreparedOscillator(
        source,
        model,
        settings.withParameter(name, value),
        Collections.unmodifiableMap(others),
        start,
        integrators,
        angles,
        scale,
        stiff,
        preparer);
  }

  /**
   * The oscillator that {@code --set} would give with these values, with what is known of this one.
   * A parameter may also act through a protocol, a total or the period of a forcing.
   */
  public PreparedOscillator edited(Map<String, Double> values) {
    Settings changed = settings;
    for (Map.Entry<String, Double> value : values.entrySet()) {
      changed = changed.withParameter(value.getKey(), value.getValue());
    }
    return preparer.apply(changed).knowing(scale, stiff);
  }

  /**
   * Whether another oscillator has the same variables, constants and switches, so that its modes
   * are ours.
   */
  public boolean isLike(PreparedOscillator other) {
    Declaration ours = model.declaration();
    Declaration theirs = other.model.declaration();
    return ours.variables().equals(theirs.variables())
        && ours.discrete().keySet().equals(theirs.discrete().keySet())
        && parameters.keySet().equals(other.parameters.keySet())
        && model.switches().size() == other.model.switches().size();
  }

  @Override
  public Map<State, Boolean> restStates(List<State> guesses) {
    Map<State, Boolean> found = new LinkedHashMap<>();
    Equilibria.from(this, guesses)
        .forEach(each -> found.put(each.state(), each.isStable().orElse(false)));
    return found;
  }

  /** A new flow with this tolerance. */
  public Flow flow(double tolerance) {
    return new Flow(model, integrators, tolerance, scale, stiff);
  }

  /** The adjoint equation along one of its pieces. */
  public Adjoint adjoint(SolvedPiece piece, double tolerance) {
    return new Adjoint(piece, scale.unitAt(tolerance), tolerance, settings.progress());
  }

  /** The parameters, then the discrete part of a state. */
  public double[] constants(State state) {
    return constants(state.discrete());
  }

  /** The parameters, then this discrete state. */
  public double[] constants(double[] discrete) {
    return Vectors.joined(Vectors.of(parameters), discrete);
  }

  /** The position at the start. */
  public Position first(Flow flow) {
    return flow.switchboard().start(start.variables(), constants(start), true);
  }

  /** The work that one search for a cycle may do, in explicit steps. */
  public Budget searchBudget() {
    int n = scale.size().length;
    double step = EVALUATIONS_PER_STEP * (model.cost() + OPERATIONS_PER_VARIABLE * n);
    return Budget.of(
        Math.min(SEARCH_OPERATIONS / step, SEARCH_STEPS * Math.max(0.1, cheapness())), settings);
  }

  /** How many of its steps cost as much as one step of a model of two variables. */
  private double cheapness() {
    return 8.0 / (6 + scale.size().length);
  }

  /** The steps that fit in the share of the heap that one trajectory may take. */
  public int storableSteps() {
    return (int)
        Math.min(
            Integer.MAX_VALUE,
            Runtime.getRuntime().maxMemory() / 4 / (700 + 80L * scale.size().length));
  }

  @Override
  public Trajectory simulate(double duration) {
    return simulate(start, true, duration, new KeptPieces(storableSteps(), duration, 0));
  }

  @Override
  public Trajectory outline(double duration, int samples) {
    KeptPieces kept = new KeptPieces(storableSteps(), duration, samples);
    Trajectory outline = simulate(start, true, duration, kept);
    // One that ends early has its samples at other times than those that were kept.
    return kept.isOutlined() && outline.duration() < duration
        ? simulate(
            start, true, duration, new KeptPieces(storableSteps(), outline.duration(), samples))
        : outline;
  }

  @Override
  public Trajectory simulate(State from, double duration) {
    return simulate(from, false, duration, new KeptPieces(storableSteps(), duration, 0));
  }

  private Trajectory simulate(State from, boolean fire, double duration, KeptPieces kept) {
    if (!(duration > 0 && duration < Flow.FOREVER)) {
      throw new SaltusException(
          Reason.USAGE, "The time must be positive, not " + Numbers.brief(duration) + ".");
    }
    Flow flow = flow(settings.tolerance());
    List<SolvedPiece> pieces = kept.pieces();
    Listener keeper =
        (piece, remaining) -> {
          if (!kept.add(piece)) {
            throw tooLong(flow, "fills the memory");
          }
          settings.progress().report("simulating", flow.elapsed() / duration);
          return Optional.empty();
        };
    Position first = flow.switchboard().start(from.variables(), constants(from), fire);
    SaltusException stop = Attempt.refusal(() -> run(flow, first, duration, keeper)).orElse(null);
    if (stop != null && (stop.reason() != Reason.ZENO || pieces.isEmpty())) {
      throw stop;
    }
    return new SimulatedTrajectory(
        knowing(flow.scale(), flow.isStiff()),
        pieces,
        stop == null ? duration : SolvedPiece.duration(pieces),
        Stream.concat(
                Stream.ofNullable(stop)
                    .map(why -> "The trajectory ends early. " + why.getMessage()),
                kept.warnings())
            .toList());
  }

  @Override
  public State advance(State from, double duration) {
    Flow flow = flow(settings.tolerance());
    return run(
            flow,
            flow.switchboard().start(from.variables(), constants(from), false),
            duration,
            (piece, remaining) -> Optional.empty())
        .state();
  }

  /**
   * The state that the start comes to after this time, skipping whole periods where it only waits.
   */
  State advanceFromStart(double duration, PeriodSkipping skipping) {
    Flow flow = flow(settings.tolerance());
    return run(
            flow,
            first(flow),
            duration,
            (piece, remaining) -> {
              settings.progress().report("running the protocol", 1 - remaining / duration);
              return skipping.after(flow, piece, remaining);
            })
        .state();
  }

  @Override
  public State kick(State from, double[] change) {
    Switchboard switchboard = flow(settings.tolerance()).switchboard();
    return switchboard
        .kicked(
            switchboard.start(from.variables(), constants(from), false),
            Vectors.plus(from.variables(), 1, change))
        .state();
  }

  /** Sees each piece of a run with the time that is left, and may skip some of that. */
  private interface Listener {
    Optional<PeriodSkipping.Skip> skipAfter(SolvedPiece piece, double remaining);
  }

  private Position run(Flow flow, Position from, double duration, Listener listener) {
    flow.economise(from);
    Position position = from;
    double remaining = duration;
    Budget budget = Budget.of(MOST_WORK * cheapness(), settings);
    while (remaining > 0) {
      SolvedPiece piece = flow.advance(position, remaining, STEPS_PER_PIECE, Flow.Stop.NEVER);
      position = piece.end();
      remaining -= piece.duration();
      PeriodSkipping.Skip skip = listener.skipAfter(piece, remaining).orElse(null);
      if (skip != null) {
        position = skip.landing();
        remaining -= skip.time();
      }
      if (flow.work() > budget.total()) {
        throw tooLong(flow, "takes too many steps; --effort 10 allows more");
      }
    }
    return new Position(position.regime().projected(position.x()), position.regime());
  }

  private static SaltusException tooLong(Flow flow, String why) {
    return new SaltusException(
        Reason.LIMIT,
        "Beyond t = "
            + Numbers.brief(flow.elapsed())
            + " the simulation "
            + why
            + ". Ask for a shorter time or a larger --tolerance.");
  }
}
