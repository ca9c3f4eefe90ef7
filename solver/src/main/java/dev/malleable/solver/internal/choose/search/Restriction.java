package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.internal.model.Interrupts;
import java.util.Arrays;

/** Which items and rows still matter once some copies are taken and others ruled out. */
final class Restriction {
  private final Knapsack knapsack;
  private final Rows rows;
  private final long[] room;

  /** Entries never fall along the work rows, so a row is no looser than any later one. */
  private final int[] tightestFrom;

  /** The room in that row: one read from memory settles most items. */
  private final long[] leastRoomFrom;

  private final int[] left;
  private final long[] totals;

  Restriction(Knapsack knapsack, int[] lower, int[] upper) {
    this.knapsack = knapsack;
    rows = knapsack.rows();
    room = knapsack.slackOf(lower);
    tightestFrom = new int[rows.workRows()];
    leastRoomFrom = new long[rows.workRows()];
    for (int row = rows.workRows() - 1, tightest = row; row >= 0; row--) {
      tightest = room[row] < room[tightest] ? row : tightest;
      tightestFrom[row] = tightest;
      leastRoomFrom[row] = room[tightest];
    }
    left = new int[knapsack.size()];
    if (lowerFits()) {
      for (int item = 0; item < left.length; item++) {
        left[item] =
            upper[item] > lower[item] ? copiesThatMayFit(item, upper[item] - lower[item]) : 0;
      }
    }
    Interrupts.check();
    totals = rows.usageOf(left).totals();
  }

  private boolean lowerFits() {
    return room[rows.atMostRow()] >= 0 && (rows.workRows() == 0 || room[tightestFrom[0]] >= 0);
  }

  /** A quick test on two rows; what passes may still not fit. */
  private int copiesThatMayFit(int item, int wanted) {
    int first = rows.firstRow(item);
    if (first == tightestFrom.length || rows.workload(item) * wanted <= leastRoomFrom[first]) {
      return wanted;
    }
    int copies = knapsack.copiesWithin(item, wanted, tightestFrom[first], room);
    if (rows.fullRow(item) < tightestFrom.length) {
      copies = knapsack.copiesWithin(item, copies, tightestFrom[rows.fullRow(item)], room);
    }
    return copies;
  }

  /** False if plainly nothing within the bounds fits. */
  boolean isPossible() {
    return lowerFits() && totals[rows.atLeastRow()] <= room[rows.atLeastRow()];
  }

  /** What the taken copies leave of each row. */
  long[] room() {
    return room;
  }

  /** The copies of each item that are still undecided. */
  int[] left() {
    return left;
  }

  int[] items() {
    int[] items = new int[left.length];
    int count = 0;
    for (int item = 0; item < left.length; item++) {
      items[count] = item;
      count += left[item] > 0 ? 1 : 0;
    }
    return Arrays.copyOf(items, count);
  }

  /**
   * A row follows from a later one with no more room, and from an earlier one that all the items
   * together overfill by as much.
   */
  int[] workRows() {
    int[] kept = new int[tightestFrom.length];
    int count = 0;
    long worstExcess = 0;
    for (int row = 0; row < tightestFrom.length; row++) {
      if (tightestFrom[row] == row && totals[row] - room[row] > worstExcess) {
        worstExcess = totals[row] - room[row];
        kept[count++] = row;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  int[] tallyRows() {
    int[] kept = new int[rows.size() - rows.firstTallyRow()];
    int count = 0;
    for (int row = rows.firstTallyRow(); row < rows.size(); row++) {
      long most = 0;
      for (int item = 0; item < left.length; item++) {
        most += left[item] * Math.max(0, rows.entry(item, row));
      }
      if (most > room[row]) {
        kept[count++] = row;
      }
    }
    return Arrays.copyOf(kept, count);
  }
}
