package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.Clock;
import org.saltus.support.Faults;
import org.saltus.support.Numbers;

/**
 * Rewrites a draft for the time after its protocol.
 *
 * @param from the time to which the whole model is run first
 * @param clock what t means afterwards
 * @param stamps the names that rise with t
 * @param spent the indices of the resets that will not fire again. While t runs, nothing else shows
 *     that
 * @param remarks what the user is told
 */
record Retiming(
    double from, Clock clock, List<Stamp> stamps, List<Integer> spent, List<String> remarks) {
  /** The run goes this share past the last step, so that it is clear of rounding. */
  private static final double PAST = 1e-9;

  /** A time just after 0, where a step at 0 is over. */
  private static final double JUST_AFTER_ZERO = 1e-100;

  /** Beyond so many periods, rounding the time would spoil the phase of a forcing. */
  private static final double MOST_PERIODS = 1e4;

  /**
   * A name that resets set to t, or that counts events at even times.
   *
   * @param name the name
   * @param since the variable that replaces it, which is t less the time that it stands for
   * @param unit the time that one unit of it stands for
   */
  record Stamp(String name, String since, double unit) {
    /** An expression of it, as a time. */
    String asTime(String expression) {
      return unit == 1 ? expression : Numbers.exact(unit) + "*" + expression;
    }
  }

  /** For the time once the steps up to {@code during} are over, and any inputs have settled. */
  static Retiming after(Timings.Use use, double during) {
    double period = use.period();
    double over = use.end() > 0 ? use.end() * (1 + PAST) : use.end() == 0 ? JUST_AFTER_ZERO : 0;
    double from = wholePeriods(Math.max(over, use.settling().nearly()), period);
    double settled = period > 0 ? use.settling().wholly() : use.settling().exactly();
    double origin = wholePeriods(Math.max(over, settled), period);
    if (period > 0 && origin - from > MOST_PERIODS * period) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "An input settles only by t = "
              + Numbers.rounded(origin, 2)
              + ", too late beside a forcing of the period "
              + Numbers.brief(period)
              + ". Put its limit in its place.");
    }
    if (origin + period > use.next() * (1 - PAST)) {
      throw Faults.usage(
          "The forcing that holds at t = "
              + Numbers.brief(during)
              + " ends at t = "
              + Numbers.brief(use.next())
              + ", before it has had a whole period of its own. Choose another --during, or make it"
              + " last longer.");
    }
    return new Retiming(
        from > JUST_AFTER_ZERO ? from : 0,
        new Clock(origin, period > 0, period),
        use.stamps(),
        period > 0 ? use.spent() : List.of(),
        remarks(use));
  }

  private static double wholePeriods(double time, double period) {
    return period > 0 ? Math.ceil(time / period) * period : time;
  }

  private static List<String> remarks(Timings.Use use) {
    List<String> remarks = new ArrayList<>();
    if (use.end() > 0 && use.next() == Double.POSITIVE_INFINITY) {
      remarks.add(
          "The equations use t for a protocol that ends. This is the model that is left from t = "
              + Numbers.brief(use.end())
              + " on; --freeze or --during gives it at an earlier time.");
    }
    if (use.settling().wholly() > 0) {
      remarks.add(
          "The equations use t for an input that settles, to within 1% by t = "
              + Numbers.rounded(use.settling().nearly(), 2)
              + ". This is the model in the limit; --freeze gives it at an earlier time.");
    }
    return remarks;
  }

  /** For holding t at this time. */
  static Retiming frozen(double time, List<Stamp> stamps) {
    return new Retiming(time, new Clock(time, false, 0), stamps, List.of(), List.of());
  }

  /** The same, for a forcing that the protocol has turned off. */
  Retiming unforced() {
    return new Retiming(from, new Clock(clock.origin(), false, 0), stamps, List.of(), remarks);
  }

  Draft apply(Draft original, Symbols symbols) {
    Draft draft = original.copy();
    for (int k = spent.size() - 1; k >= 0; k--) {
      draft.resets.remove(spent.get(k).intValue());
    }
    for (Stamp stamp : stamps) {
      draft.remove(name -> symbols.declared(name).equals(stamp.name()));
      draft.addVariable(stamp.since(), "1", 0);
      draft.define(
          stamp.name(),
          stamp.unit() == 1
              ? "t - " + stamp.since()
              : "(t - " + stamp.since() + ") / " + Numbers.exact(stamp.unit()));
      draft.warnings.removeIf(warning -> warning.startsWith(stamp.name() + ": "));
      draft.warnings.add(
          stamp.name()
              + ": replaced by the variable "
              + stamp.since()
              + ", which is t - "
              + stamp.asTime(stamp.name())
              + ".");
      draft.reassign(
          each -> {
            Text value = each.expression();
            return Stream.of(
                !symbols.declared(each.target()).equals(stamp.name())
                    ? each
                    : new Assignment(
                        new Text(stamp.since(), value.places()),
                        new Text(
                            "t - " + stamp.asTime("(" + value.value() + ")"), value.places())));
          });
    }
    draft.warnings.addAll(remarks);
    return draft.with(clock);
  }

  /** The start of the rewritten model, given the state of the whole one at the end of its run. */
  Map<String, Double> start(Map<String, Double> state) {
    Map<String, Double> start = new HashMap<>(state);
    start.remove(Clock.NAME);
    stamps.forEach(
        stamp ->
            start.put(
                stamp.since(),
                state.getOrDefault(Clock.NAME, from)
                    - stamp.unit() * state.getOrDefault(stamp.name(), 0.0)));
    return start;
  }
}
