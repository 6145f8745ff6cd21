package org.saltus.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.Settings;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.model.Equations;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.Validator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** Checks a model at points on and near its cycle or, if it has none, its trajectory. */
@Component
public final class ModelValidator implements Validator {
  /** Points are scattered up to this share of each variable's range from the orbit. */
  private static final double NEAR = 0.02;

  private static final int POINTS_ON_ORBIT = 200;
  private static final int SCATTERED_PER_POINT = 20;

  private final Simulator simulator;
  private final CycleFinder finder;
  private final FormulaCompiler compiler;

  /** A validator that uses these services. */
  @Activate
  public ModelValidator(
      @Reference Simulator simulator,
      @Reference CycleFinder finder,
      @Reference FormulaCompiler compiler) {
    this.simulator = simulator;
    this.finder = finder;
    this.compiler = compiler;
  }

  @Override
  public List<Finding> validate(Model source, Settings settings) {
    Oscillator oscillator = simulator.prepare(source, settings);
    List<Finding> findings = new ArrayList<>();
    List<State> points = points(oscillator, findings);
    double[] unit = new double[oscillator.start().variables().length];
    Arrays.setAll(
        unit,
        i -> {
          var values =
              points.stream().mapToDouble(point -> point.variables()[i]).summaryStatistics();
          double size =
              Math.max(values.getMax() - values.getMin(), NEAR * Math.abs(values.getMax()));
          return size > 0 ? size : 1;
        });
    findings.addAll(new DerivativeCheck(oscillator, unit).run(points));
    Random random = new Random(1);
    List<State> scattered =
        points.stream()
            .flatMap(
                point ->
                    Stream.generate(
                            () ->
                                State.of(
                                    Vectors.plus(
                                        point.variables(),
                                        NEAR * random.nextDouble(),
                                        Vectors.product(
                                            unit, random.doubles(unit.length, -1, 1).toArray())),
                                    point.discrete()))
                        .limit(SCATTERED_PER_POINT))
            .toList();
    findings.add(gaps(oscillator, scattered));
    findings.add(overlaps(oscillator, scattered));
    return findings;
  }

  /**
   * Wrong derivatives are a common reason why no cycle is found, so that does not end the checks.
   */
  private List<State> points(Oscillator oscillator, List<Finding> findings) {
    return Attempt.recovering(
        () -> {
          LimitCycle cycle = finder.find(oscillator.source(), oscillator.settings());
          findings.add(new Finding("cycle", Verdict.OK, "period " + Numbers.brief(cycle.period())));
          return onCycle(cycle);
        },
        refusal -> {
          if (refusal.reason().exitStatus() != 1) {
            throw refusal;
          }
          findings.add(
              new Finding(
                  "cycle",
                  refusal.reason() == Reason.LEFT_DOMAIN ? Verdict.FAULT : Verdict.NOTE,
                  refusal.getMessage() + " The checks below are along the trajectory instead."));
          return onTrajectory(oscillator);
        });
  }

  private static List<State> onCycle(LimitCycle cycle) {
    return Stream.concat(
            IntStream.range(0, POINTS_ON_ORBIT)
                .mapToObj(k -> cycle.stateAt((k + 0.37) / POINTS_ON_ORBIT)),
            cycle.pieces().stream()
                .limit(POINTS_ON_ORBIT)
                .map(piece -> State.of(piece.state(0.999 * piece.duration()), piece.discrete())))
        .toList();
  }

  /** States ever further apart in time, as far as the trajectory can be followed. */
  private static List<State> onTrajectory(Oscillator oscillator) {
    List<State> points = new ArrayList<>(List.of(oscillator.start()));
    Attempt.refusal(
        () -> {
          for (double time = 1e-6; points.size() < POINTS_ON_ORBIT; time *= 1.1) {
            points.add(oscillator.advance(points.get(points.size() - 1), time));
          }
        });
    return points;
  }

  private static Finding gaps(Oscillator oscillator, List<State> points) {
    Model model = oscillator.model();
    List<State> lost =
        points.stream()
            .filter(
                point -> {
                  double[] p = Modes.constants(oscillator, point.discrete());
                  return !model.isDefined(Modes.at(model, point.variables(), p), p);
                })
            .toList();
    return lost.isEmpty()
        ? new Finding(
            "gaps",
            Verdict.OK,
            "a region holds each of " + points.size() + " points within 2% of the orbit")
        : new Finding(
            "gaps",
            Verdict.FAULT,
            "no region holds "
                + lost.size()
                + " of "
                + points.size()
                + " points within 2% of the orbit, such as "
                + Numbers.brief(lost.get(0).variables()));
  }

  private Finding overlaps(Oscillator oscillator, List<State> points) {
    List<Equations.Region> regions =
        oscillator.model().equations().stream()
            .flatMap(equations -> equations.regions().stream())
            .filter(region -> region.where().isPresent())
            .toList();
    Formula conditions =
        compiler.compile(
            oscillator.model(),
            FormulaCompiler.Scope.OWN,
            regions.stream().map(region -> region.where().orElseThrow()).toList());
    double[] holds = new double[regions.size()];
    for (State point : points) {
      double[] p = Modes.constants(oscillator, point.discrete());
      conditions
          .value(Modes.at(conditions, point.variables(), p))
          .evaluate(point.variables(), p, holds);
      List<String> names =
          IntStream.range(0, holds.length)
              .filter(r -> holds[r] != 0)
              .mapToObj(r -> regions.get(r).name())
              .toList();
      if (names.size() > 1) {
        return new Finding(
            "overlaps",
            Verdict.NOTE,
            "the regions "
                + String.join(" and ", names)
                + " both hold at "
                + Numbers.brief(point.variables())
                + "; the first applies");
      }
    }
    return new Finding(
        "overlaps",
        Verdict.OK,
        regions.size() < 2 ? "there are no regions to overlap" : "no two regions hold at once");
  }
}
