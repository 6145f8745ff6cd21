package org.saltus.branch.command;

import java.util.function.Function;
import org.saltus.command.Presenter;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.report.View;
import org.saltus.support.Forcing;

/** Presents a cycle of a branch in full: with its iPRC, unless it is forced. */
record CycleDocuments(PhaseAnalyzer phases, Presenter cycles, Presenter responses) {
  Function<LimitCycle, Document> in(View view) {
    return cycle ->
        Forcing.period(cycle.oscillator()).isPresent()
            ? cycles.present(view, cycle)
            : responses.present(view, phases.response(cycle));
  }
}
