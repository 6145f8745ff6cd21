package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.State;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** Runs a model that uses t up to the time from which it no longer does, or only repeats. */
final class Protocol {
  /** A forcing repeats if it does so to this share of its swing, at this many times. */
  private static final double SAME = 1e-9;

  private static final int PROBES = 256;

  private Protocol() {}

  /** Every variable and all discrete state at this time. */
  static Map<String, Double> run(PreparedOscillator whole, double time, PeriodSkipping skipping) {
    State state =
        time > 0
            ? Attempt.recovering(
                () -> whole.advanceFromStart(time, skipping),
                refusal -> {
                  throw new SaltusException(
                      refusal.reason() == Reason.LIMIT ? Reason.NOT_CONVERGED : refusal.reason(),
                      "The model must first be run to t = "
                          + Numbers.brief(time)
                          + ", and that fails; --freeze 0 takes it as it is at the start. "
                          + refusal.getMessage());
                })
            : whole.start();
    Declaration declaration = whole.model().declaration();
    List<String> names =
        Stream.concat(declaration.variables().stream(), declaration.discrete().keySet().stream())
            .toList();
    double[] values = Vectors.joined(state.variables(), state.discrete());
    return IntStream.range(0, values.length)
        .boxed()
        .collect(Collectors.toMap(names::get, i -> values[i]));
  }

  /** The value of the user's expression for the period of the forcing. */
  static double period(PreparedOscillator whole, String text, FormulaCompiler compiler) {
    Formula formula = compiler.compile(whole.model(), FormulaCompiler.Scope.OWN, List.of(text));
    double period =
        Modes.values(formula, 1, whole.start().variables(), whole.constants(whole.start()))[0];
    if (!(period > 0 && Double.isFinite(period))) {
      throw new SaltusException(
          Reason.USAGE, "The period of the forcing must be positive, not " + text + ".");
    }
    return period;
  }

  /**
   * Refuses unless the field and the triggers, at states near the start, repeat with this period.
   */
  static void requirePeriodic(PreparedOscillator whole, double from, double period) {
    Random random = new Random(1);
    double[] swing = null;
    double[] misfit = null;
    for (int probe = 0; probe < PROBES; probe++) {
      double[] x =
          Vectors.plus(
              whole.start().variables(),
              1,
              Vectors.product(
                  whole.scale().size(),
                  random.doubles(whole.scale().size().length, 0, 0.1).toArray()));
      double time = from + period * (probe + random.nextDouble()) / PROBES;
      double[] now = at(whole, x, time);
      swing = larger(swing, Vectors.minus(at(whole, x, from + period * random.nextDouble()), now));
      misfit = larger(misfit, Vectors.minus(at(whole, x, time + period * (1 + probe % 7)), now));
    }
    for (int i = 0; swing != null && misfit != null && i < swing.length; i++) {
      if (misfit[i] > SAME * swing[i]) {
        throw new SaltusException(
            Reason.USAGE,
            "The equations do not repeat after "
                + Numbers.rounded(period, 12)
                + ". Give --forcing exactly, as in 2*pi/omega, or hold t with --freeze.");
      }
    }
  }

  private static double[] at(PreparedOscillator whole, double[] x, double time) {
    Model model = whole.model();
    double[] p = whole.constants(whole.start());
    x[x.length - 1] = time;
    Mode mode = Modes.at(model, x, p);
    double[] field = new double[x.length];
    double[] triggers = new double[model.switches().size()];
    model.field(mode).evaluate(x, p, field);
    model.switching(mode).evaluate(x, p, triggers);
    Arrays.setAll(triggers, j -> model.switches().get(j).kind().resets() ? mode.side(j) : 0);
    return Vectors.joined(field, triggers);
  }

  private static double[] larger(double @Nullable [] sizes, double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> Math.max(sizes == null ? 0 : sizes[i], Math.abs(values[i])))
        .toArray();
  }
}
