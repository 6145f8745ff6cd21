package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands that come and go with their bundles. */
class CommandsIT {
  @TempDir Path folder;

  @Test
  void deployedCommandHasHelpAndEveryFormat() throws IOException {
    Files.copy(
        Run.DWELL, Files.createDirectories(folder.resolve(".saltus/deploy")).resolve("dwell.jar"));
    assertThat(Run.shell(folder, "saltus --help; saltus dwell --help").output())
        .contains("dwell        the share", "--set NAME=VALUE", "Example: saltus dwell glass");
    Run.shell(folder, "saltus dwell glass --out d.csv --out d.svg --out d.png --out d.html")
        .output();
    assertThat(Files.readAllLines(folder.resolve("d.csv"))).hasSize(5).startsWith("after,share");
    assertThat(folder.resolve("d.svg")).content().contains("share of the period");
    assertThat(folder.resolve("d.html")).content().contains("Equations", "saltus dwell glass");
  }

  @Test
  void withoutTheCouplingBundleOnlyItsCommandsAreGone() {
    Run.shell(
            folder, "cp -R '" + Run.INSTALLED + "' less && rm less/bundles/core/saltus-coupling-*")
        .output();
    List<String> left = Run.shell(folder, "less/bin/saltus --help").output().lines().toList();
    assertThat(
            Run.shell(folder, "saltus --help")
                .output()
                .lines()
                .filter(line -> !left.contains(line))
                .map(line -> line.strip().split(" ", 2)[0]))
        .containsExactly("couple", "entrain", "msf", "network", "sensitivity");
    assertThat(Run.shell(folder, "less/bin/saltus sweep iris --over a=0.1:0.2:2 --json").output())
        .hasLineCount(2);
  }

  @Test
  void shellOnATerminalCompletesCancelsAndLeaves() throws Exception {
    assumeTrue(
        Run.shell(folder, "script -qec 'env --default-signal=INT true' /dev/null").status() == 0,
        "this needs GNU env and the script of util-linux");
    // A build in the background inherits an ignored SIGINT, which the shell must not.

    Path log = folder.resolve("screen");
    ProcessBuilder builder =
        Run.in(
                folder,
                "script",
                "-qefc",
                "stty cols 100 rows 40; exec env --default-signal=INT saltus",
                "/dev/null")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("TERM", "xterm");
    builder.environment().put("SHELL", "/bin/sh");
    Process shell = builder.start();
    try (Writer keys = shell.outputWriter()) {
      type(keys, "", log, "saltus>");
      type(keys, "ipr\tglas\t\r", log, "glass: period 2.90872089656");
      type(keys, "sweep hodgkin-huxley --over i=10:20:1000000 --out big.jsonl\r", log, "%");
      type(keys, "\u0003", log, "Cancelled");
      type(
          keys,
          "iprc " + Run.ROOT.resolve("benchmarks/models/rectifiers.ode") + "\r",
          log,
          "looking for the cycle");
      type(keys, "\u0003", log, "Cancelled.\r");
      type(keys, "cycle octagon\r", log, "octagon: period 1");
      keys.append("exit 0\r").flush();
      Run.await("the end", () -> !shell.isAlive());
      assertThat(folder.resolve(".saltus/history")).content().contains("iprc glass");
    } finally {
      shell.descendants().forEach(ProcessHandle::destroyForcibly);
      shell.destroyForcibly();
    }
  }

  private static void type(Writer keys, String text, Path log, String answer) throws Exception {
    keys.append(text).flush();
    Run.await(
        answer,
        () ->
            new String(Files.readAllBytes(log), java.nio.charset.StandardCharsets.UTF_8)
                .contains(answer));
  }

  @Test
  void formatInTheManualCompilesAndReadsAModel() throws IOException {
    String source =
        Files.readString(Run.ROOT.resolve("docs/extending.md"))
            .split("```java\\s+@Component|\\n```\\n\\nA real", -1)[1];
    Files.writeString(
        folder.resolve("Rates.java"),
        "package rates; import java.util.regex.*; import org.saltus.model.*; import"
            + " org.saltus.equations.*;"
            + source);
    Files.writeString(
        folder.resolve("rates.xml"),
        "<component xmlns='http://www.osgi.org/xmlns/scr/v1.3.0'><implementation xmlns=''"
            + " class='rates.Rates'/><service xmlns=''><provide"
            + " interface='org.saltus.model.ModelFormat'/></service></component>");
    Files.writeString(
        folder.resolve("manifest"),
        "Bundle-ManifestVersion: 2\n"
            + "Bundle-SymbolicName: rates\n"
            + "Service-Component: rates.xml\n"
            + "Import-Package: org.saltus.model, org.saltus.equations\n");
    Files.writeString(folder.resolve("ring.rates"), "x = x*(1-x^2-y^2)-y\ny = y*(1-x^2-y^2)+x\n");
    assertThat(
            Run.shell(
                    folder,
                    "mkdir d; '%1$s/javac' -proc:none -d . -cp '%2$s/*' Rates.java; '%1$s/jar' -c -f d/r.jar -m manifest rates rates.xml; saltus --deploy d cycle ring.rates --start x=1"
                        .formatted(
                            Path.of(System.getProperty("java.home"), "bin"),
                            Run.INSTALLED.resolve("bundles/core")))
                .output())
        .contains("ring: period 6.283185");
  }
}
