package org.saltus.network.command;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Arguments;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.ModelCatalog;
import org.saltus.model.ModelFormat;
import org.saltus.network.Network;
import org.saltus.network.NetworkAnalyzer;
import org.saltus.network.graph.Graph;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Viewed;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;
import org.saltus.support.file.AtomicFile;
import org.saltus.support.file.FileGuard;

/** Oscillators on a graph. */
@Component(property = Command.NAME + "=network")
public final class NetworkCommand implements Command {
  static final Option GRAPH =
      Option.single(
          "graph", "GRAPH", "all:N, ring:N, chain:N, or a CSV file of a matrix or of edges");
  private static final Option NODES =
      Option.single("nodes", "FILE", "a CSV file with the columns node, phase and detuning");
  private static final Option TIME =
      Option.single("time", "T", "also give the course of the phases up to this time");
  private static final Option SIMULATE =
      Option.flag("simulate", "also simulate the full network, and compare");
  private static final Option WRITE_MODEL =
      Option.single("write-model", "FILE", "write the full network as a .json or .ode model");

  /** A course holds so many phases at most, and by default has so many intervals. */
  private static final double MOST_PHASES = 1.1e7;

  private static final int INTERVALS = 100;

  private final PhaseAnalyzer phases;
  private final CouplingAnalyzer couplings;
  private final NetworkAnalyzer analyzer;
  private final ModelCatalog catalog;

  /** The command with the services that it calls. */
  @Activate
  public NetworkCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) CouplingAnalyzer couplings,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) NetworkAnalyzer analyzer,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) ModelCatalog catalog) {
    this.phases = phases;
    this.couplings = couplings;
    this.analyzer = analyzer;
    this.catalog = catalog;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --graph GRAPH --strength E (--coupling NAME | --drive TARGET:EXPR | --pulse"
            + " TARGET:EXPR)",
        "how oscillators on a graph lock, and whether synchrony holds",
        "network mckean --graph ring:8 --coupling diffusive --strength 0.02",
        GRAPH,
        NODES,
        PairOptions.STRENGTH,
        PairOptions.COUPLING,
        PairOptions.DRIVE,
        PairOptions.PULSE,
        PairOptions.DELAY,
        TIME,
        SIMULATE,
        WRITE_MODEL,
        Option.SAMPLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    Arguments arguments = run.arguments();
    arguments.require(GRAPH, PairOptions.STRENGTH);
    double strength = arguments.required(PairOptions.STRENGTH);
    arguments.text(WRITE_MODEL).map(run::path).ifPresent(FileGuard::output);
    Graph graph = Graph.of(arguments.text(GRAPH).orElseThrow(), arguments.text(NODES), run::path);
    double[] times = times(run, graph.names().size());
    Link link = PairOptions.link(run, couplings);
    Optional<ModelFormat> format = arguments.text(WRITE_MODEL).map(catalog::format);
    InteractionFunction interaction =
        couplings.interaction(phases.response(Forcing.freeCycle(run)), link, false);
    Network network =
        analyzer.network(interaction, graph.weights(), strength, graph.phases(), graph.detunings());
    double[][] simulated =
        arguments.has(SIMULATE) ? network.simulate(times).toArray() : new double[0][];
    Optional<NetworkCourse> course =
        times.length == 0
            ? Optional.empty()
            : Optional.of(new NetworkCourse(times, network.predict(times).toArray(), simulated));
    List<String> warnings = new ArrayList<>(graph.warnings());
    format.ifPresent(
        writer -> {
          byte[] text =
              writer.write(network.model(), warnings::add).getBytes(StandardCharsets.UTF_8);
          AtomicFile.write(
              run.path(arguments.text(WRITE_MODEL).orElseThrow()), out -> out.write(text));
        });
    NetworkDocument.Result result =
        new NetworkDocument.Result(
            interaction,
            graph,
            strength,
            network,
            course,
            warnings,
            () -> analyzer.laplacianEigenvalues(graph.weights()));
    return new Viewed(run.view(), view -> new NetworkDocument(result, view));
  }

  private static double[] times(Invocation run, int nodes) {
    Arguments arguments = run.arguments();
    if (!arguments.has(TIME) && !arguments.has(SIMULATE)) {
      return new double[0];
    }
    double time = arguments.required(TIME);
    int intervals = arguments.has(Option.SAMPLES) ? run.view().samples() : INTERVALS;
    if (!(time > 0)) {
      throw Faults.usage("The time must be positive, not " + Numbers.brief(time) + ".");
    }
    if ((intervals + 1.0) * nodes > MOST_PHASES) {
      throw new SaltusException(
          Reason.LIMIT,
          "The course would hold more than 11,000,000 phases. Ask for fewer --samples.");
    }
    return IntStream.rangeClosed(0, intervals).mapToDouble(k -> time * k / intervals).toArray();
  }
}
