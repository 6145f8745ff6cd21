package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.equilibrium.Equilibria;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.support.Attempt;

/** Finds solutions in a range, for branches to start from. */
final class Starts {
  /** The shares of the range at which they are looked for, each with this share of the effort. */
  static final double[] PROBES = {
    0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875, 0.03, 0.97, 0.06, 0.19, 0.31, 0.44, 0.56, 0.69,
    0.81, 0.94
  };

  private static final double EFFORT_OF_PROBE = 0.2;

  /** A value is generic if the model keeps its variables this share of the range away. */
  private static final double NEARBY = 1e-3;

  final double present;
  private final Services services;
  private final Oscillator oscillator;
  private final Route route;
  private final List<SaltusException> refusals = new ArrayList<>();

  Starts(Services services, Oscillator oscillator, Route route) {
    this.services = services;
    this.oscillator = oscillator;
    this.route = route;
    present = oscillator.parameters().getOrDefault(route.parameter(), Double.NaN);
  }

  /** The present value, if it is in the range, and then so many of the probes. */
  List<Double> values(int probes) {
    return DoubleStream.concat(
            DoubleStream.of(present).filter(route::holds),
            Arrays.stream(PROBES).limit(probes).map(route::value))
        .map(value -> value + 0.0)
        .distinct()
        .boxed()
        .toList();
  }

  /** The cycle at the present value or, failing that, somewhere in the range. */
  Optional<Solution> first(List<String> warnings) {
    for (double value : values(PROBES.length)) {
      LimitCycle cycle = cycle(value).orElse(null);
      if (cycle != null) {
        if (value != present) {
          warnings.add(
              "The branch is that of the cycle at "
                  + route.place(value)
                  + ", since "
                  + route.place(present)
                  + (route.holds(present)
                      ? " gives none to start from."
                      : " is outside the range."));
        }
        warnings.addAll(cycle.warnings());
        return Optional.of(member(cycle));
      }
    }
    return Optional.empty();
  }

  /** The stable cycle that a search finds at a value. */
  Optional<LimitCycle> cycle(double value) {
    Settings settings = settings(value);
    CycleFinder finder = services.finder();
    return attempt(
        value,
        () -> {
          if (value == present) {
            return finder.find(oscillator.source(), settings);
          }
          LimitCycle cycle =
              finder.find(
                  oscillator.source(), settings.withEffort(EFFORT_OF_PROBE * settings.effort()));
          return finder.follow(cycle, settings).orElse(cycle);
        });
  }

  Solution member(LimitCycle cycle) {
    return new CycleSolution(services.finder().family(cycle, route.parameter(), route.span()));
  }

  /** The equilibria at a value. */
  List<Equilibrium> equilibria(double value) {
    return attempt(
            value,
            () ->
                Equilibria.of(
                    services.simulator().prepare(oscillator.source(), settings(value)),
                    EFFORT_OF_PROBE))
        .orElse(List.of());
  }

  /** The first cycle of the branch that begins at a Hopf point of an equilibrium. */
  Optional<Solution> at(SpecialPoint hopf) {
    return ((RestSolution) hopf.point().solution())
        .hopf()
        .flatMap(point -> point.cycle(route.parameter(), route.span(), services.compiler()))
        .map(CycleSolution::new);
  }

  private Settings settings(double value) {
    return oscillator.settings().withParameter(route.parameter(), value);
  }

  private <T> Optional<T> attempt(double value, Supplier<T> search) {
    return Attempt.recovering(
        () -> isGeneric(value) ? Optional.of(search.get()) : Optional.empty(),
        refusal -> {
          if (refusal.reason().exitStatus() > 1) {
            throw refusal;
          }
          refusals.add(
              new SaltusException(
                  refusal.reason(), "At " + route.place(value) + ": " + refusal.getMessage()));
          return Optional.empty();
        });
  }

  /**
   * At a special value, such as an amplitude of 0, a model may lose variables that it has
   * elsewhere.
   */
  private boolean isGeneric(double value) {
    double nearby =
        value + Math.copySign(NEARBY * route.span(), route.low() + route.high() - 2 * value);
    return DoubleStream.of(value, nearby)
            .mapToObj(
                each ->
                    services
                        .simulator()
                        .prepare(oscillator.source(), settings(each))
                        .model()
                        .declaration()
                        .variables())
            .distinct()
            .count()
        == 1;
  }

  /** Why no cycle was found. */
  SaltusException refusal() {
    return refusal(
        "No stable cycle was found at "
            + PROBES.length
            + " values of "
            + route.parameter()
            + " across the range, nor any at a Hopf point.");
  }

  SaltusException refusal(String what) {
    return new SaltusException(
        refusals.isEmpty() ? Reason.NOT_CONVERGED : refusals.get(0).reason(),
        what
            + " Choose another range, or give a value that has one with --set. "
            + (refusals.isEmpty() ? "" : refusals.get(0).getMessage()));
  }
}
