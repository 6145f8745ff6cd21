package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Oscillator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Interruption;
import org.saltus.support.Lists;

/** The curves of special points in two parameters, followed from the diagrams of some slices. */
public final class PlaneDiagram {
  /**
   * The shares of a range at which the other parameter is sliced, beside the present value. Only
   * the first few look for cycles.
   */
  private static final double[] SLICES = {0.13, 0.87, 0.51, 0.02, 0.98, 0.31, 0.69};

  private static final int SLICES_WITH_CYCLES = 3;
  private static final int SLICES_ACROSS = 3;
  private static final int MOST_CURVES = 60;

  /**
   * Points within this share of the ranges are one; within that, an end lies on a curve or at a
   * point.
   */
  private static final double SAME = 1e-4;

  private static final double ON = 5e-3;

  /** A curve of homoclinic cycles is followed to within this share of its Bogdanov-Takens point. */
  private static final double SPRINGS = 0.08;

  private final Services services;
  private final Oscillator oscillator;
  private final Route first;
  private final Route second;
  private final List<Path> curves = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<SpecialPoint> special = new ArrayList<>();
  private boolean solved;

  private PlaneDiagram(Services services, Oscillator oscillator, Route first, Route second) {
    this.services = services;
    this.oscillator = oscillator;
    this.first = first;
    this.second = second;
  }

  /** The whole diagram or, after an interruption, what has been found. */
  public static PlaneDiagram of(
      Services services, Oscillator oscillator, Route first, Route second) {
    PlaneDiagram plane = new PlaneDiagram(services, oscillator, first, second);
    Optional<SaltusException> stop = Attempt.keepingPartialWork(plane::find);
    if (plane.curves.isEmpty() && (stop.isPresent() || !plane.solved)) {
      throw stop.orElseGet(
          () ->
              new SaltusException(
                  Reason.NOT_CONVERGED,
                  "No equilibrium and no cycle was found in any slice of these ranges. Choose"
                      + " others, or give values that have one with --set."));
    }
    stop.ifPresent(why -> plane.warnings.add("The diagram is not complete. " + why.getMessage()));
    if (plane.curves.isEmpty()) {
      plane.warnings.add(
          "No slice has a special point, so there is no curve to follow. Widen the ranges, or look"
              + " at one parameter alone.");
    }
    plane.listSpecial();
    return plane;
  }

  private void find() {
    double present = oscillator.parameters().getOrDefault(second.parameter(), Double.NaN);
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(present)
                    .filter(value -> value > second.low() && value < second.high()),
                Arrays.stream(SLICES).map(second::value))
            .toArray();
    for (int k = 0; k < values.length; k++) {
      slice(first, second, values[k], k < SLICES_WITH_CYCLES);
    }
    Route across =
        new Route(
            second.parameter(),
            second.low(),
            second.high(),
            List.of(),
            second.longest(),
            second.progress(),
            List.of());
    for (int k = 0; k < SLICES_ACROSS; k++) {
      slice(across, first, first.value(SLICES[k]), false);
    }
  }

  private void slice(Route along, Route held, double value, boolean withCycles) {
    Diagram slice =
        new Diagram(
            services,
            services
                .simulator()
                .prepare(
                    oscillator.source(),
                    oscillator.settings().withParameter(held.parameter(), value)),
            along,
            false);
    slice.find(withCycles);
    solved |= !slice.equilibria().isEmpty() || !slice.cycles().isEmpty();
    slice.warnings().stream()
        .findFirst()
        .ifPresent(
            warning ->
                warnings.add("The slice at " + held.place(value) + " is not complete. " + warning));
    for (SpecialPoint point : slice.special()) {
      Interruption.check();
      boolean traced =
          point.kind() == Kind.INFINITE_PERIOD
              && slice.type(point).filter("snic"::equals).isPresent();
      if (!traced
          && !follow(
              point.kind(), slice.sides(point), along.parameter().equals(second.parameter()))) {
        warnings.add(
            "The "
                + point.key()
                + " point at "
                + along.place(point.value())
                + ", "
                + held.place(value)
                + " is not followed into the plane.");
      }
    }
  }

  /**
   * Whether the curve through a point is known, or has now been followed. The better side of a
   * border is one whose solutions can be followed through it.
   */
  private boolean follow(Kind kind, List<Summary> sides, boolean alongSecond) {
    Solution start =
        Stream.of(true, false)
            .flatMap(
                passable ->
                    sides.stream()
                        .flatMap(
                            side ->
                                Attempt.trial(() -> start(kind, side, passable, alongSecond))
                                    .stream()))
            .findFirst()
            .orElse(null);
    if (start == null || curves.size() == MOST_CURVES) {
      return false;
    }
    CurveSummary summary = (CurveSummary) start.summary(true);
    boolean border = kind == Kind.GRAZING || kind == Kind.BORDER;
    if (kind == Kind.INFINITE_PERIOD
        && Lists.any(
            curves, curve -> key(curve).equals(summary.key()) && distance(summary, curve) < ON)) {
      return true;
    }
    // The two sides of a border may be told apart by their tests, and a curve that only runs along
    // the first parameter by nothing.
    if (!Lists.any(
        curves,
        curve ->
            key(curve).equals(summary.key())
                && (curve.holds(summary, second.span())
                    || ((border || Math.abs(summary.slope()) < SAME)
                        && distance(summary, curve) < SAME)))) {
      Path curve = Path.through(second, start);
      curves.add(kind == Kind.INFINITE_PERIOD ? beyondKnown(curve, summary) : curve);
      warnings.addAll(curve.warnings());
    }
    return true;
  }

  /**
   * Two curves of long cycles can stand for one limit, so a new one is kept only round its start,
   * as far as it is not known.
   */
  private Path beyondKnown(Path curve, Summary start) {
    Predicate<Summary> known =
        point ->
            Lists.any(
                curves, other -> key(other).equals(key(curve)) && distance(point, other) < ON / 5);
    List<Summary> points = curve.points();
    int from =
        IntStream.range(0, points.size())
            .filter(k -> points.get(k).value() == start.value())
            .findFirst()
            .orElse(0);
    int to = from;
    while (from > 0 && !known.test(points.get(from))) {
      from--;
    }
    while (to + 1 < points.size() && !known.test(points.get(to))) {
      to++;
    }
    List<Summary> kept = points.subList(from, to + 1);
    return new Path(
        kept,
        Lists.filter(curve.special(), each -> kept.contains(each.point())),
        Lists.filter(curve.at(), known.negate()),
        curve.ends(),
        curve.warnings(),
        curve.sides());
  }

  private Optional<Solution> start(
      Kind kind, Summary side, boolean onlyPassable, boolean alongSecond) {
    SheetSolution near = (SheetSolution) side.solution();
    return kind == Kind.HOPF && side instanceof OrbitSummary
        ? Optional.empty()
        : Criterion.of(kind, near, onlyPassable)
            .flatMap(
                criterion ->
                    CurveSolution.first(
                        new CurveSolution.Plane(first, second, criterion), near, alongSecond));
  }

  private void listSpecial() {
    List<SpecialPoint> all = curves.stream().flatMap(curve -> curve.special().stream()).toList();
    for (SpecialPoint point : Lists.filter(all, each -> each.kind() != Kind.MEETING)) {
      if (!Lists.any(
          special, other -> other.kind() == point.kind() && apart(point, other) < SAME)) {
        special.add(point);
      }
    }
    // The test of a fold loses its digits as the cycles shrink away.
    List<SpecialPoint> bautin = Lists.filter(special, each -> each.kind() == Kind.BAUTIN);
    special.removeIf(
        each ->
            each.kind() == Kind.CUSP
                && ((CurveSummary) each.point()).isCycle()
                && Lists.any(bautin, other -> apart(each, other) < ON));
    curves.replaceAll(this::completed);
    for (Path curve : curves) {
      for (SpecialPoint end :
          Lists.filter(
              curve.special(),
              each ->
                  each.kind() == Kind.MEETING
                      && !Lists.any(special, other -> apart(each, other) < ON))) {
        List<Path> met =
            Lists.filter(
                curves, other -> !other.equals(curve) && distance(end.point(), other) < ON);
        boolean goesOn =
            key(curve).equals(Kind.INFINITE_PERIOD.key())
                && Lists.any(met, other -> key(other).equals(key(curve)));
        if (!met.isEmpty() && !goesOn) {
          special.add(end);
        } else if (met.isEmpty()) {
          warnings.add(
              end.point().stopping(second)
                  + ", where no other curve was found. It may go on with another sequence of"
                  + " crossings.");
        }
      }
    }
  }

  /**
   * A curve whose cycles shrink away cannot reach the point that it springs from, so it is joined
   * to that.
   */
  private Path completed(Path curve) {
    Kind origin =
        Map.of("fold", Kind.BAUTIN, "infinite-period", Kind.BOGDANOV_TAKENS)
            .getOrDefault(key(curve), Kind.TURN);
    List<Summary> points = new ArrayList<>(curve.points());
    List<SpecialPoint> own = new ArrayList<>(curve.special());
    List<String> ends = new ArrayList<>(curve.ends());
    for (SpecialPoint end : Lists.filter(curve.special(), each -> each.kind() == Kind.MEETING)) {
      special.stream()
          .filter(
              each ->
                  each.kind() == origin
                      && apart(each, end) < (origin == Kind.BAUTIN ? ON : SPRINGS))
          .findFirst()
          .ifPresent(
              source -> {
                int side = end.point().equals(points.get(0)) ? 0 : 1;
                points.add(side * points.size(), source.point());
                ends.set(side, source.key());
                own.remove(end);
              });
    }
    return new Path(points, own, curve.at(), ends, curve.warnings(), curve.sides());
  }

  private double[] shares(Summary point) {
    return new double[] {
      ((CurveSummary) point).first() / first.span(), point.value() / second.span()
    };
  }

  private double apart(SpecialPoint a, SpecialPoint b) {
    return Vectors.largest(Vectors.minus(shares(a.point()), shares(b.point())));
  }

  /** The distance from a point to the nearest chord of a curve. */
  private double distance(Summary point, Path curve) {
    return IntStream.range(1, curve.points().size())
        .mapToDouble(
            k -> {
              double[] offset = Vectors.minus(shares(point), shares(curve.points().get(k - 1)));
              double[] chord =
                  Vectors.minus(shares(curve.points().get(k)), shares(curve.points().get(k - 1)));
              double share =
                  Vectors.dot(offset, chord)
                      / Math.max(Double.MIN_NORMAL, Vectors.dot(chord, chord));
              return Vectors.largest(Vectors.plus(offset, -Math.max(0, Math.min(1, share)), chord));
            })
        .min()
        .orElse(1);
  }

  /** The kind of a curve, as JSON spells it. */
  public static String key(Path curve) {
    return typical(curve).key();
  }

  /** A point that is the curve's own, as an end may not be. */
  public static CurveSummary typical(Path curve) {
    return (CurveSummary) curve.points().get(curve.points().size() / 2);
  }

  /** The first parameter and its range. */
  public Route first() {
    return first;
  }

  /** The second. */
  public Route second() {
    return second;
  }

  /** The curves, whose points are {@link CurveSummary}s. */
  public List<Path> curves() {
    return List.copyOf(curves);
  }

  /** The special points, each once. */
  public List<SpecialPoint> special() {
    return List.copyOf(special);
  }

  /** What the user should be told with it. */
  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }
}
