package org.saltus.network.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Declaration;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.network.Network;
import org.saltus.network.NetworkAnalyzer;
import org.saltus.numerics.Phases;
import org.saltus.population.Cell;
import org.saltus.testing.Wiring;
import org.saltus.testing.Workbench;

/** The full equations of coupled cells, against closed forms and equations written by hand. */
class PopulationTest {
  private static final NetworkAnalyzer NETWORKS = Wiring.all(NetworkAnalyzer.class).get(0);

  /** A ramp whose speed is the open part o of a pool o + c = 2, which is 1/2 at rest. */
  private static final PhaseResponse GATED =
      Workbench.response(
          Workbench.ode("x'=o", "o'=c-3*o", "c'=3*o-c", "global 1 x-1 {x=0}", "init c=2"));

  /** A Brusselator whose x is buffered by a pool f + c. */
  private static final PhaseResponse BUFFERED =
      Workbench.response(Workbench.model("populations/buffer.json"));

  private static Drive drive(PhaseResponse cell, String terms) {
    Model model = cell.cycle().oscillator().model();
    return terms.contains(":")
        ? COUPLINGS.drive(model, FormulaCompiler.Scope.PAIR, List.of(terms.split(";")))
        : COUPLINGS.coupling(model, terms);
  }

  private static Link pulse(PhaseResponse cell, String terms, double delay) {
    return new Link(Optional.empty(), Optional.of(drive(cell, terms)), delay);
  }

  /** The same drive with no text, as a bundle would give it. */
  private static Drive inJava(Drive drive) {
    return new Drive(drive.label(), drive.targets(), mode -> drive.formula().value(mode));
  }

  private static Network two(InteractionFunction h, double strength, double detuning) {
    return NETWORKS.network(
        h,
        SparseMatrix.of(new double[][] {{0, 1}, {1, 0}}),
        strength,
        new double[] {0.1, 0.45},
        new double[] {0, detuning});
  }

  private static double[][] states(InteractionFunction h, double strength, double time) {
    Course.Simulation pair = h.simulate(strength, 0, 0.3, time, 1).simulation().orElseThrow();
    assertThat(pair.stop()).isEmpty();
    return pair.states().toArray();
  }

  /** The exponent is SciPy's, for the four equations as they are written. */
  @Test
  void diffusionOfOnePartOfAPoolMakesSynchronyUnstable() {
    Drive drive = drive(BUFFERED, "f:other.f-f");
    for (Drive each : List.of(drive, inJava(drive))) {
      assertThat(NETWORKS.masterStability(BUFFERED, each).exponent(1, 0))
          .isCloseTo(0.0019749709347114176, within(1e-8));
    }
    InteractionFunction h = COUPLINGS.interaction(BUFFERED, drive);
    assertThat(two(h, 0.5, 0).synchrony().orElseThrow().exponent())
        .isCloseTo(0.0019749709347114176, within(1e-8));
    assertThat(h.warnings()).singleElement().asString().contains("total_c", "c pays");
  }

  @Test
  void diffusionOfEveryVariableIncludesTheEliminatedOne() {
    Drive drive = drive(BUFFERED, "diffusive");
    assertThat(NETWORKS.masterStability(BUFFERED, drive).exponent(0.7, 0.2))
        .isCloseTo(-0.7, within(1e-8));
    assertThat(COUPLINGS.interaction(BUFFERED, drive).warnings()).isEmpty();
  }

  /**
   * With o' = c - 3 o + E, the total is 2 + E t and o = 1/2 + E t / 4 + 3 E (1 - exp(-4t)) / 16.
   */
  @Test
  void inflowFillsThePoolWhetherOrNotItHasText() {
    Drive drive = drive(GATED, "o:1");
    for (Drive each : List.of(drive, inJava(drive))) {
      assertThat(states(COUPLINGS.interaction(GATED, each), 0.01, 8)[1][1])
          .isCloseTo(0.5 + 0.02 + 0.03 / 16, within(1e-8));
    }
    assertThat(two(COUPLINGS.interaction(GATED, drive), 0.01, 0).model().declaration().variables())
        .containsExactly("x_1", "o_1", "c_1", "x_2", "o_2", "c_2");
  }

  @Test
  void transferWithinAPoolLeavesItsVariableEliminated() {
    InteractionFunction h = COUPLINGS.interaction(GATED, drive(GATED, "o:1;c:-1"));
    assertThat(h.warnings()).isEmpty();
    assertThat(states(h, 0.01, 8)[1][1]).isCloseTo(0.5 + 0.01 / 4, within(1e-8));
    assertThat(two(h, 0.01, 0).model().declaration().variables()).doesNotContain("c_1");
  }

  /** After a refractory time of 0.3, z is exp(t - 0.3) / 1.5 T. The flag's reset sends nothing. */
  @ParameterizedTest
  @ValueSource(strings = {"", ", 'v': '0'"})
  void endOfTheRefractoryTimeIsNoSpike(String clamp) {
    PhaseResponse cell =
        Workbench.response(
            Workbench.json(
                "{'equations': {'v': '(1-ref)*(1.5-v)', 'u': '1'}, 'discrete': {'ref': 0},"
                    + " 'resets': [{'rising': 'v-1', 'set': {'v': '0', 'u': '0', 'ref':"
                    + " '1'}},{'rising': 'u-0.3', 'set': {'ref': '0'"
                    + clamp
                    + "}}]}"));
    double period = 0.3 + Math.log(3);
    InteractionFunction h = COUPLINGS.interaction(cell, pulse(cell, "v:1", 0), false);
    assertThat(h.at(0.5))
        .isCloseTo(Math.exp(period / 2 - 0.3) / (1.5 * period * period), within(1e-10));
    // The first cell fires into the second's refractory time, whose end must send nothing back.
    Network pair =
        NETWORKS.network(
            h,
            SparseMatrix.of(new double[][] {{0, 1}, {1, 0}}),
            -0.01,
            new double[] {0.95, 0.1},
            new double[2]);
    assertThat(pair.simulate(new double[] {0, 0.5 * period}).get(1, 0))
        .isCloseTo(0.45, within(1e-8));
    assertThat(pair.model().equations().orElseThrow().resets())
        .filteredOn(reset -> reset.trigger().contains("u_1"))
        .singleElement()
        .satisfies(reset -> assertThat(reset.assignments()).doesNotContainKey("v_2"));
  }

  /** Both half cycles last 1, and z is 1/2 while x rises and -1/2 while it falls. */
  @Test
  void relayWithNoOtherResetFiresAtEachFlip() {
    PhaseResponse cell =
        Workbench.response(
            Workbench.json(
                "{'equations': {'x': 's'}, 'discrete': {'s': 1}, 'start': {'x': 0.5}, 'resets':"
                    + " [{'rising': 'x-1', 'set': {'s': '-1'}}, {'falling': 'x', 'set': {'s':"
                    + " '1'}}]}"));
    assertThat(COUPLINGS.interaction(cell, pulse(cell, "x:s", 0), false).at(0.2))
        .isCloseTo(2 * 0.5 / 2, within(1e-12));
  }

  @Test
  void pairOfCellsThatEachSlideOnTwoSurfacesIsSimulatedWithOrWithoutText() {
    PhaseResponse cell = Workbench.response(Workbench.model("populations/two-blocks.ode"));
    Drive drive = drive(cell, "x1:other.x1-x1");
    assertThat(states(COUPLINGS.interaction(cell, drive), 0.001, 1)[1])
        .containsExactly(
            states(COUPLINGS.interaction(cell, inJava(drive)), 0.001, 1)[1], within(1e-7));
  }

  @Test
  void blocksThatMoveEachOthersBeltsStickTogether() {
    PhaseResponse cell = Workbench.response(Workbench.model("stick-slip"));
    Course course =
        COUPLINGS.interaction(cell, drive(cell, "belt:other.v")).simulate(0.005, 0, 0.3, 60, 1);
    assertThat(course.simulation().orElseThrow().differences()[1])
        .isCloseTo(course.predicted()[1], within(0.05 * Phases.apart(course.predicted()[1], 0.3)));
  }

  @Test
  void chainOfJavaCellsIsTheChainOfTheirEquations() {
    Model java =
        new Model() {
          @Override
          public Declaration declaration() {
            return Declaration.named("lif").variable("v", 0).parameter("top", 1).build();
          }

          @Override
          public List<Switch> switches() {
            return List.of(new Switch("v - top", Switch.Kind.RISING));
          }

          @Override
          public SmoothMap switching(Mode mode) {
            return (x, p, h) -> h[0] = x[0] - p[0];
          }

          @Override
          public SmoothMap field(Mode mode) {
            return (x, p, slope) -> slope[0] = 1.5 - x[0];
          }

          @Override
          public SmoothMap reset(int index, Mode mode) {
            return (x, p, after) -> after[0] = 0;
          }
        };
    List<double[]> phases = new ArrayList<>();
    for (Model model :
        List.of(java, Workbench.ode("par top=1", "v'=1.5-v", "global 1 v-top {v=0}"))) {
      PhaseResponse cell = Workbench.response(model);
      Link link =
          new Link(
              Optional.of(drive(cell, "v:abs(other.v-0.5);top:other.v")),
              Optional.of(drive(cell, "v:1")),
              0);
      phases.add(
          NETWORKS
              .network(
                  COUPLINGS.interaction(cell, link, false),
                  SparseMatrix.of(new double[][] {{0, 1, 0}, {2, 0, 1}, {0, 0.5, 0}}),
                  0.01,
                  new double[] {0.1, 0.45, 0.7},
                  new double[] {0, 0.02, 0})
              .simulate(new double[] {0, 5})
              .toArray()[1]);
    }
    assertThat(phases.get(0)).containsExactly(phases.get(1), within(1e-7));
  }

  @Test
  void discreteStateThatADrivenParameterSetsStaysWithItsCell() {
    PhaseResponse cell =
        Workbench.response(
            Workbench.json(
                "{'parameters': {'up': 3}, 'equations': {'x': 'u-x'}, 'discrete': {'u': 3},"
                    + " 'resets': [{'rising': 'x-2', 'set': {'u': '0'}},"
                    + " {'falling': 'x-1', 'set': {'u': 'up'}}]}"));
    Drive drive = drive(cell, "up:other.x");
    assertThat(states(COUPLINGS.interaction(cell, drive), 0.05, 10)[1])
        .containsExactly(
            states(COUPLINGS.interaction(cell, inJava(drive)), 0.05, 10)[1], within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "x:tanh(other.x)-tanh(x), true",
    "x:other.x*y-other.y*x, true",
    "x:other.x-x+exp(-((other.x-LEVEL)/1e-5)^2), false"
  })
  void couplingVanishesOnlyIfNoNarrowBumpIsLeft(String terms, boolean vanishes) {
    Cell cell = new Cell(BUFFERED.cycle(), List.of(), Workbench.COMPILER, Workbench.SIMULATOR);
    double level = BUFFERED.cycle().stateAt(0.2).variables()[0];
    Diagonal diagonal =
        new Diagonal(
            cell,
            cell.oscillator(),
            cell.resolve(drive(BUFFERED, terms.replace("LEVEL", "" + level))),
            new GraphAnalyzer.Services(
                Workbench.COMPILER, Workbench.SIMULATOR, Workbench.FINDER, Workbench.PHASES));
    assertThat(diagonal.vanishes()).isEqualTo(vanishes);
  }
}
