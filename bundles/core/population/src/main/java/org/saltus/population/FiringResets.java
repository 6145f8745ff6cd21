package org.saltus.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

/**
 * The resets at which an oscillator fires: those that change a variable or, if its cycle has none
 * such, those that change discrete state. All states are in the cycle's variables. Immutable.
 */
final class FiringResets {
  /** A variable that moves by less than this share of its scale has not been reset. */
  private static final double UNCHANGED = 1e-9;

  /** A state is on a surface if it is within this share of the scale from it. */
  private static final double ON_SURFACE = 1e-7;

  private final Oscillator oscillator;
  private final double[] scale;

  /** For each variable, its period if it is an angle, and else 0. */
  final double[] periods;

  /**
   * The variables that flow. One that only resets move, such as a latch, is like discrete state.
   */
  private final BitSet flowing = new BitSet();

  private final boolean byVariables;
  private final List<Firing.Moment> moments = new ArrayList<>();

  /** The labels of the surfaces whose resets occur on the cycle, and do not fire there. */
  private final Set<String> silent = new HashSet<>();

  /** A reset on an orbit, at this time. */
  record Reset(double time, State before, State after) {}

  FiringResets(LimitCycle cycle) {
    oscillator = cycle.oscillator();
    scale = cycle.scale();
    periods = anglePeriods(cycle.stateAt(0));
    List<Reset> resets = resets(cycle.pieces(), cycle.pieces().size());
    for (Piece piece : resets.isEmpty() ? List.<Piece>of() : cycle.pieces()) {
      for (double time : piece.knots()) {
        double[] field = piece.field(time);
        IntStream.range(0, field.length).filter(i -> field[i] != 0).forEach(flowing::set);
      }
    }
    byVariables =
        resets.stream().anyMatch(reset -> moved(reset.before(), reset.after()).intersects(flowing));
    for (Reset reset : resets) {
      if (changes(reset.before(), reset.after())) {
        moments.add(new Firing.Moment(reset.time() / cycle.period(), reset.before()));
      } else {
        silent.addAll(surfaces(reset.before()));
      }
    }
    moments.forEach(moment -> silent.removeAll(surfaces(moment.before())));
  }

  /** The resets that end the first so many of these pieces. The first piece follows the last. */
  static List<Reset> resets(List<Piece> pieces, int count) {
    List<Reset> resets = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      Crossing exit = pieces.get(index).exit().orElse(null);
      if (exit != null && exit.kind() == Crossing.Kind.RESET) {
        resets.add(
            new Reset(
                exit.time(),
                State.of(exit.point(), pieces.get(index).discrete()),
                State.of(exit.pointAfter(), pieces.get((index + 1) % pieces.size()).discrete())));
      }
    }
    return resets;
  }

  /** The firings of one lap; none if no reset changes anything. */
  List<Firing.Moment> moments() {
    return moments;
  }

  /**
   * Whether the oscillator has fired between two states of one instant. A reset that is silent on
   * the cycle stays so, as where it clamps a variable that only a pulse has moved.
   */
  boolean fires(State before, State after) {
    if (!changes(before, after)) {
      return false;
    }
    Set<String> surfaces = silent.isEmpty() ? Set.of() : surfaces(before);
    return surfaces.isEmpty() || !silent.containsAll(surfaces);
  }

  /** Whether the oscillator fires at the reset that has this surface, and sets these names. */
  boolean fires(String surface, Set<String> assigned) {
    List<String> variables = oscillator.model().declaration().variables();
    return !moments.isEmpty()
        && !silent.contains(surface)
        && (!byVariables || flowing.stream().mapToObj(variables::get).anyMatch(assigned::contains));
  }

  private boolean changes(State before, State after) {
    BitSet moved = moved(before, after);
    return byVariables
        ? moved.intersects(flowing)
        : !moved.isEmpty() || !Arrays.equals(before.discrete(), after.discrete());
  }

  /** The variables in which two states differ. The wrap of an angle is no difference. */
  private BitSet moved(State before, State after) {
    double[] change = Vectors.minus(after.variables(), before.variables());
    BitSet moved = new BitSet();
    for (int i = 0; i < change.length; i++) {
      double size = periods[i] > 0 ? Math.IEEEremainder(change[i], periods[i]) : change[i];
      moved.set(i, Math.abs(size) > UNCHANGED * scale[i]);
    }
    return moved;
  }

  /** The labels of the resets' surfaces on which a state lies. */
  private Set<String> surfaces(State state) {
    List<Switch> switches = oscillator.model().switches();
    double[] x = state.variables();
    double[] p = Modes.constants(oscillator, state.discrete());
    SmoothMap switching = oscillator.model().switching(Modes.at(oscillator.model(), x, p));
    double[] h = new double[switches.size()];
    switching.evaluate(x, p, h);
    SparseMatrix normals = switching.sparseJacobian(x, p, h.length);
    return IntStream.range(0, h.length)
        .filter(j -> switches.get(j).kind().resets() && !switches.get(j).kind().counts())
        .filter(j -> Math.abs(h[j]) <= ON_SURFACE * normals.absoluteDot(j, scale))
        .mapToObj(j -> switches.get(j).label())
        .collect(Collectors.toSet());
  }

  /** The switch that wraps an angle is that angle over its period. */
  private double[] anglePeriods(State state) {
    Model model = oscillator.model();
    double[] x = state.variables();
    double[] p = Modes.constants(oscillator, state.discrete());
    int count = model.switches().size();
    SparseMatrix normals = model.switching(Modes.at(model, x, p)).sparseJacobian(x, p, count);
    double[] found = new double[x.length];
    for (int j = 0; j < count; j++) {
      int entry = normals.start(j);
      if (model.switches().get(j).kind() == Switch.Kind.WRAP && normals.start(j + 1) == entry + 1) {
        found[normals.column(entry)] = 1 / Math.abs(normals.value(entry));
      }
    }
    return found;
  }
}
