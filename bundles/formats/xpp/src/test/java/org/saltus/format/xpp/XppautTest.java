package org.saltus.format.xpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.format;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.read;
import static org.saltus.testing.Workbench.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.model.Model;
import org.saltus.support.Modes;
import org.saltus.testing.Xppaut;

/**
 * XPPAUT's meaning. The expected values were observed with XPPAUT 6.11b, and are again if it is
 * here.
 */
class XppautTest {

  @Test
  void valueThatXppautMisreadsGetsAWarning() {
    assertThat(ode("x'=a", "par a=1/3").declaration().warnings())
        .singleElement()
        .asString()
        .contains("m.ode:2:7", "'1/3' as 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"# a \\alpha", "par b=1 # a \\alpha", "par b=1 \\ c=2"})
  void backslashThatTakesTextAwayGetsAWarning(String line) {
    assertThat(ode("x'=-x", line, ",a=2").declaration().warnings())
        .singleElement()
        .asString()
        .contains("m.ode:2:", "backslash");
  }

  @Test
  void includeEndsAtItsOwnDone(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("rate.inc"), "par rate=2\n#done\ninit x=9\n");
    Files.writeString(folder.resolve("m.ode"), "#include rate.inc\n#done\nx'=rate\n");
    assertThat(read(folder.resolve("m.ode")).declaration().start()).isEqualTo(Map.of("x", 0.0));
  }

  @Test
  void fixedQuantityThatUsesALaterOneIsSortedWithAWarning() {
    assertThat(ode("x'=a", "a=f(1)", "f(u)=u*b", "b=x+1").declaration().warnings())
        .singleElement()
        .asString()
        .startsWith("m.ode:2:1")
        .contains("'b'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"par a=1§global 1 t-.5 {a=2}", "a'=1", "!a=2", "a=2"})
  void formulaTableOfSomethingThatChangesIsRefused(String lines) {
    assertThat(
            refusal(
                    () ->
                        ode(
                            "x'=f(1)",
                            "g(u)=a*u",
                            "table f % 3 0 2 g(t)",
                            lines.replace('§', '\n')))
                .getMessage())
        .startsWith("m.ode:3:7")
        .contains("'f' once", "'a'");
  }

  @ParameterizedTest
  @CsvSource({"-1.5, -0.5", "-0.5, 1", "0.5, 1", "1.5, 2", "2.5, 5"})
  void stepTableHoldsItsFirstValueForOneCellBelow(double u, double value, @TempDir Path folder)
      throws Exception {
    String text = "x'=f(" + u + ")\ntable f f.tab\n";
    Files.writeString(folder.resolve("f.tab"), "i3\n0\n2\n1\n2\n4\n");
    Files.writeString(folder.resolve("steps.ode"), text);
    assertThat(rate(read(folder.resolve("steps.ode")))).isEqualTo(value);
    if (Xppaut.isInstalled()) {
      assertThat(Xppaut.lastRow(text, 1, 0.25, folder)[1]).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "@ t0=5|5",
        "@ T0_ms=5|5",
        "@ t0=5,t0=7|7",
        "@ t0 = 5|0",
        "@ t0= 5|0",
        "@ t0 =5|0",
        "@t0=5|0",
        "@t0=5,t0=7|7",
        "@ meth = discrete|0",
        "@ meth=d,method=euler,t0=2|2"
      })
  void optionIsKnownByItsBeginningAndMayHoldNoSpace(String line, double start, @TempDir Path folder)
      throws Exception {
    assertThat(rate(ode("x'=t", line))).isEqualTo(start);
    assertThat(start != 0 || !ode("x'=t", line).declaration().warnings().isEmpty()).isTrue();
    if (Xppaut.isInstalled()) {
      assertThat(Xppaut.lastRow("x'=t\n" + line + "\n", 1, 0.25, folder)[0]).isEqualTo(start + 1);
    }
  }

  @Test
  void foldAndItsPeriodAreKnownByTheirBeginnings() {
    assertThat(ode("x'=1", "@ folded=x,tor_period=3").declaration().angles())
        .isEqualTo(Map.of("x", "3"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"global 0 t {u1=b+1}", "u[1..1](0)=b+[j]"})
  void startThatAFormulaGivesFollowsTheParameters(String line) {
    Model model = ode("u1'=1", "par a=1", "!b=2*a", line);
    assertThat(model.declaration().start()).isEqualTo(Map.of("u1", 3.0));
    assertThat(model.following(Map.of("a", 5.0))).isEqualTo(Map.of("u1", 11.0));
  }

  @Test
  void startThatIsMadeOfAnotherStartIsANumberWithAWarning() {
    Model model = ode("x'=1", "par a=2", "init x=3", "global 0 t {x=a*x}");
    assertThat(model.declaration().start()).isEqualTo(Map.of("x", 6.0));
    assertThat(model.declaration().warnings())
        .singleElement()
        .asString()
        .contains("does not follow --set");
  }

  /** The derivative of the only variable at the start. */
  private static double rate(Model model) {
    double[] x = values(model.declaration().start());
    double[] p = values(model.declaration().parameters());
    double[] rate = new double[1];
    model.field(Modes.at(model, x, p)).evaluate(x, p, rate);
    return rate[0];
  }

  private static double[] values(Map<String, Double> named) {
    return named.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Test
  void circleIsNamedInFull() {
    assertThat(refusal(() -> ode("x'=a", "a=b+1", "b=c", "c=d*x", "d=a")).getMessage())
        .contains("'a' is recursive", "through 'b', then 'c', then 'd'");
  }

  @Test
  void xppautReadsAResetThatHoldsAComparison(@TempDir Path folder) throws Exception {
    Model model =
        json(
            "{'equations': {'x': '1', 'y': '0'}, 'resets': [{'rising': 'x - 0.3', 'set': {'y': '(x"
                + " >= 0.1) + 2 * (y == 0)'}}]}");
    String text = format("m.ode").write(model, warning -> {});
    assertThat(text).doesNotContainPattern("global.*[>=]=");
    if (Xppaut.isInstalled()) {
      assertThat(Xppaut.lastRow(text, 1, 0x1p-12, folder)[2]).isEqualTo(3);
    }
  }
}
