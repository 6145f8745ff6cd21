package org.saltus.format.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.format.sbml.SbmlText.ROOM;
import static org.saltus.format.sbml.SbmlText.event;
import static org.saltus.format.sbml.SbmlText.file;
import static org.saltus.format.sbml.SbmlText.parameters;
import static org.saltus.format.sbml.SbmlText.read;
import static org.saltus.testing.Workbench.DEFAULTS;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

/**
 * What is worked out at the start follows the parameters. Each model is v' = i - v, reset from 1 to
 * 0, whose period is ln(i / (i - 1)).
 */
class StartTest {
  private static final String I_IS_TWICE_A = initial("i", "(times 2 a)");

  private static String initial(String symbol, String value) {
    return "<listOfInitialAssignments><initialAssignment symbol='"
        + symbol
        + "'>{"
        + value
        + "}</initialAssignment></listOfInitialAssignments>";
  }

  private static Model neuron(String parts, String current, String events) {
    return read(
        file(
            parts
                + "<listOfRules><rateRule variable='v'>{(minus "
                + current
                + " v)}</rateRule></listOfRules><listOfEvents>"
                + event("", "", "(gt v 1)", "v", "0")
                + events
                + "</listOfEvents>"));
  }

  private static String rates(String variable, String rate) {
    return "<listOfRules><rateRule variable='"
        + variable
        + "'>{"
        + rate
        + "}</rateRule></listOfRules>";
  }

  /** Models in which the current comes to be 2a, each in another way. */
  static Stream<Model> models() {
    String plain = parameters("v=0 i=5 a=1");
    return Stream.of(
        neuron(plain + I_IS_TWICE_A + rates("i", "0"), "i", ""),
        neuron(plain + I_IS_TWICE_A, "i", event("", "", "(lt v -1)", "i", "7")),
        neuron(plain + initial("i", "(plus v a a)"), "i", ""),
        neuron(plain, "i", event("", "initialValue='false'", "(gt a 0)", "i", "(times 2 a)")),
        neuron(
            plain,
            "i",
            event("", "initialValue='false'", "(lt v (times 9 a))", "i", "(times 2 a)")),
        neuron(
            parameters("v=0 i=5 j=0 a=1")
                + I_IS_TWICE_A
                + rates("i", "(minus j i)")
                + rates("j", "(minus i j)"),
            "(plus i j)",
            ""),
        neuron(
            parameters("v=0")
                + ROOM.replace("'V' size='2'", "'a' size='1'")
                + "<listOfSpecies><species id='i' compartment='a' initialAmount='2'"
                + " constant='true'/></listOfSpecies>",
            "(divide 4 i)",
            ""));
  }

  private static double period(Model model, Settings settings) {
    return Workbench.FINDER.find(model, settings).period();
  }

  @ParameterizedTest
  @MethodSource("models")
  void settingBranchAndSensitivitySeeOneFunction(Model model) {
    assertThat(period(model, DEFAULTS.withParameter("a", 1.5)))
        .isCloseTo(Math.log(1.5), within(1e-9));
    LimitCycle cycle = Workbench.FINDER.find(model, DEFAULTS);
    assertThat(Workbench.FINDER.family(cycle, "a", 1).at(1.05).orElseThrow().period())
        .isCloseTo(Math.log(2.1 / 1.1), within(1e-8));
    assertThat(Workbench.COUPLINGS.sensitivity(Workbench.response(model)).derivatives().get("a"))
        .isCloseTo(-1, within(1e-7));
  }

  @ParameterizedTest
  @MethodSource("models")
  void jsonKeepsTheMeaning(Model model) {
    String text = Workbench.format("m.json").write(model, warning -> {});
    Model converted = Workbench.read("m.json", text.getBytes(StandardCharsets.UTF_8));
    assertThat(period(converted, DEFAULTS.withParameter("a", 1.5)))
        .isCloseTo(Math.log(1.5), within(1e-9));
  }

  @Test
  void odeFileWarnsThatItHoldsNumbers() {
    List<String> warnings = new ArrayList<>();
    Model model = neuron(parameters("v=0 i=5 a=1") + initial("i", "(plus v a a)"), "i", "");
    assertThat(Workbench.format("m.ode").write(model, warnings::add)).contains("i=2");
    assertThat(warnings)
        .anyMatch(warning -> warning.contains("no longer follow the parameters: i."));
  }

  @Test
  void givenValueReplacesItsFormulaAndMovesOnlyThoseThatUseIt() {
    Model model = neuron(parameters("v=0 i=5 a=1 b=1") + initial("i", "(plus v a a)"), "i", "");
    assertThat(model.following(Map.of("v", 0.5))).isEqualTo(Map.of("i", 2.5));
    assertThat(model.following(Map.of("a", 7.0, "i", 3.0))).isEmpty();
    assertThat(model.following(Map.of("b", 7.0))).isEmpty();
  }

  @Test
  void eventIsDueAtTheStartThatTheUserGives() {
    Model model =
        neuron(
            parameters("v=0 i=2"), "i", event("", "initialValue='false'", "(lt v -1)", "i", "3"));
    assertThat(period(model, DEFAULTS)).isCloseTo(Math.log(2), within(1e-9));
    assertThat(period(model, DEFAULTS.withStart("v", -2))).isCloseTo(Math.log(1.5), within(1e-9));
    assertThat(period(model, DEFAULTS.withStart("v", -2).withFreeze(0)))
        .isCloseTo(Math.log(1.5), within(1e-9));
  }

  @Test
  void userGivesTheValuesThatTheFileLacks() {
    Model model =
        neuron(
            "<listOfParameters><parameter id='v'/><parameter id='i'/><parameter"
                + " id='unused'/></listOfParameters>",
            "i",
            "");
    Settings started = DEFAULTS.withStart("v", 0);
    assertThat(Workbench.refusal(() -> period(model, DEFAULTS)))
        .hasMessageContaining("'v' has no finite value");
    assertThat(Workbench.refusal(() -> period(model, started)))
        .hasMessageContaining("'i' has no finite value");
    assertThat(period(model, started.withParameter("i", 2))).isCloseTo(Math.log(2), within(1e-9));
  }
}
