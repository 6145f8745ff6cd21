package org.saltus.equations.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.Clock;
import org.saltus.model.Model;
import org.saltus.model.Timing;
import org.saltus.support.Numbers;

/**
 * Rewrites a draft for the time after its protocol.
 *
 * @param from the time to which the whole model is run first
 * @param clock what t means afterwards
 * @param stamps for each name that resets set to t, the variable that replaces it: t less that name
 * @param spent the indices of the resets that will not fire again. While t runs, nothing else shows
 *     that
 * @param remark what the user is told
 */
record Retiming(
    double from,
    Clock clock,
    Map<String, String> stamps,
    List<Integer> spent,
    List<String> remark) {
  /** The run goes this share past the last step, so that it is clear of rounding. */
  private static final double PAST = 1e-9;

  /** A time just after 0, where a step at 0 is over. */
  private static final double JUST_AFTER_ZERO = 1e-100;

  /**
   * For a protocol that ends at this time, or minus infinity, and leaves a forcing of this period,
   * or 0.
   */
  static Retiming after(
      double end, double period, Map<String, String> stamps, List<Integer> spent) {
    double over = end > 0 ? end * (1 + PAST) : end == 0 ? JUST_AFTER_ZERO : 0;
    double origin = period > 0 ? Math.ceil(over / period) * period : over;
    return new Retiming(
        origin > JUST_AFTER_ZERO ? origin : 0,
        new Clock(origin, period > 0, period),
        stamps,
        period > 0 ? spent : List.of(),
        end > 0
            ? List.of(
                "The equations use t for a protocol that ends. This is the model that is left from"
                    + " t = "
                    + Numbers.brief(end)
                    + " on; --freeze gives it at an earlier time.")
            : List.of());
  }

  /** For holding t at this time. */
  static Retiming frozen(double time, Map<String, String> stamps) {
    return new Retiming(time, new Clock(time, false, 0), stamps, List.of(), List.of());
  }

  Draft apply(Draft original, Symbols symbols) {
    Draft draft = original.copy();
    for (int k = spent.size() - 1; k >= 0; k--) {
      draft.resets.remove(spent.get(k).intValue());
    }
    draft.remove(name -> stamps.containsKey(symbols.declared(name)));
    stamps.forEach(
        (stamp, since) -> {
          draft.addVariable(since, "1", 0);
          draft.define(stamp, "t - " + since);
          draft.warnings.removeIf(warning -> warning.startsWith(stamp + ": "));
          draft.warnings.add(
              stamp + ": replaced by the variable " + since + ", which is t - " + stamp + ".");
        });
    draft.reassign(
        each -> {
          String since = stamps.get(symbols.declared(each.target()));
          Text value = each.expression();
          return Stream.of(
              since == null
                  ? each
                  : new Assignment(
                      new Text(since, value.places()),
                      new Text("t - (" + value.value() + ")", value.places())));
        });
    draft.warnings.addAll(remark);
    return draft.with(clock);
  }

  /** This, with the model that it has made. */
  Timing timing(Model model) {
    return new Timed(this, model);
  }

  private record Timed(Retiming retiming, Model model) implements Timing {
    @Override
    public double from() {
      return retiming.from;
    }

    @Override
    public Map<String, Double> start(Map<String, Double> state) {
      Map<String, Double> start = new HashMap<>(state);
      start.remove(Clock.NAME);
      retiming.stamps.forEach(
          (stamp, since) -> start.put(since, retiming.from - state.getOrDefault(stamp, 0.0)));
      return start;
    }
  }
}
