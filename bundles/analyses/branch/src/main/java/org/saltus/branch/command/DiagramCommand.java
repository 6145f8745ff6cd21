package org.saltus.branch.command;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.branch.walk.Diagram;
import org.saltus.branch.walk.PlaneDiagram;
import org.saltus.branch.walk.Route;
import org.saltus.branch.walk.Services;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.FormulaCompiler;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Viewed;
import org.saltus.support.Faults;

/** The bifurcation diagram, in one parameter or two. */
@Component(property = Command.NAME + "=diagram")
public final class DiagramCommand implements Command {
  private static final Option OVER =
      Ranges.offered(
          Option.repeatable(
              "over",
              "NAME=LOW:HIGH",
              "a parameter and its range; give a second for the curves of special points"));
  private static final Option AT =
      Option.repeatable(
          "at",
          "V,V",
          "give every solution at these values or, with two parameters, each curve where the second"
              + " has them");

  private final Services services;
  private final CycleDocuments documents;

  /** The command with the services that it calls. */
  @Activate
  public DiagramCommand(
      @Reference CycleFinder finder,
      @Reference Simulator simulator,
      @Reference FormulaCompiler compiler,
      @Reference PhaseAnalyzer phases,
      @Reference(target = "(" + Command.NAME + "=cycle)") Presenter cycles,
      @Reference(target = "(" + Command.NAME + "=iprc)") Presenter responses) {
    services = new Services(finder, simulator, compiler);
    documents = new CycleDocuments(phases, cycles, responses);
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --over NAME=LOW:HIGH",
        "the bifurcation diagram: equilibria and cycles, in one parameter or two",
        "diagram hodgkin-huxley --over i=0:200",
        OVER,
        AT,
        Ranges.SWITCH,
        Option.SHOW,
        Option.SAMPLES,
        Option.NORMALIZE,
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    List<Ranges.Range> ranges = Ranges.of(run.arguments(), OVER, 2);
    List<Double> at = Ranges.at(run.arguments(), AT);
    Oscillator oscillator = run.oscillator();
    Ranges.Range last = ranges.get(ranges.size() - 1);
    Route route = Route.of(oscillator, last.parameter(), last.low(), last.high(), at);
    if (ranges.size() == 1) {
      Diagram diagram = Diagram.of(services, oscillator, route, run.arguments().has(Ranges.SWITCH));
      // What was found before an interruption is still written.
      boolean hurried = Thread.interrupted();
      return new Viewed(
          run.view(),
          view ->
              new DiagramDocument(
                  diagram, new Subject(diagram.oscillator(), view), hurried, documents.in(view)));
    }
    Route first =
        Route.of(
            oscillator,
            ranges.get(0).parameter(),
            ranges.get(0).low(),
            ranges.get(0).high(),
            List.of());
    if (first.parameter().equals(route.parameter())
        || !run.view().shown().isEmpty()
        || run.arguments().has(Ranges.SWITCH)) {
      throw Faults.usage(
          "A diagram in two parameters needs two that differ, and takes neither --show nor"
              + " --switch.");
    }
    PlaneDiagram plane = PlaneDiagram.of(services, oscillator, first, route);
    Thread.interrupted();
    return new PlaneDocument(plane, new Subject(oscillator, run.view()));
  }
}
