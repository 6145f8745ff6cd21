package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Boundary;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Saltation;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.flow.Switchboard;
import org.saltus.model.Model;
import org.saltus.model.Switch;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** Where a cycle meets several surfaces at once, tries them in each order to see if it matters. */
final class Corners {
  private final Model model;
  private final double[] scale;
  private final double margin;
  private final double same;
  private final Switchboard switchboard;

  /** Surfaces within {@code margin} are met at once; results within {@code same} agree. */
  Corners(Model model, double[] scale, double margin, double same) {
    this.model = model;
    this.scale = scale;
    this.margin = margin;
    this.same = same;
    switchboard = new Switchboard(model, scale, 2 * margin);
  }

  /** Refuses if nudges to either side of the meeting point would fare differently, or warns. */
  void examine(List<SurfaceCrossing> crossings, Consumer<String> warnings) {
    SurfaceCrossing first = crossings.get(0);
    Position arrival = first.before();
    Surfaces surfaces = surfaces(arrival);
    double[] field = arrival.regime().field(arrival.x());
    double[] normal = surfaces.gradient(first.boundary().index());
    List<Boundary> met = new ArrayList<>();
    boolean others = false;
    for (int j = 0; j < model.switches().size(); j++) {
      if (surfaces.distance(j) <= margin
          && surfaces.trend(j, field) != 0
          && !arrival.regime().slidesOn(j)) {
        met.add(
            new Boundary(
                j, surfaces.level(j), surfaces.trend(j, field), arrival.regime().mode(), -1));
        others |= surfaces.alignment(j, normal) == 0;
      }
    }
    if (others) {
      Position approach = switchboard.before(arrival, met);
      // The orbit may meet some of them just too late to count as the same event.
      List<SurfaceCrossing> whole = crossing(approach, first.boundary());
      List<SurfaceCrossing> ours = whole.size() > crossings.size() ? whole : crossings;
      for (Boundary boundary : met) {
        if (!agree(ours, crossing(approach, boundary))) {
          throw corner(
              first,
              met.stream()
                  .filter(each -> surfaces.alignment(each.index(), normal) == 0)
                  .findFirst()
                  .orElse(boundary)
                  .index(),
              "meets");
        }
      }
    }
    Lists.filter(crossings, SurfaceCrossing::resets)
        .forEach(each -> examineLanding(each, warnings));
  }

  /** The crossings if this boundary is met first; none if the flow could not go on. */
  private List<SurfaceCrossing> crossing(Position approach, Boundary firstMet) {
    return Attempt.trial(() -> Optional.of(switchboard.cross(approach, firstMet)))
        .orElse(List.of());
  }

  private boolean agree(List<SurfaceCrossing> actual, List<SurfaceCrossing> other) {
    if (other.isEmpty()) {
      return false;
    }
    double[][] ours = Matrices.scaled(Saltation.of(actual, scale).toArray(), scale);
    double[][] theirs = Matrices.scaled(Saltation.of(other, scale).toArray(), scale);
    Position ourEnd = actual.get(actual.size() - 1).after();
    Position theirEnd = other.get(other.size() - 1).after();
    double size = Math.max(1, Matrices.largest(ours));
    return IntStream.range(0, ours.length)
            .allMatch(i -> Vectors.largest(Vectors.minus(ours[i], theirs[i])) <= same * size)
        && Vectors.distance(ourEnd.x(), theirEnd.x(), scale) <= same
        && Arrays.equals(ourEnd.regime().discrete(), theirEnd.regime().discrete());
  }

  /**
   * A reset may land on a surface only if every nudged orbit lands on it too, or if that is how the
   * model fires an exact reset, which the nudged orbits are then taken to fire as well.
   */
  private void examineLanding(SurfaceCrossing crossing, Consumer<String> warnings) {
    Position landing = crossing.after();
    Surfaces before = surfaces(crossing.before());
    Surfaces after = surfaces(landing);
    for (Boundary boundary : landing.regime().boundaries()) {
      int j = boundary.index();
      if (boundary.isLiftOff() || !(after.distance(j) <= margin) || before.distance(j) <= margin) {
        continue;
      }
      double[] spread =
          Matrices.transposeTimes(crossing.saltation(scale).landingMatrix(), after.gradient(j));
      if (Vectors.absoluteDot(spread, scale) > same * after.size(j)
          && jumpsAcross(landing, boundary)) {
        if (!firesExactly(crossing, after, j)) {
          throw corner(crossing, j, "is reset from the first onto the second of");
        }
        warnings.accept(missed(crossing, j, spread));
      }
    }
  }

  private boolean firesExactly(SurfaceCrossing crossing, Surfaces after, int index) {
    return model.traits(index).contains(Switch.Trait.EXACT)
        && Lists.any(
            crossing.firings(),
            firing ->
                model.traits(firing.index()).contains(Switch.Trait.EXACT)
                    && after.distance(firing.index()) <= margin
                    && after.alignment(firing.index(), after.gradient(index)) != 0);
  }

  private String missed(SurfaceCrossing crossing, int index, double[] spread) {
    List<String> variables = model.declaration().variables();
    return "The reset at "
        + crossing.surface()
        + " lands exactly on the surface of "
        + model.switches().get(index).label()
        + ", and so fires that too. A kick that changes "
        + IntStream.range(0, spread.length)
            .filter(i -> spread[i] != 0)
            .mapToObj(variables::get)
            .collect(Collectors.joining(", "))
        + " just before would miss it, so there the phase has no gradient. The multipliers and the"
        + " iPRC are those of a model in which it fires all the same.";
  }

  /** Whether the state or the field would jump if the orbit were just beyond this boundary. */
  boolean jumpsAcross(Position position, Boundary boundary) {
    Switch.Kind kind = model.switches().get(boundary.index()).kind();
    double[] p = position.regime().constants();
    if ((kind == Switch.Kind.RISING || kind == Switch.Kind.FALLING)
        && model.isArmed(boundary.index(), Modes.at(model, position.x(), p), p)) {
      return true;
    }
    Regime beyond = switchboard.beyond(position, boundary);
    double[] here = position.regime().field(position.x());
    return !beyond.isDefined()
        || !(Vectors.distance(here, beyond.field(position.x()), scale)
            <= same * Vectors.size(here, scale));
  }

  private Surfaces surfaces(Position position) {
    return new Surfaces(
        model, position.regime().mode(), position.x(), position.regime().constants(), scale);
  }

  private SaltusException corner(SurfaceCrossing crossing, int other, String how) {
    return new SaltusException(
        Reason.CORNER,
        "At "
            + Numbers.brief(crossing.before().x())
            + " the cycle "
            + how
            + " two surfaces at once, those of "
            + crossing.surface()
            + " and "
            + model.switches().get(other).label()
            + ". Their order matters, so the phase has no gradient there. Change a parameter a"
            + " little, so that one comes first.");
  }
}
