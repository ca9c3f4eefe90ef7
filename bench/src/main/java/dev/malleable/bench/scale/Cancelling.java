package dev.malleable.bench.scale;

import dev.malleable.solver.Problem;
import dev.malleable.solver.SolveControl;
import dev.malleable.solver.Solver;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Measures how long a solve goes on after it is cancelled. */
final class Cancelling {
  private Cancelling() {}

  /** The longest wait in seconds, over moments spread evenly through the solve. */
  static double longestWait(Problem problem, int moments) {
    long start = System.nanoTime();
    Solver.solve(problem);
    long whole = System.nanoTime() - start;
    long longest = 0;
    for (int moment = 0; moment < moments; moment++) {
      longest = Math.max(longest, waitAfter(problem, whole * (2L * moment + 1) / (2L * moments)));
    }
    return longest / 1e9;
  }

  private static long waitAfter(Problem problem, long nanos) {
    SolveControl control = new SolveControl();
    CompletableFuture<Long> cancelledAt =
        CompletableFuture.supplyAsync(
            () -> {
              control.cancel();
              return System.nanoTime();
            },
            CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS));
    long endedAt = solveUntilCancelled(problem, control);
    return endedAt - cancelledAt.join();
  }

  private static long solveUntilCancelled(Problem problem, SolveControl control) {
    try {
      Solver.solve(problem, control);
      return System.nanoTime();
    } catch (CancellationException expected) {
      return System.nanoTime();
    }
  }
}
