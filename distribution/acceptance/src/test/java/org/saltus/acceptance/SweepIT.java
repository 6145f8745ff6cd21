package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepIT {
  private static final String PLANE =
      "saltus sweep glass --over a1=-8:-2:60 --over b1=8:14:25 --samples 4 ";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "csv"})
  void threadsShardsAndAKillWithResumeGiveTheSameRows(String format) throws Exception {
    Run.shell(folder, PLANE + "--threads 1 --out one." + format).output();
    Path one = folder.resolve("one." + format);
    Run.shell(
            folder,
            "for k in 1 2; do "
                + PLANE
                + "--threads 3 --shard $k/2 --out part$k."
                + format
                + "; done; saltus merge part2.* part1.* --out merged."
                + format)
        .output();
    assertThat(Files.mismatch(one, folder.resolve("merged." + format))).isEqualTo(-1);

    Path killed = folder.resolve("killed." + format);
    Process sweep =
        Run.in(folder, "sh", "-c", "exec " + PLANE + "--out " + killed.getFileName()).start();
    Run.await("some rows", () -> Files.exists(killed) && Files.size(killed) > 5000);
    sweep.destroyForcibly().waitFor();
    assertThat(Files.size(killed)).isLessThan(Files.size(one));
    // A full disk leaves half a row.
    Files.write(killed, Arrays.copyOf(Files.readAllBytes(killed), (int) Files.size(killed) - 77));
    assertThat(Run.shell(folder, "saltus merge killed.* --out none." + format).err())
        .contains("-1499", "missing", "middle of a row");
    Run.shell(folder, PLANE + "--resume --out " + killed.getFileName()).output();
    assertThat(Files.mismatch(one, killed)).isEqualTo(-1);
  }

  @Test
  void filesOfOtherSweepsAreRefusedAndLeftAlone() throws IOException {
    Run.shell(
            folder,
            "saltus sweep iris --over a=0.1:0.2:3 --out a.jsonl; saltus sweep iris --over"
                + " a=0.1:0.21:3 --out b.jsonl; cp a.jsonl kept")
        .output();
    assertThat(Run.shell(folder, "saltus sweep iris --over a=0.1:0.2:3 --out a.jsonl").err())
        .contains("never overwrites");
    assertThat(
            Run.shell(
                    folder,
                    "saltus sweep iris --over a=0.1:0.2:3 --set lambda1=3 --resume --out a.jsonl")
                .err())
        .contains("another sweep");
    assertThat(Run.shell(folder, "saltus merge a.jsonl b.jsonl --out c.jsonl").err())
        .contains("b.jsonl:1:1", "foreign");
    assertThat(Files.mismatch(folder.resolve("a.jsonl"), folder.resolve("kept"))).isEqualTo(-1);
    assertThat(folder.resolve("c.jsonl")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "iris,a,0.2:0.2601:40,2",
    "izhikevich --set c=-50,d,1.5:4:40,3",
    "hopf.ode,mu,0.1:-0.1:20,2"
  })
  void sweptRowsEqualSeparateRunsAcrossAFoldAChangeOfSequenceAndAHopfPoint(
      String model, String parameter, String range, int kinds) throws IOException {
    Files.writeString(
        folder.resolve("hopf.ode"),
        "par mu=1\nx'=x*(mu-x^2-y^2)-y\ny'=y*(mu-x^2-y^2)+x+x*y\ninit x=1");
    List<JsonObject> rows =
        Run.rows(
            Run.shell(
                    folder,
                    "saltus sweep "
                        + model
                        + " --samples 4 --json --over "
                        + parameter
                        + "="
                        + range)
                .output());
    List<JsonObject> separate =
        Run.rows(
            Run.piped(
                    folder,
                    rows.stream()
                        .map(
                            row ->
                                "iprc "
                                    + model
                                    + " --samples 4 --json --set "
                                    + parameter
                                    + "="
                                    + row.getAsJsonObject("parameters").get(parameter)
                                    + "\n")
                        .collect(Collectors.joining()))
                .out());
    assertThat(rows.stream().map(row -> row.get("sequence")).distinct())
        .hasSizeGreaterThanOrEqualTo(kinds);
    assertThat(rows).filteredOn(row -> row.get("continued").getAsBoolean()).hasSizeGreaterThan(4);
    for (int k = 0; k < rows.size(); k++) {
      assertThat(rows.get(k).get("error")).isEqualTo(separate.get(k).get("error"));
      if (!rows.get(k).has("error")) {
        assertThat(numbers(rows.get(k))).containsExactly(numbers(separate.get(k)), within(1e-6));
      }
    }
  }

  private static double[] numbers(JsonObject row) {
    return Pattern.compile("[-\\d.eE]+")
        .matcher(row.get("period") + " " + row.getAsJsonObject("samples").get("z"))
        .results()
        .mapToDouble(number -> Double.parseDouble(number.group()))
        .toArray();
  }

  /** The stored files are those of format 1, and must never be regenerated. */
  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "csv"})
  void storedShardOfFormatOneStillMergesWithANewOne(String format) throws IOException {
    Run.shell(
            folder,
            "cp '"
                + Path.of("src/test/resources/stored").toAbsolutePath()
                + "'/* .; saltus sweep neuron.json --over i=0.5:3:6 --samples 2 --shard 2/2 --out"
                + " new."
                + format
                + "; saltus merge format-1."
                + format
                + " new.* --out all."
                + format)
        .output();
    assertThat(Files.readAllLines(folder.resolve("all." + format)))
        .hasSize(format.equals("csv") ? 7 : 6);
  }

  /** Release 1.1 wrote that file, and kept every column despite --keys. */
  @Test
  void storedShardWithEveryColumnResumesAndMergesUnderKeys() throws IOException {
    String sweep = "saltus sweep neuron.json --over i=0.5:3:6 --samples 2 --keys period ";
    Run.shell(
            folder,
            "cp '"
                + Path.of("src/test/resources/stored").toAbsolutePath()
                + "'/* .; "
                + (sweep + "--shard 2/2 --out new.csv; ")
                + "saltus merge keys-1.1.csv new.csv --out merged.csv; "
                + (sweep + "--resume --out keys-1.1.csv"))
        .output();
    assertThat(Files.readAllLines(folder.resolve("merged.csv")))
        .hasSize(7)
        .startsWith("format,index,sweep,points,continued,i,error,period,sequence")
        .allMatch(row -> row.split(",", -1).length == 9);
    assertThat(Files.readAllLines(folder.resolve("keys-1.1.csv")))
        .hasSize(7)
        .allMatch(row -> row.split(",", -1).length == 14);
  }

  @Test
  void wholeLastRowNeedsNoLineFeed() throws IOException {
    String sweep = "saltus sweep iris --over a=0.1:0.2:4 --samples 2 --resume --out ";
    Run.shell(folder, sweep + "whole.jsonl").output();
    String whole = Files.readString(folder.resolve("whole.jsonl"));
    Files.writeString(folder.resolve("all.jsonl"), whole.strip());
    Files.writeString(folder.resolve("first.jsonl"), whole.lines().findFirst().orElseThrow());
    Run.shell(folder, "saltus merge all.jsonl --out merged.jsonl; " + sweep + "first.jsonl")
        .output();
    assertThat(folder.resolve("merged.jsonl")).content().isEqualTo(whole);
    assertThat(folder.resolve("first.jsonl")).content().isEqualTo(whole);
  }

  @Test
  void shardThatAnotherProgramSavedIsRefusedWithTheCause() throws IOException {
    String rows = Files.readString(Path.of("src/test/resources/stored/format-1.csv"));
    Files.writeString(folder.resolve("wide.csv"), "\ufeff" + rows, StandardCharsets.UTF_16LE);
    Files.writeString(folder.resolve("returns.csv"), rows.replace('\n', '\r'));
    Files.writeString(folder.resolve("longer.csv"), rows.strip() + ",1\n");
    Run run =
        Run.piped(
            folder,
            "merge wide.csv --out m.csv\n"
                + "merge returns.csv --out m.csv\n"
                + "merge longer.csv --out m.csv\n");
    assertThat(run.err())
        .containsSubsequence("UTF-16", "carriage returns", "cells, and the header");
    assertThat(folder.resolve("m.csv")).doesNotExist();
  }

  @Test
  void rowsOfACoupledSweepHaveTheLockedStates() {
    assertThat(
            Run.rows(
                Run.shell(
                        folder,
                        "saltus sweep octagon --over speed=1:100:3:log --coupling diffusive --json")
                    .output()))
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(row.get("locked").toString())
                    .startsWith("[{\"phase\":0.0,\"stable\":true"));
  }

  @Test
  void slurmScriptComputesItsShard() {
    String script =
        "SIDE=10 SLURM_CPUS_PER_TASK=2 SLURM_ARRAY_TASK_ID=2 sh '"
            + Run.ROOT.resolve("examples/sweep.slurm")
            + "' > log; cat part-2.jsonl";
    assertThat(Run.rows(Run.shell(folder, script).output()))
        .extracting(row -> row.get("index").getAsInt())
        .containsExactly(4, 5, 6, 7, 84, 85, 86, 87);
  }
}
