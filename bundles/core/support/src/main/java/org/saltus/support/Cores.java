package org.saltus.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Shares independent tasks among the processor's cores. */
public final class Cores {
  private Cores() {}

  /**
   * The results of so many tasks, in order. The first failure, or an interruption, stops them all.
   */
  public static <T> List<T> map(int count, IntFunction<T> task, DoubleConsumer progress) {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            Math.max(1, Math.min(count, Runtime.getRuntime().availableProcessors())));
    try {
      List<Future<T>> futures =
          IntStream.range(0, count).mapToObj(k -> pool.submit(() -> task.apply(k))).toList();
      List<T> results = new ArrayList<>();
      for (Future<T> future : futures) {
        progress.accept((double) results.size() / count);
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SaltusException(Reason.CANCELLED, "Cancelled.");
    } catch (ExecutionException e) {
      throw Faults.refusal(Objects.requireNonNull(e.getCause()));
    } finally {
      pool.shutdownNow();
    }
  }
}
