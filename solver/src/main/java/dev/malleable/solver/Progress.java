package dev.malleable.solver;

import java.util.OptionalDouble;

/**
 * A snapshot of a solve.
 *
 * @param phase what the solver is doing
 * @param objective the best objective so far, which never gets worse
 * @param bound the tightest bound so far, which never loosens
 * @param tasksDone tasks that the search has dealt with
 * @param tasksTotal tasks in the problem
 * @param states dynamic-programming states held now
 */
public record Progress(
    Phase phase,
    OptionalDouble objective,
    OptionalDouble bound,
    long tasksDone,
    long tasksTotal,
    long states) {
  /** What the solver is doing. */
  public enum Phase {
    /** The solve has not begun. */
    QUEUED,
    /** Choosing tasks or deadlines. */
    SEARCHING,
    /** Placing the chosen tasks. */
    SCHEDULING
  }
}
