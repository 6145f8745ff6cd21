package org.saltus.sweep.runner;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.saltus.Progress;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Link;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.support.Attempt;
import org.saltus.support.Forcing;
import org.saltus.support.Lazy;
import org.saltus.support.Names;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/** Solves the points of one block in turn. For one thread. */
final class Solver {
  private final Sweep sweep;
  private final Grid grid;
  private final String fingerprint;
  private final Analyzers analyzers;
  private final Map<Long, Lazy<Outcome>> byRun;
  private final Settings shared;
  private @Nullable LimitCycle neighbour;

  /** The services that one sweep uses from start to end. */
  record Analyzers(
      CycleFinder finder, PhaseAnalyzer phases, @Nullable CouplingAnalyzer couplings) {}

  /** What there is at some parameters, whatever the coupling: a cycle, or a refusal. */
  private record Outcome(
      Optional<LimitCycle> cycle,
      Optional<PhaseResponse> response,
      Optional<SaltusException> refusal) {}

  private record Point(
      Sweep sweep,
      String fingerprint,
      long index,
      Map<String, Double> parameters,
      boolean continued,
      Optional<LimitCycle> cycle,
      Optional<PhaseResponse> response,
      List<LockedState> locked,
      Optional<SaltusException> refusal)
      implements SweepPoint {}

  private Solver(
      Sweep sweep,
      Grid grid,
      String fingerprint,
      Analyzers analyzers,
      Map<Long, Lazy<Outcome>> byRun) {
    this.sweep = sweep;
    this.grid = grid;
    this.fingerprint = fingerprint;
    this.analyzers = analyzers;
    this.byRun = byRun;
    shared = sweep.settings().withProgress(Progress.SILENT);
  }

  /** Makes the solvers of one sweep, which share the cycle of each run along a delay. */
  static Supplier<Solver> of(Sweep sweep, Grid grid, Analyzers analyzers) {
    String fingerprint = Fingerprint.of(sweep);
    Map<Long, Lazy<Outcome>> byRun = new ConcurrentHashMap<>();
    return () -> new Solver(sweep, grid, fingerprint, analyzers, byRun);
  }

  SweepPoint solve(long index) {
    Settings settings = grid.settingsAt(index, shared);
    if (grid.runsAlongDelay()) {
      long run = index / grid.runLength();
      Lazy<Outcome> outcome =
          byRun.computeIfAbsent(run, key -> new Lazy<>(() -> searched(settings)));
      byRun.keySet().removeIf(earlier -> earlier < run - sweep.threads());
      return point(index, settings, outcome.get(), grid.hasNeighbour(index));
    }
    Optional<LimitCycle> followed =
        neighbour != null && grid.hasNeighbour(index)
            ? analyzers.finder().follow(neighbour, settings)
            : Optional.empty();
    SweepPoint point =
        followed.isPresent() ? point(index, settings, outcome(followed::get), true) : null;
    // Only a fresh search may say that a point has no answer.
    point =
        point != null && point.cycle().isPresent()
            ? point
            : point(index, settings, searched(settings), false);
    neighbour = point.cycle().orElse(null);
    return point;
  }

  private Outcome searched(Settings settings) {
    return outcome(() -> analyzers.finder().find(sweep.model(), settings));
  }

  private Outcome outcome(Supplier<LimitCycle> finding) {
    return Attempt.recovering(
        () -> {
          LimitCycle cycle = finding.get();
          // A forced cycle has no iPRC, which is a reason to refuse only if a pair needs one.
          boolean without =
              Forcing.period(cycle.oscillator()).isPresent() && sweep.pair().isEmpty();
          return new Outcome(
              Optional.of(cycle),
              without ? Optional.empty() : Optional.of(analyzers.phases().response(cycle)),
              Optional.empty());
        },
        refusal -> new Outcome(Optional.empty(), Optional.empty(), Optional.of(refusal)));
  }

  private SweepPoint point(long index, Settings settings, Outcome outcome, boolean continued) {
    return outcome.refusal().isPresent()
        ? refused(index, settings, outcome.refusal().get())
        : Attempt.recovering(
            () -> answered(index, outcome, continued),
            refusal -> refused(index, settings, refusal));
  }

  private SweepPoint answered(long index, Outcome outcome, boolean continued) {
    List<LockedState> locked =
        sweep
            .pair()
            .map(
                pair ->
                    Objects.requireNonNull(analyzers.couplings())
                        .interaction(outcome.response().orElseThrow(), link(index), false)
                        .lockedStates(pair.strength(), pair.detuning()))
            .orElse(List.of());
    return new Point(
        sweep,
        fingerprint,
        index,
        grid.withDelay(index, outcome.cycle().orElseThrow().oscillator().parameters()),
        continued,
        outcome.cycle(),
        outcome.response(),
        locked,
        Optional.empty());
  }

  private SweepPoint refused(long index, Settings settings, SaltusException refusal) {
    Map<String, Double> parameters = new LinkedHashMap<>(sweep.model().declaration().parameters());
    settings
        .parameters()
        .forEach(
            (name, value) ->
                parameters.put(Names.match(name, parameters.keySet()).orElse(name), value));
    return new Point(
        sweep,
        fingerprint,
        index,
        grid.withDelay(index, parameters),
        false,
        Optional.empty(),
        Optional.empty(),
        List.of(),
        Optional.of(refusal));
  }

  private Link link(long index) {
    Link link = sweep.link().orElseThrow();
    return grid.delayAt(index).map(link::withDelay).orElse(link);
  }
}
