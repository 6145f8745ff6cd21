package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.SolvedPiece;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;
import org.saltus.support.Names;

/**
 * The discrete state on a cycle, as a function of the parameters. What the cycle's own resets set
 * or remember is a fixed point of their map. The rest is as a protocol left it, or the resets on
 * the way to the cycle, such as a latch; so those are kept, and replayed at other parameters.
 *
 * @param approach the resets from the oscillator's start to the cycle
 */
public record DiscreteHistory(DiscreteMap approach) {
  /** That of a cycle which nothing came before. */
  public static final DiscreteHistory NONE = new DiscreteHistory(DiscreteMap.NONE);

  /** This history, and then these pieces. */
  public DiscreteHistory then(List<SolvedPiece> pieces) {
    return new DiscreteHistory(approach.then(pieces));
  }

  /** The constants at the end of the approach. */
  private double[] replayed(PreparedOscillator oscillator) {
    return approach.apply(oscillator.model(), oscillator.constants(oscillator.start()));
  }

  /**
   * The constants at the start of the same lap of a like oscillator; empty if its discrete state
   * does not settle.
   */
  public Optional<double[]> constants(
      List<SolvedPiece> lap, PreparedOscillator known, PreparedOscillator like) {
    double[] p = like.constants(lap.get(0).regime().discrete());
    if (p.length == like.parameters().size()) {
      return Optional.of(p);
    }
    double[] before = replayed(known);
    double[] after = replayed(like);
    int entry = entry(lap, before, Vectors.minus(after, before));
    double[] own = lap.get(entry).regime().constants();
    for (int k = like.parameters().size(); k < p.length; k++) {
      p[k] = own[k] == before[k] ? after[k] : own[k] + (after[k] - before[k]);
    }
    return DiscreteMap.of(lap).settled(like.model(), toStart(lap, entry).apply(like.model(), p));
  }

  /**
   * A small change of the constants at the start of a lap, given one at the oscillator's start.
   * What the lap remembers has yet to settle.
   */
  public double[] pushed(
      List<SolvedPiece> lap, PreparedOscillator oscillator, Model model, double[] atStart) {
    double[] change = approach.push(model, oscillator.constants(oscillator.start()), atStart);
    int entry = entry(lap, replayed(oscillator), change);
    return toStart(lap, entry).push(model, lap.get(entry).regime().constants(), change);
  }

  /**
   * The piece in which the approach ends, as far as the state that changes can tell: a lap may
   * toggle it.
   */
  private static int entry(List<SolvedPiece> lap, double[] reached, double[] change) {
    double[] weights = Arrays.stream(change).map(each -> each == 0 ? 0 : 1).toArray();
    return IntStream.range(0, lap.size())
        .boxed()
        .min(
            Comparator.comparingDouble(
                k ->
                    Vectors.absoluteDot(
                        weights, Vectors.minus(lap.get(k).regime().constants(), reached))))
        .orElseThrow();
  }

  private static DiscreteMap toStart(List<SolvedPiece> lap, int entry) {
    return entry == 0 ? DiscreteMap.NONE : DiscreteMap.of(lap.subList(entry, lap.size()));
  }

  /**
   * Whether the lap only holds some discrete state that a reset can set. At other parameters the
   * approach may set it otherwise, as when it counts the spikes of a transient.
   */
  public static boolean mayLatch(List<SolvedPiece> lap, PreparedOscillator oscillator) {
    double[] p = lap.get(0).regime().constants();
    int first = oscillator.parameters().size();
    if (p.length == first) {
      return false;
    }
    Model model = oscillator.model();
    List<String> names = List.copyOf(model.declaration().discrete().keySet());
    IntPredicate settable =
        k ->
            model
                .equations()
                .map(
                    equations ->
                        Lists.any(
                            equations.resets(),
                            reset ->
                                Names.match(names.get(k - first), reset.assignments().keySet())
                                    .isPresent()))
                .orElse(true);
    DiscreteMap map = DiscreteMap.of(lap);
    return IntStream.range(first, p.length)
        .filter(k -> Lists.all(lap, piece -> piece.regime().constants()[k] == p[k]))
        .filter(settable)
        .anyMatch(k -> map.push(model, p, Vectors.axis(p.length, k))[k] == 1);
  }
}
