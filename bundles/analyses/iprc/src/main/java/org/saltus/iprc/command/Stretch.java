package org.saltus.iprc.command;

import java.util.ArrayList;
import java.util.List;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.numerics.Vectors;

/** The pieces from one crossing to the next, which share one closed form. */
record Stretch(int first, double duration) {
  /** The stretches of an affine cycle; none if any piece is not affine. */
  static List<Stretch> closedForm(LimitCycle cycle) {
    List<Stretch> stretches = new ArrayList<>();
    int first = 0;
    double duration = 0;
    for (int index = 0; index < cycle.pieces().size(); index++) {
      Piece piece = cycle.pieces().get(index);
      if (piece.affineField().isEmpty()) {
        return List.of();
      }
      duration += piece.duration();
      // Where an angle wraps there is no crossing, but the state starts afresh.
      if (index == cycle.pieces().size() - 1
          || piece.exit().isPresent()
          || Vectors.distance(
                  piece.state(piece.duration()),
                  cycle.pieces().get(index + 1).state(0),
                  cycle.scale())
              > 0.5) {
        stretches.add(new Stretch(first, duration));
        first = index + 1;
        duration = 0;
      }
    }
    return stretches;
  }
}
