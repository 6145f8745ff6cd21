package org.saltus.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.floquet.Block;
import org.saltus.flow.Boundary;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.simulation.FreeParameter;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;

/** A state at which the field of a regime vanishes, with its linearisation. Immutable. */
public final class Equilibrium {
  /** An eigenvalue is known to this share of the largest of its block. */
  private static final double RESOLUTION = 1e-13;

  /** Two equilibria that agree to this share of their values, or to that of the sizes, are one. */
  private static final double SAME = 1e-6;

  private static final double SAME_NEAR_ZERO = 1e-9;

  final RestEquations equations;
  final double[] x;
  final double[] size;

  /** Whether its Jacobian is singular, so that it is a multiple root or one of a continuum. */
  private final boolean singular;

  private final Lazy<List<Eigenvalue>> eigenvalues = new Lazy<>(this::spectrum);

  /** An eigenvalue of the Jacobian, with a bound on its error. */
  public record Eigenvalue(double re, double im, double resolution) {
    /** Its modulus. */
    public double modulus() {
      return Math.hypot(re, im);
    }
  }

  Equilibrium(RestEquations equations, double[] x, double[] size, boolean singular) {
    this.equations = equations;
    this.x = x;
    this.size = size;
    this.singular = singular;
  }

  /** The oscillator that it is an equilibrium of. */
  public Oscillator oscillator() {
    return equations.oscillator();
  }

  /** The state, with each angle in its range. */
  public State state() {
    return State.of(equations.wrapped(x), equations.regime().discrete());
  }

  /** The sizes that its variables are measured against. */
  public double[] size() {
    return size.clone();
  }

  /** Whether it rests on a surface, where neither side's own field vanishes. */
  public boolean isSliding() {
    return equations.regime().isSliding();
  }

  /** Whether it is a multiple root, or one of a continuum. */
  public boolean isSingular() {
    return singular;
  }

  /**
   * The eigenvalues, falling in their real parts. On a surface, they are those of the motion along
   * it.
   */
  public List<Eigenvalue> eigenvalues() {
    return eigenvalues.get();
  }

  private List<Eigenvalue> spectrum() {
    Regime regime = equations.regime();
    double[][] jacobian = Matrices.scaled(regime.restoring(x), size);
    double[][] projection = regime.projection(x);
    long across =
        x.length
            - Math.round(IntStream.range(0, x.length).mapToDouble(i -> projection[i][i]).sum());
    List<Eigenvalue> all = new ArrayList<>();
    List<int[]> groups =
        regime
            .model()
            .structure()
            .filter(structure -> !isSliding())
            .map(structure -> structure.blocks(Vectors.of(oscillator().parameters())))
            .orElse(List.of(Block.whole(x.length).variables()));
    for (int[] group : groups) {
      List<Complex> values = Eigenvalues.balanced(new Block(group, false).part(jacobian));
      values.stream()
          .skip(across)
          .forEach(
              value ->
                  all.add(
                      new Eigenvalue(
                          value.getReal(),
                          value.getImaginary(),
                          RESOLUTION * values.get(0).norm())));
    }
    all.sort(
        Comparator.comparingDouble(Eigenvalue::re).thenComparingDouble(Eigenvalue::im).reversed());
    return List.copyOf(all);
  }

  /**
   * Whether it attracts; empty if its linearisation cannot tell, as at a centre, a multiple root or
   * the edge of its region.
   */
  public Optional<Boolean> isStable() {
    List<Eigenvalue> values = eigenvalues();
    double least = values.stream().mapToDouble(Eigenvalue::modulus).min().orElse(0);
    if (isOnKink()) {
      return Optional.empty();
    }
    if (equations.regime().repels(x)
        || Lists.any(
            values,
            each -> each.re() > each.resolution() && !(singular && each.modulus() == least))) {
      return Optional.of(false);
    }
    return !singular && Lists.all(values, each -> each.re() < -each.resolution())
        ? Optional.of(true)
        : Optional.empty();
  }

  /** Whether it lies on a surface beyond which the field is another. */
  public boolean isOnKink() {
    return margins().entrySet().stream()
        .anyMatch(
            margin ->
                margin.getValue() < RestEquations.ON_BOUNDARY
                    && !isClamped(margin.getKey())
                    && !equations.across(margin.getKey(), x, size).stream()
                        .limit(1)
                        .allMatch(this::continuesIn));
  }

  /**
   * Whether a boundary is the end of a slide on a clamp. One side does not move at all, so the
   * other has no share.
   */
  private boolean isClamped(Boundary boundary) {
    Boundary surface = new Boundary(boundary.index(), boundary.level(), 1, boundary.view(), -1);
    return boundary.isLiftOff()
        && Lists.any(
            equations.across(boundary, x, size),
            side ->
                equations.isStill(
                    side.regime().mode(),
                    x,
                    Gauges.gradient(new Position(x, equations.regime()), surface, size)));
  }

  /** Whether other equations have the same root here, with the same derivative. */
  boolean continuesIn(RestEquations other) {
    double[][] own = equations.regime().restoring(x);
    double[][] theirs = other.regime().restoring(x);
    double[] miss = Vectors.minus(other.regime().field(x), equations.regime().field(x));
    return RestEquations.isRounding(miss, own, size)
        && IntStream.range(0, x.length)
            .allMatch(
                i ->
                    Vectors.absoluteDot(Vectors.minus(own[i], theirs[i]), size)
                        <= RestEquations.ON_BOUNDARY * Vectors.absoluteDot(own[i], size));
  }

  Map<Boundary, Double> margins() {
    return equations.margins(x, size);
  }

  /** The boundaries of its regime that it lies beyond. */
  List<Boundary> passed() {
    return margins().entrySet().stream()
        .filter(margin -> !(margin.getValue() >= -RestEquations.ON_BOUNDARY))
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Whether it lies in its own regime. A field need not repeat in an angle, so the wrapped state
   * must be at rest too.
   */
  boolean isReal() {
    Regime regime = equations.regime();
    return regime.isDefined()
        && passed().isEmpty()
        && RestEquations.isRounding(
            Vectors.minus(regime.field(equations.wrapped(x)), regime.field(x)),
            regime.restoring(x),
            size);
  }

  /** How far another is, as a share of the sizes. */
  public double distance(Equilibrium other) {
    return Vectors.size(equations.offset(x, other.x), RestEquations.holding(size, other.size));
  }

  /** Whether another is the same one. */
  public boolean isSame(Equilibrium other) {
    double[] ours = state().variables();
    double[] offset = equations.offset(x, other.x);
    return Arrays.equals(state().discrete(), other.state().discrete())
        && IntStream.range(0, x.length)
            .allMatch(
                i -> Math.abs(offset[i]) <= SAME * Math.abs(ours[i]) + SAME_NEAR_ZERO * size[i]);
  }

  /**
   * The real and imaginary parts of the eigenvector of one of its eigenvalues. In the sizes, its
   * largest component is 1.
   */
  public double[][] eigenvector(Eigenvalue value) {
    double[][] scaled =
        HopfPoint.eigenvector(
            Matrices.scaled(equations.regime().restoring(x), size), value.re(), value.im());
    return new double[][] {Vectors.product(scaled[0], size), Vectors.product(scaled[1], size)};
  }

  /**
   * The same equilibrium in the family of a parameter, facing the way in which that rises; empty if
   * the family has no direction here.
   */
  public Optional<EquilibriumMember> along(String parameter, double span) {
    return EquilibriumMember.first(this, new FreeParameter(parameter, span));
  }
}
