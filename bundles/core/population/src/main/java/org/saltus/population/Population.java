package org.saltus.population;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.model.Model;
import org.saltus.support.Attempt;
import org.saltus.support.Faults;
import org.saltus.support.Limits;
import org.saltus.support.Numbers;
import org.saltus.support.Stepping;

/**
 * Cells on a graph, in their full equations. Node i obeys x' = pace F(x) + E Σⱼ Wᵢⱼ G(x, xⱼ), where
 * G is the link's drive, and is kicked by E Wᵢⱼ times the link's pulse when node j fires.
 * Immutable.
 */
public final class Population {
  /** The prediction is only first order, so a simulation needs fewer digits than the cycle. */
  private static final double TOLERANCE = 1e-9;

  private static final int MOST_PERIODS_OF_DELAY = 1000;

  final List<Node> nodes;

  /** W, in which column j drives row i. */
  final SparseMatrix weights;

  final double strength;
  final Optional<ResolvedDrive> drive;
  final Optional<Pulse> pulse;
  final double delay;

  /** The cell whose settings, time scale and parameters the population has. */
  final Cell reference;

  private final Link link;

  /**
   * One member.
   *
   * @param cell its equations and its cycle
   * @param phase where on that it starts
   * @param pace how many times as fast as on the cycle its own time runs
   */
  record Node(Cell cell, double phase, double pace) {
    State start() {
      return cell.stateAt(phase);
    }
  }

  /**
   * The model of a population, with the places at which something more could drive its first node.
   *
   * @param model the model
   * @param targets for each term of the drive, a variable or a parameter of value 0
   */
  public record WithInputs(Model model, List<String> targets) {}

  /** Copies of one cell, from these phases, with frequencies that exceed the cycle's by these. */
  public Population(
      Cell cell,
      Link link,
      SparseMatrix weights,
      double strength,
      double[] phases,
      double[] detunings) {
    this.link = link;
    this.weights = weights;
    this.strength = strength;
    reference = cell;
    drive = link.drive().map(cell::resolve);
    pulse = link.pulse().map(terms -> new Pulse(cell.oscillator(), cell.resolve(terms)));
    delay = link.delay();
    nodes =
        IntStream.range(0, phases.length)
            .mapToObj(k -> new Node(cell, phases[k], pace(cell.cycle(), detunings[k])))
            .toList();
  }

  private static double pace(LimitCycle cycle, double detuning) {
    double pace = 1 + detuning * cycle.period();
    if (!(pace > 0)) {
      throw Faults.usage(
          "A detuning of "
              + Numbers.brief(detuning)
              + " leaves an oscillator no positive frequency. Use a smaller one.");
    }
    return pace;
  }

  /** Refuses, in the name of an option, a link whose full equations Saltus cannot follow. */
  public static void requireOrdinary(LimitCycle cycle, Link link, String option) {
    if (link.delay() > 0 && link.drive().isPresent()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "A delayed drive makes delay differential equations, which "
              + option
              + " does not support. Leave out "
              + option
              + " or --delay, or use --pulse alone.");
    }
    if (link.delay() > MOST_PERIODS_OF_DELAY * cycle.period()) {
      throw new SaltusException(
          Reason.LIMIT, "For " + option + ", the delay may be 1,000 periods at most.");
    }
  }

  /** The whole as one model with equations, in which pulses are resets. */
  public Model model() {
    requireOrdinary(reference.cycle(), link, "--write-model");
    return new PopulationEquations(this).withPulses();
  }

  /** The model with the drive alone, and with an input beside each of the drive's targets. */
  public WithInputs withInputs() {
    return new PopulationEquations(this).withInputs();
  }

  /**
   * Simulates the population, and reads it at these rising times. It stops early if either is
   * refused at any time but the first.
   */
  public <T> Readings<T> simulate(double[] times, Function<Snapshot, T> reader, String task) {
    requireOrdinary(reference.cycle(), link, "--simulate");
    Progress progress = reference.cycle().oscillator().settings().progress();
    return new Readings<>(simulation(), times, reader, share -> progress.report(task, share));
  }

  private DoubleFunction<Snapshot> simulation() {
    if (pulse.isPresent()) {
      Ensemble ensemble = new Ensemble(this, drive.isPresent() ? joint() : null);
      return time -> new Snapshot(nodes, time, ensemble.at(time), null);
    }
    JointOscillator joint = joint();
    return new DoubleFunction<>() {
      private State state = joint.joined(nodes.stream().map(Node::start).toList());
      private double now;

      @Override
      public Snapshot apply(double time) {
        state = joint.oscillator.advance(state, time - now);
        now = time;
        return new Snapshot(nodes, time, joint.parts(state), joint);
      }
    };
  }

  /** All nodes with the drive: written out if that can be done, and composed if not. */
  private JointOscillator joint() {
    if (nodes.size() > 2) {
      requireFewVariables();
    }
    NodeNames names = new NodeNames(reference.model(), Set.of(), (head, body) -> {});
    Optional<Model> written =
        isPairThatMovesEachOthersSlides()
            ? Optional.empty()
            : Attempt.result(() -> new PopulationEquations(this).withoutPulses());
    Model model = written.orElseGet(() -> new ComposedModel(this, names));
    return new JointOscillator(
        reference.simulator.prepareWhole(model, settings()),
        nodes.stream().map(Node::cell).toList(),
        names::of);
  }

  /**
   * A driven parameter may make the surface on which a cell slides depend on its partner. Equations
   * then forbid both to slide at once, whereas a composed model knows that they are separate cells.
   * That is too slow for more than a pair.
   */
  private boolean isPairThatMovesEachOthersSlides() {
    return nodes.size() == 2
        && reference.cycle().pieces().stream().anyMatch(Piece::isSliding)
        && !drive.orElseThrow().targets().stream().allMatch(Target::variable);
  }

  void requireFewVariables() {
    if (nodes.stream().mapToLong(node -> node.cell().model().declaration().variables().size()).sum()
        > Limits.VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "The full network has more than 1,000 variables, which is the limit of a model. Use a"
              + " smaller graph, or the phase model alone.");
    }
  }

  /** The settings of a simulation. */
  Settings settings() {
    Settings own = reference.cycle().oscillator().settings();
    Settings settings =
        Settings.defaults()
            .withTolerance(Math.max(TOLERANCE, own.tolerance()))
            .withEffort(own.effort());
    return Stepping.isStiff(reference.cycle())
        ? own.integrator().map(settings::withIntegrator).orElse(settings)
        : settings;
  }

  /** Where a variable of a node is among those of a population's model. */
  public static int indexOf(String variable, int node, Model population) {
    List<String> names = population.declaration().variables();
    Pattern pattern = Pattern.compile(Pattern.quote(variable) + "_+" + (node + 1));
    return IntStream.range(0, names.size())
        .filter(i -> pattern.matcher(names.get(i)).matches())
        .boxed()
        .min(Comparator.comparingInt(i -> names.get(i).length()))
        .orElseThrow();
  }
}
