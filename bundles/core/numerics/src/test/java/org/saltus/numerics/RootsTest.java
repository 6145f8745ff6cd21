package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RootsTest {
  @Test
  void smoothRootIsFoundToRoundingInFewEvaluations() {
    AtomicInteger calls = new AtomicInteger();
    double root =
        Roots.between(
            x -> {
              calls.incrementAndGet();
              return Math.cos(x);
            },
            1,
            2);
    assertThat(root).isCloseTo(Math.PI / 2, within(5e-16));
    assertThat(calls.get()).isLessThan(12);
  }

  @Test
  void rootAtAnEndIsThatEnd() {
    assertThat(Roots.between(x -> x - 1, 1, 2)).isEqualTo(1);
    assertThat(Roots.between(x -> x - 2, 1, 2)).isEqualTo(2);
  }

  @Test
  void neighbouringDoublesGiveTheLater() {
    assertThat(Roots.between(x -> x > 1 ? 1 : -1, 1, Math.nextUp(1.0))).isEqualTo(Math.nextUp(1.0));
  }

  @Test
  void givenValuesAtTheEndsAreTrustedOverTheFunction() {
    assertThat(Roots.between(x -> x == 0 ? 1 : x - 0.3, 0, -0.3, 1, 0.7))
        .isCloseTo(0.3, within(2e-16));
  }

  @Test
  void jumpFlatRootAndInfiniteSlopeAreLocated() {
    assertThat(Roots.between(x -> x < 0.3 ? -1 : 5, 0, 1)).isCloseTo(0.3, within(2e-16));
    assertThat(Roots.between(x -> Math.pow(x - 0.3, 9), 0, 1)).isCloseTo(0.3, within(2e-16));
    assertThat(Roots.between(x -> Math.cbrt(x - 0.3), 0, 1)).isCloseTo(0.3, within(2e-16));
  }

  @Test
  void infiniteEndAndUndefinedStretchAreSkipped() {
    assertThat(Roots.between(Math::log, 0, 3)).isCloseTo(1, within(5e-16));
    assertThat(Roots.between(x -> 0.5 - Math.sqrt(1 - x), 0, -0.5, 4, 1))
        .isCloseTo(0.75, within(5e-16));
  }

  @Test
  void endsOfWildlyDifferentSizesHideNoRoot() {
    assertThat(Roots.between(x -> Math.exp(x) - 2, 0, 700)).isCloseTo(Math.log(2), within(2e-15));
    assertThat(Roots.between(x -> Math.exp(x) - 1e-200, -500, 500))
        .isCloseTo(-200 * Math.log(10), within(1e-12));
    assertThat(Roots.between(x -> 1e-200 - Math.exp(-x), -500, 500))
        .isCloseTo(200 * Math.log(10), within(1e-12));
  }

  @Property(tries = 300, edgeCases = EdgeCasesMode.NONE, seed = "1")
  void unitsOfTheArgumentAndOfTheValueDoNotMatter(
      @ForAll @IntRange(min = -150, max = 150) int ofArgument,
      @ForAll @IntRange(min = -290, max = 290) int ofValue,
      @ForAll long seed) {
    Random random = new Random(seed);
    double width = Math.pow(10, ofArgument);
    double height = Math.pow(10, ofValue) * (random.nextBoolean() ? 1 : -1);
    double root = width * random.nextDouble(0.01, 1);
    assertThat(Roots.between(x -> height * Math.expm1(5 * (x - root) / width), 0, width))
        .isCloseTo(root, within(4 * Math.ulp(root)));
  }
}
