package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.data;
import static org.saltus.testing.Workbench.format;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.numbers;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.read;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Entrainment;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.numerics.Phases;
import org.saltus.testing.Workbench;

class CouplingTest {
  private static Drive drive(PhaseResponse response, FormulaCompiler.Scope scope, String how) {
    Model model = response.cycle().oscillator().model();
    return how.contains(":")
        ? COUPLINGS.drive(model, scope, List.of(how.split(";")))
        : COUPLINGS.coupling(model, how);
  }

  private static InteractionFunction pair(Model model, String how) {
    PhaseResponse response = response(model);
    return COUPLINGS.interaction(response, drive(response, FormulaCompiler.Scope.PAIR, how));
  }

  /** The unit circle at unit speed, whose iPRC is (-sin, cos) / 2π. */
  private static Model circle() {
    return ode("x'=x*(1-x^2-y^2)-y", "y'=y*(1-x^2-y^2)+x", "init x=1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"octagon", "threshold-linear", "mckean-threshold"})
  void interactionMatchesItsReference(String name) throws IOException {
    JsonObject expected = data("reference/coupling-" + name + ".json");
    InteractionFunction pair =
        pair(
            model(expected.get("model").getAsString()),
            expected.get(expected.has("drive") ? "drive" : "coupling").getAsString());
    near(
        Arrays.stream(numbers(expected.get("phase"))).map(pair::at).toArray(),
        numbers(expected.get("H")),
        1e-10);
    List<LockedState> locked = pair.lockedStates(1, 0);
    assertThat(locked).hasSize(expected.getAsJsonArray("locked").size());
    for (int k = 0; k < locked.size(); k++) {
      JsonObject state = expected.getAsJsonArray("locked").get(k).getAsJsonObject();
      assertThat(locked.get(k).phase()).isCloseTo(state.get("phase").getAsDouble(), within(1e-8));
      assertThat(locked.get(k).isStable()).isEqualTo(state.get("stable").getAsBoolean());
    }
  }

  @Test
  void diffusiveCirclesObeyAdlersEquation() {
    InteractionFunction pair = pair(circle(), "diffusive");
    assertThat(new double[] {pair.cosine(0), pair.cosine(1), pair.sine(1), pair.sine(2)})
        .containsExactly(new double[] {0, 0, 1 / (2 * Math.PI), 0}, within(1e-9));
    assertThat(pair.largestDrift()).isCloseTo(1 / Math.PI, within(1e-9));
    LockedState stable = pair.lockedStates(0.1, 0.05 / Math.PI).get(0);
    assertThat(
            new double[] {stable.phase(), stable.rateAbove(), stable.basinFrom(), stable.basinTo()})
        .containsExactly(
            new double[] {1.0 / 12, 0.1 * Math.sqrt(3), -7.0 / 12, 5.0 / 12}, within(1e-6));
    assertThat(pair.lockedStates(0.1, 0.101 / Math.PI)).isEmpty();
    assertThat(pair.predict(0.1, 0, 0.4, 10, 1).predicted()[1])
        .isCloseTo(Math.atan(Math.tan(0.4 * Math.PI) * Math.exp(-2)) / Math.PI, within(1e-8));
  }

  /**
   * With x = 2πψ, x' = a - b sin x takes 2π / √(a² - b²) for a slip, and half that from -π/2 to
   * π/2.
   */
  @Test
  void slippingCirclesHaveTheBeatOfAdlersEquation() {
    double beat = 2 * Math.PI / Math.sqrt(0.3 * 0.3 - 0.2 * 0.2);
    InteractionFunction pair = pair(circle(), "diffusive");
    assertThat(pair.predict(0.1, 0.3 / (2 * Math.PI), 0.75, 20.5 * beat, 1).predicted()[1])
        .isCloseTo(0.25, within(1e-7));
    assertThat(pair.predict(0.1, -0.3 / (2 * Math.PI), 0.25, 3.5 * beat, 1).predicted()[1])
        .isCloseTo(0.75, within(1e-7));
  }

  @Test
  void driftThatIsZeroEverywhereIsNeutral() {
    InteractionFunction pair = pair(circle(), "x:-other.y;y:other.x");
    assertThat(pair.largestDrift()).isZero();
    assertThat(pair.lockedStates(1, 0)).isEmpty();
  }

  @Test
  void jumpOfTheDriftAtALockedStateIsJudgedOnEachSide() {
    InteractionFunction pair =
        pair(ode("par low=0", "v'=2-v", "global 1 v-1 {v=low}"), "low:other.v");
    LockedState synchrony = pair.lockedStates(1, 0).get(0);
    assertThat(synchrony.phase()).isZero();
    assertThat(synchrony.isStable()).isFalse();
    assertThat(synchrony.rateAbove()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(pair.predict(-0.1, 0, 0.2, 100, 1).predicted()[1]).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "octagon,diffusive,0.05,0.45,50,0",
    "mckean,a:other.v,0.02,0.1,800,0",
    "stick-slip,v:other.x-x,0.002,0.3,600,0",
    "stick-slip,belt:other.x,0.001,0.3,600,0",
    "adaptive-lif,kick:other.w,0.01,0.3,300,0",
    "glass,diffusive,0.02,0.4,100,0.1",
    "cases/thermostat.json,high:other.x,0.01,0.3,100,0"
  })
  void halvingTheStrengthAboutHalvesTheGap(
      String model, String how, double strength, double from, double time, double detuning) {
    InteractionFunction pair = pair(model(model), how);
    Course course = pair.simulate(strength, detuning * strength, from, time, 60);
    double gap = course.simulation().orElseThrow().gap();
    assertThat(Phases.apart(course.predicted()[60], from)).isGreaterThan(3 * gap);
    assertThat(
            pair.simulate(strength / 2, detuning * strength / 2, from, 2 * time, 60)
                    .simulation()
                    .orElseThrow()
                    .gap()
                / gap)
        .isBetween(0.35, 0.65);
  }

  @Test
  void ignoringJumpsLeavesTheOctagonsPhaseDifferenceUnchanged() {
    PhaseResponse response = response(model("octagon"));
    InteractionFunction smooth =
        COUPLINGS.interactionIgnoringJumps(
            response, drive(response, FormulaCompiler.Scope.PAIR, "diffusive"));
    assertThat(smooth.drift(0.3)).isCloseTo(0, within(1e-14));
    assertThat(smooth.predict(0.05, 0, 0.45, 50, 10).predicted()).containsOnly(0.45);
  }

  @Test
  void pairThatStopsOscillatingGivesItsCourseUpToThere() {
    Course course = pair(circle(), "x:-3*x+other.x;y:-3*y").simulate(1, 0, 0.3, 100, 50);
    assertThat(course.times().length).isBetween(1, 20);
    assertThat(course.simulation().orElseThrow().stop()).get().asString().contains("between t = ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "izhikevich",
        "cases/friction-skewed.ode",
        "cases/thermostat.json",
        "literature/rimless-wheel.ode",
        "literature/refuge.ode",
        "literature/relay-feedback.ode",
        "literature/theta-adaptation.ode"
      })
  void sensitivityMatchesDifferencesOfPeriods(String name) {
    assertMatchesDifferences(model(name));
  }

  @Test
  void parameterThatAResetCopiesIntoDiscreteStateCounts() {
    assertMatchesDifferences(
        ode(
            "par u=3,push=3,pull=0.5",
            "x'=u-x",
            "global 1 x-2 {u=-pull}",
            "global -1 x-1 {u=push+u/10}"));
  }

  @Test
  void periodOfAnAngleMayBeAParameter() {
    assertMatchesDifferences(
        json("{'parameters': {'L': 3}, 'equations': {'a': '1 + a'}, 'periodic': {'a': 'L'}}"));
  }

  private static void assertMatchesDifferences(Model model) {
    Map<String, Double> derivatives = COUPLINGS.sensitivity(response(model)).derivatives();
    assertThat(derivatives).hasSameSizeAs(model.declaration().parameters());
    derivatives.forEach(
        (name, slope) -> {
          double value = model.declaration().parameters().get(name);
          DoubleUnaryOperator period =
              change ->
                  FINDER
                      .find(
                          model,
                          DEFAULTS.withTolerance(1e-13).withParameter(name, value * (1 + change)))
                      .period();
          assertThat(slope * value)
              .as(name)
              .isCloseTo(
                  (period.applyAsDouble(1e-5) - period.applyAsDouble(-1e-5)) / 2e-5,
                  within(1e-6 * (period.applyAsDouble(0) + Math.abs(slope * value))));
        });
  }

  @Test
  void amplitudeThatHidesExplicitTimeHasNoSensitivity() {
    assertThat(
            COUPLINGS
                .sensitivity(
                    response(
                        ode("par amp=0,mu=1", "x'=y", "y'=mu*(1-x^2)*y-x+amp*cos(t)", "init x=2")))
                .omitted())
        .containsOnlyKeys("amp");
  }

  @ParameterizedTest
  @CsvSource({"glass,1,1", "glass,2,1", "glass,1,2", "stick-slip,1,1"})
  void forcedSimulationLocksJustInsideThePredictedRangeAndSlipsJustOutside(
      String name, int cycles, int periods) {
    PhaseResponse response = response(model(name));
    double strength = name.equals("glass") ? 0.05 : 0.002;
    Entrainment range =
        COUPLINGS.entrainment(
            response,
            drive(response, FormulaCompiler.Scope.FORCED, "x:heav(0.1 - phase)"),
            strength,
            cycles,
            periods);
    double middle = (range.lowestFrequency() + range.highestFrequency()) / 2;
    double half = range.highestFrequency() - middle;
    for (double offset : new double[] {-1.15, -0.85, 0.85, 1.15}) {
      double frequency = middle + offset * half;
      JsonObject forced =
          JsonParser.parseString(format("m.json").write(model(name), warning -> {}))
              .getAsJsonObject();
      for (JsonElement part :
          forced.has("regions")
              ? forced.getAsJsonArray("regions").asList()
              : List.<JsonElement>of(forced)) {
        JsonObject equations = part.getAsJsonObject().getAsJsonObject("equations");
        equations.addProperty(
            "x", equations.get("x").getAsString() + " + " + strength + " * heav(0.1 - s)");
        equations.addProperty("s", frequency);
      }
      forced.add("periodic", JsonParser.parseString("{\"s\": 1}"));
      Oscillator oscillator =
          SIMULATOR.prepare(
              read("m.json", forced.toString().getBytes(StandardCharsets.UTF_8)),
              DEFAULTS.withTolerance(1e-8));
      State state = oscillator.start();
      double hop = periods * Math.ceil(0.05 * frequency / half / cycles) / frequency;
      double drift = 0;
      double last = Double.NaN;
      for (int k = 0; k < 120; k++) {
        state = oscillator.advance(state, hop);
        double phase =
            PHASES.phaseOf(response, State.of(Arrays.copyOf(state.variables(), 2), new double[0]));
        drift += k == 0 ? 0 : Phases.centred(phase - last);
        last = phase;
      }
      assertThat(Math.abs(drift) * periods < 1)
          .as("locked at %s of the half width, after drifting %s", offset, drift)
          .isEqualTo(Math.abs(offset) < 1);
    }
  }

  @ParameterizedTest
  @CsvSource({"difusive,diffusive", "thta:1,theta", "x1:other.x4,other.x1"})
  void unknownNameIsRefusedWithTheNearest(String how, String nearest) {
    SaltusException refusal = refusal(() -> pair(model("threshold-linear"), how));
    assertThat(refusal.reason()).isEqualTo(Reason.USAGE);
    assertThat(refusal.getMessage()).contains(nearest);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void highRatioHasItsClosedFormFromOneRepeat(int cycles) {
    // Here T = ln 2 and z = 2^θ / (2T), whose M-th Fourier coefficient gives Γ.
    PhaseResponse response = response(Workbench.ode("v'=2-v", "global 1 v-1 {v=0}"));
    Tongue tongue =
        (Tongue)
            COUPLINGS.entrainment(
                response,
                drive(response, FormulaCompiler.Scope.FORCED, "v:cos(2*pi*phase)"),
                0.01,
                cycles,
                25 * cycles);
    double t = Math.log(2);
    double w = 2 * Math.PI * 25;
    for (double phase : new double[] {0.013, 0.37, 0.905}) {
      assertThat(tongue.gain(phase))
          .isCloseTo(
              (t * Math.cos(w * phase) - w * Math.sin(w * phase)) / (2 * t * (t * t + w * w)),
              within(1e-9));
    }
    assertThat(tongue.gamma().breaks().count()).isLessThan(25);
  }
}
