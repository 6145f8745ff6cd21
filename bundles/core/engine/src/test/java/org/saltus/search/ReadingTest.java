package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.read;
import static org.saltus.testing.Workbench.refusal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people save them, bad files, and limits. */
class ReadingTest {
  private static final String ODE =
      "# Modèle\n"
          + "par i=2, tau=3\n"
          + "v'=i - v - w\n"
          + "w'=-w/tau\n"
          + "global 1 v-1 {v=0;w=w+0.5}\n"
          + "init w=-0.25\n"
          + "done\n";
  private static final String JSON =
      "{\n"
          + " \"description\": \"Modèle\",\n"
          + " \"parameters\": {\"i\": 2, \"tau\": 3},\n"
          + " \"start\": {\"w\": -0.25},\n"
          + " \"equations\": {\"v\": \"i - v - w\", \"w\": \"-w/tau\"},\n"
          + " \"resets\": [{\"rising\": \"v-1\", \"set\": {\"v\": 0, \"w\": \"w+0.5\"}}]\n"
          + "}\n";

  static Stream<Object[]> savedFiles() {
    List<Object[]> files = new ArrayList<>();
    Map.of("m.ode", ODE, "m.json", JSON)
        .forEach(
            (name, text) -> {
              Stream.of("UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252")
                  .forEach(
                      charset ->
                          files.add(new Object[] {name, text.getBytes(Charset.forName(charset))}));
              Stream.of(
                      "\ufeff" + text,
                      text.replace("\n", "\r\n"),
                      text.replace('\n', '\r'),
                      text.replace(' ', '\t'),
                      text.replace(' ', '\u00a0'),
                      text.replace('-', '\u2212'),
                      text.strip(),
                      name.endsWith("ode")
                          ? text.toUpperCase(Locale.ROOT)
                          : "// note\n" + text.replace("}]", "},/* end */],").replace("3}", "3,}"))
                  .forEach(
                      variant ->
                          files.add(new Object[] {name, variant.getBytes(StandardCharsets.UTF_8)}));
            });
    return files.stream();
  }

  @ParameterizedTest
  @MethodSource("savedFiles")
  void fileAsPeopleSaveItGivesTheSameAnswer(String name, byte[] bytes) {
    assertThat(period(read(name, bytes))).isCloseTo(period(model("adaptive-lif")), within(1e-13));
  }

  @Test
  void includeWorksInsideTheFolderButNotThroughALinkOutOfIt(@TempDir Path folder)
      throws IOException {
    Files.createDirectories(folder.resolve("model/parts"));
    Files.writeString(folder.resolve("model/parts/rate.inc"), "par rate=4\n#done\n");
    Files.writeString(folder.resolve("secret.inc"), "par rate=2\n");
    Files.createSymbolicLink(folder.resolve("model/link.inc"), folder.resolve("secret.inc"));
    Path model =
        Files.writeString(
            folder.resolve("model/m.ode"),
            "#include parts/rate.inc\nx'=rate\nglobal 1 x-1 {x=0}\n");
    assertThat(period(read(model))).isCloseTo(0.25, within(1e-14));
    Files.writeString(model, "#include link.inc\nx'=rate\n");
    assertThat(refusal(() -> read(model)).getMessage()).contains("outside the model's own folder");
  }
}
