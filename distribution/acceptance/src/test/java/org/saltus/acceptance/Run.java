package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A finished process. */
record Run(int status, String out, String err) {
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
  static final Path INSTALLED = ROOT.resolve("distribution/target/saltus");
  static final String SALTUS = INSTALLED.resolve("bin/saltus").toString();

  static final Path DWELL = ROOT.resolve("examples/analysis/target/analysis-1.0.0.jar");

  /** One cache for all runs, so that only the first makes the archive of classes. */
  private static final Path CACHE = Path.of("target", "cache").toAbsolutePath();

  /** A process in this folder, which is also its home. */
  static ProcessBuilder in(Path folder, String... command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("HOME", folder.toString());
    builder.environment().put("LC_ALL", "C");
    builder.environment().put("XDG_CACHE_HOME", CACHE.toString());
    builder
        .environment()
        .merge(
            "PATH",
            INSTALLED.resolve("bin").toString(),
            (path, own) -> own + File.pathSeparator + path);
    return builder;
  }

  static Run of(ProcessBuilder builder, String input) {
    try {
      Path out = Files.createTempFile("out", null);
      Path err = Files.createTempFile("err", null);
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try (OutputStream in = process.getOutputStream()) {
        in.write(input.getBytes(StandardCharsets.UTF_8));
      }
      boolean ended = process.waitFor(5, TimeUnit.MINUTES);
      process.destroyForcibly();
      assertThat(ended).as("%s ends", builder.command()).isTrue();
      Run run = new Run(process.exitValue(), Files.readString(out), Files.readString(err));
      Files.delete(out);
      Files.delete(err);
      return run;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Runs a shell command in which saltus is on the path. */
  static Run shell(Path folder, String command) {
    return of(in(folder, "sh", "-ec", command), "");
  }

  /** Pipes commands, one a line, into the Saltus shell. */
  static Run piped(Path folder, String commands) {
    return of(in(folder, SALTUS), commands);
  }

  /** The standard output of a run that must have succeeded. */
  String output() {
    assertThat(status).as(err).isZero();
    return out;
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }

  static List<JsonObject> rows(String lines) {
    return lines.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }

  /** Waits for something that happens in its own time. */
  static void await(String what, Callable<Boolean> condition) throws Exception {
    for (int k = 0; !condition.call(); k++) {
      assertThat(k).as(what).isLessThan(1200);
      Thread.sleep(100);
    }
  }
}
