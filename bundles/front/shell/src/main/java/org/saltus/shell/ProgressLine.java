package org.saltus.shell;

import org.saltus.Progress;

/** Shows progress on standard error, if that is a terminal and the work takes over a second. */
final class ProgressLine implements Progress, AutoCloseable {
  private static final long DELAY = 1_000_000_000L;
  private static final long INTERVAL = 100_000_000L;

  private final boolean wanted = Boolean.getBoolean("saltus.terminal.err");
  private long next = System.nanoTime() + DELAY;
  private int shown;
  private boolean closed;

  /** An empty task clears the line. */
  @Override
  public void report(String task, double fraction) {
    if (wanted) {
      show(task, fraction);
    }
  }

  private synchronized void show(String task, double fraction) {
    if (task.isEmpty() ? shown > 0 : !closed && System.nanoTime() - next > 0) {
      String line =
          task.isEmpty()
              ? ""
              : task + "..." + (Double.isNaN(fraction) ? "" : " " + (int) (100 * fraction) + "%");
      System.err.print(
          "\r"
              + line
              + " ".repeat(Math.max(0, shown - line.length()))
              + (line.isEmpty() ? "\r" : ""));
      System.err.flush();
      shown = line.length();
      next = System.nanoTime() + INTERVAL;
    }
  }

  @Override
  public synchronized void close() {
    report("", 1);
    closed = true;
  }
}
