package org.saltus.network.command;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Arguments;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Drive;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.network.MasterStability;
import org.saltus.network.NetworkAnalyzer;
import org.saltus.network.graph.Graph;
import org.saltus.presentation.PairOptions;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;
import org.saltus.support.Names;
import org.saltus.support.file.Decoding;

/** The master stability function. */
@Component(property = Command.NAME + "=msf")
public final class MsfCommand implements Command {
  private static final Option AT =
      Option.repeatable("at", "BETA,BETA", "give the exponent at these, such as 0.5 or 1+0.5i");
  private static final Option OVER =
      Option.single(
          "over", "LOW:HIGH", "give it along this range of beta or, with --graph, of the strength");
  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";
  private static final Pattern COMPLEX =
      Pattern.compile(
          "(?i)(?:([+-]?" + NUMBER + ")(?=[+-]|$))?(?:([+-]?)(" + NUMBER + ")?\\*?[ij])?");

  private final PhaseAnalyzer phases;
  private final CouplingAnalyzer couplings;
  private final NetworkAnalyzer analyzer;

  /** The command with the services that it calls. */
  @Activate
  public MsfCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) CouplingAnalyzer couplings,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) NetworkAnalyzer analyzer) {
    this.phases = phases;
    this.couplings = couplings;
    this.analyzer = analyzer;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL (--coupling NAME | --drive TARGET:EXPR) (--at BETA | --over LOW:HIGH)",
        "for which strengths and graphs synchrony is stable",
        "msf mckean --drive v:other.v-v --over 0:5",
        PairOptions.COUPLING,
        PairOptions.DRIVE,
        AT,
        OVER,
        NetworkCommand.GRAPH,
        Option.SAMPLES);
  }

  @Override
  public Document run(Invocation run) {
    Arguments arguments = run.arguments();
    if (!arguments.has(AT) && !arguments.has(OVER)) {
      throw Faults.usage("msf needs --at BETA, such as 0.5,1+0.5i, or --over LOW:HIGH.");
    }
    if (arguments.has(NetworkCommand.GRAPH) && arguments.has(AT)) {
      throw Faults.usage("--graph goes with --over. For one strength, use 'network'.");
    }
    List<double[]> points =
        arguments.items(AT).stream().map(text -> complex(arguments, text)).toList();
    Optional<double[]> range = arguments.text(OVER).map(text -> range(arguments, text));
    Optional<Graph> graph =
        arguments
            .text(NetworkCommand.GRAPH)
            .map(typed -> Graph.of(typed, Optional.empty(), run::path));
    Optional<List<double[]>> eigenvalues =
        graph.map(each -> analyzer.laplacianEigenvalues(each.weights()));
    Drive drive = PairOptions.coupling(run, couplings);
    MasterStability function =
        analyzer.masterStability(phases.response(Forcing.freeCycle(run)), drive);
    return new MsfDocument(
        function,
        drive.label(),
        points,
        range.map(
            ends ->
                StabilityCurve.of(function, eigenvalues, ends[0], ends[1], run.view().samples())),
        graph.map(Graph::warnings).orElse(List.of()),
        run.view());
  }

  private static double[] complex(Arguments arguments, String text) {
    Matcher parts = COMPLEX.matcher(Decoding.plain(text).replace(" ", ""));
    if (text.isBlank() || !parts.matches()) {
      throw Faults.usage(
          "--at needs numbers such as 0.5 or 1+0.5i, not '" + Names.shortened(text) + "'.");
    }
    return new double[] {
      parts.group(1) == null ? 0 : arguments.number(parts.group(1), "--at"),
      parts.group(2) == null
          ? 0
          : arguments.number(
              parts.group(2) + Objects.requireNonNullElse(parts.group(3), "1"), "--at")
    };
  }

  private static double[] range(Arguments arguments, String text) {
    String[] parts = text.split(":", -1);
    double[] ends =
        parts.length == 2
            ? Stream.of(parts).mapToDouble(part -> arguments.number(part, "--over")).toArray()
            : new double[2];
    if (!(ends[0] < ends[1])) {
      throw Faults.usage("--over needs LOW:HIGH, with LOW the smaller, as in --over 0:5.");
    }
    return ends;
  }
}
