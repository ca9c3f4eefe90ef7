package dev.malleable.solver.internal.choose.search;

import org.jspecify.annotations.Nullable;

/** A knapsack with its relaxation solved, and every item fixed that no better solution can move. */
final class Node {
  private static final int FEW_TIES = 8;

  private final Relaxation relaxation;
  private final Prices prices;
  private final Pricing pricing;
  private final long bound;
  private Centre.Guess guess;
  private @Nullable Centre centre;
  private Pricing guide;

  /** What a node is rebuilt from, without its working arrays. */
  record Seed(Knapsack knapsack, Prices prices, Centre.Guess guess, long bound) {}

  /** Solves the relaxation, and fixes nothing. */
  Node(Seed seed, long best, Effort effort) {
    Knapsack knapsack = seed.knapsack();
    relaxation = new Relaxation(knapsack, seed.prices(), effort);
    relaxation.solve(best);
    prices = relaxation.prices();
    pricing = new Pricing(knapsack, prices, relaxation.roundedDown());
    guide = pricing;
    guess = seed.guess();
    bound = Math.min(seed.bound(), pricing.bound());
    effort.spend(50 + knapsack.size() * (3L + prices.size() / 4) + knapsack.rows().size() / 2);
  }

  /** Relaxes and fixes. Null if the knapsack holds nothing better than the incumbent. */
  static @Nullable Node open(Seed seed, Incumbent incumbent, Effort effort) {
    if (seed.bound() <= incumbent.value()) {
      return null;
    }
    return new Node(seed, incumbent.value(), effort).fixed(incumbent, effort);
  }

  /** Opens a part of this node, which is null if nothing fits it. */
  @Nullable Node openPart(
      @Nullable Knapsack part, Prices start, Incumbent incumbent, Effort effort) {
    return part == null ? null : open(new Seed(part, start, guess, bound), incumbent, effort);
  }

  Seed seed() {
    return new Seed(knapsack(), prices, guess, bound);
  }

  /** This node without the items that the incumbent now fixes. Null if it holds nothing better. */
  @Nullable Node fixed(Incumbent incumbent, Effort effort) {
    return fixed(false, incumbent, effort);
  }

  /** Like {@link #fixed}, and at more cost also by {@link Dominance}. */
  @Nullable Node thinned(Incumbent incumbent, Effort effort) {
    return fixed(true, incumbent, effort);
  }

  private @Nullable Node fixed(boolean byDominance, Incumbent incumbent, Effort effort) {
    Start start = pricing.start();
    if (start.value() > incumbent.value() && start.worstRow() < 0) {
      incumbent.offer(knapsack(), start.copies());
    }
    if (Math.min(bound, guide.bound()) <= incumbent.value() || knapsack().size() == 0) {
      return null;
    }
    double allowance = pricing.allowance(incumbent.value());
    double guideAllowance = guide.allowance(incumbent.value());
    int[] lower = new int[knapsack().size()];
    int[] upper = new int[knapsack().size()];
    for (int item = 0; item < lower.length; item++) {
      lower[item] =
          Math.max(pricing.furthest(item, -1, allowance), guide.furthest(item, -1, guideAllowance));
      upper[item] =
          Math.min(pricing.furthest(item, 1, allowance), guide.furthest(item, 1, guideAllowance));
    }
    if (byDominance) {
      Dominance.narrow(pricing, incumbent.value(), lower, upper, effort);
    }
    int fixedItems = 0;
    for (int item = 0; item < lower.length; item++) {
      if (lower[item] > upper[item]) {
        return null;
      }
      fixedItems += lower[item] == upper[item] ? 1 : 0;
    }
    // Rebuilding for a few items costs more than carrying them.
    if (fixedItems * 8 < lower.length || effort.ended()) {
      return this;
    }
    return openPart(knapsack().restrict(lower, upper), prices, incumbent, effort);
  }

  /**
   * Like {@link #fixed}, but if many items are tied it also finds their centre, and fixes by that.
   */
  @Nullable Node centred(Incumbent incumbent, Effort effort) {
    Node node = fixed(incumbent, effort);
    while (node != null
        && !effort.ended()
        && node.prices.size() <= Centring.MAX_ROWS
        && node.hasManyTies()) {
      if (node.centre == null) {
        node.centre = Centring.find(node.pricing, node.prices, node.guess, effort);
        node.guess = node.centre.guess();
      }
      node.guide =
          new Pricing(
              node.knapsack(),
              node.centre.pricesFor(incumbent.value()),
              node.pricing.start().copies());
      Node smaller = node.fixed(incumbent, effort);
      if (smaller == node) {
        break;
      }
      node = smaller;
    }
    return node;
  }

  boolean hasManyTies() {
    int ties = 0;
    for (int item = 0; item < knapsack().size(); item++) {
      ties += pricing.isTied(item) ? 1 : 0;
    }
    return ties > prices.size() + FEW_TIES;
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

  /** The known prices that leave a better solution the fewest choices. */
  Pricing guide() {
    return guide;
  }

  @Nullable Centre centre() {
    return centre;
  }

  long bound() {
    return bound;
  }
}
