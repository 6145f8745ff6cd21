package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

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
}
