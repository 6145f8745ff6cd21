package org.saltus.launcher;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A bundle cache of this process's own, so that many can run at once from a read-only installation.
 */
final class Cache extends Thread {
  private static final int ATTEMPTS = 100;
  private static final File MEMORY = new File("/dev/shm");
  private static final long ROOMY = 1L << 30;

  /** The file in each folder that its process holds a lock on, which ends with the process. */
  private static final String LOCK = "in-use";

  /** A younger folder may not have been locked yet. */
  private static final long SETTLED_MILLIS = 60_000;

  private final File folder;
  private final RandomAccessFile lock;

  private Cache(File folder) throws IOException {
    this.folder = folder;
    lock = new RandomAccessFile(new File(folder, LOCK), "rw");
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
    Cache cache = new Cache(folder);
    Runtime.getRuntime().addShutdownHook(cache);
    Thread tidying = new Thread(() -> cache.tidy(new File(temporary), MEMORY), "Saltus tidying");
    tidying.setDaemon(true);
    tidying.start();
    return folder;
  }

  /** Locks this folder, and deletes those that this user's killed processes left in these. */
  private void tidy(File... parents) {
    try {
      lock.getChannel().lock();
    } catch (IOException e) {
      // Where there are no locks, a folder without the file is safe from others.
      new File(folder, LOCK).delete();
      return;
    }
    for (File parent : parents) {
      File[] others =
          parent.listFiles(
              (in, name) -> name.startsWith("saltus-") && !name.equals(folder.getName()));
      for (int k = 0; others != null && k < others.length; k++) {
        if (isAbandoned(others[k])) {
          delete(others[k]);
        }
      }
    }
  }

  private boolean isAbandoned(File other) {
    File file = new File(other, LOCK);
    if (!other.getName().matches("saltus-[0-9a-f]+")
        || !file.isFile()
        || System.currentTimeMillis() - file.lastModified() < SETTLED_MILLIS) {
      return false;
    }
    try {
      if (Files.isSymbolicLink(other.toPath())
          || !Files.getOwner(other.toPath()).equals(Files.getOwner(folder.toPath()))) {
        return false;
      }
      try (FileChannel channel = FileChannel.open(file.toPath(), StandardOpenOption.WRITE)) {
        return channel.tryLock() != null;
      }
    } catch (IOException e) {
      return false;
    }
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
    try {
      lock.close();
    } catch (IOException e) {
      // Only Windows cannot delete an open file, and there the next process does.
    }
    delete(folder);
  }

  private static void delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    for (int k = 0; children != null && k < children.length; k++) {
      if (!children[k].getName().equals(LOCK)) {
        delete(children[k]);
      }
    }
    // The lock goes last, so that another process can finish what this one could not.
    if (children != null) {
      new File(file, LOCK).delete();
    }
    file.delete();
  }
}
