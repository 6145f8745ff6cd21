package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.saltus.cycle.Simulator;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Splitter;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.model.Switching;
import org.saltus.orbit.Timeline.Moment;
import org.saltus.support.Modes;

/**
 * The surface on which an expression is 0, as one more switching function after the expression's
 * own, and the moments at which a lap rises through it.
 */
final class LevelSurface implements Switching {
  /** An expression this near to 0, as a share of its size on the cycle, is at 0. */
  private static final double AT_ZERO = 1e-9;

  /** Within a piece, values below this share of that have no sign. */
  private static final double UNSIGNED = 1e-4;

  /** The share of a piece over which the direction of an expression is read. */
  private static final double NEARBY = 1e-4;

  /** It has a direction if it moves there by this share of what counts as 0. */
  private static final double MOVING = 1e-3;

  private final Formula formula;
  private final List<Switch> switches;

  LevelSurface(Formula formula) {
    this.formula = formula;
    switches =
        Stream.concat(
                formula.switches().stream(), Stream.of(new Switch("phase zero", Switch.Kind.SIGN)))
            .toList();
  }

  @Override
  public List<Switch> switches() {
    return switches;
  }

  @Override
  public SmoothMap switching(Mode mode) {
    Mode inner = Mode.of(Arrays.copyOf(mode.sides(), switches.size() - 1));
    SmoothMap own = formula.switching(inner);
    SmoothMap value = formula.value(inner);
    if (switches.size() == 1) {
      return value;
    }
    return (x, p, out) -> {
      value.evaluate(x, p, out);
      double level = out[0];
      own.evaluate(x, p, out);
      out[out.length - 1] = level;
    };
  }

  /** The value at a time on a piece. */
  private double at(SolvedPiece piece, double time) {
    return Modes.values(formula, 1, piece.at(time), piece.regime().constants())[0];
  }

  /** The moments at which the expression rises through 0, or jumps over it. */
  List<Moment> rises(Timeline lap) {
    double size = 0;
    for (SolvedPiece piece : lap.pieces) {
      for (int k = 0; k <= piece.stepCount(); k++) {
        size = Math.max(size, Math.abs(at(piece, piece.time(k))));
      }
    }
    double zero = AT_ZERO * size;
    List<Moment> moments = new ArrayList<>(lap.starts(index -> risesInto(lap, index, zero)));
    for (int index = 0; index < lap.pieces.size(); index++) {
      addRisesWithin(lap, index, zero, moments);
    }
    return moments;
  }

  private void addRisesWithin(Timeline lap, int index, double zero, List<Moment> moments) {
    SolvedPiece piece = lap.pieces.get(index);
    Splitter splitter = new Splitter(this, piece.regime().constants(), piece, piece.knot(0).length);
    boolean below = false;
    for (int k = 0; k < piece.stepCount(); k++) {
      for (Simulator.Stretch stretch : splitter.split(piece.time(k), piece.time(k + 1))) {
        double value = at(piece, (stretch.from() + stretch.to()) / 2);
        if (below
            && value > 0
            && at(piece, stretch.to()) > -zero
            && Math.max(value, at(piece, piece.time(k + 1))) > UNSIGNED * zero) {
          moments.add(lap.snapped(index, stretch.from()));
        }
        below = Math.abs(value) > UNSIGNED * zero ? value < 0 : below;
      }
    }
  }

  /** Whether the expression jumps over 0 as a piece begins, or rises to 0 or from 0 just there. */
  private boolean risesInto(Timeline lap, int index, double zero) {
    SolvedPiece before = lap.previous(index);
    SolvedPiece after = lap.pieces.get(index);
    double arriving = at(before, before.to() - AT_ZERO * AT_ZERO * lap.period);
    double leaving = at(after, after.from());
    boolean arrivesAtZero = Math.abs(arriving) <= zero;
    boolean leavesZero = Math.abs(leaving) <= zero;
    boolean fromBelow =
        arrivesAtZero
            ? at(before, before.to() - NEARBY * before.duration()) < arriving - MOVING * zero
            : arriving < 0;
    boolean toAbove =
        leavesZero
            ? at(after, after.from() + NEARBY * after.duration()) > leaving + MOVING * zero
            : leaving > 0;
    boolean jumps = Math.abs(arriving - leaving) > zero;
    return (fromBelow && toAbove)
        || (fromBelow && arrivesAtZero && (jumps || restsAtZero(after, zero)))
        || (toAbove && leavesZero && (jumps || restsAtZero(before, zero)));
  }

  private boolean restsAtZero(SolvedPiece piece, double zero) {
    return Math.abs(at(piece, piece.from() + piece.duration() / 2)) <= zero;
  }
}
