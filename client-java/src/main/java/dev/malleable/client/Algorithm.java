package dev.malleable.client;

/** How the most valuable tasks are chosen. */
public enum Algorithm {
  /** Searches until its answer is proven best or a limit is hit. */
  EXACT,
  /** A good answer and a bound, in near-linear time. */
  FAST,
  /** Wu and Loiseau's greedy algorithm. */
  GREEDY_RLM,
  /** Wu and Loiseau's dynamic program. */
  CLASSIC_DP
}
