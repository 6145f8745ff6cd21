package org.saltus.presentation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.command.Arguments;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Link;
import org.saltus.coupling.LockedState;
import org.saltus.model.Declaration;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.support.Faults;

/** What the commands on a coupled pair share. */
public final class PairOptions {
  public static final Option COUPLING =
      Option.single("coupling", "NAME", "diffusive, or a coupling that the model or a bundle names")
          .offering(model -> model.couplings().keySet().stream());
  public static final Option DRIVE =
      Option.repeatable(
              "drive", "TARGET:EXPR", "drive a variable or parameter; other.x is the partner's x")
          .offering(PairOptions::targets);
  public static final Option PULSE =
      Option.repeatable("pulse", "TARGET:EXPR", "add to a variable whenever the partner fires")
          .offering(model -> model.variables().stream().map(name -> name + ":"));
  public static final Option DELAY =
      Option.single("delay", "D", "the time that the coupling takes to arrive");
  public static final Option STRENGTH =
      Option.single("strength", "E", "the factor on the coupling or forcing");
  public static final Option DETUNING =
      Option.single("detuning", "D", "the second oscillator's frequency less the first's");

  private PairOptions() {}

  /** What a drive may begin with. */
  public static Stream<String> targets(Declaration model) {
    return Stream.concat(model.variables().stream(), model.parameters().keySet().stream())
        .map(name -> name + ":");
  }

  /** The drive that the options give. */
  public static Drive coupling(Invocation run, CouplingAnalyzer analyzer) {
    Arguments arguments = run.arguments();
    if (arguments.has(COUPLING) == arguments.has(DRIVE)) {
      throw Faults.usage(
          "Give either --coupling NAME, such as diffusive, or --drive TARGET:EXPR, but not both.");
    }
    Model model = run.oscillator().model();
    return arguments
        .text(COUPLING)
        .map(name -> analyzer.coupling(model, name))
        .orElseGet(() -> analyzer.drive(model, FormulaCompiler.Scope.PAIR, arguments.items(DRIVE)));
  }

  /** The link that the options give. */
  public static Link link(Invocation run, CouplingAnalyzer analyzer) {
    Arguments arguments = run.arguments();
    boolean driven = arguments.has(COUPLING) || arguments.has(DRIVE);
    if (!driven && !arguments.has(PULSE)) {
      throw Faults.usage(
          "No coupling is given. Give --coupling NAME, such as diffusive, --drive TARGET:EXPR or"
              + " --pulse TARGET:EXPR.");
    }
    return new Link(
        driven ? Optional.of(coupling(run, analyzer)) : Optional.empty(),
        arguments.has(PULSE)
            ? Optional.of(
                analyzer.drive(
                    run.oscillator().model(), FormulaCompiler.Scope.PAIR, arguments.items(PULSE)))
            : Optional.empty(),
        arguments.number(DELAY).orElse(0.0));
  }

  /** A link with its delay, for a person. */
  public static String described(Link link) {
    return link.label() + (link.delay() == 0 ? "" : ", delay " + Prose.number(link.delay()));
  }

  /** Locked states, for JSON. */
  public static List<@Nullable Object> states(List<LockedState> states) {
    return Columns.of(states)
        .with("phase", LockedState::phase)
        .with("stable", LockedState::isStable)
        .with("attractsFromBelow", LockedState::attractsFromBelow)
        .with("attractsFromAbove", LockedState::attractsFromAbove)
        .with("rate", state -> Math.min(state.rateBelow(), state.rateAbove()))
        .with("rateBelow", LockedState::rateBelow)
        .with("rateAbove", LockedState::rateAbove)
        .with("basin", state -> new double[] {state.basinFrom(), state.basinTo()})
        .with("width", LockedState::width)
        .objects();
  }
}
