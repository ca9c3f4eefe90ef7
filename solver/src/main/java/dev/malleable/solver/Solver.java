package dev.malleable.solver;

/**
 * Solves problems on the calling thread. Unless a limit cuts it short, the same problem always gets
 * the same schedule.
 */
public final class Solver {
  private Solver() {}

  /** Solves a problem. An impossible one is an answer, with {@link Status#INFEASIBLE}. */
  public static Result solve(Problem problem) {
    return solve(problem, new SolveControl());
  }

  /**
   * Solves a problem while other threads watch or steer it.
   *
   * @throws InvalidProblemException if the schedule would need a horizon past the limit
   * @throws java.util.concurrent.CancellationException if the control is cancelled
   */
  @SuppressWarnings("DoNotCallSuggester")
  public static Result solve(Problem problem, SolveControl control) {
    throw new UnsupportedOperationException("no goal is built yet");
  }
}
