package org.saltus.branch.walk;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.saltus.cycle.Oscillator;

/**
 * A cycle or an equilibrium, which can also be moved in a second parameter; see {@link
 * org.saltus.support.Sheet}.
 */
interface SheetSolution extends Solution {
  Oscillator oscillator();

  Optional<SheetSolution> along(Route first, Route second);

  Optional<SheetSolution> shifted(double length, double share);

  boolean isReal();

  Map<Object, Double> margins();

  /**
   * Where a mode is neutral, the first solutions of the family that crosses here, facing away. At a
   * doubling it has two laps.
   */
  List<Solution> offshoots(int laps);
}
