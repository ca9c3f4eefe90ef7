package dev.malleable.solver;

/** What ended a search before it had a proof. */
public enum Limit {
  /** Nothing did. */
  NONE,
  /** The time limit passed. */
  TIME,
  /** The memory budget was used up. */
  MEMORY,
  /** The requested relative gap or epsilon was reached. */
  GAP,
  /** {@link SolveControl#stop} was called. */
  STOPPED
}
