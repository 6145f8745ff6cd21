package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pipe, as a program sees it. */
class PipeIT {
  @TempDir Path folder;

  private List<JsonObject> answers(String... lines) throws IOException {
    Files.writeString(folder.resolve("requests"), String.join("\r\n", lines).replace('\'', '"'));
    return Run.shell(folder, "saltus --pipe < requests")
        .output()
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .toList();
  }

  @Test
  void everyLineGetsOneAnswerInOrder() throws IOException {
    List<JsonObject> answers =
        answers(
            "\ufeff{'id': ['a'], 'args': ['couple', 'glass', '--drive', 'x:other.x>0', '--samples',"
                + " 4]}",
            "",
            "{'id': 2, 'args': 'iprc glass'}",
            "iprc glass",
            "[".repeat(100_000),
            "{'id': 5, 'args': ['sweep', 'iris', '--over', 'a=0.1:0.2:3']}",
            "{'id': 6, 'args': ['cycle', 'mckean', '--set', 'mu=0']}");
    assertThat(answers)
        .extracting(each -> each.get("id") + " " + each.get("status"))
        .containsExactly("[\"a\"] 0", "2 2", "null 2", "null 2", "5 0", "6 1");
    assertThat(answers.get(0).get("result"))
        .isEqualTo(
            JsonParser.parseString(
                Run.shell(folder, "saltus couple glass --drive 'x:other.x>0' --samples 4 --json")
                    .output()));
    assertThat(answers.get(2).toString()).contains("Line 4");
    assertThat(answers.get(4).getAsJsonArray("result")).hasSize(3);
  }

  @Test
  void cancelledRequestLeavesTheNextAlone() throws IOException {
    List<JsonObject> answers =
        answers(
            "{'id': 1, 'args': ['sweep', 'hodgkin-huxley', '--over', 'i=10:20:1000000']}",
            "{'cancel': 1}",
            "{'id': 2, 'args': ['cycle', 'glass']}");
    assertThat(answers.get(0).toString()).contains("cancelled");
    assertThat(answers.get(1).get("status").getAsInt()).isZero();
  }
}
