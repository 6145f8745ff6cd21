package org.saltus.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.SaltusException;

class StatementsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      value = {
        "iprc glass#true",
        "each [1 2] {#false",
        "r = (iprc glass#false",
        "echo 'a#false",
        "echo 'a'#true"
      })
  void statementIsCompleteOnceItsBracketsAndQuotesAreClosed(String text, boolean complete) {
    assertThat(Session.isComplete(text + "\n")).isEqualTo(complete);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      value = {
        "couple m --drive x:other.x>0#true",
        "iprc m --zero x > y#true",
        "couple m --drive 'x:other.x>0'#false",
        "iprc m --zero x > out.txt#false"
      })
  void onlyARedirectionThatLooksLikeAComparisonIsRefused(String text, boolean refused) {
    assertThat(
            org.assertj.core.api.Assertions.catchThrowable(() -> Redirections.requireMeant(text))
                instanceof SaltusException)
        .isEqualTo(refused);
  }
}
