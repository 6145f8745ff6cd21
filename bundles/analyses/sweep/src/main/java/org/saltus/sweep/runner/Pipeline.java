package org.saltus.sweep.runner;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Faults;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/**
 * Computes blocks on several threads and delivers their rows in order, holding only a few blocks.
 */
final class Pipeline {
  private static final int BLOCKS_PER_THREAD = 3;
  private static final int PATIENCE_MILLISECONDS = 100;

  private final Sweep sweep;
  private final Grid grid;
  private final Supplier<Solver> solvers;

  /** A row as it is written, and as JSON if somebody listens. */
  record Row(byte[] bytes, @Nullable String json) {}

  /** Where rows go. */
  interface Sink {
    void accept(Row row) throws IOException;

    void flush() throws IOException;
  }

  private record Block(long from, long to, BlockingQueue<Row> rows, Future<?> work) {}

  Pipeline(Sweep sweep, Grid grid, Supplier<Solver> solvers) {
    this.sweep = sweep;
    this.grid = grid;
    this.solvers = solvers;
  }

  /** Delivers this shard's rows from the {@code first} on, and returns how many it has in all. */
  long run(long first, Function<SweepPoint, Row> format, Sink sink) throws IOException {
    ExecutorService threads =
        Executors.newFixedThreadPool(
            sweep.threads(),
            work -> {
              Thread thread = new Thread(work, "Saltus sweep");
              thread.setDaemon(true);
              return thread;
            });
    Deque<Block> pending = new ArrayDeque<>();
    long submitted = first;
    long delivered = first;
    try {
      while (grid.indexOfRow(delivered) < grid.size()) {
        while (pending.size() < BLOCKS_PER_THREAD * sweep.threads()
            && grid.indexOfRow(submitted) < grid.size()) {
          Block block = submit(threads, grid.indexOfRow(submitted), format);
          pending.add(block);
          submitted += block.to() - block.from();
        }
        Block block = pending.remove();
        deliver(block, sink);
        delivered += block.to() - block.from();
      }
      sink.flush();
      return delivered;
    } catch (InterruptedException e) {
      sink.flush();
      throw new SaltusException(
          Reason.CANCELLED, "Cancelled. A sweep to a file goes on with --resume.");
    } catch (ExecutionException e) {
      sink.flush();
      throw Faults.refusal(Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      threads.shutdownNow();
    }
  }

  /**
   * A block that is resumed midway is solved from its start, so that each row has the neighbour it
   * had.
   */
  private Block submit(ExecutorService threads, long from, Function<SweepPoint, Row> format) {
    long start = from - from % grid.blockLength();
    long to = Math.min(grid.size(), start + grid.blockLength());
    BlockingQueue<Row> rows = new LinkedBlockingQueue<>();
    return new Block(
        from,
        to,
        rows,
        threads.submit(
            () -> {
              Solver solver = solvers.get();
              for (long index = start; index < to; index++) {
                SweepPoint point = solver.solve(index);
                if (index >= from) {
                  rows.add(format.apply(point));
                }
              }
            }));
  }

  /** Rows are taken in batches, since waking for each would cost as much as a simple point does. */
  private void deliver(Block block, Sink sink)
      throws IOException, InterruptedException, ExecutionException {
    for (long index = block.from(); index < block.to(); ) {
      try {
        block.work().get(PATIENCE_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (java.util.concurrent.TimeoutException e) {
        // The rows so far are written meanwhile.
      }
      for (Row row = block.rows().poll(); row != null; row = block.rows().poll()) {
        sink.accept(row);
        index++;
      }
      sink.flush();
      sweep.settings().progress().report("sweeping", (double) index / grid.size());
    }
  }
}
