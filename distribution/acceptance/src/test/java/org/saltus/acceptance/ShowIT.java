package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Expressions that are shown beside the variables. */
class ShowIT {
  @TempDir Path folder;

  @Test
  void valuesComeFromEachSamplesOwnStateWithComparisonsAsWritten() {
    JsonObject shown =
        Run.shell(
                folder,
                "saltus cycle refractory-lif --samples 2 --show 'r>=0' --show 'max(i-v,r)' --json")
            .json()
            .getAsJsonObject("shown");
    assertThat(shown.getAsJsonArray("r>=0"))
        .extracting(JsonElement::getAsDouble)
        .containsExactly(1.0, 1.0);
    assertThat(shown.getAsJsonArray("max(i-v,r)").get(1).getAsDouble())
        .isCloseTo(1.5 * Math.exp(0.15) / Math.sqrt(3), within(1e-12));
  }

  @Test
  void auxiliaryNamesAndTimeReachTablesAndPictures() throws IOException {
    Files.writeString(folder.resolve("m.ode"), "x'=2\naux square=x^2\ndone\n");
    Run.shell(
            folder,
            "for f in a.csv a.svg; do saltus simulate m.ode --time 3 --samples 1 --show square"
                + " --show t+1 --out $f; done")
        .output();
    List<String> rows = Files.readAllLines(folder.resolve("a.csv"));
    assertThat(rows.get(0)).endsWith("square,t+1");
    assertThat(rows.get(2)).matches(".*,(36|35.9999999+\\d*|36.0+\\d*),4(.0)?");
    assertThat(folder.resolve("a.svg")).content().contains(">square<");
  }

  @Test
  void unknownNameIsRefusedWithTheNearest() {
    Run run = Run.shell(folder, "saltus iprc refractory-lif --show 2*tre");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("tref");
  }
}
