package org.saltus.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The real XPPAUT, to compare with. */
public final class Xppaut {
  private Xppaut() {}

  /** Whether it is on the path. */
  public static boolean isInstalled() {
    return Stream.of(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "xppaut")));
  }

  /** XPPAUT's last row, without its time. */
  public static double[] lastRow(String text, double time, double step, Path folder)
      throws Exception {
    Files.writeString(
        folder.resolve("m.ode"),
        text.replaceAll("(?m)^done$", "")
            + "\n@ total="
            + time
            + ",dt="
            + step
            + ",nout="
            + Math.round(time / step)
            + ",meth=rk4,bound=1e9\ndone\n");
    Process xppaut =
        new ProcessBuilder("xppaut", "m.ode", "-silent")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    xppaut.getOutputStream().close();
    assertThat(xppaut.waitFor(60, TimeUnit.SECONDS)).isTrue();
    assertThat(folder.resolve("output.dat"))
        .as(text + Files.readString(folder.resolve("log")))
        .exists();
    List<String> rows = Files.readAllLines(folder.resolve("output.dat"));
    return Stream.of(rows.get(rows.size() - 1).strip().split("\\s+", -1))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
