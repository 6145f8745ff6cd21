package org.saltus.orbit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Boundary;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Rest;
import org.saltus.flow.Rests;
import org.saltus.flow.Saltation;
import org.saltus.flow.Scanner;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.flow.simulation.Pieces;
import org.saltus.integration.Curve;
import org.saltus.integration.Step;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/**
 * Refuses a cycle on which the phase has no gradient: one that grazes a surface or turns a corner.
 */
final class Admissibility {
  /** Points within this many times the error of the orbit cannot be told apart. */
  private static final double UNCERTAINTY = 30;

  /** Saltation matrices that differ by less than this are the same. */
  private static final double SAME = 1e-6;

  /** An orbit that stays on a surface while it moves this share of its scale runs along it. */
  private static final double ALONG = 1e-2;

  /** Results less accurate than this carry a warning. */
  private static final double WORTH_A_WARNING = 1e-5;

  /** A bounce on the way to contact is low below this share of the scale. */
  private static final double LOW_BOUNCE = 1e-3;

  private final Model model;
  private final double[] scale;
  private final double error;
  private final double margin;
  private final Corners corners;

  /** For an orbit known to within {@code error}, as a share of the scale. */
  Admissibility(Model model, double[] scale, double error) {
    this.model = model;
    this.scale = scale;
    this.error = error;
    margin = UNCERTAINTY * error;
    corners = new Corners(model, scale, margin, SAME);
  }

  List<SolvedPiece> merged(List<SolvedPiece> pieces) {
    return Pieces.merged(pieces, scale, margin);
  }

  /** Refuses, or returns warnings about crossings so shallow that they cost accuracy. */
  List<String> examine(List<SolvedPiece> pieces) {
    Set<String> warnings = new LinkedHashSet<>();

    double period = SolvedPiece.duration(pieces);
    BitSet chattering = chattering(pieces);
    for (int index = chattering.nextClearBit(0);
        index < pieces.size();
        index = chattering.nextClearBit(index + 1)) {
      SolvedPiece piece = pieces.get(index);
      UnswitchedJumps.requireNone(piece, period, scale);
      UnswitchedJumps.aperiodicAngle(piece, scale).ifPresent(warnings::add);
      requireNoTouch(piece);
      if (!piece.crossings().isEmpty()) {
        SurfaceCrossing crossing = piece.crossings().get(0);
        double depth = depth(piece, crossing, period);
        if (!(depth > margin)) {

          throw grazing(crossing.boundary(), crossing.before().x());
        }
        if (error / depth > WORTH_A_WARNING) {
          warnings.add(
              "The cycle only just crosses the surface of "
                  + crossing.surface()
                  + ", so near there the iPRC changes fast with the parameters.");
        }
        corners.examine(piece.crossings(), warnings::add);
        if (piece.regime().isSlowed()) {
          warnings.add(
              "The spike at "
                  + crossing.surface()
                  + " is so steep that its end takes no time. The field and the saltation matrix"
                  + " given there are in rescaled time; the period and the iPRC are the model's"
                  + " own.");
        }
      }
    }
    return List.copyOf(warnings);
  }

  /**
   * The pieces of the low bounces that end in contact. They are ever nearer to grazing, but the
   * contact forgets how each of them went.
   */
  BitSet chattering(List<SolvedPiece> pieces) {
    BitSet chattering = new BitSet();
    for (int last = 0; last < pieces.size(); last++) {
      List<SurfaceCrossing> landings =
          Lists.filter(pieces.get(last).crossings(), this::endsInContact);
      SurfaceCrossing landing = landings.isEmpty() ? null : landings.get(0);
      for (int back = 0; landing != null && back < pieces.size(); back++) {
        int index = Math.floorMod(last - back, pieces.size());
        SolvedPiece piece = pieces.get(index);
        Position middle =
            new Position(piece.at((piece.from() + piece.to()) / 2), landing.before().regime());
        double size =
            Vectors.absoluteDot(Gauges.gradient(middle, landing.boundary(), scale), scale);
        if (piece.regime().isSliding()
            || !(Math.abs(Gauges.of(middle, landing.boundary())) < LOW_BOUNCE * size)) {
          break;
        }
        chattering.set(index);
      }
    }
    return chattering;
  }

  private boolean endsInContact(SurfaceCrossing crossing) {
    return crossing.resets()
        && !crossing.boundary().isLiftOff()
        && Lists.any(
            Rests.at(crossing.after(), scale, margin),
            rest -> rest.index() == crossing.boundary().index());
  }

  /**
   * How far, by a parabola, the piece would have gone past the surface before turning back or
   * within a period.
   */
  private double depth(SolvedPiece piece, SurfaceCrossing crossing, double period) {
    Saltation saltation = crossing.saltation(scale);
    if (saltation.isContinuous() || piece.stepCount() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Step step = piece.step(piece.stepCount() - 1);
    double reach = (step.end() - step.start()) / 16;
    double offset = piece.to() - step.start() > reach ? -reach : reach;
    double[] nearby = new double[scale.length];
    step.at(piece.to() + offset, nearby);
    Boundary boundary = crossing.boundary();
    double rise =
        new Surfaces(model, boundary.view(), nearby, piece.regime().constants(), scale)
                .value(boundary.index())
            - boundary.level();
    double rate = Vectors.dot(saltation.normal(), saltation.fieldBefore());
    double size = Vectors.absoluteDot(saltation.normal(), scale);
    double bend = Math.max(Math.abs(rise - rate * offset) - margin * size, 0);
    return rate * boundary.direction() > 0
        ? Math.min(rate * rate * offset * offset / (4 * bend), Math.abs(rate) * period) / size
        : 0;
  }

  /** Looks for a gauge that dips into the margin and comes out again, or that stays in it. */
  private void requireNoTouch(SolvedPiece piece) {
    List<Boundary> boundaries = piece.regime().boundaries();
    if (boundaries.isEmpty() || piece.stepCount() == 0) {
      return;
    }
    double middle = (piece.from() + piece.to()) / 2;
    // A curved switching function may be flat at any one of these.
    double[] margins = new double[boundaries.size()];
    for (double time : new double[] {piece.from(), middle, piece.to()}) {
      double[] sizes = Gauges.sizes(piece.regime(), piece.at(time), scale);
      Arrays.setAll(margins, b -> Math.max(margins[b], margin * sizes[b]));
    }
    Curve gauges = Gauges.along(piece);
    double[] values = new double[margins.length];
    gauges.at(middle, values);
    for (int b = 0; b < values.length; b++) {
      if (values[b] < margins[b]
          && Vectors.distance(piece.at(middle), piece.knot(0), scale) > ALONG) {
        requireHarmless(piece, boundaries.get(b), middle);
      }
    }
    for (Scanner.Hit hit : Gauges.fallsThrough(piece, margins)) {
      double later = (hit.time() + piece.to()) / 2;
      gauges.at(later, values);
      if (values[hit.gauge()] > margins[hit.gauge()]
          || Vectors.distance(piece.at(later), piece.at(hit.time()), scale) > ALONG) {
        requireHarmless(piece, boundaries.get(hit.gauge()), hit.time());
      }
    }
  }

  private void requireHarmless(SolvedPiece piece, Boundary boundary, double time) {
    Position position = new Position(piece.at(time), piece.regime());
    if (!boundary.isLiftOff()
        && corners.jumpsAcross(position, boundary)
        && !restsSoundly(piece, position, boundary)) {
      throw grazing(boundary, position.x());
    }
  }

  /** Whether the piece rests on the boundary, and nudged orbits can stay on its side of it. */
  private boolean restsSoundly(SolvedPiece piece, Position position, Boundary boundary) {
    List<Boundary> rests = Rests.at(position, scale, margin);
    if (!rests.contains(boundary)) {
      return false;
    }
    Predicate<Boundary> jumps = each -> new Rest(position, each, scale, margin).jumps();
    boolean firesOnLeaving =
        piece.crossings().stream()
            .skip(1)
            .anyMatch(
                crossing -> crossing.resets() && crossing.boundary().index() == boundary.index());
    return !firesOnLeaving
        && (!jumps.test(boundary)
            || (new Rest(position, boundary, scale, margin).keepsSide()
                && rests.stream()
                        .filter(each -> each.index() == boundary.index())
                        .filter(jumps)
                        .map(Boundary::direction)
                        .distinct()
                        .count()
                    == 1));
  }

  private SaltusException grazing(Boundary boundary, double[] x) {

    return new SaltusException(
        Reason.GRAZING,
        "The cycle touches the surface of "
            + model.switches().get(boundary.index()).label()
            + " at "
            + Numbers.brief(x)
            + " without crossing it cleanly, so the phase has no gradient there. Change a parameter"
            + " a little, so that it crosses or stays clear.");
  }
}
