package org.saltus.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.Workbench.DEFAULTS;
import static org.saltus.Workbench.SIMULATOR;
import static org.saltus.Workbench.json;
import static org.saltus.Workbench.model;
import static org.saltus.Workbench.ode;
import static org.saltus.Workbench.period;
import static org.saltus.Workbench.read;
import static org.saltus.Workbench.refusal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.Reason;
import org.saltus.SaltusException;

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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "par a=1,5|INPUT|decimal comma",
        "par X=1|INPUT|'X' is defined twice",
        "y'=2*z|INPUT|unknown name 'z'",
        "y/2 is half|INPUT|not a statement",
        "y[1..3]'=[2*j]|INPUT|misreads",
        "#include ../other.ode|INPUT|outside the model's own folder",
        "#include m.ode|INPUT|recursive",
        "f(u)=f(u)|INPUT|recursive",
        "markov z 2|UNSUPPORTED|Markov",
        "table w @ grid.tab|UNSUPPORTED|table",
        "0=x-y|UNSUPPORTED|algebraic",
        "y(t+1)=y|UNSUPPORTED|map",
        "@ meth=discrete|UNSUPPORTED|map",
        "y(t)=int{t#x}|UNSUPPORTED|integral",
        "y'=delay(x,1)-y|UNSUPPORTED|delays",
        "y'=normal(0,1)-y|UNSUPPORTED|noise",
        "export {x} {y}|UNSUPPORTED|external",
        "y[1..1001]'=1|LIMIT|1,000 variables",
        "y[1..999999999]=1|LIMIT|200,000",
        "y'=sum(1,999999999)of(x)|LIMIT|1,000,000 terms"
      })
  void whatCannotBeHonouredIsRefusedByNameAndLine(String line, Reason reason, String cause) {
    SaltusException refusal = refusal(() -> SIMULATOR.prepare(ode("x'=-x", line), DEFAULTS));
    assertThat(refusal.reason()).isEqualTo(reason);
    assertThat(refusal.getMessage()).startsWith("m.ode:2:").contains(cause);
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
