package dev.malleable.solver.internal.choose.search;

/**
 * Row prices and the basic items that set them, named so that they outlive a restriction. Any
 * prices that are not negative give a true bound.
 */
final class Prices {
  static final Prices NONE = new Prices(new long[0], new double[0], new int[0]);

  private final long[] rowKeys;
  private final double[] prices;
  private final int[] basicIds;

  Prices(long[] rowKeys, double[] prices, int[] basicIds) {
    this.rowKeys = rowKeys;
    this.prices = prices;
    this.basicIds = basicIds;
  }

  /**
   * Zero in place of a price that rounding has made negative, or so large that sums would overflow.
   */
  static double usable(double price) {
    return price > 0 && price < 1e100 ? price : 0;
  }

  int size() {
    return rowKeys.length;
  }

  long rowKey(int position) {
    return rowKeys[position];
  }

  double price(int position) {
    return prices[position];
  }

  /** The price of the row with this key; 0 if it has none. */
  double priceOf(long rowKey) {
    for (int position = 0; position < rowKeys.length; position++) {
      if (rowKeys[position] == rowKey) {
        return prices[position];
      }
    }
    return 0;
  }

  int basicId(int position) {
    return basicIds[position];
  }
}
