package org.saltus.amplitude.modes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.floquet.Block;
import org.saltus.floquet.SlowModes;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.support.Budget;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;
import org.saltus.support.Stability;

/** The amplitude analyzer. */
@Component
public final class FloquetAnalyzer implements AmplitudeAnalyzer {
  /**
   * Multipliers whose logarithms are nearer than this have no directions of their own that can be
   * trusted.
   */
  private static final double TOO_CLOSE = 1e-4;

  /**
   * Axes beyond the wanted ones speed up the iteration, but faster modes cost more. These are tried
   * in turn.
   */
  private static final int[] SPARE = {4, 1, 0};

  /** The work for each attempt: some seconds. */
  private static final double WORK = 1e8;

  private final PhaseAnalyzer phases;

  /** The analyzer with the service that it calls. */
  @Activate
  public FloquetAnalyzer(@Reference PhaseAnalyzer phases) {
    this.phases = phases;
  }

  @Override
  public List<FloquetMode> modes(LimitCycle cycle, int count) {
    int all = cycle.scale().length - 1;
    if (all == 0) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "A model of one variable cannot leave its cycle, so it has no amplitude. 'iprc' tells all"
              + " of its response.");
    }
    if (count < 1 || count > all) {
      String why =
          Forcing.period(cycle.oscillator()).isPresent()
              ? "the number of variables besides t"
              : "one less than the variables";
      throw Faults.usage("--modes must be from 1 to " + all + ", " + why + ", not " + count + ".");
    }
    SlowModes lefts = slowest(cycle, false, count);
    if (lefts.roots().isEmpty()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "The cycle has no slow mode: a reset or a slide puts every nearby state back on it, so"
              + " its other multipliers are exactly 0. 'iprc' tells all of its response.");
    }
    SlowModes rights = slowest(cycle, true, count);
    return lefts.roots().stream()
        .limit(count)
        .<FloquetMode>map(
            root -> {
              requireApart(cycle, root, lefts.roots());
              PeriodicSchur.Root rightRoot =
                  rights.roots().stream()
                      .min(
                          Comparator.comparingDouble(
                              each -> ComplexVectors.apart(each.logarithm(), root.logarithm())))
                      .orElse(root);
              Complex exponent = root.logarithm().divide(cycle.period());
              double error =
                  Math.max(
                          ComplexVectors.apart(rightRoot.logarithm(), root.logarithm()),
                          cycle.accuracy().z() * (1 + root.logarithm().norm()))
                      / cycle.period();
              return new PairedMode(
                  cycle,
                  new Exponent(exponent.getReal(), exponent.getImaginary(), error),
                  new ModeCurve(cycle, rights, rightRoot, true),
                  new ModeCurve(cycle, lefts, root, false));
            })
        .toList();
  }

  private static SlowModes slowest(LimitCycle cycle, boolean forwards, int count) {
    return Arrays.stream(SPARE)
        .map(spare -> Math.min(cycle.scale().length - 1, count + spare))
        .distinct()
        .mapToObj(
            axes ->
                SlowModes.of(
                    cycle,
                    Block.whole(cycle.scale().length),
                    forwards,
                    axes,
                    count,
                    Budget.of(WORK, cycle.oscillator().settings())))
        .flatMap(Optional::stream)
        .filter(modes -> modes.isWhole() || modes.roots().size() >= count)
        .findFirst()
        .orElseThrow(
            () ->
                new SaltusException(
                    Reason.NOT_CONVERGED,
                    "The modes were not found within the budget: they decay too fast, or too many"
                        + " are alike. Ask for fewer --modes; --effort 10 allows more."));
  }

  private static void requireApart(
      LimitCycle cycle, PeriodicSchur.Root root, List<PeriodicSchur.Root> roots) {
    if (roots.stream()
            .filter(other -> ComplexVectors.apart(other.logarithm(), root.logarithm()) < TOO_CLOSE)
            .count()
        > 1) {
      int before = roots.indexOf(root);
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "Two exponents near "
              + Numbers.brief(root.logarithm().getReal() / cycle.period())
              + " are too close to tell apart, so neither has a direction of its own. "
              + (before > 0 ? "Ask for --modes " + before + ", or change" : "Change")
              + " a parameter so that they part.");
    }
  }

  @Override
  public List<Check> check(List<FloquetMode> modes, int samples) {
    Kicks kicks = new Kicks(modes, samples);
    return modes.stream().map(kicks::check).toList();
  }

  @Override
  public List<Isostable> isostables(PhaseResponse response, int count) {
    Stability.require(response.cycle(), "an isostable");
    if (response.cycle().scale().length != 2 || response.cycle().stateAt(0).discrete().length > 0) {
      throw Faults.usage(
          "Isostables are drawn for a model of two variables and no discrete state. 'amplitude'"
              + " gives their gradient for any.");
    }
    return new Isostables(response, modes(response.cycle(), 1).get(0), phases).levels(count);
  }
}
