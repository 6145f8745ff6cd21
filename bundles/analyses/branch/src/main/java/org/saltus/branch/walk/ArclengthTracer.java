package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Settings;
import org.saltus.branch.Branch;
import org.saltus.branch.BranchTracer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/** The tracer of branches. */
@Component
public final class ArclengthTracer implements BranchTracer {
  private final Services services;

  /** A tracer that uses these services. */
  @Activate
  public ArclengthTracer(
      @Reference CycleFinder finder,
      @Reference Simulator simulator,
      @Reference FormulaCompiler compiler) {
    services = new Services(finder, simulator, compiler);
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
    Oscillator oscillator = services.simulator().prepare(model, settings);
    Route route = Route.of(oscillator, typed, low, high, at);
    Starts starts = new Starts(services, oscillator, route);
    List<String> warnings = new ArrayList<>();
    Path path =
        starts
            .first(warnings)
            .map(first -> Path.through(route, first))
            .or(() -> fromHopf(starts, route, warnings))
            .orElseThrow(starts::refusal);
    Offshoots offshoots = new Offshoots(route, warnings);
    List<Path> others = switching ? offshoots.of(List.of(path)) : List.of();
    if (path.isConstant()) {
      warnings.add(Diagram.changesNothing(route));
    }
    return TracedBranch.of(path, route, others, warnings);
  }

  private Optional<Path> fromHopf(Starts starts, Route route, List<String> warnings) {
    for (Path rests :
        Attempt.result(() -> new RestBranches(starts, route, new ArrayList<>()).paths())
            .orElse(List.of())) {
      for (SpecialPoint hopf : Lists.filter(rests.special(), each -> each.kind() == Kind.HOPF)) {
        Optional<Solution> first = starts.at(hopf);
        if (first.isPresent()) {
          warnings.add(
              "No search found a stable cycle, so the branch is the one that begins at the Hopf"
                  + " point "
                  + route.place(hopf.value())
                  + ".");
          return Optional.of(Path.from(route, hopf, first.get()));
        }
      }
    }
    return Optional.empty();
  }
}
