package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("thorough")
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
        "featuresBoot = instance, package, log, framework, system, eventadmin, feature, shell,"
            + " service, jaas, deployer, diagnostic, wrap, bundle, config, kar");
    append(folder.resolve("etc/custom.properties"), "karaf.shutdown.port = -1");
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
      // The prompt comes before the commands do.
      type(console, "kar:list", "KAR Name", shown);
      // Outside single quotes, the % of an escaped space would start an expression.
      type(
          console,
          "kar:install '"
              + Run.ROOT
                  .resolve("features/target/saltus-1.2.0.kar")
                  .toUri()
                  .toString()
                  .replace("'", "%27")
              + "'; bundle:list",
          "Saltus commands",
          shown);
      type(console, "saltus:iprc glass", "gives the whole curve", shown);
      assertThat(shown.call()).contains("glass: period 2.90872089656", "-0.06941989  -0.03155449");
      Files.copy(Run.DWELL, folder.resolve("deploy/dwell.jar"));
      type(console, "saltus:dwell octagon", "0.125", shown);
    } finally {
      karaf.descendants().forEach(ProcessHandle::destroyForcibly);
      karaf.destroyForcibly().waitFor();
    }
  }

  /** Types a command again and again until its answer shows. */
  private static void type(Writer console, String command, String answer, Callable<String> shown)
      throws Exception {
    for (int k = 0; !shown.call().contains(answer); k++) {
      assertThat(k).as("%s in:%n%s", answer, shown.call()).isLessThan(600);
      if (k % 30 == 0) {
        console.append(command).append('\n').flush();
      }
      Thread.sleep(200);
    }
  }

  private static void append(Path file, String lines) throws IOException {
    Files.writeString(file, "\n" + lines + "\n", StandardOpenOption.APPEND);
  }
}
