package org.saltus.sweep.runner;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.Settings;
import org.saltus.support.Faults;
import org.saltus.sweep.Sweep;

/**
 * The points of a sweep, in blocks. A point is continued from its neighbour only within a block,
 * and the blocks depend on the grid alone, so no row depends on who computed it.
 */
final class Grid {
  private static final int SHORTEST_BLOCK = 4;

  /**
   * A fresh search costs some ten continued points, which blocks of this length make negligible.
   */
  private static final int LONGEST_BLOCK = 256;

  private static final int LEAST_BLOCKS = 32;

  /** A cell that is out of place by this share of its width is not seen to be. */
  private static final double UNSEEN = 0.05;

  private final Sweep sweep;
  private final long size;
  private final String delayAxis;
  private final int blockLength;

  Grid(Sweep sweep) {
    this.sweep = sweep;
    size = sweep.size();
    delayAxis = sweep.link().isPresent() ? Sweep.delayAxis(sweep.model()) : "";
    blockLength = (int) Math.max(SHORTEST_BLOCK, Math.min(LONGEST_BLOCK, size / LEAST_BLOCKS));
  }

  int blockLength() {
    return blockLength;
  }

  long size() {
    return size;
  }

  /**
   * The index of this shard's k-th row; at least the size, once it has no more. Shards take turns
   * at blocks.
   */
  long indexOfRow(long k) {
    return (k / blockLength * sweep.shards() + sweep.shard() - 1) * blockLength + k % blockLength;
  }

  /** Whether the point before this one is next to it in the grid. */
  boolean hasNeighbour(long index) {
    return index % blockLength != 0 && index % runLength() != 0;
  }

  /** The number of points in a run along the last axis. */
  int runLength() {
    return sweep.ranges().get(sweep.ranges().size() - 1).count();
  }

  /** Whether that axis is the delay of a coupling, so that the points of a run have one cycle. */
  boolean runsAlongDelay() {
    return sweep.ranges().get(sweep.ranges().size() - 1).parameter().equals(delayAxis);
  }

  /** The value of each axis at a point. */
  private Map<String, Double> valuesAt(long index) {
    Map<String, Double> values = new LinkedHashMap<>();
    long rest = index;
    for (int axis = sweep.ranges().size() - 1; axis >= 0; axis--) {
      Sweep.Range range = sweep.ranges().get(axis);
      values.put(range.parameter(), range.value((int) (rest % range.count())));
      rest /= range.count();
    }
    return values;
  }

  Settings settingsAt(long index, Settings shared) {
    Settings settings = shared;
    for (Map.Entry<String, Double> axis : valuesAt(index).entrySet()) {
      settings =
          axis.getKey().equals(delayAxis)
              ? settings
              : settings.withParameter(axis.getKey(), axis.getValue());
    }
    return settings;
  }

  /** The delay at a point, if it is an axis. */
  Optional<Double> delayAt(long index) {
    return delayAxis.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(valuesAt(index).get(delayAxis));
  }

  /** These parameters, with the delay at a point if it is an axis. */
  Map<String, Double> withDelay(long index, Map<String, Double> parameters) {
    return delayAt(index)
        .map(
            delay -> {
              Map<String, Double> more = new LinkedHashMap<>(parameters);
              more.put(delayAxis, delay);
              return more;
            })
        .orElse(parameters);
  }

  /** These rising values, if they have the equal steps or ratios that the cells of a map have. */
  static double[] even(double[] values) {
    if (!hasEqualSteps(values)
        && !hasEqualSteps(
            Arrays.stream(values).map(value -> Math.log(Math.abs(value))).toArray())) {
      throw Faults.usage(
          "A map needs equal steps or equal ratios along each axis. Leave the picture out, or give"
              + " LOW:HIGH:COUNT.");
    }
    return values;
  }

  private static boolean hasEqualSteps(double[] values) {
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return IntStream.range(1, values.length)
        .allMatch(k -> Math.abs((values[k] - values[0]) / step - k) < UNSEEN);
  }
}
