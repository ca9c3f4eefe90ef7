package dev.malleable.solver.internal.choose.search;

import java.util.ArrayList;
import java.util.List;

/** Chooses the rows that a {@link Centre} must meet: the tight ones, then any it overfills. */
final class Centring {
  static final int MAX_ROWS = 12;
  private static final int MAX_ADDED_ROWS = 2;

  private Centring() {}

  static Centre find(Pricing pricing, Prices tight, Centre.Guess guess, Effort effort) {
    Knapsack knapsack = pricing.knapsack();
    List<Integer> rows = new ArrayList<>();
    addRows(knapsack, tight, rows, MAX_ROWS);
    addRows(knapsack, guess.prices(), rows, tight.size() + MAX_ADDED_ROWS);
    Centre centre = new Centre(pricing, rows, guess, effort);
    while (rows.size() < tight.size() + MAX_ADDED_ROWS) {
      int overfilled = Draw.rounded(centre, 0, effort).worstRow();
      if (overfilled < 0 || rows.contains(overfilled)) {
        break;
      }
      rows.add(overfilled);
      centre = new Centre(pricing, rows, centre.guess(), effort);
    }
    return centre;
  }

  private static void addRows(Knapsack knapsack, Prices prices, List<Integer> rows, int most) {
    for (int position = 0; position < prices.size() && rows.size() < most; position++) {
      int row = knapsack.rows().find(prices.rowKey(position));
      if (row >= 0
          && !rows.contains(row)
          && !(knapsack.isEquation(row) && rows.contains(knapsack.rows().opposite(row)))) {
        rows.add(row);
      }
    }
  }
}
