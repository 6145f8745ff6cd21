package org.saltus.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.format;
import static org.saltus.testing.Workbench.read;

import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.saltus.Settings;
import org.saltus.coupling.analyzer.CycleShape;
import org.saltus.coupling.analyzer.PeriodSensitivity;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.numerics.Vectors;
import org.saltus.testing.Workbench;

/**
 * Asks one question in different ways, of random models with discrete memory, latches, totals,
 * rests, slides and forcing. The reference is always a fresh search on an edited file. A new
 * analysis adds its own relation here.
 */
@PropertyDefaults(generation = GenerationMode.EXHAUSTIVE, shrinking = ShrinkingMode.OFF)
class AgreementTest {
  /** So few seeds are all tried, by every relation. */
  private static final int MODELS = Integer.getInteger("saltus.models", 40);

  private static final Map<Long, Solved> SOLVED = new ConcurrentHashMap<>();
  private static final double STEP = 1.002;

  /** The half width of a central difference, as a share of p. */
  private static final double NUDGE = 1e-5;

  /** A model with its cycle. */
  record Solved(RandomModel model, LimitCycle cycle) {
    static Solved of(long seed) {
      RandomModel model = RandomModel.of(seed);
      return new Solved(model, FINDER.find(model.edited(model.p()), DEFAULTS));
    }

    LimitCycle edited(double factor) {
      return FINDER.find(model.edited(factor * model.p()), DEFAULTS);
    }

    boolean isForced() {
      return model.core() == RandomModel.Core.FORCED;
    }

    @Override
    public String toString() {
      return model.toString();
    }
  }

  @Provide
  Arbitrary<Solved> cycles() {
    return Arbitraries.longs()
        .between(1, MODELS)
        .withoutEdgeCases()
        .map(seed -> SOLVED.computeIfAbsent(seed, Solved::of));
  }

  private static void assertSame(LimitCycle actual, LimitCycle expected) {
    assertThat(actual.period()).isCloseTo(expected.period(), within(1e-8 * expected.period()));
    assertThat(moduli(actual)).containsExactly(moduli(expected), within(1e-6));
    assertThat(state(actual)).containsExactly(state(expected), within(1e-6));
  }

  private static double[] moduli(LimitCycle cycle) {
    return cycle.multipliers().stream().mapToDouble(Multiplier::modulus).toArray();
  }

  /** The state at some phase. It tells forced cycles apart, whose periods are the same. */
  private static double[] state(LimitCycle cycle) {
    return cycle.stateAt(0.4321).variables();
  }

  @Property
  void exponentsAreTheLogarithmsOfTheMultipliers(@ForAll("cycles") Solved solved) {
    LimitCycle cycle = solved.cycle();
    double[] powers =
        cycle.exponents().stream()
            .mapToDouble(each -> Math.exp(each.re() * cycle.period()))
            .toArray();
    assertThat(moduli(cycle)).containsExactly(powers, within(1e-12));
    assertThat(cycle.leadingMultipliers().stream().mapToDouble(Multiplier::modulus).toArray())
        .containsExactly(powers, within(1e-7));
    if (solved.model().followed()) {
      assertThat(cycle.exponents()).filteredOn(each -> Math.abs(each.re() + 0.7) < 1e-8).hasSize(5);
    }
  }

  @Property
  void settingIsEditingAndSoIsAStepOfASweep(@ForAll("cycles") Solved solved) {
    Settings moved = DEFAULTS.withParameter("p", STEP * solved.model().p());
    LimitCycle expected = solved.edited(STEP);
    assertSame(FINDER.find(solved.cycle().oscillator().source(), moved), expected);
    Optional<LimitCycle> followed = FINDER.follow(solved.cycle(), moved);
    followed.ifPresent(cycle -> assertSame(cycle, expected));
    // A latch needs a fresh search, and so does a protocol, which moves the start. A forced cycle
    // may.
    boolean plain =
        EnumSet.of(RandomModel.Route.DIRECT, RandomModel.Route.MEMORY, RandomModel.Route.VOLUME)
            .contains(solved.model().route());
    assertThat(followed.isPresent() || !plain || solved.isForced()).isTrue();
  }

  @Property
  void branchPassesThroughTheEditedCycle(@ForAll("cycles") Solved solved) {
    double p = solved.model().p();
    // The step is short, since a locked cycle of many spikes soon grazes.
    FamilyMember member = FINDER.family(solved.cycle(), "p", 0.1 * p).ahead(0.01).orElseThrow();
    assertThat(member.value()).isGreaterThan(p);
    assertSame(member.cycle(), solved.edited(member.value() / p));
  }

  @Property
  void sensitivityAndShapeAreTheSlopesOfEditing(@ForAll("cycles") Solved solved) {
    LimitCycle cycle = solved.cycle();
    LimitCycle below = solved.edited(1 - NUDGE);
    LimitCycle above = solved.edited(1 + NUDGE);
    double width = 2 * NUDGE * solved.model().p();
    assertThat(new PeriodSensitivity(cycle, () -> PHASES.response(cycle)).derivatives().get("p"))
        .isCloseTo((above.period() - below.period()) / width, within(1e-5 * cycle.period()));
    LimitCycle.Place place = cycle.locate(0.4321);
    double[] slope = Vectors.times(1 / width, Vectors.minus(state(above), state(below)));
    assertThat(new CycleShape(cycle, "p", Workbench.COMPILER).state(place.piece(), place.time()))
        .containsExactly(slope, within(1e-4 * (1 + Vectors.largest(slope))));
  }

  @Property
  void kicksMeasureTheIprc(@ForAll("cycles") Solved solved) {
    Assume.that(!solved.isForced());
    assertThat(PHASES.check(PHASES.response(solved.cycle()), 3).error()).isLessThan(1e-4);
  }

  @Property
  void conversionKeepsTheCycle(@ForAll("cycles") Solved solved) {
    String text = format("m.json").write(solved.cycle().oscillator().source(), warning -> {});
    assertSame(
        FINDER.find(read("m.json", text.getBytes(StandardCharsets.UTF_8)), DEFAULTS),
        solved.cycle());
  }
}
