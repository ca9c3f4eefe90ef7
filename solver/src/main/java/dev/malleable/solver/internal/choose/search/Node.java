package dev.malleable.solver.internal.choose.search;

import org.jspecify.annotations.Nullable;

/** A knapsack with its relaxation solved, and every item fixed that no better solution can move. */
final class Node {
  private final Relaxation relaxation;
  private final Prices prices;
  private final Pricing pricing;
  private final long bound;

  private Node(Relaxation relaxation, long knownBound) {
    this.relaxation = relaxation;
    prices = relaxation.prices();
    pricing = new Pricing(relaxation.knapsack(), prices, relaxation.roundedDown());
    bound = Math.min(knownBound, pricing.bound());
  }

  /** Solves the relaxation from earlier prices, within a number of steps, and fixes nothing. */
  static Node relax(
      Knapsack knapsack, Prices start, long knownBound, long best, Effort effort, long maxSteps) {
    Relaxation relaxation = new Relaxation(knapsack, start, effort);
    relaxation.solve(best, maxSteps);
    effort.spend(50 + knapsack.size() * (3L + start.size() / 4) + knapsack.rows().size() / 2);
    return new Node(relaxation, knownBound);
  }

  /** Relaxes and fixes. Null if the knapsack holds nothing better than the incumbent. */
  static @Nullable Node open(
      @Nullable Knapsack knapsack,
      Prices start,
      long knownBound,
      Incumbent incumbent,
      Effort effort) {
    if (knapsack == null || knownBound <= incumbent.value()) {
      return null;
    }
    return relax(knapsack, start, knownBound, incumbent.value(), effort, Long.MAX_VALUE)
        .fixed(incumbent, effort);
  }

  /** This node without the items that the incumbent now fixes. Null if it holds nothing better. */
  @Nullable Node fixed(Incumbent incumbent, Effort effort) {
    offerStart(incumbent);
    if (bound <= incumbent.value() || knapsack().size() == 0) {
      return null;
    }
    double allowance = pricing.allowance(incumbent.value());
    int[] lower = new int[knapsack().size()];
    int[] upper = new int[knapsack().size()];
    int fixedItems = 0;
    for (int item = 0; item < lower.length; item++) {
      lower[item] = pricing.start(item) - pricing.reach(item, -1, allowance);
      upper[item] = pricing.start(item) + pricing.reach(item, 1, allowance);
      fixedItems += lower[item] == upper[item] ? 1 : 0;
    }
    // Rebuilding for a few items costs more than carrying them.
    if (fixedItems * 8 < lower.length || effort.ended()) {
      return this;
    }
    return open(knapsack().restrict(lower, upper), prices, bound, incumbent, effort);
  }

  private void offerStart(Incumbent incumbent) {
    if (pricing.startValue() <= incumbent.value()) {
      return;
    }
    for (int row = 0; row < knapsack().rows().workRows(); row++) {
      if (pricing.slack(row) < 0) {
        return;
      }
    }
    incumbent.offer(knapsack(), pricing.start());
  }

  Knapsack knapsack() {
    return relaxation.knapsack();
  }

  Relaxation relaxation() {
    return relaxation;
  }

  Prices prices() {
    return prices;
  }

  Pricing pricing() {
    return pricing;
  }

  long bound() {
    return bound;
  }
}
