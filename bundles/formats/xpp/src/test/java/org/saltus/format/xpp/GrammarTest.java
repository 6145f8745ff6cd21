package org.saltus.format.xpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.read;
import static org.saltus.testing.Workbench.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parts of XPPAUT's grammar that take more than a line. */
class GrammarTest {

  @Test
  void badTableGetsItsLine(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("speed.tab"), "3\n0\n1\n1\n2,5\n4\n");
    Files.writeString(folder.resolve("m.ode"), "table speed speed.tab\nx'=speed(x)\n");
    assertThat(refusal(() -> read(folder.resolve("m.ode"))).getMessage())
        .startsWith("speed.tab:5:1")
        .contains("decimal point");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {"figure_two@passes over", "default values@for done", "par x(0)=2@line of its own"})
  void whatWouldSurpriseTheAuthorGetsAWarning(String line, String words) {
    assertThat(ode("x'=-x", line).declaration().warnings())
        .singleElement()
        .asString()
        .startsWith("m.ode:2:")
        .contains(words);
  }
}
