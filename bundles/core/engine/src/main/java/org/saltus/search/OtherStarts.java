package org.saltus.search;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.Clock;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.orbit.ClosedOrbit;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;
import org.saltus.support.Forcing;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** When the model's own start gives no cycle, tries a few others, the same ones every time. */
final class OtherStarts {
  /** Each other start has this share of the budget, so that all cost about half of it. */
  private static final double SHARE_OF_BUDGET = 0.04;

  /** Enough to see that a start comes to the same rest as the model's own. */
  private static final double ROUGH_TOLERANCE = 1e-4;

  /** Such a run may take this many times the work of the first search. */
  private static final double ROUGH_WORK = 4;

  /** A start is rounded to this many digits, so that the user can type it. */
  private static final int DIGITS = 3;

  /** The random points that show whether a variable keeps its sign. */
  private static final int SIGN_PROBES = 16;

  private static final Set<Reason> WORTH_RETRYING =
      EnumSet.of(
          Reason.EQUILIBRIUM,
          Reason.UNBOUNDED,
          Reason.APERIODIC,
          Reason.LEFT_DOMAIN,
          Reason.ZENO,
          Reason.NOT_CONVERGED);

  /** How far each start is from the first, as a share of the sizes that the variables had. */
  private static final double[] SPREADS = {0.05, 0.5, 1, 1, 0.5, 2, 1, 4, 0.2, 2, 10, 1};

  private OtherStarts() {}

  /** The cycle from the oscillator's start or, if the user chose none, from another. */
  static ClosedOrbit search(PreparedOscillator oscillator) {
    Budget budget = oscillator.searchBudget();
    DecayRate decayRate = new DecayRate();
    Search search = new Search(oscillator, budget, decayRate);
    return Attempt.recovering(
        search::run,
        failure -> {
          if (!oscillator.settings().start().isEmpty()
              || !WORTH_RETRYING.contains(failure.reason())) {
            throw failure;
          }
          return retry(oscillator, budget, decayRate, search, failure);
        });
  }

  private static ClosedOrbit retry(
      PreparedOscillator oscillator,
      Budget budget,
      DecayRate decayRate,
      Search first,
      SaltusException failure) {
    double[] sizes =
        failure.reason() == Reason.UNBOUNDED ? oscillator.scale().size() : first.peak();
    Random random = new Random(1);
    BitSet signed = keepingSigns(oscillator, sizes);
    for (int tried = 0; tried < SPREADS.length; tried++) {
      double[] x =
          reachable(
              oscillator,
              start(
                  oscillator,
                  sizes,
                  SPREADS[tried],
                  tried % 2 == 0 ? i -> true : signed::get,
                  random));
      PreparedOscillator other = oscillator.startingAt(x);
      Budget share = budget.share(SHARE_OF_BUDGET);
      long most = (long) Math.min(ROUGH_WORK * first.work(), share.total());
      if (first.attractor().filter(rest -> isFruitless(rest, other, most)).isPresent()) {
        continue;
      }
      // The diagnosis that the user wants is the one for the model's own start.
      Optional<ClosedOrbit> orbit = Attempt.result(() -> new Search(other, share, decayRate).run());
      if (orbit.isPresent()) {
        List<String> names = oscillator.model().declaration().variables();
        return orbit
            .get()
            .withStartOf(oscillator)
            .withFirstWarning(
                "The model's own start gives no cycle ("
                    + failure.reason().key()
                    + "). This one was found from --start "
                    + IntStream.range(0, x.length)
                        .filter(i -> !isClock(oscillator, i))
                        .mapToObj(i -> names.get(i) + "=" + Numbers.rounded(x[i], DIGITS))
                        .collect(Collectors.joining(",")));
      }
    }
    throw new SaltusException(
        failure.reason(),
        failure.getMessage() + " " + SPREADS.length + " other starts gave no cycle either.");
  }

  /**
   * Whether a rough run shows, within so much work, that a start comes to a known equilibrium, or
   * escapes.
   */
  private static boolean isFruitless(Attractor rest, PreparedOscillator oscillator, long mostWork) {
    Flow flow = oscillator.flow(ROUGH_TOLERANCE);
    Flow.Stop caught =
        (regime, step, to, start, end) -> rest.catches(regime, end) ? to : Double.NaN;
    return Attempt.recovering(
        () -> {
          Position at = oscillator.first(flow);
          while (!rest.catches(at.regime(), at.x())
              && flow.work() < mostWork
              && flow.elapsed() < Flow.FOREVER) {
            at = flow.advance(at, Flow.FOREVER, (int) (mostWork - flow.work()), caught).end();
          }
          return rest.catches(at.regime(), at.x());
        },
        refusal -> refusal.reason() == Reason.UNBOUNDED);
  }

  /**
   * A start, but with the model's own value for the time, and for each variable that would pass a
   * reset unfired. Above its threshold a neuron never fires again, which is no cycle that anyone
   * wants.
   */
  private static double[] reachable(PreparedOscillator oscillator, double[] wanted) {
    Model model = oscillator.model();
    double[] p = oscillator.constants(oscillator.start());
    double[] x = oscillator.start().variables();
    Mode own = Modes.at(model, x, p);
    boolean resets = model.switches().stream().anyMatch(each -> each.kind().resets());
    for (int i = 0; i < x.length; i++) {
      double before = x[i];
      x[i] = wanted[i];
      if (isClock(oscillator, i) || (resets && passesReset(model, own, Modes.at(model, x, p)))) {
        x[i] = before;
      }
    }
    return x;
  }

  private static boolean passesReset(Model model, Mode from, Mode to) {
    return IntStream.range(0, model.switches().size())
        .anyMatch(
            j ->
                switch (model.switches().get(j).kind()) {
                  case RISING -> from.side(j) <= 0 && to.side(j) > 0;
                  case FALLING -> from.side(j) >= 0 && to.side(j) < 0;
                  default -> false;
                });
  }

  private static boolean isClock(PreparedOscillator oscillator, int variable) {
    return Forcing.period(oscillator).isPresent()
        && oscillator.model().declaration().variables().get(variable).equals(Clock.NAME);
  }

  /**
   * The variables that the equations never take through zero, as far as some random points show.
   */
  private static BitSet keepingSigns(PreparedOscillator oscillator, double[] sizes) {
    double[] first = oscillator.start().variables();
    double[] p = oscillator.constants(oscillator.start());
    double[] rates = new double[first.length];
    BitSet kept = new BitSet();
    kept.set(0, first.length);
    Random random = new Random(1);
    for (int probe = 0; probe < SIGN_PROBES; probe++) {
      double[] x = start(oscillator, sizes, 2, kept::get, random);
      Mode mode = Modes.at(oscillator.model(), x, p);
      for (int i : kept.stream().toArray()) {
        double[] onAxis = x.clone();
        onAxis[i] = 0;
        oscillator.model().field(mode).evaluate(onAxis, p, rates);
        kept.set(i, !(rates[i] * Math.copySign(1, first[i]) < 0));
      }
    }
    return kept;
  }

  private static double[] start(
      PreparedOscillator oscillator,
      double[] sizes,
      double spread,
      IntPredicate keepsSign,
      Random random) {
    double[] x = oscillator.start().variables();
    for (int i = 0; i < x.length; i++) {
      double size = sizes[i] > 0 ? sizes[i] : oscillator.scale().size()[i];
      double moved = x[i] + spread * size * (2 * random.nextDouble() - 1);
      x[i] =
          Double.parseDouble(
              Numbers.rounded(keepsSign.test(i) ? Math.copySign(moved, x[i]) : moved, DIGITS));
    }
    return x;
  }
}
