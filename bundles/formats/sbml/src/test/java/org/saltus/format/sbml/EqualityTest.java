package org.saltus.format.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.format.sbml.SbmlText.event;
import static org.saltus.format.sbml.SbmlText.file;
import static org.saltus.format.sbml.SbmlText.parameters;
import static org.saltus.format.sbml.SbmlText.read;
import static org.saltus.testing.Workbench.DEFAULTS;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

/**
 * A trigger a == b fires where a - b passes through zero or lands on it, and at no jump over it.
 */
class EqualityTest {
  /** A model in which v has this rate, and n counts the firings of a trigger. */
  private static Model counting(String rate, String trigger, String events) {
    return read(
        file(
            parameters("v=0 n=0 twice=0 hit=0")
                + "<listOfRules><rateRule variable='v'>{"
                + rate
                + "}</rateRule>"
                + "<assignmentRule variable='twice'>{(times 2 v)}</assignmentRule>"
                + "<assignmentRule variable='hit'>{(eq twice 1)}</assignmentRule>"
                + "</listOfRules><listOfEvents>"
                + event("", "", trigger, "n", "(plus n 1)")
                + events
                + "</listOfEvents>"));
  }

  private static double count(Model model) {
    return Workbench.SIMULATOR
        .prepareWhole(model, DEFAULTS)
        .simulate(3.7)
        .stateAt(3.7)
        .discrete()[0];
  }

  @ParameterizedTest
  @CsvSource({
    "1, (eq (minus v 1) 0), 1",
    "1, (eq 3 twice), 1",
    "1, hit, 1",
    "1, (or (or (eq TIME 1) (eq 2 TIME)) (eq TIME 5)), 2",
    "1, (and (geq TIME 2) (eq (rem TIME 1) 0)), 2",
    "1, (and (gt TIME 2) (eq (rem TIME 1) 0)), 1",
    "1, (and (eq (rem v 1) 0) (leq v 2)), 2",
    "1, (and (eq v 1) (lt v 0)), 0",
    "1, (eq v 0), 0",
    "1, (eq (sin (times 2 v)) 0), 2",
    "1, (eq (rem TIME 1) 0), 3",
    "1, (eq (rem TIME 1) 0.5), 4",
    "1, (eq (rem (minus TIME 3) 2) 0), 2",
    "1, (eq (ceiling (divide TIME 2)) (divide TIME 2)), 1",
    "1, (eq (minus v (floor v)) 0), 3",
    "1, (eq (floor v) 2), 1",
    "1, (and (eq (floor v) 2) (gt v 2.5)), 1",
    "1, (eq (max (minus 1 v) 0) 0), 1",
    "(minus (lt TIME 1) (gt TIME 2)), (eq v 0.5), 2"
  })
  void equalityFiresHoweverItIsWritten(String rate, String trigger, int firings) {
    assertThat(count(counting(rate, trigger, ""))).isEqualTo(firings);
  }

  /** At t = 1 an event sets v, whose rate is given, to a value on or beyond 5. */
  @ParameterizedTest
  @CsvSource({
    "1, 6, 0",
    "1, 5, 1",
    "-1, 5, 1",
    "-1, 6, 1",
    "(gt TIME 2), 5, 1",
    "(minus (gt TIME 2)), 5, 1"
  })
  void resetFiresItOnlyByLandingOnIt(String rate, String value, int firings) {
    assertThat(count(counting(rate, "(eq v 5)", event("", "", "(geq TIME 1)", "v", value))))
        .isEqualTo(firings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"(and (eq v 1) (eq TIME 1))", "(or (eq TIME 1) (eq TIME 1))", "(or hit (gt v 9))"})
  void equalityInsideALargerTriggerIsRefused(String trigger) {
    assertThat(Workbench.refusal(() -> counting("1", trigger, "")))
        .hasMessageContaining("only an instant");
  }

  @ParameterizedTest
  @ValueSource(strings = {"m.json", "m.ode"})
  void convertingWarnsOfTheRule(String name) {
    List<String> warnings = new ArrayList<>();
    Workbench.format(name).write(counting("1", "(eq v 1)", ""), warnings::add);
    assertThat(warnings).anyMatch(warning -> warning.contains("jumps over"));
  }

  @Test
  void cycleThatLandsOnAnEqualityWarnsThatAKickWouldMissIt() {
    // v waits at 0 and is put on 1, which sets n to 0.5. So n takes half a unit to reach 1 again.
    Model model =
        read(
            file(
                parameters("n=0 v=0")
                    + "<listOfRules><rateRule variable='n'>{1}</rateRule><rateRule"
                    + " variable='v'>{(times 9 v v)}</rateRule></listOfRules><listOfEvents>"
                    + event("", "", "(gt n 1)", "v", "(plus v 1)")
                    + event("", "", "(eq v 1)", "n", "0.5")
                    + event("", "", "(gt v 2)", "v", "0")
                    + "</listOfEvents>"));
    LimitCycle cycle = Workbench.FINDER.find(model, DEFAULTS);
    assertThat(cycle.period()).isCloseTo(0.5, within(1e-9));
    assertThat(cycle.warnings())
        .anyMatch(warning -> warning.contains("A kick that changes v just before"));
  }

  @Test
  void doseAtEachRemainderOfZeroIsGivenOnceAPeriod() {
    Model model =
        read(
            file(
                parameters("c=0")
                    + "<listOfRules><rateRule variable='c'>{(minus"
                    + " c)}</rateRule></listOfRules><listOfEvents>"
                    + event("", "", "(eq (rem TIME 2) 0)", "c", "(plus c 1)")
                    + "</listOfEvents>"));
    LimitCycle cycle = Workbench.FINDER.find(model, DEFAULTS);
    assertThat(cycle.period()).isCloseTo(2, within(1e-10));
    assertThat(cycle.stateAt(0.5).variables()[0])
        .isCloseTo(Math.exp(-1) / (1 - Math.exp(-2)), within(1e-9));
  }
}
