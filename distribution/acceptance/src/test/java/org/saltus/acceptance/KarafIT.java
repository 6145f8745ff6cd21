package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KarafIT {
  @Test
  void karInstallsWithoutANetworkAndGivesTheGlassResponse(@TempDir Path folder) throws Exception {
    Run.shell(
            folder,
            "tar -xzf '"
                + Path.of("target/karaf.tar.gz").toAbsolutePath()
                + "' --strip-components=1")
        .output();
    // No remote access, no shutdown port, and no repository but Karaf's own.
    append(
        folder.resolve("etc/org.apache.karaf.features.cfg"),
        "featuresBoot = framework, log, feature, shell, shell-compat, bundle, config, kar, system,"
            + " jaas");
    append(
        folder.resolve("etc/custom.properties"),
        "karaf.shutdown.port = -1\nkaraf.delay.console = true");
    append(
        folder.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
        "org.ops4j.pax.url.mvn.repositories =\n"
            + "org.ops4j.pax.url.mvn.offline = true\n"
            + "org.ops4j.pax.url.mvn.localRepository = "
            + folder.resolve("empty"));
    Path log = folder.resolve("console.log");
    ProcessBuilder builder =
        Run.in(folder, "bin/karaf").redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process karaf = builder.start();
    try (Writer console = karaf.outputWriter()) {
      Callable<String> shown = () -> new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      Run.await("Karaf's prompt", () -> shown.call().contains("root"));
      console
          .append("kar:install ")
          .append(Run.ROOT.resolve("features/target/saltus-1.0.0.kar").toUri().toString())
          .append('\n');
      try {
        Run.await(
            "the iPRC",
            () -> {
              console.append("saltus:iprc glass\n").flush();
              Thread.sleep(200);
              return shown.call().contains("glass: period 2.90872089656");
            });
      } catch (AssertionError e) {
        throw new AssertionError(shown.call().substring(0, 4000), e);
      }
      assertThat(shown.call()).contains("-0.06941989  -0.03155449");
    } finally {
      karaf.descendants().forEach(ProcessHandle::destroyForcibly);
      karaf.destroyForcibly().waitFor();
    }
  }

  private static void append(Path file, String lines) throws IOException {
    Files.writeString(file, "\n" + lines + "\n", StandardOpenOption.APPEND);
  }
}
