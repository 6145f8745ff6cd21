package org.saltus.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.saltus.flow.SolvedPiece;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.model.Switching;
import org.saltus.support.Modes;

/** A scalar formula, times a sign, whose own value is one more switching function. */
final class LevelSurface implements Switching {
  private final Formula formula;
  private final int direction;
  private final List<Switch> switches;

  LevelSurface(Formula formula, int direction) {
    this.formula = formula;
    this.direction = direction;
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
    return (x, p, out) -> {
      value.evaluate(x, p, out);
      double signed = direction * out[0];
      own.evaluate(x, p, out);
      out[out.length - 1] = signed;
    };
  }

  /** The value at a time on a piece. */
  double at(SolvedPiece piece, double time) {
    double[] x = piece.at(time);
    double[] out = new double[switches.size()];
    switching(Modes.at(this, x, piece.regime().constants()))
        .evaluate(x, piece.regime().constants(), out);
    return out[out.length - 1];
  }
}
