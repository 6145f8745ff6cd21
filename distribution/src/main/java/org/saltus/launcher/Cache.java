package org.saltus.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;

/**
 * A bundle cache of this process's own, so that many can run at once from a read-only installation.
 */
final class Cache extends Thread {
  private static final int ATTEMPTS = 100;

  private final File folder;

  private Cache(File folder) {
    this.folder = folder;
  }

  /**
   * Makes the folder, which is deleted at exit. The JDK's own way would seed a secure generator
   * first.
   */
  static File create() throws IOException {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      File folder =
          new File(
              System.getProperty("java.io.tmpdir"),
              "saltus-" + Long.toHexString(System.nanoTime()));
      if (folder.mkdir()) {
        folder.setReadable(false, false);
        folder.setReadable(true, true);
        Runtime.getRuntime().addShutdownHook(new Cache(folder));
        return folder;
      }
    }
    throw new IOException("no folder can be made in " + System.getProperty("java.io.tmpdir"));
  }

  @Override
  public void run() {
    delete(folder);
  }

  private static void delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    for (int k = 0; children != null && k < children.length; k++) {
      delete(children[k]);
    }
    file.delete();
  }
}
