package dev.malleable.solver.internal.choose.search;

/** Finds nearly the right prices for a huge knapsack from a sample of it, at a fixed cost. */
final class Sampling {
  private static final int ITEMS = 1 << 13;
  private static final int ROWS = 1 << 11;
  private static final int WORTHWHILE_FROM = 8 * ITEMS;

  private Sampling() {}

  /** {@link Prices#NONE} if the knapsack is small enough to start from nothing. */
  static Prices prices(Knapsack knapsack, Effort effort) {
    if (knapsack.size() < WORTHWHILE_FROM) {
      return Prices.NONE;
    }
    int stride = knapsack.size() / ITEMS;
    int[] items = new int[ITEMS];
    for (int place = 0; place < ITEMS; place++) {
      items[place] = place * stride + (int) (stride * Mixing.fraction(0, place));
    }
    int workRows = knapsack.rows().workRows();
    int[] rows = new int[Math.min(ROWS, workRows)];
    for (int place = 0; place < rows.length; place++) {
      rows[place] = (int) ((place + 1L) * workRows / rows.length) - 1;
    }
    Relaxation relaxation = new Relaxation(knapsack.sample(items, rows), Prices.NONE, effort);
    relaxation.solve(-1);
    return relaxation.prices();
  }
}
