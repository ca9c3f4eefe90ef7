package dev.malleable.solver;

import dev.malleable.solver.internal.check.BrokenRule;
import dev.malleable.solver.internal.check.ResultRules;
import java.util.Optional;

/**
 * Verifies anyone's result against its problem, without solving, in O(n log n) for n tasks and
 * segments. It shares no scheduling logic with the solver.
 *
 * <p>It checks workloads, parallelism, capacity, deadlines where the goal has them, the placement
 * if the problem names one, the reasons for rejections, the objective, the status, the bound and
 * the overload proof. For {@link Goal.MaximizeValue} it can refute a bound only by one more task
 * that fits. It does not check counter-offers.
 */
public final class ResultChecker {
  private ResultChecker() {}

  /**
   * The first rule that the result breaks, as one line; empty if the result is valid.
   *
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public static Optional<String> firstBrokenRule(Problem problem, Result result) {
    try {
      ResultRules.check(problem, result);
      return Optional.empty();
    } catch (BrokenRule broken) {
      return Optional.of(broken.rule());
    }
  }
}
