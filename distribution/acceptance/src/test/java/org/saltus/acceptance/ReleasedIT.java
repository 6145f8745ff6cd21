package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bundles that were compiled against each release, which .ci/run builds, in today's Saltus. */
@Tag("thorough")
class ReleasedIT {
  private static final Path RELEASES = Run.ROOT.resolve(".build/released");

  @TempDir Path folder;
  private Path deploy;

  @BeforeEach
  void makeTheDeployFolder() throws IOException {

    deploy = Files.createDirectories(folder.resolve(".saltus/deploy"));
  }

  private void deployExample(String release, String example) throws IOException {
    String jar = "%s/examples/%s/target/%2$s-1.0.0.jar".formatted(release, example);
    Files.copy(RELEASES.resolve(jar), deploy.resolve(example + ".jar"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0"})
  void theExampleModelAndIntegratorStillRun(String release) throws IOException {
    deployExample(release, "java-model");
    deployExample(release, "integrator");
    assertThat(
            Run.shell(folder, "saltus validate clock; saltus iprc glass --integrator rk4").output())
        .contains("clock: sound", "glass: period 2.90872");
  }

  @Test
  void theExampleAnalysisStillRuns() throws IOException {
    deployExample("1.1.0", "analysis");
    assertThat(Run.shell(folder, "saltus dwell izhikevich --out dwell.svg").output())
        .containsPattern("v - 30 +1");
    assertThat(folder.resolve("dwell.svg")).isNotEmptyFile();
  }

  @Test
  void everyMethodOfTheFirstReporterStillReports() {
    Path source = Path.of("src/test/resources/released").toAbsolutePath();
    Path tools = Path.of(System.getProperty("java.home"), "bin");
    Run.shell(
            folder,
            "'%s/javac' -proc:none -d classes -cp '%s:%s' '%s/Reports.java'"
                .formatted(
                    tools,
                    RELEASES.resolve("1.0.0/bundles/api/target/saltus-api-1.0.0.jar"),
                    Run.INSTALLED.resolve("lib/felix.jar"),
                    source))
        .output();
    Run.shell(
            folder,
            "'%s/jar' -c -f .saltus/deploy/reports.jar -m '%s/manifest.txt' -C classes ."
                .formatted(tools, source))
        .output();
    assertThat(Run.piped(folder, "released:reports\n").output())
        .contains(
            "listing [rows]",
            "refusal [error]",
            "description [model",
            "validation [model",
            "trajectory [model",
            "cycle [model",
            "response [model",
            "checked [model",
            "phase [model",
            "kick [model",
            "isochrons [model",
            "interaction [model",
            "entrainment [model",
            "sensitivity [model",
            "glass: period 2.90872089656",
            "glass: sound",
            "format,index,sweep",
            "\"continued\":false",
            "digest [");
  }
}
