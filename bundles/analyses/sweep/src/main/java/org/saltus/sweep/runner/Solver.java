package org.saltus.sweep.runner;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
import org.saltus.support.Names;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/** Solves the points of one block in turn. For one thread. */
final class Solver {
  private final Sweep sweep;
  private final Grid grid;
  private final String fingerprint;
  private final Analyzers analyzers;
  private final Settings shared;
  private @Nullable LimitCycle neighbour;

  /** The services that one sweep uses from start to end. */
  record Analyzers(
      CycleFinder finder, PhaseAnalyzer phases, @Nullable CouplingAnalyzer couplings) {}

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

  Solver(Sweep sweep, Grid grid, String fingerprint, Analyzers analyzers) {
    this.sweep = sweep;
    this.grid = grid;
    this.fingerprint = fingerprint;
    this.analyzers = analyzers;
    shared = sweep.settings().withProgress(Progress.SILENT);
  }

  SweepPoint solve(long index) {
    Settings settings = grid.settingsAt(index, shared);
    Optional<LimitCycle> followed =
        neighbour != null && grid.hasNeighbour(index)
            ? analyzers.finder().follow(neighbour, settings)
            : Optional.empty();
    SweepPoint point = followed.isPresent() ? attempt(index, settings, followed::get, true) : null;
    // Only a fresh search may say that a point has no answer.
    point =
        point != null && point.cycle().isPresent()
            ? point
            : attempt(
                index, settings, () -> analyzers.finder().find(sweep.model(), settings), false);
    neighbour = point.cycle().orElse(null);
    return point;
  }

  private SweepPoint attempt(
      long index, Settings settings, Supplier<LimitCycle> cycle, boolean continued) {
    return Attempt.recovering(
        () -> answered(index, cycle.get(), continued),
        refusal -> refused(index, settings, refusal));
  }

  private SweepPoint answered(long index, LimitCycle cycle, boolean continued) {
    // A forced cycle has no iPRC, which is a reason to refuse only if a pair needs one.
    Optional<PhaseResponse> response =
        Forcing.period(cycle.oscillator()).isPresent() && sweep.pair().isEmpty()
            ? Optional.empty()
            : Optional.of(analyzers.phases().response(cycle));
    List<LockedState> locked =
        sweep
            .pair()
            .map(
                pair ->
                    Objects.requireNonNull(analyzers.couplings())
                        .interaction(response.orElseThrow(), link(index), false)
                        .lockedStates(pair.strength(), pair.detuning()))
            .orElse(List.of());
    return new Point(
        sweep,
        fingerprint,
        index,
        grid.withDelay(index, cycle.oscillator().parameters()),
        continued,
        Optional.of(cycle),
        response,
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
