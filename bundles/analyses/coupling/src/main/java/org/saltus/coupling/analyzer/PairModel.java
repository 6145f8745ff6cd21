package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;

/**
 * Two coupled oscillators as one model. Its switches are those of the coupling as it acts on each,
 * then each one's own, since a driven parameter can move those.
 */
final class PairModel implements Model {
  private final Model model;
  private final Formula formula;
  private final Declaration declaration;
  private final List<Switch> switches = new ArrayList<>();
  private final List<DrivenHalf> halves;
  private final double pace;
  private final int n;
  private final int ofCoupling;
  private final int ofModel;

  /** The second oscillator runs {@code pace} times as fast as the first. */
  PairModel(
      Oscillator oscillator,
      Formula formula,
      List<Targets.Target> targets,
      double strength,
      double pace,
      State start) {
    model = oscillator.model();
    this.formula = formula;
    this.pace = pace;
    Declaration single = model.declaration();
    n = single.variables().size();
    ofCoupling = formula.switches().size();
    ofModel = model.switches().size();
    Declaration.Builder builder = Declaration.named(single.name() + " pair");
    oscillator.parameters().forEach(builder::parameter);
    List<String> discrete = List.copyOf(single.discrete().keySet());
    double[] x = start.variables();
    double[] held = start.discrete();
    for (int i = 0; i < x.length; i++) {
      builder.variable((i < n ? "" : "other.") + single.variables().get(i % n), x[i]);
    }
    for (int q = 0; q < held.length; q++) {
      builder.discrete(
          (q < discrete.size() ? "" : "other.") + discrete.get(q % discrete.size()), held[q]);
    }
    declaration = builder.build();
    Stream.of(formula, formula, model, model).forEach(part -> switches.addAll(part.switches()));
    halves =
        List.of(
            new DrivenHalf(0, single, targets, strength),
            new DrivenHalf(1, single, targets, strength));
  }

  private Mode couplingMode(Mode mode, int side) {
    return Mode.of(Arrays.copyOfRange(mode.sides(), side * ofCoupling, (side + 1) * ofCoupling));
  }

  private Mode ownMode(Mode mode, int side) {
    return Mode.of(
        Arrays.copyOfRange(
            mode.sides(), 2 * ofCoupling + side * ofModel, 2 * ofCoupling + (side + 1) * ofModel));
  }

  private int sideOf(int index) {
    return index < 2 * ofCoupling ? index / ofCoupling : (index - 2 * ofCoupling) / ofModel;
  }

  private SmoothMap drive(Mode mode, int side) {
    return formula.value(couplingMode(mode, side));
  }

  @Override
  public Declaration declaration() {
    return declaration;
  }

  @Override
  public List<Switch> switches() {
    return switches;
  }

  @Override
  public boolean matters(int index, Mode mode) {
    int side = sideOf(index);
    return index < 2 * ofCoupling
        ? formula.matters(index % ofCoupling, couplingMode(mode, side))
        : model.matters((index - 2 * ofCoupling) % ofModel, ownMode(mode, side));
  }

  @Override
  public Set<Switch.Trait> traits(int index) {
    return index < 2 * ofCoupling ? Set.of() : model.traits((index - 2 * ofCoupling) % ofModel);
  }

  @Override
  public SmoothMap field(Mode mode) {
    return new Stack(
        List.of(
            halves.get(0).field(model.field(ownMode(mode, 0)), drive(mode, 0), 1),
            halves.get(1).field(model.field(ownMode(mode, 1)), drive(mode, 1), pace)),
        new int[] {n, n});
  }

  @Override
  public SmoothMap switching(Mode mode) {
    List<SmoothMap> parts = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      parts.add(halves.get(side).ofPair(formula.switching(couplingMode(mode, side))));
    }
    for (int side = 0; side < 2; side++) {
      parts.add(halves.get(side).driven(model.switching(ownMode(mode, side)), drive(mode, side)));
    }
    return new Stack(parts, new int[] {ofCoupling, ofCoupling, ofModel, ofModel});
  }

  @Override
  public SmoothMap reset(int index, Mode mode) {
    int side = sideOf(index);
    SmoothMap own =
        halves
            .get(side)
            .driven(
                model.reset((index - 2 * ofCoupling) % ofModel, ownMode(mode, side)),
                drive(mode, side));
    int discrete = model.declaration().discrete().size();
    return (x, p, out) -> {
      double[] state = new double[n + discrete];
      own.evaluate(x, p, state);
      System.arraycopy(x, 0, out, 0, x.length);
      System.arraycopy(p, p.length - 2 * discrete, out, x.length, 2 * discrete);
      System.arraycopy(state, 0, out, side * n, n);
      System.arraycopy(state, n, out, 2 * n + side * discrete, discrete);
    };
  }

  @Override
  public boolean isDefined(Mode mode, double[] p) {
    return IntStream.range(0, 2)
        .allMatch(
            side -> model.isDefined(ownMode(mode, side), halves.get(side).constants(p, side)));
  }

  @Override
  public boolean slidesIndependently(int first, int second) {
    return Math.min(first, second) >= 2 * ofCoupling && sideOf(first) != sideOf(second);
  }

  /** Several functions, one above another. */
  private record Stack(List<SmoothMap> parts, int[] sizes) implements SmoothMap {
    @Override
    public double[] features(double[] x, double[] p) {
      return parts.stream().map(part -> part.features(x, p)).reduce(Vectors::joined).orElseThrow();
    }

    @Override
    public void evaluate(double[] x, double[] p, double[] out) {
      int row = 0;
      for (int k = 0; k < sizes.length; k++) {
        if (sizes[k] > 0) {
          double[] part = new double[sizes[k]];
          parts.get(k).evaluate(x, p, part);
          System.arraycopy(part, 0, out, row, sizes[k]);
          row += sizes[k];
        }
      }
    }

    @Override
    public void jacobian(double[] x, double[] p, double[][] out) {
      int row = 0;
      for (int k = 0; k < sizes.length; k++) {
        if (sizes[k] > 0) {
          parts.get(k).jacobian(x, p, Arrays.copyOfRange(out, row, row + sizes[k]));
        }
        row += sizes[k];
      }
    }
  }
}
