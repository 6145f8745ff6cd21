package org.saltus.flow.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Flow;
import org.saltus.flow.Integrators;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Switchboard;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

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
    boolean stiff)
    implements Oscillator {
  /** The work, in explicit steps, after which a simulation is refused as too long. */
  private static final double MOST_WORK = 2e7;

  /** A simulation looks at its progress and its memory after this many steps. */
  private static final int STEPS_PER_PIECE = 1000;

  /** The same oscillator, with what a search has learnt about it. */
  public PreparedOscillator knowing(Scale measured, boolean provedStiff) {
    return new PreparedOscillator(
        source, model, settings, parameters, start, integrators, angles, measured, provedStiff);
  }

  /** The same oscillator, from other values of the variables. */
  public PreparedOscillator startingAt(double[] x) {
    State other = State.of(x, start.discrete());
    return new PreparedOscillator(
        source,
        model,
        settings,
        parameters,
        other,
        integrators,
        angles,
        Preparation.firstScale(model, x, constants(other)),
        false);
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
        stiff);
  }

  /** The same oscillator, with other values of its parameters that leave the model as it is. */
  public PreparedOscillator withParameters(Map<String, Double> others) {
    return new PreparedOscillator(
        source, model, settings, others, start, integrators, angles, scale, stiff);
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
        stiff);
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
    return Vectors.joined(Vectors.of(parameters), state.discrete());
  }

  /** The position at the start. */
  public Position first(Flow flow) {
    return flow.switchboard().start(start.variables(), constants(start), true);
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
    return simulate(start, true, duration);
  }

  @Override
  public Trajectory simulate(State from, double duration) {
    return simulate(from, false, duration);
  }

  private Trajectory simulate(State from, boolean fire, double duration) {
    if (!(duration > 0 && duration < Flow.FOREVER)) {
      throw new SaltusException(
          Reason.USAGE, "The time must be positive, not " + Numbers.brief(duration) + ".");
    }
    Flow flow = flow(settings.tolerance());
    List<SolvedPiece> pieces = new ArrayList<>();
    long[] room = {storableSteps()};
    Consumer<SolvedPiece> keeper =
        piece -> {
          room[0] -= piece.stepCount() + 4L;
          if (room[0] < 0) {
            throw tooLong(flow, "fills the memory");
          }
          settings.progress().report("simulating", flow.elapsed() / duration);
          pieces.add(piece);
        };
    try {
      run(
          flow,
          flow.switchboard().start(from.variables(), constants(from), fire),
          duration,
          keeper);
    } catch (SaltusException e) {
      if (e.reason() != Reason.ZENO || pieces.isEmpty()) {
        throw e;
      }
      return new SimulatedTrajectory(
          knowing(flow.scale(), flow.isStiff()),
          pieces,
          pieces.stream().mapToDouble(SolvedPiece::duration).sum(),
          List.of("The trajectory ends early. " + e.getMessage()));
    }
    return new SimulatedTrajectory(
        knowing(flow.scale(), flow.isStiff()), pieces, duration, List.of());
  }

  @Override
  public State advance(State from, double duration) {
    Flow flow = flow(settings.tolerance());
    return run(
            flow,
            flow.switchboard().start(from.variables(), constants(from), false),
            duration,
            piece -> {})
        .state();
  }

  /** The state that the start comes to after this time. */
  State advanceFromStart(double duration) {
    Flow flow = flow(settings.tolerance());
    return run(
            flow,
            first(flow),
            duration,
            piece -> settings.progress().report("running the protocol", flow.elapsed() / duration))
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

  private Position run(Flow flow, Position from, double duration, Consumer<SolvedPiece> listener) {
    flow.economise(from);
    Position position = from;
    double remaining = duration;
    while (remaining > 0) {
      SolvedPiece piece = flow.advance(position, remaining, STEPS_PER_PIECE, Flow.Stop.NEVER);
      listener.accept(piece);
      position = piece.end();
      remaining -= piece.duration();
      if (flow.work() > MOST_WORK * settings.effort() * 8 / (6 + from.x().length)) {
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
