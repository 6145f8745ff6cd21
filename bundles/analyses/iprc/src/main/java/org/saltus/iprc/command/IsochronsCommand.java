package org.saltus.iprc.command;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;

/** The level curves of phase. */
@Component(property = Command.NAME + "=isochrons")
public final class IsochronsCommand implements Command, Presenter {
  private static final Option LEVELS =
      Option.single("levels", "N", "how many isochrons, evenly spaced in phase (12)");

  private static final Option ISOSTABLES =
      Option.flag("isostables", "also the level curves of the distance from the cycle");
  private static final int USUAL_LEVELS = 12;
  private static final int MOST_LEVELS = 100;

  private static final int ISOSTABLES_PER_SIDE = 4;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable AmplitudeAnalyzer amplitudes;

  private final PhaseAnalyzer phases;

  /** The command with the services that it calls. */
  @Activate
  public IsochronsCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases) {
    this.phases = phases;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "the level curves of phase of a planar model",
        "isochrons glass --out isochrons.svg",
        LEVELS,
        ISOSTABLES);
  }

  @Override
  public Document run(Invocation run) {
    int count = run.arguments().count(LEVELS).orElse(USUAL_LEVELS);
    if (count < 1 || count > MOST_LEVELS) {
      throw Faults.usage("--levels must be from 1 to 100, not " + count + ".");
    }
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    return present(
        run.view(),
        response,
        phases.isochrons(response, count),
        run.arguments().has(ISOSTABLES)
            ? Faults.present(amplitudes, "amplitude analyzer", "amplitude")
                .isostables(response, ISOSTABLES_PER_SIDE)
            : List.of());
  }

  /** Takes a PhaseResponse a list of isochrons, and perhaps one of isostables. */
  @Override
  public Document present(View view, Object... results) {
    PhaseResponse response = (PhaseResponse) results[0];
    List<Isochron> isochrons = ((List<?>) results[1]).stream().map(Isochron.class::cast).toList();
    List<AmplitudeAnalyzer.Isostable> isostables =
        results.length < 3
            ? List.of()
            : ((List<?>) results[2]).stream().map(AmplitudeAnalyzer.Isostable.class::cast).toList();
    return new Viewed(view, each -> new IsochronDocument(response, isochrons, isostables, each));
  }
}
