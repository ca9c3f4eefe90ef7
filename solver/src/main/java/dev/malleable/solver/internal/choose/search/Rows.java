package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.internal.model.MandatoryWork;
import java.util.Arrays;

/**
 * The constraint matrix, which is never built. First come the <i>work rows</i>, along which an
 * item's entry never falls. Two <i>count rows</i> follow, with entries 1 and -1, so that a branch
 * can limit the number of accepted tasks from either side.
 */
final class Rows {
  private static final int COUNT_ROWS = 2;

  private final MandatoryWork work;

  Rows(MandatoryWork work) {
    this.work = work;
  }

  Rows select(int[] items, int[] workRows) {
    return new Rows(work.select(items, workRows));
  }

  int size() {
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

  /** Names a row across selections. Keys rise with the row. */
  long key(int row) {
    return row < work.rows() ? work.time(row) : Long.MAX_VALUE - (atLeastRow() - row);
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
    return row == atMostRow() ? 1 : -1;
  }

  /** A whole row, rounded to doubles. */
  double[] entries(int row) {
    double[] entries = new double[work.tasks().size()];
    if (row < work.rows()) {
      for (int item = 0; item < entries.length; item++) {
        entries[item] = (double) work.demand(item, row);
      }
    } else {
      Arrays.fill(entries, row == atMostRow() ? 1 : -1);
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
    sums[atMostRow()] += multiple;
    sums[atLeastRow()] -= multiple;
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

  /** Equal for items of the {@link #sameColumn}. */
  long columnHash(int item) {
    long rise = firstRow(item) == fullRow(item) ? 0 : work.demand(item, firstRow(item));
    return Mixing.mix(work.tasks().workload(item) ^ ((long) fullRow(item) << 40)) + rise;
  }

  Usage newUsage() {
    return new Usage();
  }

  /** The usage of so many copies of each item. */
  Usage usageOf(int[] copies) {
    Usage usage = new Usage();
    for (int item = 0; item < copies.length; item++) {
      if (copies[item] != 0) {
        usage.add(item, copies[item]);
      }
    }
    return usage;
  }

  /** What a changing set of items uses of every row, exactly. */
  final class Usage {
    private final MandatoryWork.Sum sum = work.newSum();
    private long count;

    /** Adds copies of an item, or removes them if negative, in O(1). */
    void add(int item, long copies) {
      sum.add(item, copies);
      count += copies;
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
    }
  }
}
