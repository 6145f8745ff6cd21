package org.saltus.sweep.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.document.Renderer;
import org.saltus.iprc.command.IprcCommand;
import org.saltus.report.View;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.Sweeper;
import org.saltus.testing.Wiring;
import org.saltus.testing.Workbench;

class BlockSweeperTest {
  @TempDir Path folder;

  private final Sweeper sweeper =
      new BlockSweeper(
          FINDER, PHASES, Wiring.all(Renderer.class).get(0), new IprcCommand(PHASES), null);
  private final Sweep sweep =
      Sweep.of(
          ode("par i=2", "v'=i-v", "global 1 v-1 {v=0}"),
          DEFAULTS,
          List.of(new Sweep.Range("i", 0.5, 5, 46, false)),
          View.defaults().withSamples(2));

  private Path swept(Sweep part, String name) {
    sweeper.append(part, folder.resolve(name), false, null);
    return folder.resolve(name);
  }

  @Test
  void rowsHaveTheClosedFormOrTheReason() throws IOException {
    List<String> rows = Files.readAllLines(swept(sweep, "all.jsonl"));
    assertThat(rows).hasSize(46);
    assertThat(rows.get(0)).contains("equilibrium");
    assertThat(JsonParser.parseString(rows.get(45)).getAsJsonObject().get("period").getAsDouble())
        .isCloseTo(Math.log(1.25), within(1e-13));
  }

  @ParameterizedTest
  @ValueSource(strings = {".jsonl", ".csv"})
  void shardsMergeIntoTheSameFileAsOneThreadWrites(String type) {
    sweeper.merge(
        List.of(swept(sweep.withShard(2, 2), "b" + type), swept(sweep.withShard(1, 2), "a" + type)),
        folder.resolve("merged" + type),
        null);
    assertThat(folder.resolve("merged" + type))
        .hasSameBinaryContentAs(swept(sweep.withThreads(1), "all" + type));
  }

  @ParameterizedTest
  @ValueSource(strings = {".jsonl", ".csv"})
  void sweepThatWasCutInMidRowResumesToTheSameFile(String type) throws IOException {
    byte[] whole = Files.readAllBytes(swept(sweep, "all" + type));
    Path cut = Files.write(folder.resolve("cut" + type), Arrays.copyOf(whole, whole.length / 2));
    sweeper.append(sweep, cut, true, null);
    assertThat(cut).hasBinaryContent(whole);
  }

  @Test
  void forcedRowsHaveTheKeysOfTheLockedCycle() throws IOException {
    Sweep forced =
        Sweep.of(
            ode("par w=1", "x'=cos(w*t)-x"),
            DEFAULTS,
            List.of(new Sweep.Range("w", 1, 1.1, 11, false)),
            View.defaults().withSamples(2));
    JsonObject last =
        JsonParser.parseString(Files.readAllLines(swept(forced, "forced.jsonl")).get(10))
            .getAsJsonObject();
    assertThat(last.getAsJsonObject("forcing").get("period").getAsDouble())
        .isCloseTo(2 * Math.PI / 1.1, within(1e-12));
    assertThat(Workbench.numbers(last.getAsJsonObject("samples").get("state"))[0])
        .isCloseTo(1 / (1 + 1.1 * 1.1), within(1e-9));
    assertThat(last.get("continued").getAsBoolean()).isTrue();
  }

  @Test
  void keysChooseTheColumnsOfCsvAndText() {
    Sweep trimmed =
        Sweep.of(
            sweep.model(),
            DEFAULTS,
            sweep.ranges(),
            sweep.view().withKeys(List.of("period", "samples")));
    assertThat(sweeper.header(trimmed, "csv").strip())
        .endsWith(",i,error,period,sequence,z_v_0,z_v_1");
    assertThat(sweeper.header(trimmed, "text").strip().split(" +")).containsExactly("i", "period");
  }

  @Test
  void existingFileIsNeverOverwritten() {
    swept(sweep, "all.jsonl");
    assertThat(refusal(() -> swept(sweep, "all.jsonl"))).hasMessageContaining("--resume");
  }

  @Test
  void missingRowsOfAHugeGridAreNamedWithoutRoomForThem() throws IOException {
    Path shard =
        Files.writeString(
            folder.resolve("a.jsonl"),
            "{\"format\":1,\"index\":2,\"sweep\":\"a\",\"points\":999999999,\"over\":[]}\n");
    assertThat(Workbench.refusal(() -> sweeper.merge(List.of(shard), null, null)))
        .hasMessageContaining("999999998 of the 999999999 rows are missing: 0-1, 3-999999998.");
  }

  private Sweep listing(Double... values) {
    return Sweep.of(
        sweep.model(), DEFAULTS, List.of(Sweep.Range.of("i", List.of(values))), sweep.view());
  }

  @Test
  void listedValuesAreSweptInTheirOrder() throws IOException {
    assertThat(
            Files.readAllLines(swept(listing(4.0, 1.5, 2.0), "a.jsonl")).stream()
                .mapToDouble(
                    row ->
                        JsonParser.parseString(row).getAsJsonObject().get("period").getAsDouble())
                .toArray())
        .containsExactly(new double[] {Math.log(4 / 3.0), Math.log(3), Math.log(2)}, within(1e-12));
  }

  @Test
  void fingerprintSeesEveryListedValue() {
    assertThat(Fingerprint.of(listing(2.0, 3.0, 5.0)))
        .isNotEqualTo(Fingerprint.of(listing(2.0, 4.0, 5.0)));
  }

  @Test
  void mapOfUnevenValuesIsRefused() {
    assertThat(Grid.even(new double[] {1, 2, 4})).hasSize(3);
    assertThat(Workbench.refusal(() -> Grid.even(new double[] {1, 2, 10})))
        .hasMessageContaining("equal steps");
  }
}
