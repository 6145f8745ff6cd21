package org.saltus.floquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.ode;

import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Structure;
import org.saltus.testing.Workbench;

class FloquetSpectrumTest {
  /** Stuart-Landau, whose radius has the exponent -2, with like stages in a row behind it. */
  private static Model stages(int count, String feedback) {
    return ode(
        "par k=0.5,g=0",
        "x'=x-y-(x^2+y^2)*x" + feedback,
        "y'=y+x-(x^2+y^2)*y",
        "p0'=k*(x-p0)",
        "p[1.." + (count - 1) + "]'=k*(p[j-1]-p[j])",
        "init x=1");
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 30})
  void likeStagesInARowKeepTheirMultiplier(int count) {
    LimitCycle cycle = FINDER.find(stages(count, "+g*p5"), DEFAULTS);
    for (List<Multiplier> list : List.of(cycle.multipliers(), cycle.leadingMultipliers())) {
      assertThat(list.subList(1, count + 1))
          .allSatisfy(each -> assertThat(each.re()).isCloseTo(Math.exp(-Math.PI), within(1e-10)));
    }
    assertThat(cycle.exponents().get(count + 1).re()).isCloseTo(-2, within(1e-8));
  }

  @Test
  void nearlyDefectiveBlockOwnsUpToItsErrors() {
    // A feedback of 1e-60 joins the stages into one block, and moves their multipliers by under
    // 1e-5.
    LimitCycle cycle = FINDER.find(stages(12, "+g*p11"), DEFAULTS.withParameter("g", 1e-60));
    assertThat(cycle.multipliers().subList(1, 13))
        .allSatisfy(
            each ->
                assertThat(Math.hypot(each.re() - Math.exp(-Math.PI), each.im()))
                    .isLessThan(each.resolution() + 1e-5));
  }

  @Test
  void feedbackInANarrowWindowIsNotTakenForNone() {
    LimitCycle cycle = FINDER.find(Workbench.model("agree/gated.ode"), DEFAULTS);
    // From an independent integration of the variational equations.
    assertThat(cycle.exponents().get(1).re()).isCloseTo(-0.234596, within(1e-6));
    assertThat(cycle.multipliers().get(1).re())
        .isCloseTo(Math.exp(-0.234596 * 2 * Math.PI), within(1e-5));
  }

  @Test
  void variableThatOnlyLeadsIsNotTakenForTheOscillator() {
    LimitCycle cycle =
        FINDER.find(
            ode("s'=0.01*(1-s)", "x'=x-s*y-(x^2+y^2)*x", "y'=y+s*x-(x^2+y^2)*y", "init x=1,s=1"),
            DEFAULTS);
    assertThat(cycle.exponents().stream().mapToDouble(Exponent::re).toArray())
        .containsExactly(new double[] {0, -0.01, -2}, within(1e-8));
  }

  @Test
  void blocksFollowSwitchesResetsAndDiscreteState() {
    Model model =
        ode(
            "par g=1,q=0",
            "a'=1+q",
            "b'=heav(a-0.5)-b",
            "c'=g*b-c",
            "d'=c-d",
            "global 1 a-1 {a=0}",
            "global 1 c-0.4 {q=1-q}");
    Structure structure = model.structure().orElseThrow();
    assertThat(structure.blocks(new double[] {1}))
        .containsExactlyInAnyOrder(new int[] {0, 1, 2}, new int[] {3});
    assertThat(structure.blocks(new double[] {0})).hasSize(4);
    assertThat(structure.blocks(new double[] {Double.NaN})).hasSize(2);
  }

  @Test
  void structureTellsPopulationsFromGatesAndFindsKinks() {
    Structure structure =
        ode("par a=0,b=2", "n'=n*(b-m)+abs(a)", "m'=(0.5+0.5*tanh(n)-m)/(3-tanh(n))")
            .structure()
            .orElseThrow();
    double[] p = {0, 2};
    double[] low = {0.01, 0.01};
    double[] high = {100, 100};
    BitSet both = BitSet.valueOf(new long[] {3});
    assertThat(structure.vanishing(Mode.of(), p, both).stream()).containsExactly(0);
    assertThat(structure.mayGrow(0, Mode.of(), p, low, high)).isTrue();
    assertThat(structure.mayGrow(1, Mode.of(), p, low, high)).isFalse();
    assertThat(structure.isSmoothIn(0, p)).isFalse();
    assertThat(structure.isSmoothIn(1, p)).isTrue();
  }
}
