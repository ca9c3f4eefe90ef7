package dev.malleable.solver;

/** How {@link Goal.MaximizeValue} chooses the accepted set. */
public enum Algorithm {
  /** Holds a good answer from the start, and improves it until it is proven or a limit is hit. */
  EXACT,
  /** The starting answer of {@link #EXACT} and its bound, in near-linear time. */
  FAST,
  /** Wu and Loiseau's GreedyRLM. It cannot honour required tasks. */
  GREEDY_RLM,
  /** Wu and Loiseau's dynamic program: exact, and exponential in the distinct deadlines. */
  CLASSIC_DP
}
