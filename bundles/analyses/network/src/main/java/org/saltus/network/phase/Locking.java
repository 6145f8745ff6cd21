package org.saltus.network.phase;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.network.Network;
import org.saltus.numerics.Krylov;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;
import org.saltus.support.Numbers;

/**
 * Follows the phase model until a locked state is so near that Newton's method finds it. Phase
 * differences that have come to rest on a jump of H are held there, and give what is needed of it.
 */
public final class Locking {
  /** A ramp this narrow stands for a jump in a locked state. */
  static final double SHARP = 1e-8;

  private static final double WORK = 2.5e8;

  /** The course is followed for this many of the fastest time constant, at most. */
  private static final double LONGEST = 1e8;

  /**
   * A state is taken if no phase difference is further from it than this: if stable, and if not.
   */
  private static final double NEAR = 2e-3;

  private static final double AT = 1e-7;

  /**
   * Newton's method is tried once the frequencies differ by less than this share of their reach.
   */
  private static final double SLOW = 1e-2;

  /** The first step of Newton's method must do all but this share of the way. */
  private static final double LINEAR = 0.2;

  private static final double CONVERGED = 1e-12;

  /** Each linear equation of Newton's method is solved to this share. */
  private static final double SOLVED = 1e-10;

  private static final int MOST_STEPS = 12;
  private static final int MOST_SLIPS = 100;

  private final PhaseModel model;
  private final Budget budget;
  private final PhaseFlow flow;
  private final Consumer<String> warnings;

  private record State(double[] phases, double frequency, boolean isStable, double rate)
      implements Network.Locked {
    @Override
    public double[] phases() {
      return phases.clone();
    }
  }

  private Locking(PhaseModel model, double[] start, Consumer<String> warnings) {
    this.model = model;
    this.warnings = warnings;
    budget = Budget.of(WORK, model.settings);
    flow = new PhaseFlow(model, start, budget);
  }

  /** The locked state that a start comes to, where a lone oscillator has this frequency. */
  public static Optional<Network.Locked> of(
      PhaseModel model, double[] start, double frequency, Consumer<String> warnings) {
    if (!model.mayLock()) {
      warnings.accept(
          "The network cannot lock: the detunings differ by more than the coupling can make up.");
      return Optional.empty();
    }
    return new Locking(model, start, warnings).search(frequency);
  }

  private Optional<Network.Locked> search(double frequency) {
    double[] first = model.differences(flow.phases());
    for (double time = 0; ; time = 1.3 * time + 1 / model.rate()) {
      model.settings.progress().report("waiting for the network to lock", Double.NaN);
      if (!(time * model.rate() < LONGEST) || !flow.advanceTo(time)) {
        warnings.accept(
            "The network has not locked by t = "
                + Numbers.brief(flow.time())
                + ". It may never; --effort 10 waits longer.");
        return Optional.empty();
      }
      Optional<Network.Locked> state = near(flow.phases(), frequency);
      if (state.isPresent()) {
        return state;
      }
      if (Vectors.largest(Vectors.minus(model.differences(flow.phases()), first)) > MOST_SLIPS) {
        warnings.accept(
            "The network does not lock: by t = "
                + Numbers.brief(time)
                + ", neighbours have slipped 100 cycles apart.");
        return Optional.empty();
      }
    }
  }

  private Optional<Network.Locked> near(double[] phases, double frequency) {
    double[] velocity = new double[phases.length];
    model.velocity(phases, velocity);
    if (PhaseModel.spread(velocity) > SLOW * model.rate()) {
      return Optional.empty();
    }
    int[] held =
        Arrays.stream(model.differences(phases))
            .mapToInt(each -> model.h.jumpNear(each, model.h.width()))
            .toArray();
    double[] solution = solved(phases, held);
    while (solution != null && release(solution, held)) {
      solution = solved(phases, held);
    }
    if (solution == null) {
      return Optional.empty();
    }
    double[] locked = solution;
    double distance = reach(Vectors.minus(locked, phases));
    double[] differences = model.differences(locked);
    LockedStability stability = LockedStability.of(model, differences, held, budget);
    if (!stability.isStable() && distance > AT + model.smoothing()) {
      return Optional.empty();
    }
    stability.remark().ifPresent(warnings);
    if (hasMutualJump(held)) {
      warnings.accept(
          "Nodes that drive each other sit on a jump of H together, where the frequency depends on"
              + " who is first. It is given as the mean of both orders; --simulate tells what the"
              + " full network does.");
    }
    return Optional.of(
        new State(
            Arrays.stream(locked)
                .map(
                    phase ->
                        shown(phase - locked[0], Arrays.stream(held).anyMatch(jump -> jump >= 0)))
                .toArray(),
            frequency + Arrays.stream(velocity(differences, held)).average().orElseThrow(),
            stability.isStable(),
            stability.rate()));
  }

  /** A difference that is 0 but for its error is given as 0, not as nearly 1. */
  private static double shown(double difference, boolean ramped) {
    return Phases.apart(difference, 0) < (ramped ? 10 * SHARP : Phases.AT_CROSSING)
        ? 0
        : Phases.wrapped(difference);
  }

  private boolean hasMutualJump(int[] held) {
    SparseMatrix on =
        model.weights.with(
            Arrays.stream(held).mapToDouble(jump -> jump < 0 ? 0 : 1).toArray(),
            IntStream.range(0, held.length).toArray());
    return IntStream.range(0, on.rows())
        .anyMatch(
            i ->
                IntStream.range(on.start(i), on.start(i + 1))
                    .anyMatch(edge -> on.get(on.column(edge), i) != 0));
  }

  /**
   * Lets go of the edges that would need more than their jump can give, and says if there were any.
   */
  private boolean release(double[] phases, int[] held) {
    double[] differences = model.differences(phases);
    int[] beyond =
        IntStream.range(0, held.length)
            .filter(
                edge -> held[edge] >= 0 && model.h.jumpNear(differences[edge], 1.001 * SHARP) < 0)
            .toArray();
    Arrays.stream(beyond).forEach(edge -> held[edge] = -1);
    return beyond.length > 0;
  }

  private double[] velocity(double[] differences, int[] held) {
    return Vectors.plus(
        model.detunings,
        1,
        model.sums(
            edge ->
                model.weights.value(edge)
                    * (held[edge] < 0
                        ? model.h.exact(differences[edge])
                        : model.h.onRamp(held[edge], differences[edge], SHARP))));
  }

  private double reach(double[] change) {
    return Vectors.largest(model.differences(change));
  }

  /** The phases at which all frequencies agree, if they are near and the way there is straight. */
  private double @Nullable [] solved(double[] start, int[] held) {
    double[] phases = Arrays.stream(start).map(Phases::wrapped).toArray();
    double[] moved = new double[start.length];
    double first = 0;
    double[] ones = Vectors.unit(Arrays.stream(start).map(phase -> 1).toArray());
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] differences = model.differences(Vectors.plus(phases, 1, moved));
      double[] residual = PhaseModel.centred(velocity(differences, held));
      if (Vectors.largest(residual) <= model.h.noise() * model.load() / 10) {
        return Vectors.plus(start, 1, moved);
      }
      SparseMatrix jacobian =
          Spectrum.withDiagonal(LockedStability.slopes(model, differences, held, 0), true);
      Krylov.Solution newton =
          Krylov.leastSquares(
              vector -> Matrices.times(jacobian, vector),
              Vectors.times(-1, residual),
              List.of(ones),
              Spectrum.mostVectors(start.length, model.settings),
              SOLVED);
      double[] change = newton.x();
      budget.spend(40.0 * model.work() + Spectrum.krylovWork(newton.vectors(), start.length));
      double size = reach(change);
      first = step == 0 ? size : first;
      if (!(size <= (step == 0 ? NEAR + model.smoothing() : LINEAR * first + model.smoothing()))) {
        return null;
      }
      Vectors.add(moved, 1, change);
      if (size < CONVERGED && newton.converged()) {
        return Vectors.plus(start, 1, moved);
      }
    }
    return null;
  }
}
