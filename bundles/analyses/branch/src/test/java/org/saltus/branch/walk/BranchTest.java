package org.saltus.branch.walk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Settings;
import org.saltus.branch.Branch;
import org.saltus.branch.BranchTracer;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;
import org.saltus.testing.Wiring;

class BranchTest {
  private static final BranchTracer TRACER = Wiring.all(BranchTracer.class).get(0);

  private static Branch trace(
      Model model, String parameter, double low, double high, Double... at) {
    return TRACER.trace(model, DEFAULTS, parameter, low, high, List.of(at), false);
  }

  private static List<String> kinds(Branch branch) {
    return branch.special().stream().map(each -> each.kind().key()).toList();
  }

  private static double[] values(Branch branch) {
    return branch.special().stream().mapToDouble(Branch.Special::value).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "iris, a, 0.05, 0.3, fold, 0.25, 1e-9",
    "branches/slow-band.ode, mu, 0.25, 4, grazing, 1, 3e-8",
    "branches/wall.ode, mu, 0.2, 2, grazing, 1, 2e-8",
    "branches/torus-birth.ode, p, -1, 1, torus, 0.5, 1e-8",
    "branches/bottleneck.ode, mu, 0, 3, infinite-period, 1, 1e-6",
    "refractory-lif, i, 0.5, 3, infinite-period, 1, 1e-6",
    "literature/matsuoka.ode, b, 0.25, 10, infinite-period, 1.5, 1e-6"
  })
  void specialPointIsWhereItsClosedFormSays(
      String name,
      String parameter,
      double low,
      double high,
      String kind,
      double value,
      double error) {
    Branch branch = trace(model(name), parameter, low, high);
    assertThat(kinds(branch)).containsExactly(kind);
    assertThat(values(branch)[0]).isCloseTo(value, within(error));
    assertThat(branch.points()).hasSizeGreaterThan(20);
  }

  @Test
  void unstableCycleHasTheResponseOfItsClosedForm() {
    // r' = r (mu + r^2 - r^4) and theta' = 1 + r^2, so z along the cycle is 1 / (2 pi r).
    Model bautin =
        ode(
            "par mu=0.5",
            "r=x^2+y^2",
            "x'=x*(mu+r-r^2)-y*(1+r)",
            "y'=y*(mu+r-r^2)+x*(1+r)",
            "init x=1");
    Branch branch = trace(bautin, "mu", -1, 1, -0.09);
    assertThat(kinds(branch)).containsExactly("hopf", "fold");
    assertThat(values(branch)).containsExactly(new double[] {0, -0.25}, within(2e-8));
    assertThat(branch.ends()).containsExactly("hopf", "range");
    LimitCycle cycle = branch.at().get(0).cycle();
    PhaseResponse response = PHASES.response(cycle);
    assertThat(cycle.period())
        .isCloseTo(2 * Math.PI / 1.1, within(cycle.accuracy().period() * cycle.period()));
    double radius = Math.sqrt(0.1);
    near(
        response.at(0),
        new double[] {-1 / (2 * Math.PI * radius * 0.8), 1 / (2 * Math.PI * radius)},
        cycle.accuracy().z());
    assertThat(COUPLINGS.sensitivity(response).derivatives().get("mu"))
        .isCloseTo(2 * Math.PI / 1.21 / 0.8, within(1e-7));
    assertThat(refusal(() -> PHASES.check(response, 4)).getMessage()).contains("unstable");
  }

  @Test
  void hodgkinHuxleyHasThePointsOfAutoAndOneMoreDoubling() {
    Branch branch = trace(model("hodgkin-huxley"), "i", 0, 200);
    assertThat(kinds(branch))
        .containsExactly(
            "hopf", "fold", "period-doubling", "period-doubling", "fold", "fold", "hopf");
    double[] values = values(branch);
    assertThat(IntStream.of(0, 1, 2, 4, 5, 6).mapToDouble(k -> values[k]).toArray())
        .containsExactly(
            new double[] {
              9.7793379542, 7.8462471202, 7.8492373974, 7.9216854943, 6.2642212745, 154.52633364
            },
            within(2e-6));
  }

  @Test
  void canardHasNoFalsePoints() {
    Branch branch =
        trace(ode("par a=0.5", "x'=(y-x^3/3+x)/0.02", "y'=a-x", "init x=1"), "a", 0, 1.2);
    assertThat(kinds(branch)).containsExactly("hopf");
    assertThat(values(branch)[0]).isCloseTo(1, within(1e-8));
    assertThat(branch.points()).allMatch(Branch.Point::isStable);
  }

  @Test
  void switchingFollowsTwoDoublingsToCyclesThatASearchFinds() {
    Model rossler = ode("par c=2.5", "x'=-y-z", "y'=x+0.2*y", "z'=0.2+z*(x-c)", "init x=1");
    Branch branch = TRACER.trace(rossler, DEFAULTS, "c", 2, 4.1, List.of(3.5, 4.0), true);
    assertThat(branch.branches()).hasSize(2);
    for (Branch doubled : branch.branches()) {
      Branch.Point stable = doubled.at().get(0);
      assertThat(stable.isStable()).isTrue();
      assertThat(stable.cycle().period())
          .isCloseTo(
              FINDER.find(rossler, DEFAULTS.withParameter("c", stable.value())).period(),
              within(1e-8));
    }
    assertThat(
            TRACER
                .trace(rossler, DEFAULTS.withParameter("c", 3.5), "c", 2, 3.7, List.of(), false)
                .ends())
        .containsExactly("period-doubling", "range");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0.5})
  void pitchforkIsFoundFromEitherBranch(double start) {
    Model model =
        ode("par m=0", "x'=y", "y'=-x+y*(1-x^2-y^2)", "u'=m*u-u^3+0.3*u*x", "init x=1,u=0.1");
    Branch branch =
        TRACER.trace(model, DEFAULTS.withParameter("m", start), "m", -1, 1, List.of(), true);
    assertThat(kinds(branch)).containsExactly("branch-point");
    assertThat(values(branch)[0]).isCloseTo(0, within(2e-8));
    assertThat(branch.branches())
        .hasSize(2)
        .allMatch(other -> other.ends().equals(List.of("branch-point", "range")));
  }

  @Test
  void slideBeginsInsideACrossing() {
    Model dry = ode("par f=3", "x'=v", "v'=-x-sign(v)-0.05*v+f*cos(0.8*t)");
    Branch branch = trace(dry, "f", 1.05, 4);
    assertThat(kinds(branch)).containsExactly("border");
    double border = values(branch)[0];
    assertThat(FINDER.find(dry, DEFAULTS.withParameter("f", border - 1e-5)).pieces())
        .anyMatch(Piece::isSliding);
    assertThat(FINDER.find(dry, DEFAULTS.withParameter("f", border + 1e-5)).pieces())
        .noneMatch(Piece::isSliding);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1})
  void crossingVanishesIntoResetWithTheVariableThatItFeeds(double start) {
    Model cell =
        ode(
            "par th=" + start,
            "m'=0.01*m*(1-m/10)",
            "c'=0.04*m-0.05*c-0.3*c*p",
            "p'=(0.1*heav(c-0.6)-p)/20",
            "global 1 c-th {m=m/2;c=0.1*c}",
            "init m=1.2,c=0.1");
    Branch branch = trace(cell, "th", 0.3, 4);
    assertThat(kinds(branch)).containsExactly("border", "period-doubling", "period-doubling");
    assertThat(values(branch)[0]).isCloseTo(0.6, within(1e-8));
    assertThat(branch.ends()).containsExactly("range", "range");
  }

  @ParameterizedTest
  @CsvSource({"relay-feedback, sigma, 0.1, 4", "refuge, h, 0.03, 0.343"})
  void errorsAtLiftOffAreNoBorder(String name, String parameter, double low, double high) {
    Model model = model("literature/" + name + ".ode");
    Branch branch = trace(model, parameter, low, high);
    assertThat(branch.special()).isEmpty();
    assertThat(branch.ends()).containsExactly("range", "range");
    assertThat(branch.points().get(branch.points().size() - 1).period())
        .isCloseTo(
            FINDER.find(model, DEFAULTS.withParameter(parameter, high)).period(), within(1e-6));
  }

  @Test
  void branchEndsWhereOneResetNoLongerSetsOffTheOther() {
    // The second cell fires every ln(1.7 / 0.9), and lifts the first by 0.2 from s1 * 0.8 / 1.7.
    Branch branch = trace(model("literature/peskin.ode"), "s1", 0.2, 8);
    assertThat(branch.ends()).containsExactly("border", "border");
    assertThat(values(branch)).containsExactly(new double[] {1.7, 2.125}, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"min(cap,w+0.5); 0.5; range", "w+0.5+0.02*heav(w-cap); 0; border"})
  void conditionInResetIsBorder(String reset, double added, String end) {
    Model cell = ode("par cap=2", "v'=2-v-w", "w'=-w/5", "global 1 v-1 {v=0;w=" + reset + "}");
    double period = FINDER.find(cell, DEFAULTS).period();
    Branch branch = trace(cell, "cap", 0.15, 3);
    assertThat(kinds(branch)).containsExactly("border");
    assertThat(values(branch)[0]).isCloseTo(0.5 / Math.expm1(period / 5) + added, within(3e-8));
    assertThat(branch.ends()).containsExactly(end, "range");
  }

  @Test
  void forcedImpactOscillatorGrazesWhereItsLinearResponseReachesTheWall() {
    Model impact = ode("par w=2.5", "x'=v", "v'=-x-0.2*v+0.5*cos(w*t)", "global 1 x-1 {v=-0.7*v}");
    Branch branch = trace(impact, "w", 0.5, 3);
    assertThat(kinds(branch)).containsExactly("grazing", "period-doubling", "fold", "grazing");
    // (1 - w^2)^2 + 0.04 w^2 = 0.25.
    double root = Math.sqrt(0.98 * 0.98 - 0.75);
    assertThat(new double[] {values(branch)[0], values(branch)[3]})
        .containsExactly(
            new double[] {Math.sqrt(0.98 - root), Math.sqrt(0.98 + root)}, within(2.5e-8));
  }

  @Test
  void isolaIsClosed() {
    Model isola =
        ode("par p=0", "r=x^2+y^2", "g=0.25-p^2-(r-1)^2", "x'=x*g-y", "y'=y*g+x", "init x=1");
    Branch branch = trace(isola, "p", -1, 1);
    assertThat(branch.ends()).containsExactly("closed", "closed");
    assertThat(values(branch)).containsExactly(new double[] {0.5, -0.5}, within(1e-8));
  }

  @Test
  void totalIsAParameterLikeAnyOther() {
    Model model =
        ode(
            "x'=x*(a-x^2-y^2)-y*(1+a)",
            "y'=y*(a-x^2-y^2)+x*(1+a)",
            "a'=b-a",
            "b'=a-b",
            "init x=1,a=1,b=1");
    Branch branch = trace(model, "total_b", 1, 4, 3.0);
    assertThat(branch.at().get(0).cycle().period()).isCloseTo(2 * Math.PI / 2.5, within(1e-9));
  }

  @Test
  void interruptionKeepsWhatWasFound() {
    AtomicInteger steps = new AtomicInteger();
    Settings settings =
        DEFAULTS.withProgress(
            (task, fraction) -> {
              if (task.startsWith("following") && steps.incrementAndGet() == 10) {
                Thread.currentThread().interrupt();
              }
            });
    Branch branch = TRACER.trace(model("iris"), settings, "a", 0.05, 0.3, List.of(), false);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(branch.ends()).containsOnly("cancelled");
    assertThat(branch.points()).hasSizeGreaterThan(5);
  }

  @Test
  void badRequestsNameTheRemedy() {
    assertThat(refusal(() -> trace(model("iris"), "a", 0.3, 0.1)).getMessage())
        .contains("lower value");
    assertThat(refusal(() -> trace(model("iris"), "aa", 0.1, 0.3)).getMessage())
        .contains("Did you mean 'a'");
    assertThat(refusal(() -> trace(model("iris"), "a", 0.1, 0.2, 0.5)).getMessage())
        .contains("Widen");
    assertThat(refusal(() -> trace(model("iris"), "a", 0.26, 0.3)).getMessage())
        .contains("another range");
  }

  @Property(tries = 12, seed = "1")
  void stablePointsAreTheCyclesOfASearchAndAnyStartGivesTheSamePoints(@ForAll long seed) {
    Random random = new Random(seed);
    String line = "(x+" + random.nextDouble(0, 0.4) + "*y-" + random.nextDouble(0.7, 1.1) + ")";
    String term =
        List.of(
                "-" + random.nextDouble(0.1, 1) + "*max(0," + line + ")",
                "-0.2*heav" + line + "*(x*g-y)",
                "-0.3*x*max(0," + line + ")")
            .get(random.nextInt(3));
    Model model =
        ode(
            "par mu=0.3",
            "g=mu-x^2-" + random.nextDouble(0.5, 1.5) + "*y^2",
            "x'=x*g-y" + term,
            "y'=(y*g+x)" + (term.contains("heav") ? "*(1-0.2*heav" + line + ")" : ""),
            "init x=0.5");
    Branch branch = trace(model, "mu", 0.2, 2);
    assertThat(branch.ends()).containsOnly("range");
    assertThat(kinds(branch)).contains("grazing");
    for (int k = 0; k < 3; k++) {
      Branch.Point point = branch.points().get(random.nextInt(branch.points().size()));
      if (Arrays.stream(values(branch)).allMatch(value -> Math.abs(value - point.value()) > 1e-3)) {
        LimitCycle found = FINDER.find(model, DEFAULTS.withParameter("mu", point.value()));
        assertThat(point.isStable()).isTrue();
        assertThat(point.period()).isCloseTo(found.period(), within(1e-7));
        assertThat(point.sequence()).hasSameSizeAs(found.crossings());
      }
    }
    Branch other =
        TRACER.trace(model, DEFAULTS.withParameter("mu", 1.9), "mu", 0.2, 2, List.of(), false);
    assertThat(kinds(other)).isEqualTo(kinds(branch));
    assertThat(values(other)).containsExactly(values(branch), within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"vin, 6, 24", "esr, 0, 0.2"})
  void silentCrossingsOfAConverterNeitherStopNorTurnItsBranch(
      String parameter, double low, double high) {
    Branch branch = trace(model("buck"), parameter, low, high, low + (high - low) / 10);
    assertThat(branch.special()).isEmpty();
    assertThat(branch.at())
        .singleElement()
        .satisfies(
            point ->
                assertThat(
                        point.period()
                            / FINDER
                                .find(
                                    model("buck"), DEFAULTS.withParameter(parameter, point.value()))
                                .period())
                    .isCloseTo(1, within(1e-9)));
  }

  /** Adler's equation locks from w = 0.7 to 1.3, and symmetry puts both folds at the wrap of t. */
  @Test
  void foldAtTheWrapOfTheTimeIsFound() {
    Branch branch =
        trace(
            json(
                "{'parameters': {'w': 1}, 'periodic': {'th': '2*pi'}, 'equations': {'th':"
                    + " 'w+0.3*cos(t-th)'}}"),
            "w",
            0.5,
            1.5);
    assertThat(kinds(branch)).containsExactly("fold", "fold");
    assertThat(values(branch)).containsExactly(new double[] {1.3, 0.7}, within(1e-8));
  }

  /** Three like followers lose their rest together, as k passes 1. */
  @Test
  void multipleMultiplierIsListedOnce() {
    Branch branch =
        trace(
            ode(
                "par k=0.5",
                "x'=x*(1-x^2-y^2)-y",
                "y'=y*(1-x^2-y^2)+x",
                "q[1..3]'=(k-x^2-y^2)*q[j]-q[j]^3",
                "init x=1"),
            "k",
            0.2,
            1.7);
    assertThat(kinds(branch)).containsExactly("branch-point");
    assertThat(values(branch)[0]).isCloseTo(1, within(1e-7));
  }

  @Test
  void branchWithNoStableCycleBeginsAtItsHopfPoint() {
    Branch branch =
        trace(
            ode("par mu=-0.5", "x'=x*(mu+x^2+y^2)-y", "y'=y*(mu+x^2+y^2)+x", "init x=0.1"),
            "mu",
            -1,
            1,
            -0.25);
    assertThat(branch.ends()).containsExactly("hopf", "range");
    assertThat(branch.at().get(0).high()[0]).isCloseTo(0.5, within(1e-8));
  }

  /**
   * Each lap maps q to mu + q/2, or to mu - 1.5 q if it is positive. So from mu = 0 on it
   * alternates.
   */
  @Test
  void switchingFollowsTheDoubledCycleThatBeginsAtABorder() {
    Model model =
        ode(
            "par mu=-0.5",
            "v'=1",
            "q'=-q",
            "global 1 v-1 {v=0;q=mu+exp(1)*if(q<0)then(q/2)else(-1.5*q)}");
    Branch branch = TRACER.trace(model, DEFAULTS, "mu", -1, 1, List.of(0.7), true);
    assertThat(kinds(branch)).containsExactly("border");
    assertThat(branch.branches())
        .singleElement()
        .satisfies(
            doubled -> {
              assertThat(doubled.at().get(0).period()).isCloseTo(2, within(1e-9));
              assertThat(doubled.at().get(0).high()[1]).isCloseTo(0.6, within(1e-9));
            });
  }
}
