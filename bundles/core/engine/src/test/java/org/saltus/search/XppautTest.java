package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.format;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;
import org.saltus.testing.Xppaut;

/**
 * XPPAUT's meaning. The expected values were observed with XPPAUT 6.11b, and are again if it is
 * here.
 */
class XppautTest {

  @Test
  void commentsContinuationsAndTrailingTextAreRead() {
    assertThat(
            period(
                ode(
                    "\" title",
                    "% note",
                    "params a = 1 , b= 3 # rates",
                    "x'=a+\\",
                    "  b % the sum",
                    "only x",
                    "b x-x'",
                    "set fast {a=9}",
                    "@ total=9,xp=x",
                    "global 1 x-1 {x=0}",
                    "d",
                    "any text")))
        .isCloseTo(0.25, within(1e-14));
  }

  static Stream<String> models() throws IOException {
    return Stream.concat(
        Stream.of(
            "circle",
            "octagon",
            "iris",
            "glass",
            "aplysia",
            "threshold-linear",
            "mckean",
            "adaptive-lif",
            "izhikevich",
            "hodgkin-huxley",
            "cases/thermostat.json",
            "cases/glass-regions.json"),
        Stream.of(
                "walker", "rimless-wheel", "repressilator", "hopper", "peskin", "theta-adaptation")
            .map(name -> "literature/" + name + ".ode"));
  }

  private static Model converted(Model model, String name) {
    return read(name, format(name).write(model, warning -> {}).getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @MethodSource("models")
  void convertingBothWaysKeepsThePeriod(String name) {
    assertThat(period(converted(converted(model(name), "m.ode"), "m.json")))
        .isCloseTo(period(model(name)), withinPercentage(1e-7));
  }

  @Test
  void convertingSaysWhereTheRulesForResetsDiffer() {
    Model chained =
        ode("x'=1+n", "y'=0", "n'=-n", "global 1 x-1.1 {x=0;y=1-y}", "global 1 y-1 {n=n+1}");
    assertThat(period(chained)).isCloseTo(1.2, within(1e-12));
    List<String> warnings = new ArrayList<>();
    format("m.ode").write(chained, warnings::add);
    format("m.json").write(ode("v'=2-v", "global 1 v-1 {v=0}"), warnings::add);
    assertThat(warnings).isEmpty();
    format("m.json").write(chained, warnings::add);
    format("m.ode").write(converted(chained, "m.json"), warnings::add);
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("exactly on zero"));
    assertThat(period(converted(chained, "m.json"))).isCloseTo(2.2, within(1e-9));
  }

  @Test
  void convertingKeepsSimultaneousAssignmentsAndNamesThatXppautLacks() {
    Model model =
        json(
            "{'parameters': {'a': 1, 'A': 2, 'aVeryLongName': 3, 'τ': 0.5}, 'start': {'w': 1},"
                + " 'equations': {'v': 'a + A * -w^2 / 9 + aVeryLongName * ceil(τ) + (v != 7) +"
                + " max(1, w, 2)', 'w': '-w'}, 'resets': [{'rising': 'v - 1', 'set': {'v': '-w',"
                + " 'w': 'v'}}]}");
    assertThat(period(converted(model, "m.ode"))).isCloseTo(period(model), withinPercentage(1e-7));
  }

  /**
   * In batch mode XPPAUT does not fold its angles, so it sees only a theta neuron's first spike.
   */
  static Stream<String> modelsWithoutAngles() throws IOException {
    return models().filter(name -> model(name).declaration().angles().isEmpty());
  }

  @ParameterizedTest
  @Tag("thorough")
  @MethodSource("modelsWithoutAngles")
  void realXppautFollowsTheSameTrajectory(String name, @TempDir Path folder) throws Exception {
    LimitCycle cycle = FINDER.find(model(name), DEFAULTS);
    double time = Double.parseDouble(Numbers.rounded(1.3 * cycle.period(), 2));
    double[] row =
        Xppaut.lastRow(
            format("m.ode").write(model(name), warning -> {}), time, time / 200_000, folder);
    double[] ours = cycle.oscillator().simulate(row[0]).stateAt(row[0]).variables();
    double[] theirs = Arrays.copyOfRange(row, 1, row.length);

    assertThat(Vectors.distance(theirs, ours, cycle.scale())).isLessThan(2e-3);
  }
}
