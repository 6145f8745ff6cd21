package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bundles that were compiled against release 1.0, which .ci/run builds, in today's Saltus. */
class ReleasedIT {
  private static final Path RELEASE = Run.ROOT.resolve(".build/released");

  @TempDir Path folder;
  private Path deploy;

  @BeforeEach
  void requireTheRelease() throws IOException {
    assumeTrue(Files.isDirectory(RELEASE), "the release has not been built");
    deploy = Files.createDirectories(folder.resolve(".saltus/deploy"));
  }

  @Test
  void itsExampleModelAndIntegratorStillRun() throws IOException {
    Files.copy(
        RELEASE.resolve("examples/java-model/target/java-model-1.0.0.jar"),
        deploy.resolve("model.jar"));
    Files.copy(
        RELEASE.resolve("examples/integrator/target/integrator-1.0.0.jar"),
        deploy.resolve("integrator.jar"));
    assertThat(
            Run.shell(folder, "saltus validate clock; saltus iprc glass --integrator rk4").output())
        .contains("clock: sound", "glass: period 2.90872");
  }

  @Test
  void everyMethodOfItsReporterStillReports() {
    Path source = Path.of("src/test/resources/released").toAbsolutePath();
    Path tools = Path.of(System.getProperty("java.home"), "bin");
    Run.shell(
            folder,
            "'%s/javac' -proc:none -d classes -cp '%s:%s' '%s/Reports.java'"
                .formatted(
                    tools,
                    RELEASE.resolve("bundles/api/target/saltus-api-1.0.0.jar"),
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
