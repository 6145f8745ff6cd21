package org.saltus.launcher;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs the Python package with an installation as a wheel (PEP 427). The build runs it; it is not
 * shipped.
 */
public final class Wheel {
  private final ZipOutputStream zip;
  private final StringBuilder record = new StringBuilder();

  private Wheel(ZipOutputStream zip) {
    this.zip = zip;
  }

  /** Takes the folder of the distribution's module, and the version. */
  public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
    Path module = Path.of(args[0]);
    String info = "saltus-" + args[1] + ".dist-info/";
    try (ZipOutputStream zip =
        new ZipOutputStream(
            new BufferedOutputStream(
                Files.newOutputStream(
                    module.resolve("target/saltus-" + args[1] + "-py3-none-any.whl"))))) {
      Wheel wheel = new Wheel(zip);
      wheel.addAll(module.resolve("python/saltus"), "saltus/");
      wheel.addAll(module.resolve("target/saltus/lib"), "saltus/java/lib/");
      wheel.addAll(module.resolve("target/saltus/bundles/core"), "saltus/java/bundles/core/");
      wheel.addAll(module.resolve("target/notices"), info + "licenses/");
      wheel.addAll(module.resolve("src/main/licenses"), info + "licenses/");
      wheel.add(info + "licenses/LICENSE", Files.readAllBytes(module.resolveSibling("LICENSE")));
      wheel.add(
          info + "METADATA",
          Files.readString(module.resolve("python/METADATA"))
              .replace("${version}", args[1])
              .getBytes(StandardCharsets.UTF_8));
      wheel.add(
          info + "WHEEL",
          "Wheel-Version: 1.0\nGenerator: saltus\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
              .getBytes(StandardCharsets.UTF_8));
      wheel.add(
          info + "RECORD", (wheel.record + info + "RECORD,,\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  private void addAll(Path folder, String prefix) throws IOException, NoSuchAlgorithmException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file :
          files
              .filter(each -> Files.isRegularFile(each) && !each.toString().endsWith(".pyc"))
              .sorted()
              .toList()) {
        add(
            prefix + folder.relativize(file).toString().replace('\\', '/'),
            Files.readAllBytes(file));
      }
    }
  }

  private void add(String name, byte[] bytes) throws IOException, NoSuchAlgorithmException {
    ZipEntry entry = new ZipEntry(name);
    // A fixed time keeps the build reproducible.
    entry.setTimeLocal(LocalDateTime.of(2020, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    zip.write(bytes);
    String hash =
        Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString(MessageDigest.getInstance("SHA-256").digest(bytes));
    record
        .append(name)
        .append(",sha256=")
        .append(hash)
        .append(',')
        .append(bytes.length)
        .append('\n');
  }
}
