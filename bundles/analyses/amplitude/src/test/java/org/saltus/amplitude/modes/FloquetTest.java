package org.saltus.amplitude.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.coupling.ShapeResponse;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.testing.Wiring;
import org.saltus.testing.Workbench;

class FloquetTest {
  private static final AmplitudeAnalyzer AMPLITUDES = Wiring.all(AmplitudeAnalyzer.class).get(0);
  private static final double SHEAR = 0.6;

  private static Model stuartLandau(String... more) {
    return Workbench.ode(
        Stream.concat(
                Stream.of(
                    "par mu=1,c=" + SHEAR,
                    "r2=x^2+y^2",
                    "x'=x*(mu-r2)-(2-c*r2)*y",
                    "y'=y*(mu-r2)+(2-c*r2)*x",
                    "init x=1"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private static LimitCycle cycle(Model model) {
    return Workbench.FINDER.find(model, Workbench.DEFAULTS);
  }

  @Test
  void stuartLandauHasItsClosedForm() {
    PhaseResponse response = Workbench.response(stuartLandau());
    FloquetMode mode = AMPLITUDES.modes(response.cycle(), 1).get(0);
    ShapeResponse shape = Workbench.COUPLINGS.shape(response, "mu");
    double length = Math.hypot(1, SHEAR);
    assertThat(mode.exponent().re()).isCloseTo(-2, within(1e-9));
    for (double phase = 0; phase < 1; phase += 0.13) {
      LimitCycle.Place place = response.cycle().locate(phase);
      double cos = Math.cos(2 * Math.PI * phase);
      double sin = Math.sin(2 * Math.PI * phase);
      Workbench.near(
          mode.direction(place.piece(), place.time()),
          new double[] {(cos - SHEAR * sin) / length, (sin + SHEAR * cos) / length, 0, 0},
          1e-8);
      Workbench.near(
          mode.response(place.piece(), place.time()),
          new double[] {length * cos, length * sin, 0, 0},
          1e-8);
      Workbench.near(
          shape.state(place.piece(), place.time()), new double[] {cos / 2, sin / 2}, 1e-8);
    }
    for (AmplitudeAnalyzer.Isostable level : AMPLITUDES.isostables(response, 1)) {
      assertThat(Stream.of(level.lines().toArray()))
          .hasSizeGreaterThan(20)
          .allSatisfy(
              line ->
                  assertThat(length * (1 - 1 / (line[0] * line[0] + line[1] * line[1])) / 2)
                      .isCloseTo(level.level(), withinPercentage(0.3)));
    }
  }

  @Test
  void exponentsMatchTheirReferences() throws IOException {
    for (JsonElement each : Workbench.data("reference/floquet.json").getAsJsonArray("exponents")) {
      JsonObject expected = each.getAsJsonObject();
      LimitCycle cycle =
          Workbench.FINDER.find(
              Workbench.model(expected.get("model").getAsString()), Workbench.settings(expected));
      Workbench.near(
          cycle.exponents().stream().skip(1).mapToDouble(Exponent::re).toArray(),
          Workbench.numbers(expected.get("exponents")),
          1e-9);
    }
  }

  @Test
  void zeroMultiplierIsToldFromTinyOnes() {
    LimitCycle coupled =
        cycle(
            Workbench.ode(
                "x'=v", "v'=-x-sign(v-0.2)/(1+3*abs(v-0.2))+0.01*a", "a'=x-0.5*a", "init x=0.5"));
    assertThat(coupled.exponents().get(2).re()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(AMPLITUDES.modes(coupled, 2)).hasSize(1);
    assertThat(Workbench.refusal(() -> AMPLITUDES.modes(cycle(Workbench.model("stick-slip")), 1)))
        .hasMessageContaining("exactly 0");
    assertThat(
            Workbench.FINDER
                .find(Workbench.model("van-der-pol"), Workbench.DEFAULTS.withParameter("mu", 100))
                .exponents()
                .get(1)
                .re())
        .isFinite();
  }

  @Test
  void tinyMultipliersBehindSlideAreNeverCalledZero() {
    LimitCycle cycle =
        cycle(
            Workbench.ode(
                "x'=v",
                "v'=-x-sign(v-0.2)/(1+3*abs(v-0.2))",
                "a'=x-30*a",
                "b'=a-50*b",
                "init x=0.5"));
    assertThat(cycle.exponents().stream().mapToDouble(Exponent::re).toArray())
        .containsExactly(new double[] {0, -30, -50, Double.NEGATIVE_INFINITY}, within(1e-7));
  }

  @Test
  void fastestExponentOfStiffCycleComesFromTheVolume() {
    assertThat(
            cycle(stuartLandau("a'=1e6*(x-a)")).exponents().stream()
                .mapToDouble(Exponent::re)
                .toArray())
        .containsExactly(new double[] {0, -2, -1e6}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"complex, 3", "adaptive-lif, 1", "izhikevich, 1", "hodgkin-huxley, 3", "aplysia, 2"})
  void kicksShowTheSameResponse(String name, int count) {
    Model model =
        name.equals("complex")
            ? Workbench.ode(
                "v'=3*heav(v-0.3)-v-w+0.2*a",
                "w'=2*v",
                "a'=0.1*v-0.2*a-0.9*b",
                "b'=0.9*a-0.2*b",
                "init v=0.5,w=-2")
            : Workbench.model(name);
    List<FloquetMode> modes = AMPLITUDES.modes(cycle(model), count);
    assertThat(modes.get(0).exponent().im() != 0)
        .isEqualTo(name.equals("complex") || name.equals("izhikevich"));
    assertThat(AMPLITUDES.check(modes, 16))
        .hasSize(count)
        .allSatisfy(check -> assertThat(check.error()).isLessThan(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cases/oregonator.ode", "cases/thin-band.ode"})
  void kicksFollowSensitiveCycles(String file) {
    List<FloquetMode> modes = AMPLITUDES.modes(cycle(Workbench.model(file)), 1);
    assertThat(AMPLITUDES.check(modes, 32).get(0).error()).isLessThan(1e-4);
  }

  @Test
  void equalExponentsAreRefusedButNotThoseBeforeThem() {
    LimitCycle cycle = cycle(stuartLandau("a'=x-3*a", "b'=a-3*b"));
    assertThat(AMPLITUDES.modes(cycle, 1)).hasSize(1);
    assertThat(Workbench.refusal(() -> AMPLITUDES.modes(cycle, 2)))
        .hasMessageContaining("too close to tell apart");
  }

  @ParameterizedTest
  @CsvSource({
    "stick-slip, belt",
    "refractory-lif, tref",
    "iris, a",
    "izhikevich, c",
    "van-der-pol, mu",
    "mckean, a",
    "literature/josephson.ode, damping"
  })
  void shapeIsTheDifferenceOfNeighbouringCycles(String name, String parameter) {
    Model model = Workbench.model(name);
    PhaseResponse response = Workbench.response(model);
    ShapeResponse shape = Workbench.COUPLINGS.shape(response, parameter);
    double value = response.cycle().oscillator().parameters().get(parameter);
    double step = 3e-5 * value;
    List<LimitCycle> beside =
        DoubleStream.of(value + step, value - step)
            .mapToObj(
                each ->
                    Workbench.FINDER.find(model, Workbench.DEFAULTS.withParameter(parameter, each)))
            .toList();
    for (double phase = 0.07; phase < 1; phase += 0.21) {
      LimitCycle.Place place = response.cycle().locate(phase);
      assertThat(shape.state(place.piece(), place.time()))
          .containsExactly(
              Vectors.times(
                  0.5 / step,
                  Vectors.minus(
                      beside.get(0).stateAt(phase).variables(),
                      beside.get(1).stateAt(phase).variables())),
              within(1e-5));
    }
    for (int k = 1; k < shape.durations().length; k++) {
      int next = k;
      double[] times =
          beside.stream()
              .mapToDouble(
                  each -> each.crossings().get(next).time() - each.crossings().get(next - 1).time())
              .toArray();
      assertThat(shape.durations()[k - 1])
          .isCloseTo((times[0] - times[1]) / (2 * step), within(1e-5));
    }
  }

  @Property(tries = 30, seed = "1")
  void invariantsHoldOnRandomSwitchingModels(@ForAll long seed, @ForAll boolean resets) {
    double[] r = new Random(seed).doubles(6).toArray();
    double fast = 6 + 20 * r[0];
    double slower = 2 + 3 * r[1];
    Model model =
        Workbench.ode(
            String.format(
                Locale.ROOT,
                "par p=%s,f=%s,s=%s,c=%s,d=%s,e=%s",
                0.1 + 0.3 * r[2],
                fast,
                slower,
                r[3] - 0.5,
                r[4] - 0.5,
                r[5]),
            resets ? "v'=2-v-w+0.2*c*a" : "v'=3*heav(v-p)-v-w+0.3*c*a",
            resets ? "w'=-w/3+0.1*d*b" : "w'=2*v+0.3*d*b",
            "a'=v-f*a+e*heav(v-0.6)",
            "b'=a-s*b+d*w",
            resets ? "global 1 v-1-p {v=0.1*e*b;w=w+p;a=0.5*a+c*w}" : "",
            "init v=0.5,w=" + (resets ? 1 : -2));
    PhaseResponse response = Workbench.response(model);
    LimitCycle cycle = response.cycle();
    double jumps =
        cycle.crossings().stream()
            .mapToDouble(
                each -> Math.log(Math.abs(Matrices.determinant(each.saltation().toArray()))))
            .sum();
    assertThat(cycle.exponents().stream().mapToDouble(Exponent::re).sum())
        .isCloseTo((resets ? -4.0 / 3 : -1) - fast - slower + jumps / cycle.period(), within(1e-8));
    for (FloquetMode mode : AMPLITUDES.modes(cycle, 3)) {
      for (double phase = 0; phase < 1; phase += 0.077) {
        LimitCycle.Place place = cycle.locate(phase);
        requirePerpendicular(response.at(phase), mode.direction(place.piece(), place.time()));
        requirePerpendicular(
            cycle.pieces().get(place.piece()).field(place.time()),
            mode.response(place.piece(), place.time()));
      }
      assertThat(mode.residual()).isLessThan(1e-7);
    }
    assertThat(Arrays.stream(Workbench.COUPLINGS.shape(response, "p").durations()).sum())
        .isCloseTo(Workbench.COUPLINGS.sensitivity(response).derivatives().get("p"), within(1e-8));
  }

  private static void requirePerpendicular(double[] real, double[] complex) {
    assertThat(ComplexVectors.dot(Arrays.copyOf(real, complex.length), complex).norm())
        .isLessThan(1e-9 * Vectors.largest(real) * Vectors.largest(complex));
  }
}
