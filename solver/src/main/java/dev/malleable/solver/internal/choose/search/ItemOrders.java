package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.internal.model.Sorting;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Orders in which to try the items that a solution better than {@code best} could move. */
final class ItemOrders {
  private ItemOrders() {}

  /** In the knapsack's own order. */
  static int[] movable(Pricing pricing, long best) {
    double allowance = pricing.allowance(best);
    int[] items = new int[pricing.knapsack().size()];
    int count = 0;
    for (int item = 0; item < items.length; item++) {
      if (pricing.leastLoss(item) <= allowance) {
        items[count++] = item;
      }
    }
    return Arrays.copyOf(items, count);
  }

  /** By rising loss. The seed shuffles the ties. */
  static int[] byLoss(Pricing pricing, long best, long seed) {
    return roughlyBy(
        movable(pricing, best),
        item ->
            pricing.isTied(item) ? 1e-20 * Mixing.fraction(seed, item) : pricing.leastLoss(item));
  }

  /** Small and cheap items first, shuffled, for filling small gaps in several rows. */
  static int[] bySize(Pricing pricing, long best, long seed) {
    return roughlyBy(
        movable(pricing, best),
        item ->
            ((double) pricing.knapsack().value(item) + 64 * pricing.leastLoss(item))
                * Mixing.fraction(seed, item));
  }

  /** Sorts in place by the leading bits of keys that are not negative, which saves passes. */
  static int[] roughlyBy(int[] items, IntToDoubleFunction key) {
    long[] keys = new long[items.length];
    for (int place = 0; place < keys.length; place++) {
      keys[place] = Float.floatToIntBits((float) key.applyAsDouble(items[place])) >> 10;
    }
    Sorting.sort(keys, items);
    return items;
  }

  /**
   * Picks from an order in ever longer strides: its first items are often too much alike to fill a
   * wide gap.
   */
  static int[] spread(int[] order, int count) {
    if (order.length <= count) {
      return order;
    }
    int[] picked = new int[count];
    for (int place = 0; place < count; place++) {
      double along = (double) place / count;
      picked[place] = order[place + (int) ((order.length - count) * along * along * along)];
    }
    return picked;
  }
}
