package org.saltus.benchmarks;

import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.saltus.Settings;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.analyzer.WeakCouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.search.ShootingCycleFinder;
import org.saltus.equations.text.ExpressionCompiler;
import org.saltus.flow.simulation.EventSimulator;
import org.saltus.format.json.JsonFormat;
import org.saltus.integrator.affine.ExponentialIntegrator;
import org.saltus.integrator.explicit.DormandPrince;
import org.saltus.integrator.stiff.RadauIntegrator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.adjoint.AdjointAnalyzer;
import org.saltus.iprc.command.IprcCommand;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.report.View;
import org.saltus.report.text.DocumentRenderer;
import org.saltus.support.file.TextFile;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.Sweeper;
import org.saltus.sweep.runner.BlockSweeper;

/**
 * What benchmarks/run times in Saltus, with the launcher's collector. Run it from the project's
 * root.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
@Warmup(iterations = 6, time = 2)
@Measurement(iterations = 5, time = 2)
@State(Scope.Benchmark)
public class Speed {
  private static final int POINTS = 1024;
  private static final int PHASES = 200;
  private static final Map<String, Sweep.Range> RANGES =
      Map.of(
          "glass", new Sweep.Range("a1", -5, -6, POINTS, false),
          "aplysia", new Sweep.Range("a", 0.01, 0.012, POINTS, false),
          "threshold-linear", new Sweep.Range("delta", 0.5, 0.6, POINTS, false),
          "izhikevich", new Sweep.Range("i", 10, 12, POINTS, false),
          "hodgkin-huxley", new Sweep.Range("i", 10, 12, POINTS, false));

  private final Sweeper sweeper;
  private final CouplingAnalyzer couplings;
  private final PhaseResponse network;
  private final Drive inhibition;
  private final Sweep glass = sweep("glass");

  /** The sweep of one model. */
  @State(Scope.Benchmark)
  public static class Subject {
    @Param({"glass", "aplysia", "threshold-linear", "izhikevich", "hodgkin-huxley"})
    public String model = "glass";

    Sweep sweep = sweep(model);

    /** Reads the model, once it has been chosen. */
    @Setup
    public void read() {
      sweep = sweep(model);
    }
  }

  /** Puts the services together by hand. */
  public Speed() {
    FormulaCompiler compiler = new ExpressionCompiler();
    EventSimulator simulator = new EventSimulator(compiler);
    Stream.of(new ExponentialIntegrator(), new DormandPrince(), new RadauIntegrator())
        .forEach(integrator -> simulator.addIntegrator(integrator, Map.of()));
    CycleFinder finder = new ShootingCycleFinder(simulator, compiler);
    PhaseAnalyzer phases = new AdjointAnalyzer();
    couplings = new WeakCouplingAnalyzer(compiler, simulator, phases);
    sweeper =
        new BlockSweeper(
            finder, phases, new DocumentRenderer(), new IprcCommand(phases), couplings);
    network = phases.response(finder.find(model("threshold-linear"), Settings.defaults()));
    inhibition = couplings.coupling(network.cycle().oscillator().model(), "inhibition");
  }

  private static Model model(String name) {
    return new JsonFormat()
        .read(
            TextFile.open(
                path -> Objects.requireNonNull(Speed.class.getResourceAsStream("/models/" + path)),
                "",
                name + ".json"));
  }

  private static Sweep sweep(String name) {
    return Sweep.of(
            model(name),
            Settings.defaults(),
            List.of(Objects.requireNonNull(RANGES.get(name))),
            View.defaults().withSamples(16))
        .withThreads(1);
  }

  private long run(Sweep sweep) {
    return sweeper.stream(sweep, "jsonl", OutputStream.nullOutputStream(), null);
  }

  /** The cycle, the iPRC at 16 phases, and the whole JSON row. */
  @Benchmark
  @OperationsPerInvocation(POINTS)
  public long sweepPoint(Subject subject) {
    return run(subject.sweep);
  }

  /** The Glass sweep on one thread. */
  @Benchmark
  public long oneThread() {
    return run(glass);
  }

  /** The same on two. */
  @Benchmark
  public long twoThreads() {
    return run(glass.withThreads(2));
  }

  /** H at 200 phases, from the iPRC. */
  @Benchmark
  public double interaction() {
    InteractionFunction h = couplings.interaction(network, inhibition);
    return IntStream.range(0, PHASES).mapToDouble(k -> h.at((double) k / PHASES)).sum();
  }
}
