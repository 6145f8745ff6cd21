package org.saltus.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Scale;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Surfaces;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.Switch;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/** Watches a trajectory for signs that it has no cycle, and says which. */
final class TrajectoryWatch {
  /** Motion below this share of the peak is a reason to look for an equilibrium. */
  private static final double SLOWED = 1e-3;

  /** Motion below this share is the noise of the search. */
  private static final double STILL = 1e-7;

  /** Newton's method doubles its digits, so this many steps suffice near an equilibrium. */
  private static final int NEWTON_STEPS = 8;

  /**
   * This many times further out than its start, rounding may stall a trajectory that is escaping.
   */
  private static final double FAR = 1e9;

  /** A trend must hold over this many windows. */
  private static final int TREND = 4;

  /**
   * A very slow drift looks like rest until the steps have grown, which takes up to this many
   * windows.
   */
  private static final int PATIENCE = 5;

  /** A window that adds less than this share to the time is going nowhere. */
  private static final double NO_TIME = 1e-9;

  /** Near repeats whose times differ by less than this share are the same one. */
  private static final double SAME_RETURN = 0.01;

  /** Events that come this many times faster than they ever did may be piling up. */
  private static final double HASTENING = 100;

  /** They are, if the motion is below this share of the peak. */
  private static final double ALMOST_STILL = 1e-5;

  /** Stillness counts as rest once it has lasted this share of the time so far. */
  private static final double LASTING = 0.1;

  /** Motion below this share is rounding, and needs no patience. */
  private static final double MOTIONLESS = 1e-14;

  /** A window that adds less than this share to the time is stuck at a singularity. */
  private static final double SINGULAR_TIME = 1e-18;

  /** The first few windows are short, and may all lie in one fast jump. */
  private static final int WINDOWS_TO_STALL = 8;

  /** A range that is this many times the last one is still growing. */
  private static final double GROWING = 1.5;

  /** The equilibrium that a window closes in on lies within this many times the window's size. */
  private static final double REACH = 2;

  /** Newton's method has found it when its step is below this share of the scale. */
  private static final double NEWTON_CONVERGED = 1e-12;

  /** An eigenvalue whose real part is this share of the largest is clearly unstable. */
  private static final double UNSTABLE = 3e-4;

  /** A trajectory whose size falls by this factor in each window is closing in on a point. */
  private static final double CLOSING_IN = 1.0005;

  /** If its events meanwhile quicken by this factor, that point is Zeno's. */
  private static final double QUICKENING = 1.02;

  /** A message says that the state has settled once it stays within this share of its scale. */
  private static final double SETTLED = 1e-4;

  /** It has kept its pace if that would cover this share of the way in the time so far. */
  private static final double KEPT_PACE = 0.5;

  /** With more variables than this, waiting for rest costs less than the eigenvalues there. */
  private static final int MOST_TO_FACTOR = 150;

  private final PreparedOscillator oscillator;
  private final Flow flow;
  private final DecayRate decayRate;
  private final Extent whole;
  private double returnTime = Double.NaN;
  private int steadyReturns;
  private double settlingTime;
  private @Nullable Attractor attractor;
  private final List<Window> history = new ArrayList<>();

  private record Window(Extent extent, long events, Position end) {
    double eventRate() {
      return events / extent.duration();
    }
  }

  TrajectoryWatch(PreparedOscillator oscillator, Flow flow, DecayRate decayRate) {
    this.decayRate = decayRate;
    this.oscillator = oscillator;
    this.flow = flow;
    whole = new Extent(oscillator.start().variables());
  }

  /** Takes note of the shortest near repeat in a window; NaN if it had none. */
  void observeReturn(double period) {
    steadyReturns = Math.abs(period / returnTime - 1) < SAME_RETURN ? steadyReturns + 1 : 0;
    returnTime = period;
  }

  /** Whether the last windows have all nearly repeated, after about the same time. */
  boolean isNearlyPeriodic() {
    return steadyReturns >= TREND;
  }

  double[] peak() {
    return whole.largest();
  }

  /** Whether a window moves by more than the errors of its integration could. */
  boolean isAboveNoise(Extent extent, Scale scale) {
    return Vectors.size(extent.range(), flow.scale().size()) > STILL
        && Vectors.size(extent.range(), scale.size()) > STILL;
  }

  /** Takes note of a window, and refuses if it shows that the trajectory has come to rest. */
  void observe(List<SolvedPiece> pieces, Extent extent) {
    whole.add(extent);
    Position end = pieces.get(pieces.size() - 1).end();
    Window window =
        new Window(
            extent, pieces.stream().filter(piece -> !piece.crossings().isEmpty()).count(), end);
    history.add(window);
    double[] size = peak();
    Arrays.setAll(size, i -> Math.max(size[i], flow.scale().size()[i]));
    double motion = Vectors.size(extent.range(), size);
    noteLastMotion(pieces, size);
    boolean hastening =
        history.size() > 2
            && window.eventRate()
                > HASTENING
                    * history.stream()
                        .mapToDouble(Window::eventRate)
                        .filter(rate -> rate > 0)
                        .min()
                        .orElse(Double.NaN);
    if (hastening && (motion < ALMOST_STILL || extent.duration() < NO_TIME * flow.elapsed())) {
      throw zeno(window);
    }
    if (motion < SLOWED) {
      Optional<double[]> rest = attractingEquilibrium(pieces, size, motion, Double.NaN);
      if (rest.isPresent()) {
        throw settled(rest.get(), "settles at");
      }
    }
    boolean lasting =
        extent.duration() > LASTING * flow.elapsed()
            && history.size() > (motion < MOTIONLESS ? 1 : PATIENCE);
    if (flow.elapsed() >= Flow.FOREVER || (motion < STILL && lasting && !isGrowing())) {
      throw settled(end.x(), isUnstable(end) ? "rests on the unstable equilibrium" : "settles at");
    }
    if (extent.duration() < SINGULAR_TIME * flow.elapsed() && history.size() > WINDOWS_TO_STALL) {
      throw new SaltusException(
          Reason.LEFT_DOMAIN,
          "The equations become singular at "
              + Numbers.brief(end.x())
              + ", at t = "
              + Numbers.brief(flow.elapsed())
              + ". Look for a division by zero, or try another --start.");
    }
  }

  /** Refuses if the window on which the budget ran out has come as good as to rest. */
  void requireNoRest(List<SolvedPiece> pieces, Extent extent) {
    double[] size = Vectors.plus(peak(), 1, flow.scale().size());
    Extent before = last(0).extent();
    double motion = Vectors.size(extent.range(), size);
    double shrinking = Vectors.size(before.range(), size) / motion;
    attractingEquilibrium(pieces, size, motion, Math.log(shrinking) / before.duration())
        .ifPresent(
            rest -> {
              throw settled(rest, "settles at");
            });
  }

  /** The reason for a failure here: rest, if it is only rounding that still meets the surfaces. */
  SaltusException explained(SaltusException failure, Position position) {
    double[] size = Vectors.plus(peak(), 1, flow.scale().size());
    double speed = Vectors.size(position.regime().field(position.x()), size);
    double travelled = Vectors.distance(position.x(), oscillator.start().variables(), size);
    return (failure.reason() == Reason.ZENO || failure.reason() == Reason.LEFT_DOMAIN)
            && speed * flow.elapsed() < STILL * travelled
        ? settled(position.x(), "settles at")
        : failure;
  }

  /**
   * Whether the state is far out, has only gone further of late, and keeps the pace that took it
   * there.
   */
  private boolean isRunningAway() {
    if (history.size() <= TREND) {
      return false;
    }
    Position end = last(0).end();
    double size = Vectors.largest(end.x());
    return size > FAR * Math.max(1, Vectors.largest(oscillator.scale().size()))
        && Vectors.largest(end.regime().field(end.x())) * flow.elapsed() > KEPT_PACE * size
        && trend(window -> Vectors.largest(window.extent().largest()), 1)
        && Vectors.largest(Vectors.minus(end.x(), last(1).end().x()))
            > KEPT_PACE * Vectors.largest(last(0).extent().range());
  }

  private SaltusException escaped() {
    return new SaltusException(
        Reason.UNBOUNDED,
        from()
            + " escapes to "
            + Numbers.brief(last(0).end().x())
            + " by t = "
            + Numbers.brief(flow.elapsed())
            + ", where rounding slows its steps. Try another --start or other parameters; if some"
            + " variables are angles, say so with --periodic.");
  }

  /** Whether some variable, however small, is still moving away. */
  private boolean isGrowing() {
    double[] now = last(0).extent().range();
    double[] before = last(1).extent().range();
    double[] size = last(0).extent().largest();
    return IntStream.range(0, now.length)
        .anyMatch(
            i ->
                now[i] > GROWING * before[i]
                    && now[i] > STILL * size[i]
                    && size[i] > last(1).extent().largest()[i]);
  }

  /**
   * The equilibrium that the trajectory is so near to that its linearisation decides, or whose
   * decay it has been seen to have.
   */
  private Optional<double[]> attractingEquilibrium(
      List<SolvedPiece> pieces, double[] size, double motion, double seenDecay) {
    Position end = pieces.get(pieces.size() - 1).end();
    Regime regime = end.regime();
    double[] rest = end.x();
    boolean smooth =
        rest.length <= MOST_TO_FACTOR
            && pieces.stream().allMatch(piece -> piece.crossings().isEmpty());
    for (int k = 0; k < NEWTON_STEPS && smooth; k++) {
      Optional<double[]> step =
          Matrices.solve(regime.restoring(rest), regime.field(rest), Surfaces.SURFACE_ROUNDING);
      if (step.isEmpty()) {
        break;
      }
      rest = Vectors.minus(rest, step.get());
      if (!(Vectors.distance(rest, end.x(), size) <= REACH * motion + STILL)) {
        break;
      }
      if (Vectors.size(step.get(), size) < NEWTON_CONVERGED) {
        Attractor found = new Attractor(regime, rest, size, decayRate);
        attractor = attracts(pieces, found, size, seenDecay) ? found : null;
        return attractor().map(Attractor::point);
      }
    }
    return Optional.empty();
  }

  private static boolean attracts(
      List<SolvedPiece> pieces, Attractor rest, double[] size, double seenDecay) {
    double[] x = pieces.get(pieces.size() - 1).end().x();
    double decay = rest.decay();
    boolean linear = Vectors.distance(x, rest.point(), size) < STILL || rest.isLinearAt(x);
    boolean hadTime = decay * SolvedPiece.duration(pieces) > 1;
    return ((hadTime && linear) || Math.abs(seenDecay - decay) < Attractor.LINEAR * decay)
        && rest.isReal();
  }

  /** The equilibrium that the trajectory has been shown to come to, if it has. */
  Optional<Attractor> attractor() {
    return Optional.ofNullable(attractor);
  }

  private boolean isUnstable(Position position) {
    if (position.x().length > MOST_TO_FACTOR) {
      return false;
    }
    double[][] jacobian = position.regime().jacobian(position.x()).toArray();
    List<Complex> values =
        Double.isFinite(Matrices.largest(jacobian)) ? Eigenvalues.balanced(jacobian) : List.of();
    return values.stream().anyMatch(value -> value.getReal() > UNSTABLE * values.get(0).norm());
  }

  /** What was seen by the time that the budget is spent, given the last whole window. */
  SaltusException verdict(List<SolvedPiece> window) {
    if (isRunningAway()) {
      return escaped();
    }
    if (history.size() > TREND) {
      double[] size = flow.scale().size();
      if (trend(each -> 1 / Vectors.size(each.extent().range(), size), CLOSING_IN)
          && trend(Window::eventRate, QUICKENING)) {
        return zeno(last(0));
      }
      if (isNoise(last(0))) {
        return settled(last(0).extent().centre(), "settles at");
      }
    }
    return new Verdict(
            oscillator, window, flow.elapsed(), isNearlyPeriodic() ? returnTime : Double.NaN)
        .refusal();
  }

  /** Whether each variable moves no more than the errors of those that drive it could make it. */
  private boolean isNoise(Window window) {
    double[] size = window.extent().largest();
    double[] range = window.extent().range();
    SparseMatrix jacobian = window.end().regime().jacobian(window.end().x());
    double rate = Matrices.spectralRadius(jacobian);
    return rate > 0
        && IntStream.range(0, size.length)
            .allMatch(i -> range[i] <= STILL * (size[i] + jacobian.absoluteDot(i, size) / rate));
  }

  private boolean trend(ToDoubleFunction<Window> measure, double factor) {
    return IntStream.range(0, TREND)
        .allMatch(
            k -> measure.applyAsDouble(last(k)) > factor * measure.applyAsDouble(last(k + 1)));
  }

  private Window last(int back) {
    return history.get(history.size() - 1 - back);
  }

  private String from() {
    return "No limit cycle: the trajectory from " + Numbers.brief(oscillator.start().variables());
  }

  private SaltusException settled(double[] x, String how) {
    if (isRunningAway()) {
      return escaped();
    }
    double[] shown = x.clone();
    Arrays.setAll(shown, i -> Math.abs(x[i]) < STILL * peak()[i] ? 0 : x[i]);
    String when =
        flow.elapsed() < Flow.FOREVER && settlingTime > 0
            ? " by t = " + Numbers.rounded(settlingTime, 4)
            : "";
    return new SaltusException(
        Reason.EQUILIBRIUM,
        from()
            + " "
            + how
            + " "
            + Numbers.brief(shown)
            + when
            + ". Try another --start or other parameters."
            + unfiredReset());
  }

  /** Steps grow without bound at rest, so the time reached says little about when it came. */
  private void noteLastMotion(List<SolvedPiece> pieces, double[] size) {
    double[] end = last(0).end().x();
    double time =
        history.stream()
            .limit(history.size() - 1L)
            .mapToDouble(window -> window.extent().duration())
            .sum();
    for (SolvedPiece piece : pieces) {
      for (int k = 0; k < piece.stepCount(); k++) {
        time += piece.time(k + 1) - piece.time(k);
        if (Vectors.distance(piece.knot(k), end, size) > SETTLED) {
          settlingTime = time;
        }
      }
    }
  }

  private String unfiredReset() {
    List<Switch> switches = oscillator.model().switches();
    for (int j = 0; j < switches.size(); j++) {
      long side = last(0).end().regime().mode().side(j);
      if (switches.get(j).kind() == (side > 0 ? Switch.Kind.RISING : Switch.Kind.FALLING)
          && history.stream().allMatch(window -> window.events() == 0)) {
        return " The start is already past the reset at "
            + switches.get(j).label()
            + ", which fires only on crossing.";
      }
    }
    return "";
  }

  private SaltusException zeno(Window window) {
    return new SaltusException(
        Reason.ZENO,
        from()
            + " switches ever faster as it closes in on "
            + Numbers.brief(window.extent().centre())
            + ": by t = "
            + Numbers.brief(flow.elapsed())
            + " its events are "
            + Numbers.rounded(1 / window.eventRate(), 2)
            + " apart. Add hysteresis or a source of energy, or try other parameters.");
  }
}
