package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.model.Model;

/** The parts of XPPAUT's grammar that take more than a line. */
class GrammarTest {
  @Test
  void oldStyleGivesItsFormulasInOrder() {
    Model model =
        ode(
            "3",
            "% a comment",
            "variables v=0.5,w",
            "fixed drive",
            "aux twice",
            "params i=2",
            "user leak 2 arg1-arg2",
            "o leak(drive,v)",
            "o -w",
            "o i-w",
            "o 2*v",
            "g 1 {v-1} {v=0}",
            "d");
    assertThat(period(model)).isCloseTo(Math.log(2), within(1e-13));
    assertThat(model.declaration().start()).containsEntry("v", 0.5);
    assertThat(model.equations().orElseThrow().outputs()).containsEntry("twice", "2 * v");
  }

  @ParameterizedTest
  @CsvSource({"3,0.5198603854199589", "i3,0.75"})
  void tableIsReadFromBesideTheModel(String count, double period, @TempDir Path folder)
      throws IOException {
    Files.writeString(folder.resolve("speed.tab"), count + "\r\n0\r\n1\r\n1\r\n2\r\n4\r\n");
    Files.writeString(
        folder.resolve("m.ode"),
        "table speed speed.tab\nx'=speed(x)\nglobal 1 x-0.999999999999 {x=0}\n");
    assertThat(period(read(folder.resolve("m.ode")))).isCloseTo(period, within(1e-11));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s*w", "normal(0,s)", "ran(s)", "delay(v,s)-v"})
  void noiseOrDelayOfSizeZeroIsNone(String term) {
    assertThat(period(ode("par s=0", "wiener w", "v'=2-v+" + term, "global 1 v-1 {v=0}")))
        .isCloseTo(Math.log(2), within(1e-13));
  }
}
