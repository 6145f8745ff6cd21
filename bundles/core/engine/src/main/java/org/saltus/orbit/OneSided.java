package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.saltus.cycle.Piece;
import org.saltus.flow.Boundary;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Rest;
import org.saltus.flow.Rests;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Surfaces;
import org.saltus.model.Switch;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/**
 * Where a cycle rests on a surface, and its iPRC holds only for kicks that stay on its side.
 * Immutable.
 */
final class OneSided {
  /** The parts into which a piece is divided to look at it. */
  private static final int PARTS = 32;

  /**
   * Surfaces within this share of the scale are met: above the errors of any cycle that is not
   * refused.
   */
  private static final double ON = 1e-9;

  /** A change below this share of its terms is none. */
  private static final double SAME = 1e-6;

  /** A warning names no more ranges of phase than this. */
  private static final int MOST_STRETCHES_NAMED = 3;

  private final PhaseAlignedOrbit aligned;
  private final double[] scale;
  private final boolean ofPhase;

  /**
   * For each part, the boundaries that it rests on, beyond which a kicked state would fare
   * otherwise.
   */
  private final List<List<Boundary>> limits = new ArrayList<>();

  private final Lazy<Map<Kick, List<double[]>>> stretches = new Lazy<>(this::findStretches);

  /** For the iPRC or, unless {@code ofPhase}, for whatever else a kick may change. */
  OneSided(PhaseAlignedOrbit aligned, boolean ofPhase) {
    this.ofPhase = ofPhase;
    this.aligned = aligned;
    scale = aligned.orbit.oscillator().scale().size();
    int count = aligned.solved.size();
    List<List<Boundary>> rests = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      rests.add(Rests.at(at(index, 0.5), scale, ON));
      limits.add(List.of());
    }
    // What a kick does depends on all that follows, so this goes backwards, and twice round.
    for (int back = 2 * count - 1; back >= 0; back--) {
      int index = back % count;
      int next = (index + 1) % count;
      limits.set(
          index,
          Lists.filter(
              rests.get(index),
              boundary ->
                  differs(
                      index,
                      boundary,
                      has(rests.get(next), boundary)
                          ? has(limits.get(next), boundary)
                          : departsOtherwise(index, boundary))));
    }
  }

  /**
   * For each variable, the direction of the kicks for which z holds at this place, or 0 for both.
   */
  int[] sides(int index, double share) {
    Position position = at(index, share);
    List<double[]> outwards = new ArrayList<>(position.regime().escapes(position.x()));
    for (Boundary boundary : limits.get(index)) {
      Rest rest = new Rest(position, boundary, scale, ON);
      outwards.addAll(List.of(rest.drift(), rest.outwards()));
    }
    int[] sides = new int[scale.length];
    outwards.forEach(
        way -> Arrays.setAll(sides, i -> way[i] == 0 ? sides[i] : way[i] > 0 ? -1 : 1));
    return sides;
  }

  /** The variables whose z is one-sided anywhere. */
  BitSet variables() {
    BitSet variables = new BitSet();
    stretches.get().keySet().forEach(kick -> variables.set(kick.variable()));
    return variables;
  }

  /** A warning for each direction in which a variable is one-sided, with the phases. */
  List<String> warnings(int variable) {
    List<String> names = aligned.orbit.oscillator().model().declaration().variables();
    return stretches.get().entrySet().stream()
        .filter(each -> each.getKey().variable() == variable)
        .map(
            each ->
                "The response to "
                    + names.get(each.getKey().variable())
                    + " is one-sided at phases "
                    + each.getValue().stream()
                        .limit(MOST_STRETCHES_NAMED)
                        .map(
                            span ->
                                Numbers.rounded(span[0], 3) + " to " + Numbers.rounded(span[1], 3))
                        .collect(Collectors.joining(", "))
                    + (each.getValue().size() > MOST_STRETCHES_NAMED ? " and more" : "")
                    + ", where the cycle rests on a surface: z holds for kicks that "
                    + (each.getKey().side() > 0 ? "raise" : "lower")
                    + " it.")
        .toList();
  }

  private record Kick(int variable, int side) {}

  private Map<Kick, List<double[]>> findStretches() {
    Map<Kick, List<double[]>> found = new LinkedHashMap<>();
    for (int index = 0; index < limits.size(); index++) {
      Piece piece = aligned.pieces.pieces().get(index);
      int parts =
          aligned.solved.get(index).regime().isHeld() ? PARTS : limits.get(index).isEmpty() ? 0 : 1;
      for (int part = 0; part < parts && piece.duration() > SAME * aligned.period; part++) {
        double from = (piece.start() + piece.duration() * part / parts) / aligned.period;
        double to = from + piece.duration() / parts / aligned.period;
        int[] sides = sides(index, (part + 0.5) / parts);
        for (int i = 0; i < sides.length; i++) {
          if (sides[i] != 0) {
            extend(
                found.computeIfAbsent(new Kick(i, sides[i]), key -> new ArrayList<>()), from, to);
          }
        }
      }
    }
    return found;
  }

  private static void extend(List<double[]> spans, double from, double to) {
    if (!spans.isEmpty() && from - spans.get(spans.size() - 1)[1] < 2 * SAME) {
      spans.get(spans.size() - 1)[1] = to;
    } else {
      spans.add(new double[] {from, to});
    }
  }

  /**
   * Whether a kick over the boundary somewhere on this piece has another effect, given whether one
   * at its end has.
   */
  private boolean differs(int index, Boundary boundary, boolean afterwards) {
    boolean differs = afterwards;
    for (int part = PARTS - 1; part >= 0; part--) {
      double share = (part + 0.5) / PARTS;
      Rest rest = new Rest(at(index, share), boundary, scale, ON);
      if (!rest.jumps()) {
        differs |= rest.bends();
      } else {
        // A state that comes straight back has gained the phase z·d on the way, and nothing later.
        double[] z = aligned.adjoint.at(index, share * aligned.solved.get(index).duration());
        differs =
            !ofPhase
                || !rest.returns()
                || Math.abs(Vectors.dot(z, rest.jump()))
                    > SAME * Vectors.absoluteDot(z, scale) * Vectors.size(rest.jump(), scale);
      }
      if (differs) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether, as the flow leaves the surface, a state on its far side would meet a reset or another
   * field.
   */
  private boolean departsOtherwise(int index, Boundary rested) {
    Position end = aligned.solved.get(index).end();
    Regime regime = end.regime();
    for (Boundary boundary : regime.boundaries()) {
      Surfaces surfaces =
          new Surfaces(regime.model(), boundary.view(), end.x(), regime.constants(), scale);
      int j = boundary.index();
      if (!boundary.isLiftOff()
          && j == rested.index()
          && boundary.level() == rested.level()
          && surfaces.distance(j) <= ON) {
        return regime.model().switches().get(j).kind()
                == (boundary.direction() > 0 ? Switch.Kind.FALLING : Switch.Kind.RISING)
            || new Rest(end, boundary, scale, ON).jumps();
      }
    }
    return false;
  }

  private static boolean has(List<Boundary> boundaries, Boundary like) {
    return Lists.any(
        boundaries, each -> each.index() == like.index() && each.direction() == like.direction());
  }

  private Position at(int index, double share) {
    SolvedPiece part = aligned.solved.get(index);
    return new Position(
        part.regime().projected(part.at(part.from() + share * part.duration())), part.regime());
  }
}
