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

  int size() {
    return rowKeys.length;
  }

  long rowKey(int position) {
    return rowKeys[position];
  }

  double price(int position) {
    return prices[position];
  }

  int basicId(int position) {
    return basicIds[position];
  }
}
