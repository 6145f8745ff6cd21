package org.saltus.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * A bundle cache of this process's own, so that many can run at once from a read-only installation.
 */
final class Cache extends Thread {
  private static final int ATTEMPTS = 100;
  private static final File MEMORY = new File("/dev/shm");
  private static final long ROOMY = 1L << 30;

  private final File folder;

  private Cache(File folder) {
    this.folder = folder;
  }

  /**
   * Makes the folder, which is deleted at exit. One command starts sooner with it in memory. A
   * shell keeps it on disk, since Linux may clear a user's shared memory at a logout.
   */
  static File create(boolean oneCommand) throws IOException {
    String temporary = System.getProperty("java.io.tmpdir");
    boolean inMemory = oneCommand && temporary.equals("/tmp") && MEMORY.getUsableSpace() > ROOMY;
    File folder = inMemory ? createIn(MEMORY) : null;
    if (folder == null) {
      folder = createIn(new File(temporary));
    }
    if (folder == null) {
      throw new IOException("no folder can be made in " + temporary);
    }
    Runtime.getRuntime().addShutdownHook(new Cache(folder));
    return folder;
  }

  /** The JDK's own way would seed a secure generator first. */
  private static @Nullable File createIn(File parent) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      File folder = new File(parent, "saltus-" + Long.toHexString(System.nanoTime()));
      if (folder.mkdir()) {
        folder.setReadable(false, false);
        folder.setReadable(true, true);
        return folder;
      }
    }
    return null;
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
