package org.saltus.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.saltus.testing.Workbench.refusal;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.command.Arguments;
import org.saltus.command.Option;

class ParsedArgumentsTest {
  private static Arguments parsed(String line) {
    return new ParsedArguments(
        NamedCommand.find(new OneCommand(), "probe"),
        List.of(line.split(" ")),
        Map.of("--tolerance", "1e-9"));
  }

  @Test
  void optionsComeInAnyOrderWithOrWithoutAnEqualsSign() {
    Arguments arguments = parsed("--level=3 glass --set a=-1,b=2 --loud --set c=3");
    assertThat(arguments.operands()).containsExactly("glass");
    assertThat(arguments.count(OneCommand.LEVEL)).contains(3);
    assertThat(arguments.has(OneCommand.LOUD)).isTrue();
    assertThat(arguments.numbers(Option.SET))
        .containsExactly(entry("a", -1.0), entry("b", 2.0), entry("c", 3.0));
  }

  @Test
  void commaInBracketsPartsNothing() {
    assertThat(parsed("--periodic a=max(1,2),b=1").assignments(Option.PERIODIC))
        .containsExactly(entry("a", "max(1,2)"), entry("b", "1"));
  }

  @Test
  void configuredDefaultYieldsToTheOption() {
    assertThat(parsed("m").number(Option.TOLERANCE)).contains(1e-9);
    assertThat(parsed("--tolerance 1e-7").number(Option.TOLERANCE)).contains(1e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      value = {
        "--levle 3#'--level'",
        "--level#needs a value",
        "--level --loud#needs a value",
        "--level 1 --level 2#twice",
        "--loud=1#takes no value",
        "--level 1.5#whole number",
        "--level 1,5#decimal comma",
        "--set a=1,5#decimal comma",
        "--set a=1,a=2#twice"
      })
  void badOptionIsRefusedWithItsCause(String line, String cause) {
    assertThat(
            refusal(
                () -> {
                  parsed(line).count(OneCommand.LEVEL);
                  parsed(line).numbers(Option.SET);
                }))
        .hasMessageContaining(cause);
  }
}
