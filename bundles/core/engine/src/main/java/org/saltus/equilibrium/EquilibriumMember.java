package org.saltus.equilibrium;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Boundary;
import org.saltus.flow.Surfaces;
import org.saltus.flow.simulation.FreeParameter;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Interruption;
import org.saltus.support.Sheet;

/**
 * An equilibrium with the tangent of its family, for pseudo-arclength continuation. Its unknowns
 * are the variables, as shares of their sizes, and last the parameter, as a share of its span.
 */
public final class EquilibriumMember implements Sheet<EquilibriumMember> {
  private static final int MOST_ITERATIONS = 14;

  /** A correction below this is the last. */
  private static final double CLOSED = 1e-12;

  /**
   * The step of the difference by the parameter is this share of its value, or of that share of its
   * span.
   */
  private static final double DIFFERENCE = 4e-6;

  private static final double LEAST_VALUE = 1e-3;

  /** A family whose state has grown by this factor runs to infinity. */
  private static final double UNBOUNDED = 1e6;

  /** The first step beyond a boundary, or onto a family that crosses. */
  private static final double BEYOND = 1e-7;

  private static final double SIDEWAYS = 1e-3;

  private final Equilibrium rest;
  private final Line line;
  private final double[] tangent;
  private final double bend;

  /**
   * What the members of a family share: its parameter, perhaps a second, and the sizes at its first
   * member.
   */
  private record Line(FreeParameter parameter, FreeParameter second, double[] firstSize) {}

  /**
   * What happens where a member leaves its regime.
   *
   * @param changesField whether the field or its derivative changes there
   * @param beyond a member of the next regime, facing away; empty if the family ends
   */
  public record Border(boolean changesField, Optional<EquilibriumMember> beyond) {}

  private EquilibriumMember(Equilibrium rest, Line line, double[] tangent, double bend) {
    this.rest = rest;
    this.line = line;
    this.tangent = tangent;
    this.bend = bend;
  }

  static Optional<EquilibriumMember> first(Equilibrium rest, FreeParameter parameter) {
    return facing(
        rest,
        new Line(parameter, parameter, rest.size),
        Vectors.axis(rest.x.length + 1, rest.x.length),
        0);
  }

  private static Optional<EquilibriumMember> facing(
      Equilibrium rest, Line line, double[] direction, double stray) {
    return Attempt.trial(
            () ->
                Matrices.solve(
                    bordered(rest.equations, rest.x, rest.size, line, direction),
                    Vectors.axis(direction.length, direction.length - 1),
                    0))
        .map(Vectors::unit)
        .filter(Vectors::isFinite)
        .map(
            tangent ->
                new EquilibriumMember(
                    rest,
                    line,
                    tangent,
                    Math.max(stray, Math.acos(Math.min(1, Vectors.dot(tangent, direction))))));
  }

  /** The derivative of the equations by the unknowns, with a last row. */
  private static double[][] bordered(
      RestEquations equations, double[] x, double[] size, Line line, double[] row) {
    FreeParameter parameter = line.parameter();
    double[][] jacobian = equations.regime().restoring(x);
    double share =
        DIFFERENCE
            * Math.max(
                LEAST_VALUE, Math.abs(parameter.value(equations.oscillator())) / parameter.span());
    List<double[]> beside =
        Stream.of(-share, share)
            .flatMap(
                step ->
                    Attempt.result(
                        () ->
                            equations
                                .in(parameter.moved(equations.oscillator(), step))
                                .residual(x, jacobian))
                        .filter(Vectors::isFinite)
                        .map(
                            residual ->
                                Vectors.times(
                                    1 / step,
                                    Vectors.minus(residual, equations.residual(x, jacobian))))
                        .stream())
            .toList();
    double[][] matrix = new double[x.length + 1][];
    Arrays.setAll(
        matrix,
        i ->
            i == x.length
                ? row
                : Vectors.joined(
                    Vectors.product(jacobian[i], size),
                    new double[] {
                      beside.stream().mapToDouble(column -> column[i]).average().orElse(Double.NaN)
                    }));
    return matrix;
  }

  /**
   * The root of some equations on the plane across a direction, this far along it, whether it lies
   * in their regime or not.
   */
  private Optional<EquilibriumMember> corrected(
      RestEquations base, double[] direction, double length) {
    int n = rest.x.length;
    return Attempt.trial(
        () -> {
          double[] change = Vectors.times(length, direction);
          double last = Double.POSITIVE_INFINITY;
          for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            Interruption.check();
            double[] x =
                Vectors.plus(rest.x, 1, Vectors.product(Arrays.copyOf(change, n), rest.size));
            RestEquations equations = base.in(line.parameter().moved(base.oscillator(), change[n]));
            double[] residual =
                Arrays.copyOf(equations.residual(x, equations.regime().restoring(x)), n + 1);
            double[] step =
                Matrices.solve(bordered(equations, x, rest.size, line, direction), residual, 0)
                    .filter(Vectors::isFinite)
                    .orElse(null);
            double size = step == null ? Double.NaN : Vectors.largest(step);
            if (last < CLOSED || size == 0 || (size < RestEquations.CONVERGED && size > last / 2)) {
              double stray =
                  Vectors.largest(Vectors.plus(change, -length, direction))
                      - RestEquations.CONVERGED;
              return facing(
                  new Equilibrium(equations, x, RestEquations.holding(rest.size, x), false),
                  line,
                  direction,
                  length == 0 ? 0 : 2 * stray / Math.abs(length));
            }
            if (step == null || size > Math.min(1, iteration > 1 ? last : 1)) {
              break;
            }
            last = size;
            change = Vectors.minus(change, step);
          }
          return Optional.empty();
        });
  }

  /** The equilibrium. */
  public Equilibrium equilibrium() {
    return rest;
  }

  /** The value of the parameter. */
  public double value() {
    return line.parameter().value(rest.equations.oscillator());
  }

  /** The parameter's part in a unit length ahead. */
  public double slope() {
    return tangent[tangent.length - 1];
  }

  /** By how many radians the family turned on the way here. */
  public double bend() {
    return bend;
  }

  /** The same equilibrium, facing the other way. */
  public EquilibriumMember reversed() {
    return new EquilibriumMember(rest, line, Vectors.times(-1, tangent), bend);
  }

  /** The member this far ahead; empty if it is not found, or has left its regime. */
  public Optional<EquilibriumMember> ahead(double length) {
    if (Vectors.size(rest.x, line.firstSize()) > UNBOUNDED) {
      throw new SaltusException(Reason.UNBOUNDED, "The equilibrium runs to infinity there.");
    }
    return corrected(rest.equations, tangent, length).filter(EquilibriumMember::isReal);
  }

  /** The member at a value very near to this one's. */
  public Optional<EquilibriumMember> at(double value) {
    return Attempt.trial(
            () ->
                rest.equations
                    .in(line.parameter().at(rest.equations.oscillator(), value))
                    .solve(rest.x, rest.size))
        .filter(root -> Vectors.distance(root.x, rest.x, rest.size) < SIDEWAYS)
        .flatMap(root -> facing(root, line, tangent, 0));
  }

  /**
   * The boundary just ahead, if there is one. The family goes on in the first regime there that has
   * a root on one side of it only.
   */
  public Optional<Border> border() {
    Boundary boundary =
        corrected(rest.equations, tangent, BEYOND).stream()
            .flatMap(next -> next.rest.passed().stream())
            .findFirst()
            .orElse(null);
    if (boundary == null) {
      return Optional.empty();
    }
    // A clamp lets go where its condition changes, so each slide may end there too.
    Stream<Boundary> ways =
        Stream.concat(
            Stream.of(boundary), rest.margins().keySet().stream().filter(Boundary::isLiftOff));
    List<RestEquations> next =
        ways.distinct()
            .flatMap(way -> rest.equations.across(way, rest.x, rest.size).stream())
            .toList();
    // And one that takes hold changes its condition as well.
    Stream<RestEquations> further =
        next.stream()
            .flatMap(
                other ->
                    other.margins(rest.x, rest.size).entrySet().stream()
                        .filter(margin -> Math.abs(margin.getValue()) < BEYOND)
                        .flatMap(
                            margin -> other.across(margin.getKey(), rest.x, rest.size).stream()));
    for (RestEquations other : Stream.concat(next.stream(), further).toList()) {
      Optional<EquilibriumMember> beyond = Attempt.trial(() -> leaving(other));
      if (beyond.isPresent()) {
        return Optional.of(new Border(!rest.continuesIn(other), beyond));
      }
    }
    return Optional.of(new Border(true, Optional.empty()));
  }

  private Optional<EquilibriumMember> leaving(RestEquations other) {
    Stream<EquilibriumMember> ahead =
        facing(new Equilibrium(other, rest.x, rest.size, false), line, generic(), 0).stream()
            .flatMap(near -> Stream.of(near, near.reversed()))
            .flatMap(way -> way.ahead(BEYOND).stream());
    // A slide has no direction where its jump vanishes, so there the parameter is moved first.
    Stream<EquilibriumMember> beside =
        Stream.of(-1, 1)
            .flatMap(
                side ->
                    other
                        .in(line.parameter().moved(other.oscillator(), side * BEYOND))
                        .solve(rest.x, rest.size)
                        .filter(root -> !root.isSingular() && root.isReal())
                        .flatMap(
                            root ->
                                facing(
                                    root,
                                    line,
                                    Vectors.times(
                                        side, Vectors.axis(tangent.length, rest.x.length)),
                                    0))
                        .stream());
    return Stream.concat(ahead, beside)
        .filter(
            next ->
                !other.regime().isLike(rest.equations.regime())
                    && Matrices.solve(
                            other.regime().restoring(next.rest.x),
                            next.rest.x,
                            Surfaces.SURFACE_ROUNDING)
                        .isPresent()
                    && !next.rest.equations.isBarred(next.rest.x, next.rest.size)
                    && distance(next) < Math.sqrt(BEYOND) / 10
                    && reversed()
                        .ahead(BEYOND)
                        .filter(back -> back.distance(next) < BEYOND / 10)
                        .isEmpty())
        .findFirst();
  }

  /** A direction that no family is perpendicular to, but by chance. */
  private double[] generic() {
    return Vectors.unit(new Random(1).doubles(tangent.length, 0.5, 1.5).toArray());
  }

  /**
   * At a branch point, a member of the family that crosses, on each side. Any miss calls for a huge
   * change in the plane of the two.
   */
  public List<EquilibriumMember> offshoots() {
    return Matrices.solve(bordered(rest.equations, rest.x, rest.size, line, tangent), generic(), 0)
        .map(Vectors::unit)
        .stream()
        .flatMap(across -> Stream.of(across, Vectors.times(-1, across)))
        .flatMap(
            across ->
                corrected(rest.equations, across, SIDEWAYS)
                    .filter(EquilibriumMember::isReal)
                    .stream())
        .toList();
  }

  @Override
  public Optional<EquilibriumMember> along(
      String parameter, double span, String second, double secondSpan) {
    return facing(
        rest,
        new Line(
            new FreeParameter(parameter, span),
            new FreeParameter(second, secondSpan),
            line.firstSize()),
        generic(),
        0);
  }

  @Override
  public Optional<EquilibriumMember> shifted(double length, double share) {
    return Attempt.trial(
        () ->
            corrected(
                rest.equations.in(line.second().moved(rest.equations.oscillator(), share)),
                tangent,
                length));
  }

  @Override
  public boolean isReal() {
    return rest.isReal();
  }

  @Override
  public Map<Object, Double> margins() {
    return new LinkedHashMap<>(rest.margins());
  }

  private double distance(EquilibriumMember other) {
    return rest.distance(other.rest) + Math.abs(other.value() - value()) / line.parameter().span();
  }
}
