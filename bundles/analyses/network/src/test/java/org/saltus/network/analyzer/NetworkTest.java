package org.saltus.network.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.network.MasterStability;
import org.saltus.network.Network;
import org.saltus.network.NetworkAnalyzer;
import org.saltus.network.graph.Graph;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.testing.Wiring;
import org.saltus.testing.Workbench;

class NetworkTest {
  private static final NetworkAnalyzer NETWORKS = Wiring.all(NetworkAnalyzer.class).get(0);

  /** A link is a named coupling, a drive, or a pulse after "pulse ". */
  private static InteractionFunction interaction(Model model, String how, double delay) {
    PhaseResponse response = Workbench.response(model);
    Model own = response.cycle().oscillator().model();
    Optional<Drive> terms =
        Optional.of(
            how.contains(":")
                ? Workbench.COUPLINGS.drive(
                    own, FormulaCompiler.Scope.PAIR, List.of(how.replace("pulse ", "")))
                : Workbench.COUPLINGS.coupling(own, how));
    return Workbench.COUPLINGS.interaction(
        response,
        how.startsWith("pulse ")
            ? new Link(Optional.empty(), terms, delay)
            : new Link(terms, Optional.empty(), delay),
        false);
  }

  private static Network network(
      InteractionFunction h, String graph, double strength, double... phases) {
    Graph read = Graph.of(graph, Optional.empty(), Path::of);
    return NETWORKS.network(
        h, read.weights(), strength, phases.length == 0 ? read.phases() : phases, read.detunings());
  }

  private static double[] times(double end, int intervals) {
    return IntStream.rangeClosed(0, intervals).mapToDouble(k -> end * k / intervals).toArray();
  }

  private static double gap(Network network, double[] times) {
    double[][] ours = network.predict(times).toArray();
    double[][] full = network.simulate(times).toArray();
    assertThat(full.length).isEqualTo(times.length);
    return IntStream.range(0, times.length)
        .mapToDouble(
            k ->
                IntStream.range(0, ours[k].length)
                    .mapToDouble(
                        i -> Phases.apart(ours[k][i] - ours[k][0], full[k][i] - full[k][0]))
                    .max()
                    .orElseThrow())
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "mckean, diffusive, 0, 0.02, 0.0005, 1e-7",
    "threshold-linear, inhibition, 0, 0.01, 0, 1e-7",
    "glass, x:other.y, 0.4, 0.01, 0.0001, 1e-7",
    "adaptive-lif, pulse v:1, 0.07, 0.01, 0.0002, 3e-4",
    "adaptive-lif, pulse v:1, 0.3, -0.01, 0.0001, 3e-4",
    "refractory-lif, v:other.v-v, 0, 0.02, 0, 1e-7"
  })
  void networkOfTwoIsThePair(
      String name, String how, double delay, double strength, double detuning, double allowed) {
    InteractionFunction h = interaction(Workbench.model(name), how, delay);
    Network two =
        NETWORKS.network(
            h,
            SparseMatrix.of(new double[][] {{0, 1}, {1, 0}}),
            strength,
            new double[] {0, 0.22},
            new double[] {0, detuning});
    double[] pair = h.predict(strength, detuning, 0.22, 200, 10).predicted();
    double[][] course = two.predict(times(200, 10)).toArray();
    IntStream.range(0, 11)
        .forEach(
            k ->
                assertThat(Phases.apart(course[k][1] - course[k][0], pair[k])).isLessThan(allowed));
    LockedState expected =
        h.lockedStates(strength, detuning).stream()
            .filter(
                state ->
                    state.isStable()
                        && Phases.wrapped(0.22 - state.basinFrom())
                            < state.basinTo() - state.basinFrom())
            .findFirst()
            .orElseThrow();
    Network.Locked locked = two.locked().orElseThrow();
    assertThat(Phases.apart(locked.phases()[1], expected.phase())).isLessThan(1e-7);
    assertThat(1 / locked.rate())
        .isCloseTo(
            1 / Math.min(expected.rateAbove(), expected.rateBelow()), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "mckean, diffusive, 0, 0.004",
    "aplysia, diffusive, 0, 0.0002",
    "adaptive-lif, pulse v:1, 0.3, -0.004"
  })
  void halvingTheStrengthHalvesTheGap(String name, String how, double delay, double strength) {
    InteractionFunction h = interaction(Workbench.model(name), how, delay);
    double[] start = {0, 0.1, 0.23, 0.13};
    double time = 0.1 / Math.abs(strength) / h.largestDrift();
    assertThat(
            gap(network(h, "ring:4", strength, start), times(time, 60))
                / gap(network(h, "ring:4", strength / 2, start), times(2 * time, 60)))
        .isBetween(1.6, 2.5);
  }

  @ParameterizedTest
  @CsvSource({
    "v:other.v-v,true",
    "w:2*other.v-other.w+1,true",
    "gamma:other.v,true",
    "v:other.v^2,false",
    "v:abs(other.v),false"
  })
  void completeGraphIsCoupledThroughItsMeanOnlyWhereThatChangesNothing(String how, boolean mean) {
    InteractionFunction h = interaction(Workbench.model("mckean"), how, 0);
    Graph graph = Graph.of("all:24", Optional.empty(), Path::of);
    SparseMatrix even = graph.weights();
    double[][] uneven = even.toArray();
    uneven[0][1] = Math.nextUp(1.0);
    List<Network> both =
        Stream.of(even, SparseMatrix.of(uneven))
            .map(weights -> NETWORKS.network(h, weights, 0.001, graph.phases(), graph.detunings()))
            .toList();
    assertThat(both.get(0).model().equations().orElseThrow().definitions().containsKey("v_mean"))
        .isEqualTo(mean);
    assertThat(both.get(0).simulate(times(5, 1)).toArray()[1])
        .containsExactly(both.get(1).simulate(times(5, 1)).toArray()[1], within(1e-7));
  }

  @Test
  void fullNetworkGainsSynchronyWhereTheFunctionSaysAndWeakCouplingDoesNot() {
    InteractionFunction h = interaction(Workbench.model("mckean"), "w:other.v-v", 0);
    MasterStability function = NETWORKS.masterStability(h.response(), h.coupling());
    double onset = Roots.between(beta -> function.exponent(beta, 0), 0.3, 1) / 3;
    for (double share : new double[] {0.99, 1.01}) {
      Network three = network(h, "all:3", share * onset, 0.1, 0.100001, 0.099998);
      double[][] phases = three.simulate(times(100 * function.cycle().period(), 10)).toArray();
      assertThat(three.synchrony().orElseThrow().weakRate()).isNegative();
      assertThat(three.synchrony().orElseThrow().exponent() < 0).isEqualTo(share > 1);
      assertThat(
              Math.log(
                      Phases.apart(phases[10][0], phases[10][2])
                          / Phases.apart(phases[1][0], phases[1][2]))
                  * (1 - share))
          .isPositive();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mckean, v:other.v-v, 0.1",
    "van-der-pol, y:other.y-y, 0.05",
    "mckean, v:tanh(other.v), 0.05",
    "mckean, gamma:-tanh(other.v)*v, 0.05"
  })
  void exponentIsThatOfTheWrittenNetwork(String name, String how, double strength) {
    InteractionFunction h = interaction(Workbench.model(name), how, 0);
    // A ring that acts one way has complex eigenvalues.
    Network ring =
        NETWORKS.network(
            h,
            SparseMatrix.of(new double[][] {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}),
            strength,
            new double[3],
            new double[3]);
    LimitCycle whole = Workbench.FINDER.find(ring.model(), Workbench.DEFAULTS);
    assertThat(ring.synchrony().orElseThrow().exponent())
        .isCloseTo(Math.log(whole.multipliers().get(1).modulus()) / whole.period(), within(1e-8));
  }

  @Test
  void diffusionOfAllVariablesShiftsTheExponent() {
    InteractionFunction h = interaction(Workbench.model("hodgkin-huxley"), "diffusive", 0);
    MasterStability function = NETWORKS.masterStability(h.response(), h.coupling());
    assertThat(function.exponent(40, 3)).isCloseTo(-40, within(1e-7));
    assertThat(function.exponent(-2, 0)).isCloseTo(2, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "izhikevich, v:other.v-v, jumps",
    "mckean, v:abs(other.v-v), kink",
    "mckean, a:other.v-v, moves a jump",
    "adaptive-lif, pulse v:1, order of firing"
  })
  void synchronyHasNoExponentWhereOrderMatters(String name, String how, String cause) {
    Network network = network(interaction(Workbench.model(name), how, 0), "all:3", 0.001);
    assertThat(network.synchrony().orElseThrow().exponent()).isNaN();
    assertThat(String.join(" ", network.warnings())).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "adaptive-lif, pulse v:1, 0",
    "adaptive-lif, pulse v:1-v, 2.5",
    "van-der-pol, pulse y:1, 0.5"
  })
  void writtenPulsesAreTheSimulatedOnes(String name, String how, double delay) {
    InteractionFunction h = interaction(Workbench.model(name), how, delay);
    // These detunings leave no locked state, so the model starts where the simulation does.
    Network chain =
        NETWORKS.network(
            h,
            SparseMatrix.of(new double[][] {{0, 1}, {0.5, 0}}),
            0.02,
            new double[] {0.1, 0.45},
            new double[] {0, 0.05});
    Model model =
        Workbench.read(
            "m.json",
            Workbench.format("m.json")
                .write(chain.model(), warning -> {})
                .getBytes(StandardCharsets.UTF_8));
    Oscillator whole = Workbench.SIMULATOR.prepareWhole(model, Workbench.DEFAULTS);
    State end = whole.advance(whole.start(), 30);
    State first = State.of(Arrays.copyOf(end.variables(), 2), new double[0]);
    assertThat(
            Phases.apart(
                Workbench.PHASES.phaseOf(h.response(), first),
                chain.simulate(new double[] {0, 30}).get(1, 0)))
        .isLessThan(1e-6);
  }

  @ParameterizedTest
  @CsvSource({"0, 60", "0.2, 60", "1, 500"})
  void chainHasTheRateOfItsClosedFormHoweverLopsided(double back, int nodes) {
    InteractionFunction h = interaction(Workbench.model("mckean"), "diffusive", 0);
    double[][] weights = new double[nodes][nodes];
    for (int i = 1; i < nodes; i++) {
      weights[i][i - 1] = 1;
      weights[i - 1][i] = back;
    }
    Network chain =
        NETWORKS.network(h, SparseMatrix.of(weights), 0.01, new double[nodes], new double[nodes]);
    assertThat(chain.locked().orElseThrow().rate())
        .isCloseTo(
            0.01 * (1 + back - 2 * Math.sqrt(back) * Math.cos(Math.PI / nodes)),
            withinPercentage(1e-4));
  }

  /** H is sin(2πφ) / 4π, and each eigenvalue of a ring's Laplacian is double. */
  @ParameterizedTest
  @CsvSource({"64", "100"})
  void ringOfStuartLandauCellsLocksInATwistedStateWithTheRateOfItsClosedForm(int nodes) {
    Model cell = Workbench.ode("x'=x*(1-x^2-y^2)-y", "y'=y*(1-x^2-y^2)+x", "init x=1");
    Network.Locked wave =
        network(interaction(cell, "x:other.x-x", 0), "ring:" + nodes, 0.01).locked().orElseThrow();
    double twist = Math.cos(2 * Math.PI * wave.phases()[1]);
    assertThat(wave.rate())
        .isCloseTo(0.01 * twist * (1 - Math.cos(2 * Math.PI / nodes)), withinPercentage(1e-3));
  }

  @Test
  void networkThatCannotLockSaysWhy() {
    InteractionFunction h = interaction(Workbench.model("mckean"), "diffusive", 0);
    for (double detuning : new double[] {0.1, 1.02 * 0.01 * h.largestDrift()}) {
      Network two =
          NETWORKS.network(
              h,
              SparseMatrix.of(new double[][] {{0, 1}, {1, 0}}),
              0.01,
              new double[2],
              new double[] {0, detuning});
      assertThat(two.locked()).isEmpty();
      assertThat(two.synchrony()).isEmpty();
      assertThat(two.warnings()).singleElement().asString().contains("not lock");
    }
  }

  @Test
  void weaklyCoupledClocksInSynchronyShareTheResponseOfOne() {
    InteractionFunction h = interaction(Workbench.model("literature/clock.ode"), "x:other.x-x", 0);
    PhaseResponse both = Workbench.response(network(h, "all:2", 0.001, 0, 0.01).model());
    double[] half = Vectors.times(0.5, h.response().at(0.4));
    assertThat(both.at(0.4)).containsExactly(Vectors.joined(half, half), within(1e-6));
  }

  @Test
  void slidingCellsComeTogetherAtTheRateOfTheExponent() {
    InteractionFunction h =
        interaction(Workbench.model("stick-slip"), "v:other.v-v+0.5*(other.x-x)", 0);
    Network two = network(h, "all:2", 0.02, 0.3, 0.30001);
    double lap = h.response().cycle().period();
    double[][] phases = two.simulate(new double[] {2 * lap, 6 * lap}).toArray();
    assertThat(
            Math.log(
                    Phases.apart(phases[1][0], phases[1][1])
                        / Phases.apart(phases[0][0], phases[0][1]))
                / (4 * lap))
        .isCloseTo(two.synchrony().orElseThrow().exponent(), withinPercentage(1));
  }

  @Test
  void driveThatIgnoresThePartnerIsNeutral() {
    Network three = network(interaction(Workbench.model("octagon"), "x:1", 0), "all:3", 0.1);
    assertThat(three.locked().orElseThrow().rate()).isZero();
    assertThat(three.synchrony().orElseThrow().weakRate()).isZero();
  }
}
