package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineIT {
  @TempDir Path folder;

  @Test
  void defaultTextFitsOneScreenAndHasNoPlotWhenPiped() {
    for (String model : List.of("glass", "octagon", "hodgkin-huxley")) {
      Run run = Run.shell(folder, "saltus iprc " + model);
      assertThat(run.output().lines())
          .hasSizeLessThanOrEqualTo(24)
          .allMatch(line -> line.length() <= 100 && line.chars().allMatch(c -> c < 127))
          .first()
          .asString()
          .startsWith(model + ": period ");
      assertThat(run.err()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "iprk glass|2|usage|iprc",
        "iprc glass --set a1=1,5|2|usage|decimal comma",
        "iprc glass --samples 0|2|usage|samples",
        "iprc glass --check --check|2|usage|twice",
        "iprc glass --out no/such.csv|2|usage|folder",
        "iprc van-der-pol --integrator affine|2|usage|not affine",
        "iprc iris --set a=0.3|1|equilibrium|settles",
        "phase iris --at x=0.01,y=0.02|1|outside-basin|does not come",
        "isochrons aplysia|1|unsupported|planar",
        "sweep glass --over a1=1:2|2|usage|LOW:HIGH:COUNT"
      })
  void refusalHasItsStatusReasonAndNoStackTrace(
      String command, int status, String reason, String cause) {
    Run run = Run.shell(folder, "saltus " + command + " --json");
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.json().getAsJsonObject("error").get("reason").getAsString()).isEqualTo(reason);
    assertThat(run.err()).contains(cause).hasLineCount(1);
  }

  @Test
  void everyCommandsExampleWorks() {
    List<String> commands =
        Run.shell(folder, "saltus --help")
            .output()
            .lines()
            .filter(line -> line.matches("  [a-z]+  .*"))
            .map(line -> line.strip().split(" ")[0])
            .toList();
    String help =
        Run.piped(
                folder,
                commands.stream()
                    .map(command -> command + " --help\n")
                    .collect(Collectors.joining()))
            .output();
    List<String> examples =
        help.lines()
            .filter(line -> line.startsWith("Example: saltus "))
            .map(line -> line.substring("Example: saltus ".length()))
            .toList();
    assertThat(examples).hasSameSizeAs(commands).hasSizeGreaterThan(14);
    String shards =
        "sweep iris --over a=0.1:0.2:8 --shard 1/2 --out part1.jsonl\n"
            + "sweep iris --over a=0.1:0.2:8 --shard 2/2 --out part2.jsonl\n";
    Run.piped(folder, shards + String.join("\n", examples)).output();
  }

  @Test
  void responseTableNamesTheSurfaceOfEveryKindOfCrossing() throws IOException {
    Files.writeString(
        folder.resolve("m.ode"),
        "resetx'=y\ny'=-resetx+0.2*sign(resetx)*y-0.3*y+sign(y)\ninit y=1\n");
    assertThat(Run.piped(folder, "iprc stick-slip\niprc adaptive-lif\niprc m.ode\n").output())
        .containsPattern("before it lands on \\S")
        .containsPattern("before it lifts off \\S")
        .containsPattern("before reset at \\S")
        .contains("before crossing resetx");
  }

  @Test
  void pipedShellGoesOnAfterAFailureAndEndsWithItsStatus() {
    Run run =
        Run.piped(
            folder,
            "iprc nothing --json\n"
                + "cycle iris --set a=0.3 --json\n"
                + "cycle circle --zero 2*x-1 --json\n");
    assertThat(Run.rows(run.out()))
        .extracting(row -> row.has("error"))
        .containsExactly(true, true, false);
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void scriptLoopsReadsResultsAndStopsAtItsFirstFailure() throws IOException {
    Files.writeString(
        folder.resolve("s.gosh"),
        "c = (cycle iris --set a=$1)\n"
            + "echo ((iprc $c) period)\n"
            + "each [0.2 0.3] {\n"
            + "  echo ((cycle iris --set a=$it) period)\n"
            + "}\n"
            + "echo never\n");
    Run run = Run.shell(folder, "saltus run s.gosh 0.09");
    assertThat(run.out().lines().mapToDouble(Double::parseDouble).toArray())
        .containsExactly(
            new double[] {4 * Math.log(10), 4 * Math.log(2 / (1 - Math.sqrt(0.2)))}, within(1e-11));
    assertThat(run.err()).startsWith("s.gosh:4: No limit cycle");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void bareColumnsHaveBothSidesOfAJump() throws IOException {
    Run.shell(folder, "saltus iprc circle --samples 4 --out z.dat").output();
    assertThat(Files.readAllLines(folder.resolve("z.dat")))
        .hasSize(6)
        .allMatch(line -> line.matches("\\S+ \\S+ \\S+"));
  }

  @Test
  void finiteKicksAndPhasesMatchTheirReference() throws IOException {
    JsonObject expected =
        JsonParser.parseString(
                Files.readString(
                    Run.ROOT.resolve("bundles/testing/data/reference/asymptotic-phase.json")))
            .getAsJsonObject();
    List<JsonObject> rows =
        Run.rows(
            Run.piped(
                    folder,
                    "phase glass --at x=1,y=2 --json\n"
                        + "prc glass --kick x=2,y=-1 --samples 16 --json\n"
                        + "prc glass --kick x=20 --json\n"
                        + "prc iris --kick x=0.85 --json\n"
                        + "isochrons glass --levels 2 --json")
                .output());
    assertThat(rows.get(0).get("phase").getAsDouble())
        .isCloseTo(
            expected.getAsJsonArray("points").get(0).getAsJsonObject().get("phase").getAsDouble(),
            within(1e-9));
    for (int k = 0; k < 16; k++) {
      assertThat(rows.get(1).getAsJsonArray("shift").get(k).getAsDouble())
          .isCloseTo(expected.getAsJsonArray("shift").get(k).getAsDouble(), within(1e-9));
    }
    assertThat(rows.subList(1, 4))
        .extracting(row -> row.get("type").toString())
        .containsExactly("1", "0", "null");
    JsonArray branch =
        rows
            .get(4)
            .getAsJsonArray("isochrons")
            .get(1)
            .getAsJsonObject()
            .getAsJsonArray("branches")
            .asList()
            .stream()
            .map(JsonElement::getAsJsonArray)
            .max(Comparator.comparingInt(JsonArray::size))
            .orElseThrow();
    JsonArray kink =
        branch.asList().stream()
            .map(JsonElement::getAsJsonArray)
            .filter(point -> Math.abs(point.get(0).getAsDouble()) < 1e-12)
            .findFirst()
            .orElseThrow();
    assertThat(
            Run.shell(folder, "saltus phase glass --json --at x=0,y=" + kink.get(1))
                .json()
                .get("phase")
                .getAsDouble())
        .isCloseTo(0.5, within(2e-5));
  }

  @Test
  void validationFindsAGapAndAnOverlap() throws IOException {
    Files.writeString(
        folder.resolve("m.json"),
        "{'start': {'x': 1}, 'equations': {'x': 'x*(1-x^2-y^2)-y', 'y': 'y*(1-x^2-y^2)+x'}, 'regions': [{'name': 'a', 'where': 'x < 1.01'}, {'name': 'b', 'where': 'x < 0'}]}"
            .replace('\'', '"'));
    assertThat(Run.shell(folder, "saltus validate m.json").output())
        .contains("NOT sound", "no region holds", "a and b both hold");
  }

  @Test
  void limitsAreRefusedWithinASmallHeap() throws IOException {
    Files.writeString(
        folder.resolve("terms.json"),
        "{\"equations\": {\"x\": \"" + "x*x+".repeat(2_500_000) + "1\"}}");
    Files.writeString(folder.resolve("entries.json"), "[" + "1,".repeat(5_000_000) + "1]");
    Files.writeString(folder.resolve("terms.ode"), "x'=" + "x*x+".repeat(2_500_000) + "1");
    Files.writeString(
        folder.resolve("lines.ode"), "x'=1\n" + "\n".repeat(10_000_000) + "y[1..2000]'=1");
    Files.writeString(
        folder.resolve("doubling.ode"), "x'=f40(x)\nf0(u)=u\nf[1..40](u)=f[j-1](u+1)*f[j-1](2*u)");
    ProcessBuilder small = Run.in(folder, Run.SALTUS);
    small.environment().put("SALTUS_JAVA_OPTIONS", "-Xmx256m");
    Run run =
        Run.of(
            small,
            Stream.of("terms.json", "entries.json", "terms.ode", "lines.ode", "doubling.ode")
                .map(file -> "iprc " + file + " --json\n")
                .collect(Collectors.joining()));
    assertThat(Run.rows(run.out()))
        .hasSize(5)
        .allSatisfy(
            row ->
                assertThat(row.get("error").toString())
                    .contains("\"limit\"")
                    .containsPattern(":\\d+:\\d+: "));
  }

  @Test
  void textHasNoDigitBeyondTheAccuracy(@TempDir Path here) throws Exception {
    String command = "saltus iprc van-der-pol --tolerance 1e-6";
    double bound =
        Run.shell(here, command + " --json")
            .json()
            .getAsJsonObject("accuracy")
            .get("period")
            .getAsDouble();
    String period = Run.shell(here, command).output().split("period |,")[1];
    double lastPlace = Math.pow(10, 2 - period.length());
    assertThat(lastPlace).isGreaterThan(bound * 6.66);
    assertThat(Double.parseDouble(period)).isCloseTo(6.663286859323133, within(lastPlace));
  }

  @Test
  void keysKeepOnlyWhatIsAskedFor() {
    assertThat(Run.shell(folder, "saltus iprc glass --keys period,samples --json").json().keySet())
        .containsExactly("model", "parameters", "variables", "period", "accuracy", "samples");
    assertThat(
            Run.shell(folder, "saltus sweep iris --over a=0.1:0.2:2 --keys period --json").output())
        .contains("\"index\"", "\"period\"")
        .doesNotContain("samples");
    assertThat(Run.shell(folder, "saltus iprc glass --keys perod").err())
        .contains("Did you mean 'period'?");
  }

  @Test
  void firstUseMakesAnArchiveOfClassesInTheCache() {
    assertThat(
            Run.shell(
                    folder,
                    "XDG_CACHE_HOME=$PWD saltus models >/dev/null; find saltus -name '*.jsa' -size"
                        + " +1000")
                .output())
        .hasLineCount(1);
  }
}
