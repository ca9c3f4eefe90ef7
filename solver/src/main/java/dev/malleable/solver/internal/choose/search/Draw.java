package dev.malleable.solver.internal.choose.search;

import java.util.Arrays;

/** A typical point near a {@link Centre}, and the items that are most in doubt there. */
final class Draw {
  /** Past these log-odds an item is taken or left outright. */
  private static final double CERTAIN = 12;

  private Draw() {}

  /**
   * Rounds the expected copies one item at a time, always to the side that keeps the error so far
   * smallest. Large items go first, so that small ones can make up for them.
   */
  static Start rounded(Centre centre, long seed, Effort effort) {
    Knapsack knapsack = centre.knapsack();
    int[] copies = new int[knapsack.size()];
    double[][] effects = new double[copies.length][];

    int[] doubtful = new int[copies.length];
    int count = 0;
    for (int item = 0; item < copies.length; item++) {
      if (Math.abs(centre.logOdds(item)) < CERTAIN) {
        effects[item] = centre.effect(item);

        doubtful[count++] = item;
      } else {
        copies[item] = centre.logOdds(item) > 0 ? knapsack.count(item) : 0;
      }
    }
    doubtful =
        ItemOrders.roughlyBy(
            Arrays.copyOf(doubtful, count),
            item ->
                1
                    / (Centre.dot(effects[item], effects[item])
                        * (1 + 3 * Mixing.fraction(seed, item))));
    double[] error = new double[count == 0 ? 0 : effects[doubtful[0]].length];
    for (int item : doubtful) {
      double[] effect = effects[item];
      double wanted =
          centre.expectedCopies(item)
              - Centre.dot(error, effect) / (Centre.dot(effect, effect) + Double.MIN_NORMAL);
      copies[item] = Math.max(0, Math.min(knapsack.count(item), (int) Math.rint(wanted)));
      for (int place = 0; place < error.length; place++) {
        error[place] += (copies[item] - centre.expectedCopies(item)) * effect[place];
      }
    }
    effort.spend(copies.length + 8L * count);
    return new Start(knapsack, copies);
  }

  /** The items, from those most in doubt or most at odds with the start, shuffled a little. */
  static int[] byDoubt(Centre centre, Start start, long seed) {
    return ItemOrders.roughlyBy(
        Knapsack.upTo(centre.knapsack().size()),
        item -> {
          double odds = centre.logOdds(item);
          boolean agrees = start.available(item, odds > 0 ? 1 : -1) == 0;
          return (agrees ? Math.abs(odds) : 0) + 2 * Mixing.fraction(~seed, item);
        });
  }
}
