package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Interruption;
import org.saltus.support.Lists;

/**
 * The equilibria and the cycles along one parameter. Each branch, and each special point, is found
 * once.
 */
public final class Diagram {
  /**
   * Cycles are searched for at so many values across the range, and this share of it beside each
   * point at which equilibria end.
   */
  private static final int PROBES = 9;

  private static final double BESIDE = 0.01;

  /**
   * A cycle of infinite period ends on a saddle-node that is within this share of the range, and on
   * an equilibrium within that of its size.
   */
  private static final double AT_SADDLE_NODE = 2e-4;

  private static final double AT_EQUILIBRIUM = 0.05;

  /** A cycle within this share of the range of its limit may stand for it. */
  private static final double NEAR_LIMIT = 2e-4;

  private final Route route;
  private final Starts starts;
  private final RestBranches rests;
  private final Offshoots offshoots;
  private final boolean switching;
  private final List<Path> cycles = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  Diagram(Services services, Oscillator oscillator, Route route, boolean switching) {
    this.route = route;
    this.switching = switching;
    starts = new Starts(services, oscillator, route);
    rests = new RestBranches(starts, route, warnings);
    offshoots = new Offshoots(route, warnings);
  }

  /**
   * The whole diagram or, after an interruption, what has been found. One with nothing in it is
   * refused.
   */
  public static Diagram of(
      Services services, Oscillator oscillator, Route route, boolean switching) {
    Diagram diagram = new Diagram(services, oscillator, route, switching);
    Optional<SaltusException> stop = Attempt.keepingPartialWork(() -> diagram.find(true));
    List<Path> all = Lists.joined(diagram.rests.found(), diagram.cycles);
    if (all.isEmpty()) {
      throw stop.orElseGet(
          () ->
              diagram.starts.refusal(
                  diagram.warnings.isEmpty()
                      ? "No equilibrium and no cycle was found across the range of "
                          + route.parameter()
                          + "."
                      : "Nothing could be followed. " + diagram.warnings.get(0)));
    }
    stop.ifPresent(why -> diagram.warnings.add("The diagram is not complete. " + why.getMessage()));
    if (Lists.all(all, Path::isConstant)) {
      diagram.warnings.add(changesNothing(route));
    }
    return diagram;
  }

  static String changesNothing(Route route) {
    return route.parameter()
        + " changes nothing here: the solutions are the same all across its range. See 'saltus"
        + " describe' for the parameters that the equations use.";
  }

  void find(boolean withCycles) {
    List<SpecialPoint> ofRests =
        rests.paths().stream().flatMap(path -> path.special().stream()).toList();
    if (!withCycles) {
      return;
    }
    List<SpecialPoint> unsolved = new ArrayList<>();
    for (SpecialPoint hopf : Lists.filter(ofRests, each -> each.kind() == Kind.HOPF)) {
      if (!Lists.any(
          cycles, path -> Lists.any(path.special(), end -> end.isSame(hopf, route.span())))) {
        starts
            .at(hopf)
            .ifPresentOrElse(
                first -> add(Path.from(offshoots.route(), hopf, first)), () -> unsolved.add(hopf));
      }
    }
    Stream<Double> beside =
        ofRests.stream()
            .filter(
                each ->
                    each.kind() == Kind.FOLD
                        || each.kind() == Kind.BORDER
                        || unsolved.contains(each))
            .flatMap(
                each ->
                    Stream.of(-BESIDE, BESIDE).map(share -> each.value() + share * route.span()))
            .filter(route::holds)
            .limit(PROBES);
    for (double value :
        Stream.concat(
                starts
                    .values(
                        cycles.isEmpty() && rests.found().isEmpty() ? Starts.PROBES.length : PROBES)
                    .stream(),
                beside)
            .toList()) {
      starts
          .cycle(value)
          .ifPresent(
              cycle ->
                  Attempt.refusal(() -> follow(cycle))
                      .ifPresent(
                          why ->
                              warnings.add(
                                  "The cycle at "
                                      + route.place(value)
                                      + " is not followed. "
                                      + why.getMessage())));
    }
    unsolved.stream()
        .filter(
            hopf ->
                !Lists.any(cycles, path -> Lists.any(path.special(), end -> isBirth(end, hopf))))
        .forEach(
            hopf ->
                warnings.add(
                    "The cycles that begin at the Hopf point "
                        + route.place(hopf.value())
                        + " could not be solved for."));
  }

  /**
   * Cycles that are born at a Hopf point on a surface cross that, so they may be seen to collapse
   * there.
   */
  private boolean isBirth(SpecialPoint end, SpecialPoint hopf) {
    return (end.kind() == Kind.COLLAPSE || end.kind() == Kind.HOPF)
        && new SpecialPoint(Kind.HOPF, end.value(), end.period(), end.point())
            .isSame(hopf, route.span());
  }

  private void follow(LimitCycle cycle) {
    Solution first = starts.member(cycle);
    Summary point = first.summary(false);
    if (!Lists.any(cycles, path -> path.holds(point, route.span()))) {
      add(Path.through(offshoots.route(), first));
    }
  }

  private void add(Path path) {
    cycles.add(path);
    warnings.addAll(path.warnings());
    if (switching) {
      cycles.addAll(offshoots.of(List.copyOf(cycles)));
    } else {
      path.special().forEach(offshoots::note);
    }
    Interruption.check();
  }

  /** The parameter and its range. */
  public Route route() {
    return route;
  }

  /** The branches of equilibria. */
  public List<Path> equilibria() {
    return List.copyOf(rests.found());
  }

  /** The branches of cycles. */
  public List<TracedBranch> cycles() {
    return Lists.map(cycles, path -> TracedBranch.of(path, route, List.of(), List.of()));
  }

  /** The special points of all branches, by their values. */
  public List<SpecialPoint> special() {
    List<SpecialPoint> all = new ArrayList<>();
    for (Path path : Lists.joined(rests.found(), cycles)) {
      path.special().stream()
          .filter(
              found ->
                  !Lists.any(
                      all, other -> other.isSame(found, route.span()) || isBirth(found, other)))
          .forEach(all::add);
    }
    all.replaceAll(
        each ->
            saddleNode(each)
                .map(
                    node ->
                        new SpecialPoint(each.kind(), node.value(), each.period(), each.point()))
                .orElse(each));
    all.sort(Comparator.comparingDouble(SpecialPoint::value));
    return all;
  }

  /**
   * The points from which a special point may be followed in a second parameter: those on both
   * sides of a border, or a cycle whose period is long but not extreme.
   */
  List<Summary> sides(SpecialPoint special) {
    if (special.kind() == Kind.INFINITE_PERIOD) {
      return cycles.stream()
          .filter(path -> path.points().contains(special.point()))
          .limit(1)
          .flatMap(
              path ->
                  path.points().stream()
                      .sorted(
                          Comparator.comparingDouble(
                              point ->
                                  -Math.abs(
                                      path.points().indexOf(point)
                                          - path.points().indexOf(special.point())))))
          .filter(
              point ->
                  point.equals(special.point())
                      || (Math.abs(point.value() - special.value()) < NEAR_LIMIT * route.span()
                          && point.shapeChange(special.point()) < AT_EQUILIBRIUM))
          .limit(1)
          .toList();
    }
    return Stream.concat(
            Stream.of(special.point()),
            Lists.joined(rests.found(), cycles).stream()
                .flatMap(path -> Stream.ofNullable(path.sides().get(special))))
        .toList();
  }

  private Optional<SpecialPoint> saddleNode(SpecialPoint limit) {
    return stall(limit)
        .flatMap(
            x ->
                rests.found().stream()
                    .flatMap(path -> path.special().stream())
                    .filter(
                        node ->
                            node.kind() == Kind.FOLD
                                && Math.abs(node.value() - limit.value())
                                    < AT_SADDLE_NODE * route.span()
                                && Vectors.distance(node.point().low(), x, limit.point().size())
                                    < AT_EQUILIBRIUM)
                    .findFirst())
        .filter(node -> saddle(limit).isEmpty());
  }

  private Optional<Equilibrium> saddle(SpecialPoint limit) {
    return stall(limit)
        .flatMap(
            x ->
                OrbitEnding.rest((OrbitSummary) limit.point(), x)
                    .filter(
                        rest ->
                            Vectors.distance(rest.state().variables(), x, limit.point().size())
                                < AT_EQUILIBRIUM));
  }

  private static Optional<double[]> stall(SpecialPoint limit) {
    return limit.kind() == Kind.INFINITE_PERIOD
        ? ((OrbitSummary) limit.point()).stall()
        : Optional.empty();
  }

  /**
   * What a cycle of infinite period ends on: {@code snic} or {@code homoclinic}; empty if neither
   * is seen.
   */
  public Optional<String> type(SpecialPoint limit) {
    return saddleNode(limit).map(node -> "snic").or(() -> saddle(limit).map(rest -> "homoclinic"));
  }

  /** What the user should be told with it. */
  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  /** An oscillator of its solutions, which has all their variables. */
  public Oscillator oscillator() {
    return cycles.isEmpty()
        ? ((RestSummary) rests.found().get(0).points().get(0)).equilibrium().oscillator()
        : cycles().get(0).oscillator();
  }
}
