package org.saltus.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Switch;
import org.saltus.numerics.FixedPoint;
import org.saltus.numerics.Vectors;

/**
 * What a sequence of resets does to the discrete state. No reset sets that from the variables, so
 * it is a function of the constants alone, and needs no integration. Immutable.
 */
public final class DiscreteMap {
  /** The map of no resets. */
  public static final DiscreteMap NONE = new DiscreteMap(List.of(), new double[0]);

  private final List<Reset> resets;

  /** Any values of the variables, since a reset needs some. */
  private final double[] x;

  private record Reset(int index, Mode mode) {}

  private DiscreteMap(List<Reset> resets, double[] x) {
    this.resets = resets;
    this.x = x;
  }

  /** The map of the resets along these pieces. */
  public static DiscreteMap of(List<SolvedPiece> pieces) {
    return NONE.then(pieces);
  }

  /** This map, and then that of these pieces. */
  public DiscreteMap then(List<SolvedPiece> pieces) {
    if (pieces.isEmpty() || pieces.get(0).regime().discrete().length == 0) {
      return this;
    }
    List<Reset> all = new ArrayList<>(resets);
    // A long transient repeats a few resets very often, and these share their memory.
    Map<Reset, Reset> distinct = new HashMap<>();
    pieces.stream()
        .flatMap(piece -> piece.crossings().stream())
        .flatMap(crossing -> crossing.firings().stream())
        .filter(firing -> firing.kind() != Switch.Kind.WRAP)
        .forEach(
            firing ->
                all.add(
                    distinct.computeIfAbsent(
                        new Reset(firing.index(), firing.mode()), same -> same)));
    return new DiscreteMap(all, pieces.get(0).knot(0));
  }

  /** The number of its resets. */
  public int size() {
    return resets.size();
  }

  /** The constants after the resets, given those before. */
  public double[] apply(Model model, double[] p) {
    return carry(model, p, new double[p.length]);
  }

  /** The change of the constants after the resets, given a small one before. */
  public double[] push(Model model, double[] p, double[] change) {
    double[] pushed = change.clone();
    carry(model, p, pushed);
    return pushed;
  }

  private double[] carry(Model model, double[] before, double[] change) {
    double[] p = before;
    for (Reset reset : resets) {
      SurfaceCrossing.Firing firing =
          new SurfaceCrossing.Firing(model, reset.index(), reset.mode(), x, p);
      firing.shift(change);
      p = firing.outcome()[1];
    }
    return p;
  }

  /**
   * The shortest sequence that the later half of these resets repeats; empty if they do not repeat.
   */
  public Optional<DiscreteMap> refrain(int longest) {
    int size = resets.size();
    return IntStream.rangeClosed(1, Math.min(longest, size / 2))
        .filter(
            length ->
                IntStream.range(Math.min(size / 2, size - 2 * length) + length, size)
                    .allMatch(k -> resets.get(k).equals(resets.get(k - length))))
        .mapToObj(length -> new DiscreteMap(resets.subList(size - length, size), x))
        .findFirst();
  }

  /** Whether another map has the same resets, be it in another order. */
  public boolean hasResetsOf(DiscreteMap other) {
    return resets.size() == other.resets.size()
        && Set.copyOf(resets).equals(Set.copyOf(other.resets));
  }

  /**
   * The change of the constants that repeats from lap to lap, when each adds an offset after these
   * resets.
   */
  public Optional<double[]> settledChange(
      Model model, double[] p, double[] change, double[] offset) {
    return FixedPoint.of(
        new FixedPoint.Iteration() {
          @Override
          public double[] image(double[] point) {
            return Vectors.plus(push(model, p, point), 1, offset);
          }

          @Override
          public double[] slope(double[] point, int component) {
            return push(model, p, Vectors.axis(p.length, component));
          }
        },
        change);
  }

  /** The constants that lap after lap of these resets comes to; empty if they do not settle. */
  public Optional<double[]> settled(Model model, double[] p) {
    return resets.isEmpty()
        ? Optional.of(p)
        : FixedPoint.of(
            new FixedPoint.Iteration() {
              @Override
              public double[] image(double[] point) {
                return apply(model, point);
              }

              @Override
              public double[] slope(double[] point, int component) {
                return push(model, point, Vectors.axis(point.length, component));
              }
            },
            p);
  }
}
