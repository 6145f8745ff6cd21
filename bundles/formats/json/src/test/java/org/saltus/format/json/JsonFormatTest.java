package org.saltus.format.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.refusal;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

class JsonFormatTest {
  @ParameterizedTest
  @ValueSource(strings = {"aplysia", "buck", "circle", "threshold-linear"})
  void writtenModelReadsBackTheSame(String name) {
    JsonFormat format = new JsonFormat();
    String text = format.write(model(name), warning -> {});
    Model again = Workbench.read("m.json", text.getBytes(StandardCharsets.UTF_8));
    assertThat(again.declaration().parameters()).isEqualTo(model(name).declaration().parameters());
    assertThat(format.write(again, warning -> {})).isEqualTo(text);
  }

  @Test
  void misspeltKeyGetsItsPlaceAndTheNearest() {
    assertThat(refusal(() -> json("{\n 'equatons': {'x': '1'}}")))
        .hasMessageContainingAll("m.json:2:", "equations");
  }
}
