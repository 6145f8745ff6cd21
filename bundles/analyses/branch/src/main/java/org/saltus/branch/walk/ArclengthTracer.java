package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.branch.Branch;
import org.saltus.branch.BranchTracer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.model.Model;
import org.saltus.support.Attempt;
import org.saltus.support.Faults;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** The tracer of branches. */
@Component
public final class ArclengthTracer implements BranchTracer {
  private static final double LONGEST_STEP = 0.04;

  /**
   * A branch with fewer points than this is walked again in shorter steps, so that it can be drawn.
   */
  private static final int FEWEST_POINTS = 24;

  /** The shares of the range at which a cycle is looked for, each with this share of the effort. */
  private static final double[] PROBES = {
    0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875, 0.03, 0.97, 0.06, 0.19, 0.31, 0.44, 0.56, 0.69,
    0.81, 0.94
  };

  private static final double EFFORT_OF_PROBE = 0.2;

  /** A value is generic if the model keeps its variables this share of the range away. */
  private static final double NEARBY = 1e-3;

  /** A cascade of doublings has no end, so no more branches than this are switched to. */
  private static final int MOST_BRANCHES = 8;

  private static final int MOST_DOUBLINGS = 3;

  private final CycleFinder finder;
  private final Simulator simulator;

  /** A tracer that uses these services. */
  @Activate
  public ArclengthTracer(@Reference CycleFinder finder, @Reference Simulator simulator) {
    this.finder = finder;
    this.simulator = simulator;
  }

  @Override
  public Branch trace(
      Model model,
      Settings settings,
      String typed,
      double low,
      double high,
      List<Double> at,
      boolean switching) {
    Oscillator oscillator = simulator.prepare(model, settings);
    String parameter = Names.require(typed, oscillator.parameters().keySet(), "parameter");
    if (!(low < high && Double.isFinite(high - low))) {
      throw Faults.usage(
          "The range of "
              + parameter
              + " must go from a lower value to a higher, as in --over "
              + parameter
              + "=0.1:0.3.");
    }
    Route route =
        new Route(
            parameter,
            low + 0.0,
            high + 0.0,
            at.stream().map(value -> value + 0.0).distinct().toList(),
            LONGEST_STEP,
            settings.progress(),
            List.of());
    at.stream()
        .filter(value -> !route.holds(value))
        .findFirst()
        .ifPresent(
            value -> {
              throw Faults.usage(
                  "--at "
                      + Numbers.brief(value)
                      + " is outside the range. Widen --over, or leave that value out.");
            });
    List<String> warnings = new ArrayList<>();
    FamilyMember first = finder.family(start(oscillator, route, warnings), parameter, route.span());
    TracedBranch branch = TracedBranch.through(route, first);
    if (branch.points().size() < FEWEST_POINTS && branch.warnings().isEmpty()) {
      branch =
          TracedBranch.through(
              route.withLongest(LONGEST_STEP * branch.points().size() / (2 * FEWEST_POINTS)),
              first);
    }
    List<Branch> others = switching ? offshoots(branch, route, warnings) : List.of();
    return branch.with(others, warnings);
  }

  /** The cycle at the present value or, failing that, somewhere in the range. */
  private LimitCycle start(Oscillator oscillator, Route route, List<String> warnings) {
    double present = oscillator.parameters().getOrDefault(route.parameter(), Double.NaN);
    List<SaltusException> refusals = new ArrayList<>();
    for (int k = route.holds(present) ? -1 : 0; k < PROBES.length; k++) {
      boolean probing = k >= 0;
      double value = probing ? route.low() + PROBES[k] * route.span() : present;
      Settings settings = oscillator.settings().withParameter(route.parameter(), value + 0.0);
      Settings searching =
          probing ? settings.withEffort(EFFORT_OF_PROBE * settings.effort()) : settings;
      Optional<LimitCycle> cycle =
          Attempt.recovering(
              () ->
                  isGeneric(oscillator.source(), settings, route, value)
                      ? Optional.of(finder.find(oscillator.source(), searching))
                      : Optional.empty(),
              refusal -> {
                if (refusal.reason().exitStatus() > 1) {
                  throw refusal;
                }
                refusals.add(
                    new SaltusException(
                        refusal.reason(),
                        "At " + route.place(value) + ": " + refusal.getMessage()));
                return Optional.empty();
              });
      if (cycle.isPresent()) {
        if (probing) {
          warnings.add(
              "The branch is that of the cycle at "
                  + route.place(value)
                  + ", since "
                  + route.place(present)
                  + (route.holds(present)
                      ? " gives none to start from."
                      : " is outside the range."));
        }
        warnings.addAll(cycle.get().warnings());
        return probing ? finder.follow(cycle.get(), settings).orElse(cycle.get()) : cycle.get();
      }
    }
    throw new SaltusException(
        refusals.isEmpty() ? Reason.NOT_CONVERGED : refusals.get(0).reason(),
        "No stable cycle was found at "
            + PROBES.length
            + " values of "
            + route.parameter()
            + " across the range. Choose another range, or give a value that has one with --set. "
            + (refusals.isEmpty() ? "" : refusals.get(0).getMessage()));
  }

  /**
   * At a special value, such as an amplitude of 0, a model may lose variables that it has
   * elsewhere.
   */
  private boolean isGeneric(Model model, Settings settings, Route route, double value) {
    double nearby =
        value + Math.copySign(NEARBY * route.span(), route.low() + route.high() - 2 * value);
    return simulator
        .prepare(model, settings)
        .model()
        .declaration()
        .variables()
        .equals(
            simulator
                .prepare(model, settings.withParameter(route.parameter(), nearby))
                .model()
                .declaration()
                .variables());
  }

  private static List<Branch> offshoots(TracedBranch main, Route route, List<String> warnings) {
    List<Branch> branches = new ArrayList<>();
    List<SpecialPoint> known = new ArrayList<>(junctions(main));
    List<SpecialPoint> reached = new ArrayList<>();
    double longest =
        Math.scalb(
            main.points().stream().mapToDouble(Branch.Point::period).max().orElseThrow(),
            MOST_DOUBLINGS);
    for (int k = 0; k < known.size() && !Thread.currentThread().isInterrupted(); k++) {
      SpecialPoint junction = known.get(k);
      int laps =
          junction.kind() == Branch.Kind.PERIOD_DOUBLING && !junction.point().isDoubled() ? 2 : 1;
      if (reached.stream().anyMatch(other -> other.isSame(junction, route.span()))) {
        continue;
      }
      List<FamilyMember> firsts =
          branches.size() < MOST_BRANCHES && laps * junction.period() <= longest
              ? firsts(junction, laps)
              : List.of();
      if (firsts.isEmpty()) {
        warnings.add(
            "The branch that begins at "
                + route.place(junction.value())
                + " is not followed. Start beside it, with --set and a narrower range.");
      }
      for (FamilyMember first : firsts) {
        TracedBranch branch = TracedBranch.from(route.endingAt(known), junction, first);
        branches.add(branch);
        warnings.addAll(branch.warnings());
        junctions(branch).stream()
            .skip(1)
            .forEach(
                found ->
                    (known.stream().anyMatch(other -> other.isSame(found, route.span()))
                            ? reached
                            : known)
                        .add(found));
      }
    }
    return branches;
  }

  private static List<FamilyMember> firsts(SpecialPoint junction, int laps) {
    List<FamilyMember> firsts = new ArrayList<>();
    Attempt.keepingPartialWork(() -> firsts.addAll(junction.point().member().offshoots(laps)));
    return firsts;
  }

  private static List<SpecialPoint> junctions(TracedBranch branch) {
    return branch.special().stream()
        .map(SpecialPoint.class::cast)
        .filter(SpecialPoint::isJunction)
        .toList();
  }
}
