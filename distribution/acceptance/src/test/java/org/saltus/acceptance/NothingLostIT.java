package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Slips of the hand that must cost no file and pass no one by. */
class NothingLostIT {
  @TempDir Path folder;

  @Test
  void misspeltKeyWithADotIsNamed() throws IOException {
    Files.writeString(folder.resolve("org.saltus.cfg"), "saltus.tolerance = 1e-9\n");
    Run run = Run.shell(folder, "saltus --deploy . cycle glass");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("'saltus.tolerance'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--drive x:other.x>0",
        "--drive x:other.x > 0",
        "--drive=x:x>=0",
        "--drive x:x<0",
        "--drive x:x >other.x"
      })
  void unquotedComparisonIsRefusedAndEmptiesNoFile(String drive) throws IOException {
    Files.writeString(folder.resolve("0"), "kept");
    Run run = Run.piped(folder, "couple glass " + drive + "\n");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("quotes");
    assertThat(folder.resolve("0")).hasContent("kept");
    assertThat(folder.resolve("other.x")).doesNotExist();
  }

  @Test
  void quotedComparisonAndPlainRedirectionStillWork() {
    assertThat(
            Run.piped(folder, "couple glass --drive 'x:other.x>0'\necho kept > note.txt\n")
                .output())
        .contains("glass pair");
    assertThat(folder.resolve("note.txt")).hasContent("kept");
  }

  @Test
  void overwritingAFileKeepsItsPermissions() throws IOException {
    Run.shell(folder, "touch a.csv; chmod 600 a.csv; saltus cycle glass --out a.csv").output();
    assertThat(folder.resolve("a.csv")).isNotEmptyFile();
    assertThat(Files.getPosixFilePermissions(folder.resolve("a.csv")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void graphIsNotOverwrittenByItsOwnResult() throws IOException {
    Files.writeString(folder.resolve("g.csv"), "source,target\na,b\nb,a");
    Run run =
        Run.shell(
            folder,
            "saltus msf mckean --coupling diffusive --over 0:1 --graph g.csv --out ./g.csv");
    assertThat(run.err()).contains("would overwrite the input");
    assertThat(folder.resolve("g.csv")).hasContent("source,target\na,b\nb,a");
  }
}
