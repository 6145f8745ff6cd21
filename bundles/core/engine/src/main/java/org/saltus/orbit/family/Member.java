package org.saltus.orbit.family;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.flow.simulation.Pieces;
import org.saltus.numerics.CyclicSystem;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Lazy;

/** A closed chain, with the direction of its family. */
final class Member implements FamilyMember {
  /**
   * A relative change of the period counts this much towards a length, so that a long period is
   * soon reached.
   */
  private static final double WEIGHT_OF_PERIOD = 0.4;

  /** Over a shorter length than this, the Jacobian at the start serves. */
  private static final double SHORT = 1e-4;

  /** The propagators that give the multipliers may be this many times as coarse as the orbit. */
  static final double COARSER = 10;

  /** They are as many times as fine if a multiplier is this near to the unit circle. */
  private static final double CRITICAL = 0.01;

  /**
   * An offshoot is first looked for this far out, and then further by that factor, so many times.
   */
  private static final double FIRST_OFFSHOOT = 5e-4;

  private static final double FURTHER = 3;
  private static final int OFFSHOOT_TRIES = 10;

  /** It is clear of the crossing once no multiplier is this near to 1. */
  private static final double CLEAR = 1e-5;

  final Chain chain;
  private final ShootingJacobian jacobian;

  private final double bend;

  /** A change of unit length along the family. */
  private final double[] tangent;

  /**
   * The tangent of the member that it was reached from, by each node. At a branch point its own is
   * unsure.
   */
  private final Heading arrival;

  /** The change to add to a step along the tangent, by the square of its length. */
  private final double[] bow;

  private final Lazy<Pieces> pieces = new Lazy<>(this::shown);

  /**
   * A direction that outlasts a change of the mesh: how the nodes that stay, the period and the
   * parameter move.
   */
  private record Heading(
      IdentityHashMap<double[], double[]> nodes, double period, double parameter) {}

  private Member(ShootingJacobian jacobian, Heading arrival, Bend bend) {
    this.jacobian = jacobian;
    this.arrival = arrival;

    chain = jacobian.chain;

    double[] direction = normalised(jacobian.direction());
    tangent =
        Vectors.times(
            Math.copySign(1, Vectors.dot(weights(direction), change(arrival))), direction);
    this.bend = Math.max(Math.min(bend.turn(), turn()), bend.stray());
    bow = bend.bow(jacobian);
  }

  /** The angle between the arrival and the tangent, on the nodes that have stayed. */
  private double turn() {
    Heading own = heading(tangent, chain);
    own.nodes().keySet().retainAll(arrival.nodes().keySet());
    return angle(change(arrival), change(own));
  }

  private double angle(double[] first, double[] second) {
    return Math.acos(
        Math.min(1, Math.abs(Vectors.dot(weights(normalised(first)), normalised(second)))));
  }

  /** The member of a chain that is all but closed. */
  static Optional<Member> first(Chain chain) {
    return closed(chain, mesh -> Corrector::fixedParameter);
  }

  /**
   * The member near a chain with gaps, under a condition on its corrections. It faces any way, and
   * may be no orbit of the model.
   */
  static Optional<Member> closed(Chain guess, Function<Chain, UnaryOperator<double[]>> condition) {
    Heading rising = new Heading(new IdentityHashMap<>(), 0, 1);
    ShootingJacobian meshed = Mesh.adapted(guess, null, Corrector.ROUGH);
    return new Corrector(meshed.units, condition.apply(meshed.chain), false)
        .solve(meshed.chain, meshed)
        .flatMap(solution -> settled(solution, rising, Bend.of(0)));
  }

  private static Optional<Member> settled(Corrector.Solution solution, Heading heading, Bend bend) {
    return Attempt.trial(
        () -> {
          Chain chain = solution.chain().measured();
          // Only a multiplier near the unit circle needs all its digits.
          boolean critical =
              solution.jacobian().transverse().stream()
                  .anyMatch(each -> Math.abs(each.modulus() - 1) < CRITICAL);
          return Optional.of(
                  new Member(
                      Mesh.adapted(
                          chain,
                          solution.jacobian().propagators,
                          (critical ? 1 / COARSER : COARSER)
                              * chain.oscillator().settings().tolerance()),
                      heading,
                      bend))
              .filter(member -> Vectors.isFinite(member.tangent));
        });
  }

  /** The weights whose product with a second change is its inner product with this one. */
  private double[] weights(double[] change) {
    double[] reach = chain.reach();
    int n = reach.length;
    int count = chain.legs().size();
    double ofPeriod = Math.pow(WEIGHT_OF_PERIOD / chain.period(), 2) * lengthening(change);
    double[] weights = change.clone();
    for (int k = 0; k < count; k++) {
      double[] unit = jacobian.units.ofLeg[k];
      for (int i = 0; i < n; i++) {
        weights[k * (n + 1) + i] *= 2 * Math.pow(unit[i] / reach[i], 2) / (count * n);
      }
      weights[k * (n + 1) + n] = ofPeriod * unit[n];
    }
    return weights;
  }

  private double lengthening(double[] change) {
    return IntStream.range(0, chain.legs().size())
        .mapToDouble(k -> jacobian.units.lengthening(change, k))
        .sum();
  }

  private double length(double[] change) {
    return Math.sqrt(Vectors.dot(weights(change), change));
  }

  private double[] normalised(double[] change) {
    double[] bounded = Vectors.unit(change);
    return Vectors.times(1 / length(bounded), bounded);
  }

  /** A change of this member's unknowns, as the heading of a chain that has the same legs. */
  private Heading heading(double[] change, Chain like) {
    IdentityHashMap<double[], double[]> nodes = new IdentityHashMap<>();
    IntStream.range(0, like.legs().size())
        .forEach(k -> nodes.put(like.leg(k).start().x(), jacobian.units.displacement(change, k)));
    return new Heading(nodes, lengthening(change), change[change.length - 1]);
  }

  private double[] change(Heading heading) {
    double[] change = {};
    for (int k = 0; k < chain.legs().size(); k++) {
      double[] displacement =
          heading.nodes().getOrDefault(chain.leg(k).start().x(), new double[chain.scale().length]);
      change =
          Vectors.joined(
              change,
              Vectors.quotient(
                  Vectors.joined(
                      displacement,
                      new double[] {heading.period() * chain.leg(k).duration() / chain.period()}),
                  jacobian.units.ofLeg[k]));
    }
    return Vectors.joined(change, new double[] {heading.parameter()});
  }

  /** The closed chain this far along a direction, whether it is an orbit of the model or not. */
  private Optional<Corrector.Solution> along(
      double[] direction, double length, @Nullable ShootingJacobian known) {
    double[] weights = weights(direction);
    double[] across = Vectors.plus(bow, -Vectors.dot(weights, bow), direction);
    // Only a step along the family's own tangent bows as the last did.
    double square = Arrays.equals(direction, tangent) ? length * length : 0;
    return new Corrector(jacobian.units, ignored -> weights, false)
        .solve(chain, Vectors.times(length, direction), Vectors.times(square, across), known);
  }

  /** The closed chain just ahead, whether it is an orbit of the model or not. */
  Optional<Chain> justAhead(double length) {
    return along(tangent, length, jacobian).map(Corrector.Solution::chain);
  }

  private Optional<Member> reached(Corrector.Solution solution, double[] direction, double length) {
    if (Validity.faults(solution.chain()).length > 0) {
      return Optional.empty();
    }

    double stray = Math.max(0, length(solution.change()) - Math.sqrt(chain.accuracy()) / COARSER);

    return settled(
        solution,
        heading(direction, solution.chain()),
        new Bend(
            angle(direction, solution.jacobian().direction()),
            length == 0 ? 0 : 2 * stray / Math.abs(length),
            Math.abs(length) > SHORT ? solution : null,
            length));
  }

  /** The member this far ahead, or behind. */
  Optional<Member> moved(double length) {
    return along(tangent, length, Math.abs(length) < SHORT ? jacobian : null)
        .flatMap(
            solution -> reached(solution, Vectors.times(Math.signum(length), tangent), length));
  }

  @Override
  public Optional<FamilyMember> ahead(double length) {
    chain.family().requireBudget();
    return moved(length).map(member -> member);
  }

  @Override
  public Optional<FamilyMember> at(double value) {
    return chain
        .flown(chain.family().at(chain.oscillator(), value))
        .flatMap(
            guess ->
                new Corrector(jacobian.units, Corrector::fixedParameter, false)
                    .solve(guess, jacobian))
        .flatMap(solution -> reached(solution, tangent, 0));
  }

  @Override
  public FamilyMember reversed() {
    return new Member(jacobian, heading(Vectors.times(-1, tangent), chain), Bend.of(bend));
  }

  @Override
  public Optional<Border> border() {
    return new BorderCrossing(this).border();
  }

  @Override
  public List<FamilyMember> offshoots(int laps) {
    if (laps == 1) {
      return crossing(List.of(1, -1));
    }
    // The two senses give one orbit, a lap apart.
    Chain twice = chain.with(Stream.concat(chain.legs().stream(), chain.legs().stream()).toList());
    List<Propagator> propagators =
        Stream.concat(jacobian.propagators.stream(), jacobian.propagators.stream()).toList();
    Heading heading = heading(tangent, chain);
    return new Member(
            new ShootingJacobian(twice, new Units(twice), propagators, chain.tolerance()),
            new Heading(heading.nodes(), 2 * heading.period(), heading.parameter()),
            Bend.of(0))
        .crossing(List.of(1));
  }

  /**
   * Where two families cross, the equations lose a rank, so any gaps call for a huge change along
   * the other.
   */
  private List<FamilyMember> crossing(List<Integer> senses) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] gaps =
        Arrays.stream(jacobian.units.ofLeg)
            .map(unit -> random.doubles(unit.length, -1, 1).toArray())
            .toArray(double[][]::new);
    CyclicSystem.Line line = jacobian.closing(gaps);
    double[] first = normalised(line.direction());
    double[] second =
        normalised(Vectors.plus(line.point(), -Vectors.dot(weights(first), line.point()), first));
    double[] own = weights(change(arrival));
    double[] across =
        normalised(
            Vectors.minus(
                Vectors.times(Vectors.dot(own, first), second),
                Vectors.times(Vectors.dot(own, second), first)));
    return senses.stream()
        .map(sense -> Vectors.times(sense, across))
        .flatMap(
            direction ->
                Stream.iterate(FIRST_OFFSHOOT, length -> length * FURTHER)
                    .limit(OFFSHOOT_TRIES)
                    .flatMap(
                        length ->
                            along(direction, length, null)
                                .flatMap(solution -> reached(solution, direction, length))
                                .stream())
                    .filter(
                        member ->
                            member.transverse().stream()
                                .allMatch(each -> Math.hypot(each.re() - 1, each.im()) > CLEAR))
                    .limit(1))
        .<FamilyMember>map(member -> member)
        .toList();
  }

  @Override
  public LimitCycle cycle() {
    return ChainMonodromy.cycle(chain);
  }

  @Override
  public double value() {
    return chain.value();
  }

  @Override
  public double period() {
    return chain.period();
  }

  @Override
  public double slope() {
    return tangent[tangent.length - 1];
  }

  @Override
  public double bend() {
    return bend;
  }

  @Override
  public List<Multiplier> transverse() {
    return jacobian.transverse();
  }

  private Pieces shown() {
    return new Pieces(chain.oscillator(), chain.pieces(), true);
  }

  @Override
  public Oscillator oscillator() {
    return chain.oscillator();
  }

  @Override
  public List<Piece> pieces() {
    return pieces.get().pieces();
  }

  @Override
  public List<Crossing> crossings() {
    return pieces.get().crossings();
  }

  @Override
  public List<String> integrators() {
    return pieces.get().integrators();
  }

  @Override
  public List<String> warnings() {
    return oscillator().model().declaration().warnings();
  }
}
