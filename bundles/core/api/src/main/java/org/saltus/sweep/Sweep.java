package org.saltus.sweep;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Link;
import org.saltus.model.Model;
import org.saltus.report.View;

/** What a sweep computes, as one immutable value. */
public final class Sweep {
  /** The names of the axis that is the link's delay: the first that is not a parameter's. */
  private static final List<String> DELAYS = List.of("delay", "coupling.delay");

  private static final long MOST_POINTS = 100_000_000;

  private final Model model;
  private final Settings settings;
  private final List<Range> ranges;
  private final View view;
  // Written only on a fresh copy, before it is handed out.
  private @Nullable Pair pair;
  private @Nullable Link link;
  private int threads = Runtime.getRuntime().availableProcessors();
  private int shard = 1;
  private int shards = 1;

  /**
   * One axis of the grid.
   *
   * @param parameter the parameter
   * @param low its first value
   * @param high its last value
   * @param count how many values, ends included
   * @param logarithmic whether they are spaced by equal ratios
   * @param listed the values, if they are given one by one; else empty
   */
  public record Range(
      String parameter,
      double low,
      double high,
      int count,
      boolean logarithmic,
      List<Double> listed) {
    /** Refuses an axis that has no such values. */
    public Range {
      listed = List.copyOf(listed);
      if (!listed.isEmpty()
          && (listed.size() != count || listed.get(0) != low || listed.get(count - 1) != high)) {
        throw new IllegalArgumentException("the ends and the count must be those of the list");
      }
      if (count < 1 || (count == 1 && low != high) || (logarithmic && !(low * high > 0))) {
        throw new SaltusException(
            Reason.USAGE,
            "The axis "
                + parameter
                + (count < 2
                    ? " needs at least 2 values, or else equal ends."
                    : " is logarithmic, so its ends must have one sign and not be 0."));
      }
    }

    /** An axis with equal steps, or equal ratios. */
    public Range(String parameter, double low, double high, int count, boolean logarithmic) {
      this(parameter, low, high, count, logarithmic, List.of());
    }

    /** An axis with these values, in this order. */
    public static Range of(String parameter, List<Double> values) {
      if (values.isEmpty() || values.stream().distinct().count() < values.size()) {
        throw new SaltusException(
            Reason.USAGE,
            "The axis " + parameter + " needs at least one value, and each only once.");
      }
      return new Range(
          parameter, values.get(0), values.get(values.size() - 1), values.size(), false, values);
    }

    /**
     * The k-th value, counting from 0. One that is not listed is rounded to 15 digits, so that 0.3
     * is not 0.30000000000000004.
     */
    public double value(int k) {
      if (!listed.isEmpty()) {
        return listed.get(k);
      }
      if (k == 0 || k == count - 1) {
        return k == 0 ? low : high;
      }
      double share = k / (count - 1.0);
      double value = logarithmic ? low * Math.pow(high / low, share) : low + (high - low) * share;
      int digits =
          14
              - (int)
                  Math.floor(
                      Math.log10(
                          logarithmic ? Math.abs(value) : Math.max(Math.abs(low), Math.abs(high))));
      return digits >= 0 && digits <= 22
          ? Math.rint(value * Math.pow(10, digits)) / Math.pow(10, digits) + 0.0
          : value;
    }
  }

  /**
   * A coupled pair whose locked states each row gives.
   *
   * @param coupling the coupling
   * @param strength its strength
   * @param detuning the second oscillator's frequency less the first's
   */
  public record Pair(Drive coupling, double strength, double detuning) {}

  private Sweep(Model model, Settings settings, List<Range> ranges, View view) {
    this.model = model;
    this.settings = settings;
    this.ranges = List.copyOf(ranges);
    this.view = view;
  }

  /** The whole sweep over these axes, of which the last varies fastest, on every core. */
  public static Sweep of(Model model, Settings settings, List<Range> ranges, View view) {
    if (ranges.isEmpty()) {
      throw new SaltusException(Reason.USAGE, "A sweep needs at least one axis.");
    }
    if (ranges.stream().mapToDouble(Range::count).reduce(1, (a, b) -> a * b) > MOST_POINTS) {
      throw new SaltusException(
          Reason.LIMIT, "The grid has more than 100,000,000 points. Make it coarser.");
    }
    return new Sweep(model, settings, ranges, view);
  }

  /** The model. */
  public Model model() {
    return model;
  }

  /** The settings that every point shares. */
  public Settings settings() {
    return settings;
  }

  /** The axes. */
  public List<Range> ranges() {
    return ranges;
  }

  /** How each row is sampled. */
  public View view() {
    return view;
  }

  /** The number of points in the whole grid. */
  public long size() {
    return ranges.stream().mapToLong(Range::count).reduce(1, (a, b) -> a * b);
  }

  /** The pair, if rows give locked states. */
  public Optional<Pair> pair() {
    return Optional.ofNullable(pair);
  }

  /** This sweep with the locked states of a pair in each row. */
  public Sweep withPair(Pair coupled) {
    return withPair(Link.of(coupled.coupling()), coupled.strength(), coupled.detuning());
  }

  /** The same for any link. */
  public Sweep withPair(Link how, double strength, double detuning) {
    return changed(
        copy -> {
          copy.pair = new Pair(how.main(), strength, detuning);
          copy.link = how;
        });
  }

  /** The pair's link. */
  public Optional<Link> link() {
    return Optional.ofNullable(link);
  }

  /** The name of the axis that is the link's delay, in a sweep of this model. */
  public static String delayAxis(Model model) {
    return DELAYS.get(
        model.declaration().parameters().keySet().stream().anyMatch(DELAYS.get(0)::equalsIgnoreCase)
            ? 1
            : 0);
  }

  /** The number of threads. It changes no row. */
  public int threads() {
    return threads;
  }

  /** This sweep on so many threads, from 1 to 1024. */
  public Sweep withThreads(int count) {
    if (count < 1 || count > 1024) {
      throw new SaltusException(
          Reason.USAGE, "The number of threads must be from 1 to 1024, not " + count + ".");
    }
    return changed(copy -> copy.threads = count);
  }

  /** Which part of the grid is computed, counting from 1. */
  public int shard() {
    return shard;
  }

  /** How many parts there are. */
  public int shards() {
    return shards;
  }

  /** One of so many parts of this sweep. */
  public Sweep withShard(int index, int count) {
    if (index < 1 || index > count) {
      throw new SaltusException(
          Reason.USAGE,
          "A shard counts from 1 to the number of shards, so " + index + "/" + count + " is none.");
    }
    return changed(
        copy -> {
          copy.shard = index;
          copy.shards = count;
        });
  }

  private Sweep changed(Consumer<Sweep> change) {
    Sweep copy = new Sweep(model, settings, ranges, view);
    copy.pair = pair;
    copy.link = link;
    copy.threads = threads;
    copy.shard = shard;
    copy.shards = shards;
    change.accept(copy);
    return copy;
  }
}
