package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.internal.model.MandatoryWork;
import java.util.Arrays;

/**
 * The constraint matrix, which is never built. First come the <i>work rows</i>, along which an
 * item's entry never falls. Two <i>count rows</i> follow, with entries 1 and -1, so that a branch
 * can limit the number of accepted tasks from either side. Last come <i>tally rows</i>, with small
 * whole entries of either sign, one for each branch on some other count.
 */
final class Rows {
  private static final int COUNT_ROWS = 2;

  /** Above every time, which is a work row's key. */
  private static final long FIRST_COUNT_KEY = 1L << 62;

  private final MandatoryWork work;
  private final int[][] tallies;
  private final long[] tallyKeys;

  Rows(MandatoryWork work) {
    this(work, new int[0][], new long[0]);
  }

  private Rows(MandatoryWork work, int[][] tallies, long[] tallyKeys) {
    this.work = work;
    this.tallies = tallies;
    this.tallyKeys = tallyKeys;
  }

  /** The given items, on the given work rows, the count rows and the given tally rows. */
  Rows select(int[] items, int[] workRows, int[] tallyRows) {
    int[][] keptTallies = new int[tallyRows.length][items.length];
    long[] keptKeys = new long[tallyRows.length];
    for (int place = 0; place < tallyRows.length; place++) {
      int[] tally = tallies[tallyRows[place] - firstTallyRow()];
      for (int item = 0; item < items.length; item++) {
        keptTallies[place][item] = tally[items[item]];
      }
      keptKeys[place] = key(tallyRows[place]);
    }
    return new Rows(work.select(items, workRows), keptTallies, keptKeys);
  }

  /** These rows and one more, the last. */
  Rows withTally(int[] entries) {
    int[][] moreTallies = Arrays.copyOf(tallies, tallies.length + 1);
    long[] moreKeys = Arrays.copyOf(tallyKeys, tallies.length + 1);
    moreTallies[tallies.length] = entries;
    moreKeys[tallies.length] = key(size() - 1) + 1;
    return new Rows(work, moreTallies, moreKeys);
  }

  int size() {
    return firstTallyRow() + tallies.length;
  }

  int firstTallyRow() {
    return work.rows() + COUNT_ROWS;
  }

  int workRows() {
    return work.rows();
  }

  int atMostRow() {
    return work.rows();
  }

  int atLeastRow() {
    return work.rows() + 1;
  }

  /** The other count row. */
  int opposite(int countRow) {
    return atMostRow() + atLeastRow() - countRow;
  }

  /** Names a row across selections. Keys rise with the row. */
  long key(int row) {
    if (row < work.rows()) {
      return work.time(row);
    }
    return row < firstTallyRow()
        ? FIRST_COUNT_KEY + row - atMostRow()
        : tallyKeys[row - firstTallyRow()];
  }

  /** The row with this key, or -1 if it was dropped. */
  int find(long key) {
    int low = 0;
    int high = size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (key(middle) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return key(low) == key ? low : -1;
  }

  long entry(int item, int row) {
    if (row < work.rows()) {
      return work.demand(item, row);
    }
    if (row >= firstTallyRow()) {
      return tallies[row - firstTallyRow()][item];
    }
    return row == atMostRow() ? 1 : -1;
  }

  /** A whole row, rounded to doubles. */
  double[] entries(int row) {
    double[] entries = new double[work.tasks().size()];
    for (int item = 0; item < entries.length; item++) {
      entries[item] = (double) entry(item, row);
    }
    return entries;
  }

  /** Adds a multiple of an item's column to a vector over all rows. */
  void addColumn(int item, double multiple, double[] sums) {
    for (int row = firstRow(item); row < fullRow(item); row++) {
      sums[row] += multiple * (double) work.demand(item, row);
    }
    double full = multiple * (double) work.tasks().workload(item);
    for (int row = fullRow(item); row < work.rows(); row++) {
      sums[row] += full;
    }
    for (int row = work.rows(); row < sums.length; row++) {
      sums[row] += multiple * (double) entry(item, row);
    }
  }

  /** No work row's entry is larger. */
  long workload(int item) {
    return work.tasks().workload(item);
  }

  /** The first work row in which the item's entry is positive, or {@link #workRows} if none. */
  int firstRow(int item) {
    return work.firstRow(item);
  }

  /** The work row from which the item's entry is constant, or {@link #workRows} if none. */
  int fullRow(int item) {
    return work.deadlineRow(item);
  }

  /** Whether two items have the same entry in every row. May miss a match by coincidence. */
  boolean sameColumn(int a, int b) {
    return firstRow(a) == firstRow(b)
        && fullRow(a) == fullRow(b)
        && work.tasks().workload(a) == work.tasks().workload(b)
        && (firstRow(a) == fullRow(a)
            || (work.tasks().parallelism(a) == work.tasks().parallelism(b)
                && work.tasks().deadline(a) == work.tasks().deadline(b)));
  }

  /** Whether one item's entry is at most the other's in every row. */
  boolean neverAbove(int item, int other) {
    int first = firstRow(other);
    int full = fullRow(item);
    // The other's lead is least where the other starts to rise, where this one stops, or at an end.
    if (firstRow(item) < first
        || isAbove(item, other, work.rows() - 1)
        || isAbove(item, other, first)
        || isAbove(item, other, full - 1)
        || isAbove(item, other, full)) {
      return false;
    }
    for (int[] tally : tallies) {
      if (tally[item] > tally[other]) {
        return false;
      }
    }
    return true;
  }

  private boolean isAbove(int item, int other, int row) {
    return row >= 0 && row < work.rows() && work.demand(item, row) > work.demand(other, row);
  }

  /** Equal for items of the {@link #sameColumn}. */
  long columnHash(int item) {
    long rise = firstRow(item) == fullRow(item) ? 0 : work.demand(item, firstRow(item));
    return Mixing.mix(work.tasks().workload(item) ^ ((long) fullRow(item) << 40)) + rise;
  }

  Usage newUsage() {
    return new Usage(work.newSum(), 0, new long[tallies.length]);
  }

  /** The usage of so many copies of each item. */
  Usage usageOf(int[] copies) {
    Usage usage = newUsage();
    for (int item = 0; item < copies.length; item++) {
      if (copies[item] != 0) {
        usage.add(item, copies[item]);
      }
    }
    return usage;
  }

  /** What a changing set of items uses of every row, exactly. */
  final class Usage {
    private final MandatoryWork.Sum sum;
    private final long[] tallied;
    private long count;

    private Usage(MandatoryWork.Sum sum, long count, long[] tallied) {
      this.tallied = tallied;
      this.sum = sum;
      this.count = count;
    }

    Usage copy() {
      return new Usage(sum.copy(), count, tallied.clone());
    }

    /** Adds copies of an item, or removes them if negative, in O(1). */
    void add(int item, long copies) {
      sum.add(item, copies);
      count += copies;
      for (int tally = 0; tally < tallied.length; tally++) {
        tallied[tally] += copies * tallies[tally][item];
      }
    }

    long[] totals() {
      long[] totals = new long[size()];
      writeTotals(totals);
      return totals;
    }

    void writeTotals(long[] totals) {
      sum.writeTotals(totals);
      totals[atMostRow()] = count;
      totals[atLeastRow()] = -count;
      System.arraycopy(tallied, 0, totals, firstTallyRow(), tallied.length);
    }
  }
}
