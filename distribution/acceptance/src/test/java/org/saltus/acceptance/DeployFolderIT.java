package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One running shell, and files that come and go in its deploy folder. */
class DeployFolderIT {
  @TempDir Path folder;
  private Path deploy;
  private Process shell;
  private BufferedReader answers;

  @BeforeEach
  void startShell() throws IOException {
    deploy = Files.createDirectories(folder.resolve(".saltus/deploy"));
    shell = Run.in(folder, Run.SALTUS).redirectError(folder.resolve("err").toFile()).start();
    answers = shell.inputReader(StandardCharsets.UTF_8);
    ask("models");
  }

  @AfterEach
  void stopShell() throws InterruptedException {
    shell.destroy();
    shell.waitFor();
  }

  private JsonObject ask(String command) throws IOException {
    shell.getOutputStream().write((command + " --json\n").getBytes(StandardCharsets.UTF_8));
    shell.getOutputStream().flush();
    return JsonParser.parseString(answers.readLine()).getAsJsonObject();
  }

  private void awaitPeriod(String model, double period) throws Exception {
    Run.await(
        model + " has period " + period,
        () -> {
          JsonObject answer = ask("cycle " + model);
          return Math.abs((answer.has("period") ? answer.get("period").getAsDouble() : 0) - period)
              < 1e-9;
        });
  }

  @Test
  void bareFileShadowsABuiltInModelAndFollowsWhatItIncludes() throws Exception {
    Files.writeString(deploy.resolve("rate.inc"), "par rate=2");
    Files.writeString(
        deploy.resolve("octagon.ode"), "#include rate.inc\nx'=rate\nglobal 1 x-1 {x=0}");
    awaitPeriod("octagon", 0.5);
    assertThat(
            ask("models").getAsJsonArray("models").asList().stream()
                .map(JsonElement::toString)
                .filter(row -> row.contains("\"octagon\"")))
        .satisfiesExactly(
            row -> assertThat(row).contains("octagon.ode", "used"),
            row -> assertThat(row).contains("org.saltus.models.paper", "shadowed"));
    Files.writeString(deploy.resolve("rate.inc"), "par rate=4.0");
    awaitPeriod("octagon", 0.25);
    Files.delete(deploy.resolve("octagon.ode"));
    awaitPeriod("octagon", 1);
  }

  @Test
  void brokenFilesGetOneMessageEachAndHarmNothing() throws Exception {
    byte[] jar =
        Files.readAllBytes(Run.ROOT.resolve("examples/model-files/target/model-files-1.0.0.jar"));
    Files.write(deploy.resolve("half.jar"), Arrays.copyOf(jar, jar.length / 2));
    Files.writeString(deploy.resolve("bad.json"), "{\"equations\": {");
    Run.await("two messages", () -> Files.readAllLines(folder.resolve("err")).size() == 2);
    Files.write(deploy.resolve("half.jar"), jar);
    awaitPeriod("leaky", Math.log(2));
    assertThat(
            Files.readAllLines(folder.resolve("err")).stream()
                .filter(line -> line.startsWith("Not deployed")))
        .hasSize(2)
        .anyMatch(line -> line.contains("half.jar"))
        .anyMatch(line -> line.contains("bad.json:1:"));
  }

  @Test
  void linksThatLoopOrLeadNowhereDisableNothing() throws Exception {
    Files.createSymbolicLink(deploy.resolve("self"), Path.of("."));
    Files.createSymbolicLink(deploy.resolve("knot"), Path.of("knot"));
    Files.createSymbolicLink(deploy.resolve("moved.ode"), Path.of("nowhere.ode"));
    Files.writeString(deploy.resolve("octagon.ode"), "x'=2\nglobal 1 x-1 {x=0}");
    awaitPeriod("octagon", 0.5);
    assertThat(Files.readAllLines(folder.resolve("err")))
        .satisfiesExactlyInAnyOrder(
            line -> assertThat(line).contains("knot cannot be read"),
            line -> assertThat(line).contains("moved.ode cannot be read"));
  }

  @Test
  void configurationSetsDefaultsWhileRunning() throws Exception {
    Files.writeString(deploy.resolve("org.saltus.cfg"), "samples = 3\nintegrator = explicit\n");
    Run.await(
        "the configuration",
        () -> ask("cycle glass").getAsJsonObject("samples").getAsJsonArray("phase").size() == 3);
    assertThat(ask("cycle glass --integrator stiff").get("integrators").toString())
        .contains("stiff");
    Files.delete(deploy.resolve("org.saltus.cfg"));
    Run.await(
        "the defaults", () -> ask("cycle glass").get("integrators").toString().contains("affine"));
  }

  @Test
  void shellHasNoNetworkSocket() throws IOException {
    org.junit.jupiter.api.Assumptions.assumeTrue(
        Files.isDirectory(Path.of("/proc/self/fd")), "this needs Linux");
    StringBuilder sockets = new StringBuilder();
    for (String table : List.of("tcp", "tcp6", "udp", "udp6")) {
      sockets.append(
          Files.exists(Path.of("/proc/net", table))
              ? Files.readString(Path.of("/proc/net", table))
              : "");
    }
    String open = Run.shell(folder, "ls -l /proc/" + shell.pid() + "/fd").output();
    assertThat(open).contains("saltus-api");
    assertThat(Pattern.compile("socket:\\[(\\d+)]").matcher(open).results())
        .noneMatch(socket -> sockets.indexOf(" " + socket.group(1) + " ") >= 0);
  }

  /** What a command prints on standard error. */
  private String complaint(String command) throws IOException {
    int before = Files.readString(folder.resolve("err")).length();
    shell.getOutputStream().write((command + "\n").getBytes(StandardCharsets.UTF_8));
    ask("models");
    return Files.readString(folder.resolve("err")).substring(before);
  }

  @Test
  void analysisIsDeployedUsedAndRemovedUnderARunningShell() throws Exception {
    assertThat(complaint("dwell octagon")).contains("Unknown command");
    Files.copy(Run.DWELL, deploy.resolve("dwell.jar"));
    Run.await("dwell", () -> ask("services").toString().contains("dwell"));
    JsonObject answer = ask("dwell (cycle octagon --set speed=8)");
    assertThat(answer.get("period").getAsDouble())
        .isCloseTo(2, org.assertj.core.api.Assertions.within(1e-12));
    assertThat(answer.has("accuracy")).isTrue();
    assertThat(answer.getAsJsonArray("share").asList())
        .hasSize(8)
        .allMatch(share -> Math.abs(share.getAsDouble() - 0.125) < 1e-12);
    assertThat(ask("iprc (dwell glass)").get("model").getAsString()).isEqualTo("glass");
    assertThat(ask("dwell van-der-pol").toString()).contains("unsupported");
    Files.delete(deploy.resolve("dwell.jar"));
    Run.await("its removal", () -> !ask("services").toString().contains("dwell"));
    assertThat(complaint("dwell octagon")).contains("Unknown command");
  }
}
