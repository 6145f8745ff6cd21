package org.saltus.orbit;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Arc;
import org.saltus.flow.Boundary;
import org.saltus.flow.Gauges;
import org.saltus.flow.Passage;
import org.saltus.flow.Position;
import org.saltus.flow.Rest;
import org.saltus.flow.Rests;
import org.saltus.flow.Saltation;
import org.saltus.flow.Scanner;
import org.saltus.flow.Surfaces;
import org.saltus.flow.simulation.Pieces;
import org.saltus.integration.Curve;
import org.saltus.integration.Step;
import org.saltus.model.Model;
import org.saltus.support.Numbers;
import org.saltus.support.numeric.Vectors;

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

  List<Arc> merged(List<Arc> arcs) {
    return Pieces.merged(arcs, scale, margin);
  }

  /** Refuses, or returns warnings about crossings so shallow that they cost accuracy. */
  List<String> examine(List<Arc> arcs) {
    Set<String> warnings = new LinkedHashSet<>();
    double period = arcs.stream().mapToDouble(Arc::duration).sum();
    for (Arc arc : arcs) {
      requireNoTouch(arc);
      if (!arc.passages().isEmpty()) {
        Passage passage = arc.passages().get(0);
        double depth = depth(arc, passage, period);
        if (!(depth > margin)) {
          throw grazing(passage.boundary(), passage.before().x());
        }
        if (error / depth > WORTH_A_WARNING) {
          warnings.add(
              "The cycle only just crosses the surface of "
                  + passage.surface()
                  + ", so near there the iPRC changes fast with the parameters.");
        }
        corners.examine(arc.passages());
        if (arc.regime().isSlowed()) {
          warnings.add(
              "The spike at "
                  + passage.surface()
                  + " is so steep that its end takes no time. The field and the saltation matrix"
                  + " given there are in rescaled time; the period and the iPRC are the model's"
                  + " own.");
        }
      }
    }
    return List.copyOf(warnings);
  }

  /**
   * How far, by a parabola, the arc would have gone past the surface before turning back or within
   * a period.
   */
  private double depth(Arc arc, Passage passage, double period) {
    Saltation saltation = new Saltation(passage, scale);
    if (saltation.isContinuous() || arc.stepCount() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Step step = arc.step(arc.stepCount() - 1);
    double reach = (step.end() - step.start()) / 16;
    double offset = arc.to() - step.start() > reach ? -reach : reach;
    double[] nearby = new double[scale.length];
    step.at(arc.to() + offset, nearby);
    Boundary boundary = passage.boundary();
    double rise =
        new Surfaces(model, boundary.view(), nearby, arc.regime().constants(), scale)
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
  private void requireNoTouch(Arc arc) {
    List<Boundary> boundaries = arc.regime().boundaries();
    if (boundaries.isEmpty() || arc.stepCount() == 0) {
      return;
    }
    double middle = (arc.from() + arc.to()) / 2;
    double[] margins = Vectors.times(margin, Gauges.sizes(arc.regime(), arc.at(middle), scale));
    Curve gauges = Gauges.along(arc);
    Curve lowered =
        (time, out) -> {
          gauges.at(time, out);
          Vectors.add(out, -1, margins);
        };
    double[] values = new double[margins.length];
    lowered.at(middle, values);
    for (int b = 0; b < values.length; b++) {
      if (values[b] < 0 && Vectors.distance(arc.at(middle), arc.knot(0), scale) > ALONG) {
        requireHarmless(arc, boundaries.get(b), middle);
      }
    }
    lowered.at(arc.from(), values);
    Scanner scanner = new Scanner(values, Vectors.times(0.1, margins));
    for (int k = 0; k < arc.stepCount(); k++) {
      for (Scanner.Hit hit = scanner.scan(lowered, arc.time(k), arc.time(k + 1));
          hit != null;
          hit = scanner.scan(lowered, hit.time(), arc.time(k + 1))) {
        double later = (hit.time() + arc.to()) / 2;
        lowered.at(later, values);
        if (values[hit.gauge()] > 0
            || Vectors.distance(arc.at(later), arc.at(hit.time()), scale) > ALONG) {
          requireHarmless(arc, boundaries.get(hit.gauge()), hit.time());
        }
        scanner.ignore(hit.gauge());
      }
    }
  }

  private void requireHarmless(Arc arc, Boundary boundary, double time) {
    Position position = new Position(arc.at(time), arc.regime());
    if (!boundary.isLiftOff()
        && corners.jumpsAcross(position, boundary)
        && !restsSoundly(arc, position, boundary)) {
      throw grazing(boundary, position.x());
    }
  }

  /** Whether the arc rests on the boundary, and nudged orbits can stay on its side of it. */
  private boolean restsSoundly(Arc arc, Position position, Boundary boundary) {
    List<Boundary> rests = Rests.at(position, scale, margin);
    if (!rests.contains(boundary)) {
      return false;
    }
    Predicate<Boundary> jumps = each -> new Rest(position, each, scale, margin).jumps();
    boolean firesOnLeaving =
        arc.passages().stream()
            .skip(1)
            .anyMatch(
                passage -> passage.resets() && passage.boundary().index() == boundary.index());
    return !firesOnLeaving
        && (!jumps.test(boundary)
            || (new Rest(position, boundary, scale, margin).keepsSide()
                && rests.stream()
                        .filter(each -> each.index() == boundary.index())
                        .filter(jumps)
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
