package org.saltus.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CompletionTest {
  private static List<String> offers(String line) {
    return new Completion(new OneCommand()).apply(List.of(line.split(" ", -1)));
  }

  @Test
  void offersCommandsAndThenTheirOwnAndCommonOptions() {
    assertThat(offers("pr")).containsExactly("probe");
    assertThat(offers("saltus:probe circle --")).contains("--level", "--set", "--json", "--help");
  }

  @Test
  void offersTheModelsParametersAfterThoseAlreadyGiven() {
    assertThat(offers("probe refractory-lif --set i=2,")).containsExactly("i=2,i=", "i=2,tref=");
  }

  @Test
  void offersTheServicesThatAnOptionNames() {
    assertThat(offers("probe circle --integrator ")).containsExactly("euler");
  }

  @Test
  void lineThatIsNotYetRightHasNothingToOffer() {
    assertThat(offers("nothing circle --set ")).isEmpty();
  }
}
