package org.saltus.format.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.format.sbml.SbmlText.ROOM;
import static org.saltus.format.sbml.SbmlText.decay;
import static org.saltus.format.sbml.SbmlText.event;
import static org.saltus.format.sbml.SbmlText.file;
import static org.saltus.format.sbml.SbmlText.parameters;
import static org.saltus.format.sbml.SbmlText.read;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.support.Modes;
import org.saltus.testing.Workbench;

class SbmlTest {

  /** The values of some expressions at a time, which a converted file must give too. */
  private static double[] at(String parts, double time, String... shown) {
    Model model = read(file(parts));
    Model converted =
        Workbench.read(
            "m.json",
            Workbench.format("m.json")
                .write(model, warning -> {})
                .getBytes(StandardCharsets.UTF_8));
    List<double[]> both =
        Stream.of(model, converted)
            .map(
                each -> {
                  Oscillator whole = Workbench.SIMULATOR.prepareWhole(each, Workbench.DEFAULTS);
                  State state = whole.simulate(time + 1).stateAt(time);
                  return Modes.values(
                      Workbench.COMPILER.compile(
                          whole.model(), FormulaCompiler.Scope.OWN, List.of(shown)),
                      shown.length,
                      state.variables(),
                      Modes.constants(whole, state.discrete()));
                })
            .toList();
    assertThat(both.get(1)).containsExactly(both.get(0), within(1e-10));
    return both.get(0);
  }

  @Test
  void speciesIsConcentrationOrAmountAndLocalParameterHidesTheGlobal() {
    Workbench.near(
        at(ROOM + parameters("k=9") + decay("initialAmount='4'", ""), 1, "S", "r_k"),
        new double[] {2 * Math.exp(-0.75), 0.5},
        1e-10);
    Workbench.near(
        at(
            ROOM
                + parameters("f=2")
                + decay(
                    "initialConcentration='4' hasOnlySubstanceUnits='true' conversionFactor='f'",
                    ""),
            1,
            "S"),
        new double[] {8 * Math.exp(-3)},
        1e-10);
  }

  @Test
  void growingCompartmentDilutes() {
    // The amount falls as V to the power -1.5, with V = 2 + t.
    String rules =
        "<listOfRules><rateRule variable='V'>{1}</rateRule><assignmentRule variable='d'>{(rateOf"
            + " S)}</assignmentRule></listOfRules>";
    Workbench.near(
        at(ROOM + parameters("d=0") + decay("initialAmount='4'", rules), 6, "S", "d"),
        new double[] {0.5 / 8, -2.5 * 0.5 / 64},
        1e-10);
  }

  @ParameterizedTest
  @CsvSource({
    "(xor 1 2 3), 1",
    "(lt 1 2 2), 0",
    "(geq 3 2 2), 1",
    "(quotient -7 2), -3",
    "(rem -7 2), -1",
    "(factorial 4), 24",
    "(log 1000), 3",
    "(minus (power -2 2)), -4",
    "(power (power 2 3) 2), 64",
    "(divide 8 (times 2 2)), 2",
    "(minus 1 (minus 2 3)), 2",
    "(arccoth 3), 0.34657359027997264",
    "(plus), 0",
    "(implies 0 0), 1",
    "(plus t T a A), 15"
  })
  void mathematicsHasItsValue(String prefix, double value) {
    assertThat(
            at(
                parameters("x=0 t=1 T=2 a=4 A=8")
                    + "<listOfRules><assignmentRule variable='x'>{"
                    + prefix
                    + "}</assignmentRule></listOfRules>",
                1,
                "x")[0])
        .isCloseTo(value, within(1e-12));
  }

  /** The values are from the functions' series and their asymptotic forms. */
  @ParameterizedTest
  @CsvSource({
    "(arcsinh -1e9), -21.416413017506358",
    "(arcsinh 1e-12), 1e-12",
    "(arccosh 1e200), 461.2101657793691",
    "(arctanh 1e-12), 1e-12",
    "(arccoth -1e12), -1e-12",
    "(arccsch -1e-9), -21.416413017506358",
    "(arcsech 1e-200), 461.2101657793691",
    "(factorial 0.5), 0.886226925452758",
    "(floor (factorial 5)), 120",
    "(floor (log 1000)), 3"
  })
  void functionKeepsItsDigits(String prefix, double value) {
    String rule =
        "<listOfRules><assignmentRule variable='x'>{" + prefix + "}</assignmentRule></listOfRules>";
    assertThat(at(parameters("x=0") + rule, 1, "x")[0] / value).isCloseTo(1, within(1e-15));
  }

  @Test
  void eventsOfOneInstantSeeTheValuesThatTheyAskFor() {
    String when = "(geq TIME 0.3)";
    assertThat(
            at(
                parameters("x=1 y=2")
                    + "<listOfEvents>"
                    + event("", "", when, "x", "y")
                    + event("", "", when, "y", "x")
                    + "</listOfEvents>",
                0.3,
                "x",
                "y"))
        .containsExactly(2, 1);
    assertThat(
            at(
                parameters("x=1 y=2")
                    + "<listOfEvents>"
                    + event("", "", when, "x", "7")
                    + event("", "", when, "y", "x")
                    + "</listOfEvents>",
                1,
                "x",
                "y"))
        .containsExactly(7, 1);
    String afresh = "useValuesFromTriggerTime='false'";
    assertThat(
            at(
                parameters("x=1")
                    + "<listOfEvents>"
                    + event(afresh, "", when, "x", "(plus x 1)").repeat(3)
                    + "</listOfEvents>",
                1,
                "x"))
        .containsExactly(4);
    assertThat(
            at(
                parameters("x=1")
                    + "<listOfEvents>"
                    + event("", "", when, "x", "(plus x 1)").repeat(3)
                    + "</listOfEvents>",
                1,
                "x"))
        .containsExactly(2);
  }

  @Test
  void eventThatDoesNotPersistIsCalledOff() {
    String when = "(and (gt TIME 0.3) (eq (plus x y) 0))";
    for (boolean persists : new boolean[] {false, true}) {
      String how = "persistent='" + persists + "'";
      assertThat(
              at(
                  parameters("x=0 y=0")
                      + "<listOfEvents>"
                      + event("", how, when, "x", "1")
                      + event("", how, when, "y", "1")
                      + "</listOfEvents>",
                  1,
                  "x+y"))
          .containsExactly(persists ? 2 : 1);
    }
  }

  @Test
  void triggerFiresOnTurningTrueAtTheStartInPassingOrThroughAnother() {
    String events =
        event("", "initialValue='false'", "(geq v 0)", "a", "1")
            + event("", "initialValue='true'", "(geq v 0)", "b", "1")
            + event("", "", "(eq v -0.5)", "c", "(plus c 1)")
            + event("", "", "(gt c 0)", "d", "TIME");
    Workbench.near(
        at(
            parameters("v=0 a=0 b=0 c=0 d=0")
                + "<listOfRules><rateRule variable='v'>{-1}</rateRule></listOfRules><listOfEvents>"
                + events
                + "</listOfEvents>",
            1,
            "a",
            "b",
            "c",
            "d"),
        new double[] {1, 0, 1, 0.5},
        1e-12);
  }

  @Test
  void neuronWithAnEventHasItsClosedFormAndFollowsItsDerivedConstant() {
    Model model =
        read(
            file(
                parameters("v=0 i=0 half=1")
                    + "<listOfInitialAssignments><initialAssignment symbol='i'>{(times 2"
                    + " half)}</initialAssignment></listOfInitialAssignments><listOfRules><rateRule"
                    + " variable='v'>{(minus i v)}</rateRule></listOfRules><listOfEvents>"
                    + event("", "", "(gt v 1)", "v", "0")
                    + "</listOfEvents>"));
    PhaseResponse response =
        Workbench.response(model, Workbench.DEFAULTS.withParameter("half", 0.75));
    assertThat(response.at(0.5)[0]).isCloseTo(Math.sqrt(3) / (1.5 * Math.log(3)), within(1e-10));
  }

  @Test
  void clockHasItsPublishedPeriodLabelsAndUnit() {
    Model clock = Workbench.read(Workbench.ROOT.resolve("examples/clock.xml"));
    assertThat(Workbench.period(clock)).isCloseTo(21.5, within(0.05));
    assertThat(clock.declaration().labels()).containsEntry("s2", "FRQ");
    assertThat(clock.declaration().timeUnit()).isEqualTo("h");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "<listOfRules><algebraicRule>{x}</algebraicRule></listOfRules>|algebraic rule",
        "<listOfReactions><reaction id='r' fast='true'/></listOfReactions>|fast reaction",
        "<listOfReactions><reaction id='r'/></listOfReactions>|no kinetic law",
        "<listOfRule/>|Did you mean 'listOfRules'",
        "<listOfRules><rateRule variable='x'>{(divide 1)}</rateRule></listOfRules>|<divide> takes 2"
            + " operands",
        "<listOfRules><rateRule variable='x'>{X}</rateRule></listOfRules>|unknown name 'X'",
        "<listOfRules><assignmentRule variable='x'>{x}</assignmentRule></listOfRules>|x",
        "<listOfRules><rateRule variable='x'>{1,5}</rateRule></listOfRules>|one expression",
        "<listOfRules>|not well-formed"
      })
  void faultIsNamedWithItsLine(String parts, String cause) {
    assertThat(Workbench.refusal(() -> read(file(parameters("x=1") + parts))).getMessage())
        .startsWith("m.xml:3:")
        .contains(cause);
  }

  @Test
  void delaysAndPrioritiesThatMatterAreRefused() {
    String plain = event("", "", "(gt TIME 1)", "x", "2");
    Function<String, String> model =
        events -> parameters("x=1") + "<listOfEvents>" + events + "</listOfEvents>";
    UnaryOperator<String> with = part -> plain.replace("</trigger>", "</trigger>" + part);
    assertThat(at(model.apply(with.apply("<delay>{0}</delay><priority>{1}</priority>")), 2, "x"))
        .containsExactly(2);
    assertThat(Workbench.refusal(() -> read(file(model.apply(with.apply("<delay>{1}</delay>"))))))
        .hasMessageContaining("delay");
    Model delayed =
        read(
            file(
                parameters("x=1 d=0")
                    + "<listOfEvents>"
                    + with.apply("<delay>{d}</delay>")
                    + "</listOfEvents>"));
    assertThat(
            Workbench.SIMULATOR
                .prepareWhole(delayed, Workbench.DEFAULTS)
                .simulate(2)
                .stateAt(2)
                .discrete())
        .containsExactly(2);
    assertThat(
            Workbench.refusal(
                () ->
                    Workbench.SIMULATOR.prepareWhole(
                        delayed, Workbench.DEFAULTS.withParameter("d", 0.1))))
        .hasMessageContaining("delays")
        .hasMessageContaining("--set d=0");
    assertThat(
            Workbench.refusal(
                () -> read(file(model.apply(with.apply("<priority>{1}</priority>").repeat(2))))))
        .hasMessageContaining("priorities");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "<model xmlns='http://www.cellml.org/cellml/1.1#'/>|this is CellML",
        "<!DOCTYPE html><html><br>|a web page",
        "<!DOCTYPE sbml [<!ENTITY a SYSTEM 'other.txt'>]><sbml>&a;</sbml>|has a DTD",
        "<!DOCTYPE sbml SYSTEM 'other.dtd'><sbml level='1'/>|Level 1",
        "<sbml xmlns:comp='c' level='3' comp:required='true'><comp:submodel/></sbml>|package"
            + " 'comp'",
        "<sbml xmlns:a='c' level='3' a:required='true'><model xmlns:b='c'"
            + " b:size='2'/></sbml>|package 'a'",
        "x'=-x|not XML"
      })
  void otherFileIsNamedForWhatItIs(String text, String cause) {
    assertThat(Workbench.refusal(() -> read(text)).getMessage())
        .startsWith("m.xml:1:")
        .contains(cause);
  }

  @Test
  void packageThatIsDeclaredButNotUsedIsPassedOver() {
    String text =
        file(parameters("x=1") + "<comp:listOfSubmodels/>")
            .replace("level=", "xmlns:comp='c' comp:required='true' level=");
    assertThat(read(text).declaration().parameters()).containsEntry("x", 1.0);
  }

  @ParameterizedTest
  @CsvSource({
    "maxElementDepth",
    "elementAttributeLimit",
    "maxXMLNameLimit",
    "totalEntitySizeLimit",
    "maxGeneralEntitySizeLimit"
  })
  void limitOfTheJdkDoesNotApply(String limit) {
    System.setProperty("jdk.xml." + limit, "1");
    try {
      assertThat(
              read(file("<notes>&lt;&lt;&lt;</notes>" + parameters("x=1")))
                  .declaration()
                  .parameters())
          .containsEntry("x", 1.0);
    } finally {
      System.clearProperty("jdk.xml." + limit);
    }
  }

  @Test
  void nestingPastTheLimitIsRefused() {
    IntFunction<String> nested =
        depth ->
            parameters("x=0")
                + "<listOfRules><rateRule variable='x'>{"
                + "(abs ".repeat(depth)
                + "1"
                + ")".repeat(depth)
                + "}</rateRule></listOfRules>";
    assertThat(at(nested.apply(490), 1, "x")[0]).isCloseTo(1, within(1e-12));
    assertThat(Workbench.refusal(() -> read(file(nested.apply(50_000)))).reason())
        .isEqualTo(Reason.LIMIT);
  }
}
