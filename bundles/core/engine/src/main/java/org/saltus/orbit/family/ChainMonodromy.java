package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.CyclicSystem;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.ClosedOrbit;
import org.saltus.orbit.Lap;
import org.saltus.orbit.Monodromy;
import org.saltus.orbit.OrbitSolver;
import org.saltus.orbit.Verification;

/** The monodromy of a closed chain, by its factors, with the periodic adjoint at every node. */
final class ChainMonodromy implements Monodromy {
  private final ShootingJacobian jacobian;

  private final IdentityHashMap<double[], double[]> adjoints = new IdentityHashMap<>();

  /** The pieces from the anchor on, as the flow would give them. */
  private final List<SolvedPiece> lap = new ArrayList<>();

  /** The node, away from events, at which F·z cancels least. */
  private final int anchor;

  /** That of a chain, from the given node or else from the best one. */
  private ChainMonodromy(Chain chain, OptionalInt givenAnchor) {
    jacobian =
        ShootingJacobian.of(chain, new Units(chain), chain.oscillator().settings().tolerance());

    int count = chain.legs().size();
    int n = chain.scale().length;
    // The equations z = Mᵀz⁺ lack a rank, which bordering them with F restores.
    CyclicSystem system =
        new CyclicSystem(
            IntStream.range(0, count)
                .mapToObj(
                    k ->
                        new CyclicSystem.Link(
                            Matrices.subtractedFrom(-1, Matrices.zeros(n, n)),
                            Matrices.transpose(jacobian.factor(k)),
                            Vectors.unit(jacobian.field(k))))
                .toList());
    IntFunction<List<double[]>> solve =
        kept -> {
          double[] all = system.solve(Matrices.zeros(count, n), kept).direction();
          return IntStream.range(0, count)
              .mapToObj(k -> Arrays.copyOfRange(all, k * n, (k + 1) * n))
              .toList();
        };
    List<double[]> rough = solve.apply(0);
    List<double[]> z =
        solve.apply(
            rough.indexOf(Collections.max(rough, Comparator.comparingDouble(Vectors::largest))));
    anchor =
        givenAnchor.orElseGet(
            () ->
                IntStream.range(0, count)
                    .filter(k -> chain.leg(k - 1).events().isEmpty())
                    .boxed()
                    .min(
                        Comparator.comparingDouble(
                            k -> Vectors.largest(z.get(k)) * Vectors.largest(jacobian.field(k))))
                    .orElseThrow());
    double factor = 1 / (chain.period() * Vectors.dot(z.get(anchor), jacobian.field(anchor)));
    List<List<SolvedPiece>> wrapped = chain.family().wraps.restored(chain.pieces());
    int first = 0;
    int piece = 0;
    for (int k = 0; k < count; k++) {
      first = k == anchor ? lap.size() : first;
      adjoints.put(
          wrapped.get(piece).get(0).knot(0),
          Vectors.times(factor, Vectors.quotient(z.get(k), jacobian.units.at(k))));
      int pieces = chain.leg(k).pieces().size();
      wrapped.subList(piece, piece + pieces).forEach(lap::addAll);
      piece += pieces;
    }
    Collections.rotate(lap, -first);
  }

  /** The cycle of a chain, solved again to the user's tolerance. */
  static LimitCycle cycle(Chain rough) {
    Chain chain = Mesh.withInnerNode(rough);
    OrbitSolver solver =
        new OrbitSolver() {
          @Override
          public Optional<ClosedOrbit> again(ClosedOrbit orbit, PreparedOscillator finer) {
            return solved(chain, finer, OptionalInt.empty());
          }

          @Override
          public Optional<ClosedOrbit> second(ClosedOrbit orbit, PreparedOscillator coarser) {
            return solved(
                chain, coarser, OptionalInt.of(((ChainMonodromy) orbit.monodromy()).anchor));
          }
        };
    Family family = chain.family();
    return new Verification(family.compiler, solver)
        .cycle(
            solved(chain, chain.oscillator().withTolerance(family.asked), OptionalInt.empty())
                .orElseThrow(
                    () ->
                        new SaltusException(
                            Reason.NOT_CONVERGED,
                            "The parameter does not fix this cycle to within its errors, as at a"
                                + " fold or on a canard. Change the value a little.")),
            family.asked);
  }

  private static Optional<ClosedOrbit> solved(
      Chain guess, PreparedOscillator oscillator, OptionalInt anchor) {
    return guess
        .flown(oscillator)
        .flatMap(
            flown ->
                new Corrector(new Units(flown), Corrector::fixedParameter, true).solve(flown, null))
        .map(solution -> new ChainMonodromy(solution.chain(), anchor).orbit());
  }

  private ClosedOrbit orbit() {

    return ClosedOrbit.of(
            jacobian.chain.oscillator(), new Lap(lap, jacobian.units.at(anchor)), this)
        .after(jacobian.chain.family().history);
  }

  @Override
  public Optional<double[]> adjointAt(SolvedPiece piece) {
    return Optional.ofNullable(adjoints.get(piece.knot(0)));
  }

  @Override
  public Optional<double[]> unitVector() {
    return adjointAt(lap.get(0));
  }

  @Override
  public List<BlockSpectrum> spectra(boolean all) {
    return jacobian.spectra();
  }

  @Override
  public double[][] matrix() {
    double[] unit = jacobian.units.at(anchor);
    double[][] product = Matrices.identity(unit.length);
    for (int k = 0; k < adjoints.size(); k++) {
      product = Matrices.product(jacobian.factor((anchor + k) % adjoints.size()), product);
    }
    return Matrices.scaled(product, Arrays.stream(unit).map(each -> 1 / each).toArray());
  }

  @Override
  public double[] mapped(double[] displacement) {
    return Matrices.times(matrix(), displacement);
  }

  /** A chain is corrected leg by leg, and not by its return map. */
  @Override
  public Optional<double[]> correction(double[] miss, double damping) {
    return Optional.empty();
  }

  @Override
  public Optional<double[]> influence(double[] weights) {
    return Optional.empty();
  }

  @Override
  public double trivialMultiplier() {
    return 1;
  }
}
