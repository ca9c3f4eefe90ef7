package dev.malleable.solver.internal.choose.search;

/** Decides how to use the two lists on a node: for a proof if one is in reach, else for a find. */
final class ListSearch {
  /** How many sets of different ranks add up to at most each limit: the size of a ranked list. */
  private static final long[] RANKED_STATES = rankedStates(200);

  private final Prices rootPrices;
  private final Incumbent incumbent;
  private final Effort effort;
  private long samples;

  ListSearch(Prices rootPrices, Incumbent incumbent, Effort effort) {
    this.rootPrices = rootPrices;
    this.incumbent = incumbent;
    this.effort = effort;
  }

  private static long[] rankedStates(int maxLimit) {
    long[] states = new long[maxLimit + 1];
    states[0] = 1;
    for (int rank = 1; rank <= maxLimit; rank++) {
      for (int sum = maxLimit; sum >= rank; sum--) {
        states[sum] += states[sum - rank];
      }
    }
    for (int sum = 1; sum <= maxLimit; sum++) {
      states[sum] += states[sum - 1];
    }
    return states;
  }

  private static int rankLimit(long states) {
    int limit = 1;
    while (limit + 1 < RANKED_STATES.length && RANKED_STATES[limit + 1] <= states) {
      limit++;
    }
    return limit;
  }

  /** Says whether it proved, with about this many states a half, that nothing better is left. */
  boolean prove(Node node, long states) {
    Moves easiest = null;
    double fewest = (double) states;
    for (Pricing guide : guides(node)) {
      if (guide.bound() <= incumbent.value()) {
        return true;
      }
      Moves moves = Moves.complete(node.pricing(), guide, incumbent.value());
      double needed = moves.halves[0].states(moves.costLimit, fewest);
      effort.spend(3L * node.knapsack().size());
      if (needed <= fewest
          && moves.halves[0].states(moves.costLimit / 2, StateList.MAX_STATES)
              < StateList.MAX_STATES / 2.0) {
        easiest = moves;
        fewest = needed;
      }
    }
    return easiest != null
        && (new TwoLists(easiest, incumbent, effort, 32 * states).exhaust()
            || node.bound() <= incumbent.value());
  }

  /** Looks for a better solution among about this many states a half. */
  void sample(Node node, long states) {
    int heldLimit = rankLimit(Math.min(states / 2, StateList.MAX_STATES));
    int walkedLimit = rankLimit(2 * states);
    for (Pricing guide : guides(node)) {
      if (node.bound() > incumbent.value() && guide.bound() > incumbent.value()) {
        Moves moves =
            Moves.ranked(node.pricing(), guide, incumbent.value(), 2 * walkedLimit, samples++);
        effort.spend(2L * node.knapsack().size());
        new TwoLists(moves, incumbent, effort, 16 * states).sample(heldLimit, walkedLimit);
      }
    }
  }

  private Pricing[] guides(Node node) {
    Pricing own = node.pricing();
    for (int position = 0; position < own.pricedRows(); position++) {
      if (own.pricedRow(position) >= node.knapsack().rows().workRows()) {
        return new Pricing[] {own, new Pricing(node.knapsack(), rootPrices, own.start())};
      }
    }
    return new Pricing[] {own};
  }
}
