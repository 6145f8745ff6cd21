package org.saltus.launcher;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Turns Ctrl-C into an interruption of one command, so that it can still give what it has. */
final class Cancellation {
  /**
   * A command has this long to notice. One that then clears its interruption has that long to write
   * its result.
   */
  private static final long NOTICE_MILLISECONDS = 700;

  private static final long FINISH_SECONDS = 20;

  private Cancellation() {}

  static int run(IntSupplier command) {
    Thread worker = Thread.currentThread();
    CountDownLatch done = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cancel(worker, done)));
    try {
      return command.getAsInt();
    } finally {
      System.out.flush();
      done.countDown();
    }
  }

  private static void cancel(Thread worker, CountDownLatch done) {
    if (done.getCount() == 0) {
      return;
    }
    worker.interrupt();
    try {
      if (!done.await(NOTICE_MILLISECONDS, TimeUnit.MILLISECONDS)
          && !worker.isInterrupted()
          && !done.await(FINISH_SECONDS, TimeUnit.SECONDS)) {
        System.err.println("Cancelled.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
