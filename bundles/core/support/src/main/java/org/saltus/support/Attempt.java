package org.saltus.support;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;

/**
 * Runs work that may be refused, for a caller that has something else to try. A cancellation, or
 * the loss of a service, says nothing about that work, so it passes through every method here but
 * {@link #keepingPartialWork}. Analyses catch refusals nowhere else.
 */
public final class Attempt {
  private Attempt() {}

  /** The result of the work or, if it is refused, what the recovery makes of the refusal. */
  public static <T extends @Nullable Object> T recovering(
      Supplier<T> work, Function<SaltusException, T> recovery) {
    try {
      return work.get();
    } catch (SaltusException refusal) {
      if (refusal.reason() == Reason.CANCELLED || refusal.reason() == Reason.UNAVAILABLE) {
        throw refusal;
      }
      return recovery.apply(refusal);
    }
  }

  /** The result of the work; empty if it is refused. */
  public static <T> Optional<T> result(Supplier<T> work) {
    return recovering(() -> Optional.of(work.get()), refusal -> Optional.empty());
  }

  /** Why the work was refused; empty if it was done. */
  public static Optional<SaltusException> refusal(Runnable work) {
    return recovering(
        () -> {
          work.run();
          return Optional.empty();
        },
        Optional::of);
  }

  /**
   * The result of a solver's trial, which may stray where the solution itself never goes; empty if
   * it is refused. A mistake in the options would spoil every trial, so it passes through too.
   */
  public static <T> Optional<T> trial(Supplier<Optional<T>> work) {
    return recovering(
        work,
        refusal -> {
          if (refusal.reason() == Reason.USAGE) {
            throw refusal;
          }
          return Optional.empty();
        });
  }

  /**
   * Why the work stopped, be it by a cancellation; empty if it was done. This is for long work
   * whose first part is worth giving to the user, with a warning.
   */
  public static Optional<SaltusException> keepingPartialWork(Runnable work) {
    try {
      work.run();
      return Optional.empty();
    } catch (SaltusException refusal) {
      return Optional.of(refusal);
    }
  }
}
