package org.saltus.orbit.family;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.flow.simulation.FreeParameter;
import org.saltus.flow.simulation.Pieces;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;
import org.saltus.support.Sheet;

/**
 * A closed chain with the tangent of its family, from which pseudo-arclength continuation takes a
 * step: it predicts along the tangent and the last curvature, and corrects across the tangent.
 */
final class Member implements FamilyMember, Sheet<FamilyMember> {
  /** Over a shorter length than this, the Jacobian at the start serves, and no curvature shows. */
  private static final double SHORT = 1e-4;

  /** The propagators that give the multipliers may be this many times as coarse as the orbit. */
  static final double COARSER = 10;

  /** They are as many times as fine if a multiplier is this near to the unit circle. */
  private static final double CRITICAL = 0.01;

  final Chain chain;
  final ShootingJacobian jacobian;
  final Arclength metric;

  /** A change of unit length along the family. */
  final double[] tangent;

  /** The direction in which it was reached. At a branch point its own tangent is unsure. */
  private final Heading arrival;

  /** What a step adds to the tangent, by the square of its length; 0 if that is not known. */
  private final double[] curvature;

  private final double bend;

  /** The change across the tangent that a unit change of the second parameter makes. */
  private final Lazy<double[]> response = new Lazy<>(this::measuredResponse);

  private final Lazy<Pieces> pieces = new Lazy<>(this::shown);

  /**
   * A step that has been made.
   *
   * @param heading its direction
   * @param turn the angle to the next tangent by the corrector's rough Jacobian, which overstates
   *     it near a Hopf point
   * @param stray the angle that the size of its corrections implies
   * @param length its length
   */
  private record Step(Heading heading, double turn, double stray, double length) {
    static Step none(Heading heading) {
      return new Step(heading, 0, 0, 0);
    }
  }

  private Member(ShootingJacobian jacobian, Step step, double @Nullable [] curvature) {
    this.jacobian = jacobian;
    chain = jacobian.chain;
    metric = new Arclength(chain, jacobian.units);
    arrival = step.heading();
    double[] line = metric.normalised(jacobian.direction());
    tangent = Vectors.times(Math.copySign(1, metric.dot(line, arrival())), line);
    double turn =
        metric.angle(arrival(), heading(tangent).onNodesOf(arrival).change(chain, jacobian.units));
    bend = Math.max(Math.min(step.turn(), turn), step.stray());
    this.curvature = curvature != null ? curvature : new double[tangent.length];
  }

  /** The member of a chain that is all but closed, facing the way in which the parameter rises. */
  static Optional<Member> first(Chain chain) {
    return closed(chain, mesh -> Corrector::fixedParameter);
  }

  /**
   * The member near a chain with gaps, under a condition on its corrections. It faces any way, and
   * may be no orbit of the model.
   */
  static Optional<Member> closed(Chain guess, Function<Chain, UnaryOperator<double[]>> condition) {
    ShootingJacobian meshed = Mesh.adapted(guess, null, Corrector.ROUGH);
    return new Corrector(meshed.units, condition.apply(meshed.chain), false)
        .solve(meshed.chain, meshed)
        .flatMap(solution -> after(Step.none(Heading.RISING), solution));
  }

  /** The member at the end of a step, on a mesh that suits it. */
  private static Optional<Member> after(Step step, Corrector.Solution solution) {
    return Attempt.trial(
        () -> {
          ShootingJacobian rough = solution.jacobian();
          boolean critical =
              rough.transverse().stream().anyMatch(each -> Math.abs(each.modulus() - 1) < CRITICAL);
          Chain chain = solution.chain().measured();
          ShootingJacobian fine =
              Mesh.adapted(
                  chain, rough.propagators, (critical ? 1 / COARSER : COARSER) * chain.tolerance());
          double[] curvature =
              Math.abs(step.length()) > SHORT && fine.chain.nodes().equals(chain.nodes())
                  ? Vectors.times(
                      1 / (step.length() * step.length()),
                      fine.units.converted(solution.change(), rough.units))
                  : null;
          return Optional.of(new Member(fine, step, curvature))
              .filter(member -> Vectors.isFinite(member.tangent));
        });
  }

  /** The direction in which it was reached, as a change of its unknowns. */
  double[] arrival() {
    return arrival.change(chain, jacobian.units);
  }

  private Heading heading(double[] change) {
    return Heading.of(change, chain, jacobian.units);
  }

  /** The closed chain near a prediction, whether it is an orbit of the model or not. */
  private Optional<Corrector.Solution> corrected(
      double[] direction, double length, double[] bending, @Nullable ShootingJacobian known) {
    double[] weights = metric.weights(direction);
    return new Corrector(jacobian.units, ignored -> weights, false)
        .solve(
            chain,
            Vectors.times(length, direction),
            Vectors.times(length * length, metric.across(bending, direction)),
            known);
  }

  /**
   * The member of a solution that lies this far in a direction; empty unless it is an orbit of the
   * model.
   */
  private Optional<Member> reached(Corrector.Solution solution, double[] direction, double length) {
    return Validity.faults(solution.chain()).length > 0
        ? Optional.empty()
        : arrived(solution, direction, length);
  }

  private Optional<Member> arrived(Corrector.Solution solution, double[] direction, double length) {
    double corrections =
        Math.max(0, metric.length(solution.change()) - Math.sqrt(chain.accuracy()) / COARSER);
    double turn = metric.angle(direction, solution.jacobian().direction());
    return after(
        new Step(
            heading(direction), turn, length == 0 ? 0 : 2 * corrections / Math.abs(length), length),
        solution);
  }

  /** The closed chain just ahead, whether it is an orbit of the model or not. */
  Optional<Chain> justAhead(double length) {
    return corrected(tangent, length, curvature, jacobian).map(Corrector.Solution::chain);
  }

  /** The member this far ahead or, for a negative length, behind. It faces away from this one. */
  Optional<Member> moved(double length) {
    return corrected(tangent, length, curvature, Math.abs(length) < SHORT ? jacobian : null)
        .flatMap(
            solution -> reached(solution, Vectors.times(Math.signum(length), tangent), length));
  }

  /** The member this far in another direction than the tangent, on a family that crosses here. */
  Optional<Member> sideways(double[] direction, double length) {
    return corrected(direction, length, new double[direction.length], null)
        .flatMap(solution -> reached(solution, direction, length));
  }

  @Override
  public Optional<FamilyMember> ahead(double length) {
    chain.family().requireBudget();
    return moved(length).map(member -> member);
  }

  @Override
  public Optional<FamilyMember> at(double value) {
    return chain
        .flown(chain.family().parameter.at(chain.oscillator(), value))
        .flatMap(
            guess ->
                new Corrector(jacobian.units, Corrector::fixedParameter, false)
                    .solve(guess, jacobian))
        .flatMap(solution -> reached(solution, tangent, 0));
  }

  @Override
  public FamilyMember reversed() {
    return new Member(jacobian, new Step(heading(Vectors.times(-1, tangent)), 0, bend, 0), null);
  }

  @Override
  public Optional<Border> border() {
    return new BorderCrossing(this).border();
  }

  @Override
  public List<FamilyMember> offshoots(int laps) {
    Member own = laps == 1 ? this : twiceRound();
    if (!Lists.any(own.transverse(), each -> Math.hypot(each.re() - 1, each.im()) < CRITICAL)) {
      return new BorderCrossing(own).offshoots();
    }
    // The two sides of a doubling are one orbit, a lap apart.
    return laps == 1 ? BranchSwitching.from(own, 1, -1) : BranchSwitching.from(own, 1);
  }

  /** The same orbit taken for two laps, where a period doubling is a branch point. */
  private Member twiceRound() {
    Chain twice =
        chain.with(
            Stream.concat(
                    chain.legs().stream(), chain.legs().stream().map(leg -> new Leg(leg.pieces())))
                .toList());
    List<LegPropagator> propagators =
        Stream.concat(jacobian.propagators.stream(), jacobian.propagators.stream()).toList();
    double[] alongBoth = Vectors.joined(Arrays.copyOf(tangent, tangent.length - 1), tangent);
    Units units = new Units(twice);
    return new Member(
        new ShootingJacobian(twice, units, propagators, chain.tolerance()),
        Step.none(Heading.of(alongBoth, twice, units)),
        null);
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
    return new Pieces(chain.oscillator(), chain.wrappedPieces(), true);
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

  @Override
  public Optional<FamilyMember> along(
      String parameter, double span, String second, double secondSpan) {
    Family sheet =
        new Family(
            chain.family(),
            chain.oscillator(),
            new FreeParameter(parameter, span),
            new FreeParameter(second, secondSpan));
    return Attempt.trial(
        () ->
            closed(
                    new Chain(sheet, chain.oscillator(), chain.seen(), chain.legs()),
                    mesh -> direction -> direction)
                .map(member -> member));
  }

  @Override
  public Optional<FamilyMember> shifted(double length, double share) {
    chain.family().requireBudget();
    double[] weights = metric.weights(tangent);
    return Attempt.trial(
        () -> {
          Chain from =
              new Chain(
                  chain.family(),
                  chain.family().second.moved(chain.oscillator(), share),
                  chain.seen(),
                  chain.legs());
          return new Corrector(jacobian.units, ignored -> weights, false)
              .solve(
                  from,
                  Vectors.plus(
                      Vectors.times(length, tangent), share, share == 0 ? tangent : response.get()),
                  new double[tangent.length],
                  Math.hypot(length, share) < SHORT ? jacobian : null)
              .flatMap(solution -> arrived(solution, tangent, 0))
              .map(member -> member);
        });
  }

  @Override
  public boolean isReal() {
    return Validity.faults(chain).length == 0;
  }

  @Override
  public Map<Object, Double> margins() {
    return Margins.of(chain);
  }

  private double[] measuredResponse() {
    double[] weights = metric.weights(tangent);
    Corrector corrector = new Corrector(jacobian.units, ignored -> weights, false);
    double share = SHORT / COARSER;
    return chain
        .flown(chain.family().second.moved(chain.oscillator(), share))
        .map(
            beside ->
                Vectors.times(1 / share, corrector.correction(jacobian, jacobian.gaps(beside))))
        .orElse(new double[tangent.length]);
  }
}
