package org.saltus.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Declaration;
import org.saltus.numerics.Vectors;

/** Some cells as one oscillator, and the place of each one's state in the whole. Immutable. */
final class JointOscillator {
  final Oscillator oscillator;
  private final int variables;
  private final int length;

  /** For each cell, where its variables and its discrete state are among those of the whole. */
  private final int[][] variableSlots;

  private final int[][] discreteSlots;

  /**
   * The cells are found by their names, given for a name and a node: discrete state that a driven
   * parameter sets has become a variable of the whole.
   */
  JointOscillator(
      Oscillator oscillator, List<Cell> cells, BiFunction<String, Integer, String> naming) {
    this.oscillator = oscillator;
    List<String> names = Cell.stateNames(oscillator.model().declaration());
    variables = oscillator.model().declaration().variables().size();
    length = names.size();
    variableSlots = new int[cells.size()][];
    discreteSlots = new int[cells.size()][];
    for (int k = 0; k < cells.size(); k++) {
      int node = k;
      Declaration own = cells.get(k).model().declaration();
      ToIntFunction<String> slot = name -> names.indexOf(naming.apply(name, node));
      variableSlots[k] = own.variables().stream().mapToInt(slot).toArray();
      discreteSlots[k] = own.discrete().keySet().stream().mapToInt(slot).toArray();
    }
  }

  /** The number of variables of the whole. */
  int dimension() {
    return variables;
  }

  /** The state of the whole, from those of the cells. */
  State joined(List<State> parts) {
    double[] values = new double[length];
    for (int k = 0; k < parts.size(); k++) {
      add(values, variableSlots[k], 1, parts.get(k).variables());
      add(values, discreteSlots[k], 1, parts.get(k).discrete());
    }
    return State.of(
        Arrays.copyOf(values, variables), Arrays.copyOfRange(values, variables, length));
  }

  /** The state of each cell. */
  List<State> parts(State whole) {
    double[] values = Vectors.joined(whole.variables(), whole.discrete());
    List<State> parts = new ArrayList<>(variableSlots.length);
    for (int k = 0; k < variableSlots.length; k++) {
      parts.add(State.of(picked(values, variableSlots[k]), picked(values, discreteSlots[k])));
    }
    return parts;
  }

  /** Adds a multiple of a change of one cell's variables to a change of the whole's. */
  void addChange(double[] whole, int cell, double factor, double[] change) {
    add(whole, variableSlots[cell], factor, change);
  }

  private static void add(double[] whole, int[] slots, double factor, double[] part) {
    for (int i = 0; i < slots.length; i++) {
      whole[slots[i]] += factor * part[i];
    }
  }

  private static double[] picked(double[] values, int[] slots) {
    double[] picked = new double[slots.length];
    Arrays.setAll(picked, i -> values[slots[i]]);
    return picked;
  }
}
