package org.saltus.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.support.file.AtomicFile;
import org.saltus.support.file.FileGuard;
import org.saltus.support.file.TextFile;

class FileGuardTest {
  @TempDir Path folder;

  @BeforeEach
  void makeFiles() throws IOException {
    Files.writeString(folder.resolve("m.ode"), "kept");
    Files.writeString(folder.resolve("t.dat"), "kept");
    Files.createSymbolicLink(folder.resolve("here"), folder);
    Files.createSymbolicLink(folder.resolve("soft.dat"), Path.of("t.dat"));
    Files.createSymbolicLink(folder.resolve("early.csv"), Path.of("new.csv"));
    Files.createLink(folder.resolve("hard.dat"), folder.resolve("t.dat"));
  }

  private Path readAndWrite(String output) {
    TextFile.open(folder.resolve("m.ode"), "m.ode").include("t.dat");
    AtomicFile.write(folder.resolve(output), out -> out.write('x'));
    return folder.resolve(output);
  }

  @ParameterizedTest
  @ValueSource(strings = {"m.ode", "./t.dat", "here/t.dat", "soft.dat", "hard.dat"})
  void modelAndItsTableAreKeptUnderEveryName(String output) {
    assertThatThrownBy(() -> FileGuard.during(() -> readAndWrite(output)))
        .hasMessageContaining("would overwrite the input");
    assertThat(folder.resolve(output)).hasContent("kept");
  }

  @ParameterizedTest
  @ValueSource(strings = {"new.csv", "here/new.csv", "early.csv"})
  void twoOutputsOfOneNameAreRefused(String second) {
    assertThatThrownBy(
            () ->
                FileGuard.during(
                    () -> {
                      FileGuard.output(folder.resolve("new.csv"));
                      return FileGuard.output(folder.resolve(second));
                    }))
        .hasMessageContaining("are one file");
  }

  @Test
  void nextCommandMayWriteWhatTheLastOneRead() {
    FileGuard.during(() -> readAndWrite("new.csv"));
    FileGuard.during(
        () -> {
          AtomicFile.write(folder.resolve("t.dat"), out -> out.write('y'));
          return folder;
        });
    assertThat(folder.resolve("t.dat")).hasContent("y");
  }
}
