package org.saltus.orbit.family;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.cycle.FamilyMember;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.FreeParameter;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/**
 * The ellipse round an equilibrium at a Hopf point, as the guess for a first cycle.
 *
 * @param oscillator the oscillator
 * @param history the resets that gave it its discrete state
 * @param centre the equilibrium
 * @param offsets from there to points of the ellipse, at equal times
 * @param period the period
 */
public record SmallCycle(
    PreparedOscillator oscillator,
    DiscreteMap history,
    Position centre,
    List<double[]> offsets,
    double period) {
  private static final int MOST_STEPS = 20_000;

  /**
   * Steps are measured as if the cycles had reached this share of the sizes, or they would grow by
   * a few percent each.
   */
  private static final double EXPECTED = 0.3;

  /**
   * The member of that size, facing outwards, given the sizes of the variables and the adjoint at
   * the first point.
   */
  public Optional<FamilyMember> solved(
      FreeParameter parameter, double[] size, double[] adjoint, FormulaCompiler compiler) {
    return Attempt.trial(
        () -> {
          PreparedOscillator scaled =
              Family.working(oscillator)
                  .knowing(
                      oscillator.scale().measured(new Extent(centre.x()), size, centre),
                      oscillator.stiff());
          Flow flow = scaled.flow(scaled.settings().tolerance());
          List<Leg> legs =
              offsets.stream()
                  .map(
                      offset ->
                          new Leg(
                              List.of(
                                  flow.advance(
                                      new Position(
                                          Vectors.plus(centre.x(), 1, offset), centre.regime()),
                                      period / offsets.size(),
                                      MOST_STEPS,
                                      Flow.Stop.LOCKED))))
                  .toList();
          List<SolvedPiece> lap = Lists.map(legs, leg -> leg.pieces().get(0));
          Family family =
              new Family(
                  oscillator,
                  lap,
                  new DiscreteHistory(history),
                  () -> Optional.of(adjoint),
                  parameter,
                  compiler);
          Extent seen = Extent.of(lap);
          Stream.of(-EXPECTED, EXPECTED)
              .forEach(share -> seen.add(new Extent(Vectors.plus(centre.x(), share, size))));
          Chain guess =
              new Chain(family, scaled.knowing(scaled.scale(), flow.isStiff()), seen, legs);
          return Member.closed(guess, mesh -> direction -> outwards(mesh, new Units(mesh), size))
              .filter(Member::isReal)
              .map(
                  member ->
                      Vectors.dot(
                                  member.tangent,
                                  outwards(member.chain, member.jacobian.units, size))
                              > 0
                          ? member
                          : member.reversed());
        });
  }

  /** The weights whose product with a change of a chain is its growth. */
  private double[] outwards(Chain chain, Units units, double[] size) {
    int n = size.length;
    double[] mean = Extent.of(chain.pieces()).centre();
    double[] weights = new double[chain.legs().size() * (n + 1) + 1];
    for (int k = 0; k < chain.legs().size(); k++) {
      double[] offset = Vectors.quotient(Vectors.minus(chain.leg(k).start().x(), mean), size);
      System.arraycopy(
          Vectors.product(offset, Vectors.quotient(units.at(k), size)), 0, weights, k * (n + 1), n);
    }
    return weights;
  }
}
