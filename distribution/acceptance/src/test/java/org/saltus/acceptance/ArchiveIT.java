package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
  @TempDir Path folder;

  @Test
  void unpackedArchiveRunsReadOnlyOnEveryJdkAsEightCopiesAtOnce() throws IOException {
    Run.shell(
            folder,
            "mkdir 'a é' && tar -xzf '"
                + Run.ROOT
                + "'/distribution/target/saltus-1.2.0.tar.gz -C 'a é' && chmod -R a-w 'a é' && ln"
                + " -s 'a é'/saltus-1.2.0/bin/saltus link && touch unpacked")
        .output();
    Path home = Path.of(System.getProperty("java.home"));
    Set<Path> jdks = new TreeSet<>(Set.of(home));
    try (Stream<Path> siblings = Files.list(home.getParent())) {
      siblings
          .filter(
              jdk ->
                  !Files.isSymbolicLink(jdk)
                      && Files.isExecutable(jdk.resolve("bin/java"))
                      && jdk.getFileName().toString().matches(".*\\D(1[7-9]|2\\d)\\D.*"))
          .forEach(jdks::add);
    }
    for (Path jdk : jdks) {
      ProcessBuilder copies =
          Run.in(
              folder,
              "sh",
              "-c",
              "for k in 1 2 3 4 5 6 7 8; do ./link iprc glass > out$k & done; wait; cat out?; echo"
                  + " 'cycle glass' | ./link");
      copies.environment().put("JAVA_HOME", jdk.toString());
      Run run = Run.of(copies, "");
      assertThat(run.err()).as(jdk.toString()).isEmpty();
      assertThat(
              run.output().lines().filter(line -> line.startsWith("glass: period 2.90872089656")))
          .hasSize(9);
    }
    assertThat(
            Run.shell(folder, "find 'a é' -newer unpacked; chmod -R u+w 'a é'; rm -r 'a é'")
                .output())
        .isEmpty();
  }

  @Test
  void zipHasTheWindowsLauncherTheExamplesAndTheLicences() throws IOException {
    try (var zip =
        new java.util.zip.ZipFile(
            Run.ROOT.resolve("distribution/target/saltus-1.2.0.zip").toFile())) {
      assertThat(zip.stream().map(entry -> entry.getName().replace("saltus-1.2.0/", "")))
          .contains(
              "bin/saltus.bat",
              "examples/paper.gosh",
              "examples/integrator/pom.xml",
              "LICENSE",
              "licenses/README.md")
          .noneMatch(name -> name.contains("/target/"));
    }
  }
}
