package org.saltus.format.xpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;

/** Files as people save them, bad files, and limits. */
class ReadingTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'equations': {'x': '1 - * x'}}|1:26|found '*'",
            "{'parameters': {'b4': 1}, 'equations': {'x': 'b5'}}|1:47|Did you mean 'b4'",
            "{'equatoins': {}}|1:2|'equations'",
        "{'parameters': {'a': 1,5}}|1:24|decimal comma",
            "{'equations': {'x': '0,5*x'}}|1:23|decimal comma",
            "{'equations': {'x': '1', 'x': '2'}}|1:26|'x' is defined twice",
        "{'parameters': {'x': 1}, 'equations': {'x': '2'}}|1:18|'x' is defined twice",
            "{'format': 2, 'news': 1}|1:12|format 2",
            "{'equations': {'x': 'f(1)'}, 'definitions': {'f(u)': 'g', 'g':"
                + " 'f(2)'}}|1:47|recursive",
        "{'equations': {'x': '1'} 'start': {}}|1:26|comma",
            "{'equations': {'x': '0 < x < 1'}}|1:28|'and'",
            "{'equations': {'x': 1}|1:22|ends too soon"
      })
  void badJsonGetsItsPlaceAndCause(String text, String place, String cause) {
    assertThat(refusal(() -> json(text)).getMessage())
        .startsWith("m.json:" + place + ":")
        .contains(cause);
  }

  @Test
  void nestingIsAllowedUpToItsLimit() {
    IntFunction<String> nested = depth -> "-(1+2*".repeat(depth) + "x" + ")".repeat(depth);
    assertThat(ode("x'=" + "sin(".repeat(500) + "x" + ")".repeat(500)).declaration().variables())
        .hasSize(1);
    assertThat(json("{'equations': {'x': '" + nested.apply(500) + "'}}").declaration().variables())
        .hasSize(1);
    assertThat(refusal(() -> json("{'equations': {'x': '" + nested.apply(501) + "'}}")).reason())
        .isEqualTo(Reason.LIMIT);
    assertThat(refusal(() -> json("[".repeat(100_000))).reason()).isEqualTo(Reason.LIMIT);
  }

  @Test
  void fileOverTenMegabytesIsRefused() {
    assertThat(refusal(() -> ode("x'=1", "#".repeat(10 * 1024 * 1024))).reason())
        .isEqualTo(Reason.LIMIT);
  }
}
