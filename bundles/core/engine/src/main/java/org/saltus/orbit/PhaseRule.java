package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.saltus.cycle.Section;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.numerics.Roots;
import org.saltus.orbit.Timeline.Moment;
import org.saltus.support.Lists;

/** A rule that marks phase zero. It may hold at several moments of a lap, and then chooses one. */
sealed interface PhaseRule {
  /** The moments at which it holds. */
  List<Moment> moments(Timeline lap);

  /** Which of those is phase zero. */
  default Moment choice(Timeline lap, List<Moment> moments) {
    return lap.afterLongestWait(moments);
  }

  /** What the cycle passes at that moment. */
  default Section section(Timeline lap, Moment zero) {
    return new Section(Section.Kind.CROSSING, "");
  }

  /** An expression rises through 0. */
  record Rising(String expression, LevelSurface surface) implements PhaseRule {
    static Rising of(String expression, Model model, FormulaCompiler compiler) {
      return new Rising(
          expression,
          new LevelSurface(
              compiler.compile(model, FormulaCompiler.Scope.OWN, List.of(expression))));
    }

    @Override
    public List<Moment> moments(Timeline lap) {
      return surface.rises(lap);
    }

    @Override
    public Section section(Timeline lap, Moment zero) {
      return new Section(Section.Kind.RISING, expression);
    }
  }

  /** The cycle enters a region. */
  record Entering(String region) implements PhaseRule {
    @Override
    public List<Moment> moments(Timeline lap) {
      return lap.starts(index -> holds(lap.pieces.get(index)) && !holds(lap.previous(index)));
    }

    private boolean holds(SolvedPiece piece) {
      Regime regime = piece.regime();
      return !regime.isSliding()
          && regime
              .model()
              .region(regime.mode(), regime.constants())
              .filter(region::equals)
              .isPresent();
    }
  }

  /** A reset fires. */
  record Reset() implements PhaseRule {
    @Override
    public List<Moment> moments(Timeline lap) {
      return lap.starts(
          index -> Lists.any(lap.previous(index).crossings(), SurfaceCrossing::resets));
    }
  }

  /** An angle that rotates wraps round, in the sense of its rotation. */
  record Wrap(int variable) implements PhaseRule {
    @Override
    public List<Moment> moments(Timeline lap) {
      int turns = lap.turns(variable);
      return Lists.filter(
          lap.starts(index -> true), moment -> lap.wrap(moment, variable) * turns > 0);
    }

    @Override
    public Section section(Timeline lap, Moment zero) {
      return new Section(
          Section.Kind.WRAP, lap.oscillator.model().declaration().variables().get(variable));
    }
  }

  /** A variable is largest: where its derivative falls through 0, or at a crossing. */
  record Maximum(int variable) implements PhaseRule {
    @Override
    public List<Moment> moments(Timeline lap) {
      List<Moment> maxima =
          new ArrayList<>(lap.starts(index -> !lap.previous(index).crossings().isEmpty()));
      for (int index = 0; index < lap.pieces.size(); index++) {
        addWithin(lap, index, maxima);
      }
      // An angle that swings through 0 has its maximum at a turning point, not where it wraps.
      maxima.removeIf(moment -> lap.wrap(moment, variable) != 0);
      return maxima;
    }

    /**
     * Looks at the slope in each half of a step, unless the variable goes one way all around it.
     */
    private void addWithin(Timeline lap, int index, List<Moment> maxima) {
      SolvedPiece piece = lap.pieces.get(index);
      int halves = 2 * piece.stepCount();
      double[] times = new double[halves + 1];
      double[] values = new double[halves + 1];
      double[] x = new double[piece.knot(0).length];
      for (int k = 0; k <= piece.stepCount(); k++) {
        times[2 * k] = piece.time(k);
        values[2 * k] = piece.knot(k)[variable];
        if (k > 0) {
          times[2 * k - 1] = (piece.time(k - 1) + piece.time(k)) / 2;
          piece.step(k - 1).at(times[2 * k - 1], x);
          values[2 * k - 1] = x[variable];
        }
      }
      DoubleUnaryOperator slope = time -> piece.regime().field(piece.at(time))[variable];
      for (int k = 0; k < halves; k++) {
        double change = values[k + 1] - values[k];
        boolean oneWay =
            k > 0
                && k < halves - 1
                && (values[k] - values[k - 1]) / change > 0
                && (values[k + 2] - values[k + 1]) / change > 0
                && Math.abs(change) > Timeline.EQUAL * Math.abs(values[k]);
        if (!oneWay
            && slope.applyAsDouble(times[k]) > 0
            && slope.applyAsDouble(times[k + 1]) <= 0) {
          maxima.add(lap.snapped(index, Roots.between(slope, times[k], times[k + 1])));
        }
      }
    }

    @Override
    public Moment choice(Timeline lap, List<Moment> moments) {
      return lap.withLargestState(moments, variable);
    }

    @Override
    public Section section(Timeline lap, Moment zero) {
      return lap.isAtCrossing(zero)
          ? PhaseRule.super.section(lap, zero)
          : new Section(
              Section.Kind.MAXIMUM, lap.oscillator.model().declaration().variables().get(variable));
    }
  }
}
