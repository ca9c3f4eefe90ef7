package dev.malleable.client;

/** What is known about an answer. */
public enum Status {
  /** Proven best. For meeting deadlines: every task is on time. */
  OPTIMAL,
  /** Valid, and no further from the best than the bound says. */
  FEASIBLE,
  /** Proven impossible; {@link Result#overload()} is the proof. */
  INFEASIBLE,
  /** Something that a newer server knows and this client does not. */
  UNKNOWN
}
