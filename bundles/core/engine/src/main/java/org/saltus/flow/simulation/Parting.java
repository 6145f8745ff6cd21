package org.saltus.flow.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.Crossing;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;

/**
 * What a parameter does at a crossing where several surfaces coincide. If it moves them apart, the
 * crossing is run again with the parameter moved just enough for each surface to be met alone.
 */
final class Parting {
  /**
   * The crossing is run again from this share of the scale before it: far above rounding, and far
   * below the errors allowed.
   */
  private static final double APPROACH = 1e-10;

  /** Surfaces within this share of the scale coincide. */
  private static final double COINCIDENT = 1e-12;

  /** Results that differ by less than this share are the same. */
  private static final double SAME = 1e-6;

  /** Surfaces that were just parted are all crossed within this many pieces. */
  private static final int MOST_PIECES = 1000;

  private final PreparedOscillator oscillator;
  private final List<SurfaceCrossing> crossings;
  private final CrossingView whole;
  private final Position before;
  private final Position after;
  private final double[] scale;

  Parting(PreparedOscillator oscillator, List<SurfaceCrossing> crossings, CrossingView whole) {
    this.oscillator = oscillator;
    this.crossings = crossings;
    this.whole = whole;
    before = crossings.get(0).before();
    after = crossings.get(crossings.size() - 1).after();
    scale = oscillator.scale().size();
  }

  /** The shift per unit of a constant as it rises or, if that breaks the crossing, as it falls. */
  double[] shift(int index) {
    return shift(index, 1).or(() -> shift(index, -1)).orElseGet(() -> whole.parameterShift(index));
  }

  /** Whether that shift holds in this direction. */
  boolean holds(int index, int direction) {
    double[] chosen = shift(index);
    double[] units =
        Vectors.joined(
            scale,
            Arrays.stream(after.regime().discrete())
                .map(value -> value == 0 ? 1 : Math.abs(value))
                .toArray());
    return shift(index, direction)
        .filter(own -> Vectors.distance(own, chosen, units) <= SAME * Vectors.size(chosen, units))
        .isPresent();
  }

  private Optional<double[]> shift(int index, int direction) {
    double[] plain = whole.parameterShift(index);
    double[] delays = delays(index, plain).toArray();
    if (Arrays.stream(delays)
        .allMatch(delay -> Math.abs(delay - delays[0]) <= SAME * Math.abs(delay))) {
      return Optional.of(plain);
    }
    double approach = APPROACH / Vectors.size(whole.fieldBefore(), scale);
    double[] p = before.regime().constants().clone();
    p[index] += direction * Math.max(Math.ulp(p[index]), approach / (4 * Vectors.largest(delays)));
    return Attempt.trial(
        () ->
            replayed(p, approach)
                .map(
                    apart ->
                        apart.isEmpty()
                            ? plain
                            : new CrossingView(apart, scale, 0).parameterShift(index)));
  }

  /**
   * Per unit of the constant, how much later each surface here is met, before any reset and after.
   */
  private DoubleStream delays(int index, double[] shift) {
    double[] first = delays(before, index, new double[scale.length]).toArray();
    return whole.kind() == Crossing.Kind.RESET
        ? DoubleStream.concat(Arrays.stream(first), delays(after, index, shift))
        : Arrays.stream(first);
  }

  private DoubleStream delays(Position position, int index, double[] shift) {
    Regime regime = position.regime();
    Model model = regime.model();
    Surfaces surfaces = new Surfaces(model, regime.mode(), position.x(), regime.constants(), scale);
    double[] field = regime.field(position.x());
    double[] motion = new double[model.switches().size()];
    model
        .switching(regime.mode())
        .parameterDerivative(position.x(), regime.constants(), index, motion);
    return IntStream.range(0, motion.length)
        .filter(
            j ->
                surfaces.distance(j) <= COINCIDENT
                    && surfaces.trend(j, field) != 0
                    && !regime.slidesOn(j))
        .mapToDouble(
            j ->
                -(motion[j] + Vectors.dot(surfaces.gradient(j), shift))
                    / Vectors.dot(surfaces.gradient(j), field));
  }

  /**
   * The surface crossings with these constants; empty if they end elsewhere than the crossing does.
   */
  private Optional<List<SurfaceCrossing>> replayed(double[] p, double approach) {
    // The crossing's own model knows how a parameter moves the period of a forcing.
    Model model = before.regime().model();
    Flow flow =
        new Flow(
            model,
            oscillator.integrators(),
            oscillator.settings().tolerance(),
            oscillator.scale(),
            oscillator.stiff());
    double[] x = Vectors.plus(before.x(), -approach, whole.fieldBefore());
    Position position = flow.switchboard().near(new Position(x, before.regime().with(model, p)), x);
    List<SurfaceCrossing> met = new ArrayList<>();
    for (int count = 0; flow.elapsed() < 2 * approach && count < MOST_PIECES; count++) {
      SolvedPiece piece =
          flow.advance(position, 3 * approach - flow.elapsed(), MOST_PIECES, Flow.Stop.NEVER);
      met.addAll(piece.crossings());
      position = piece.end();
    }
    boolean fired = crossings.stream().anyMatch(SurfaceCrossing::resets);
    double[] discrete = after.regime().discrete();
    boolean alike =
        Vectors.distance(position.x(), after.x(), scale)
                <= SAME + 3 * approach * Vectors.size(whole.fieldAfter(), scale)
            && Vectors.largest(Vectors.minus(position.regime().discrete(), discrete))
                <= SAME * Math.max(1, Vectors.largest(discrete))
            && fired == met.stream().anyMatch(SurfaceCrossing::resets);
    return alike ? Optional.of(met) : Optional.empty();
  }
}
