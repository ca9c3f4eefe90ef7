package dev.malleable.solver.internal.choose.search;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is left to decide: take from 0 to {@code count} copies of each item, within every row's
 * capacity, for the most value. Immutable; fixing items gives a smaller knapsack.
 */
final class Knapsack {
  /** Copies that are already taken, as a list that knapsacks share with their ancestors. */
  private static final class Taken {
    final int[] idsAndCopies;
    final @Nullable Taken earlier;

    Taken(int[] idsAndCopies, @Nullable Taken earlier) {
      this.idsAndCopies = idsAndCopies;
      this.earlier = earlier;
    }
  }

  private final Rows rows;
  private final long[] capacities;
  private final int[] ids;
  private final int[] counts;
  private final long[] values;
  private final long takenValue;
  private final @Nullable Taken taken;

  private Knapsack(
      Rows rows,
      long[] capacities,
      int[] ids,
      int[] counts,
      long[] values,
      long takenValue,
      @Nullable Taken taken) {
    this.rows = rows;
    this.capacities = capacities;
    this.ids = ids;
    this.counts = counts;
    this.values = values;
    this.takenValue = takenValue;
    this.taken = taken;
  }

  /** One copy of each item, whose id is its place. */
  static Knapsack of(Rows rows, long[] values, long[] workCapacities) {
    long[] capacities = Arrays.copyOf(workCapacities, rows.size());
    capacities[rows.atMostRow()] = values.length;
    int[] counts = new int[values.length];
    Arrays.fill(counts, 1);
    return new Knapsack(rows, capacities, upTo(values.length), counts, values, 0, null);
  }

  static int[] upTo(int size) {
    int[] numbers = new int[size];
    for (int i = 0; i < size; i++) {
      numbers[i] = i;
    }
    return numbers;
  }

  Rows rows() {
    return rows;
  }

  int size() {
    return ids.length;
  }

  /** Names an item across knapsacks. */
  int id(int item) {
    return ids[item];
  }

  /** The item with this id, or a negative number. Not for a {@link #reordered} knapsack. */
  int find(int id) {
    return Arrays.binarySearch(ids, id);
  }

  int count(int item) {
    return counts[item];
  }

  int[] counts() {
    return counts.clone();
  }

  long value(int item) {
    return values[item];
  }

  boolean hasEqualValues() {
    for (long value : values) {
      if (value != values[0]) {
        return false;
      }
    }
    return true;
  }

  long capacity(int row) {
    return capacities[row];
  }

  /** Whether this is a count row, and the two of them leave just one number. */
  boolean isEquation(int row) {
    return (row == rows.atMostRow() || row == rows.atLeastRow())
        && capacities[row] == -capacities[rows.opposite(row)];
  }

  /** The value of these copies and of all that are already taken. */
  long valueOf(int[] copies) {
    long value = takenValue;
    for (int item = 0; item < copies.length; item++) {
      value += copies[item] * values[item];
    }
    return value;
  }

  /** What these copies leave of each row. */
  long[] slackOf(int[] copies) {
    long[] slack = rows.usageOf(copies).totals();
    for (int row = 0; row < slack.length; row++) {
      slack[row] = capacities[row] - slack[row];
    }
    return slack;
  }

  /** Adds these copies, and all that are already taken, to a tally by id. */
  void tally(int[] copies, int[] copiesById) {
    for (int item = 0; item < copies.length; item++) {
      copiesById[ids[item]] += copies[item];
    }
    for (Taken step = taken; step != null; step = step.earlier) {
      for (int i = 0; i < step.idsAndCopies.length; i += 2) {
        copiesById[step.idsAndCopies[i]] += step.idsAndCopies[i + 1];
      }
    }
  }

  /** Roughly the memory that this knapsack does not share. */
  long bytes() {
    return 400 + (56L + 4L * (rows.size() - rows.firstTallyRow())) * size() + 16L * rows.size();
  }

  Knapsack withCapacity(int row, long capacity) {
    long[] changed = capacities.clone();
    changed[row] = capacity;
    return new Knapsack(rows, changed, ids, counts, values, takenValue, taken);
  }

  /** This knapsack with one more row. */
  Knapsack withTally(int[] entries, long capacity) {
    long[] more = Arrays.copyOf(capacities, capacities.length + 1);
    more[capacities.length] = capacity;
    return new Knapsack(rows.withTally(entries), more, ids, counts, values, takenValue, taken);
  }

  /** Some items on some work rows, with the same share of each row's capacity as of its demand. */
  Knapsack sample(int[] items, int[] workRows) {
    int[] sampled = new int[size()];
    for (int item : items) {
      sampled[item] = counts[item];
    }
    long[] part = rows.usageOf(sampled).totals();
    long[] whole = rows.usageOf(counts).totals();
    long[] shares = capacities.clone();
    for (int row : workRows) {
      shares[row] = (long) ((double) capacities[row] / (double) whole[row] * (double) part[row]);
    }
    return select(items, counts, workRows, new int[0], shares, 0, null);
  }

  /** The same items in another order, with no limit on how many are accepted. */
  Knapsack reordered(int[] order) {
    long[] unlimited = capacities.clone();
    unlimited[rows.atMostRow()] = Integer.MAX_VALUE;
    unlimited[rows.atLeastRow()] = 0;
    return select(order, counts, upTo(rows.workRows()), new int[0], unlimited, takenValue, taken);
  }

  /**
   * Takes {@code lower} copies of each item and allows at most {@code upper} in all, then drops the
   * items and rows that no longer matter. Null if nothing within those bounds fits.
   */
  @Nullable Knapsack restrict(int[] lower, int[] upper) {
    long[] room = slackOf(lower);
    // Entries never fall along the work rows, so a row has no more room than any later one.
    int[] tightestFrom = new int[rows.workRows()];
    for (int row = rows.workRows() - 1, tightest = row; row >= 0; row--) {
      tightest = room[row] < room[tightest] ? row : tightest;
      tightestFrom[row] = tightest;
    }
    if (room[rows.atMostRow()] < 0 || (rows.workRows() > 0 && room[tightestFrom[0]] < 0)) {
      return null;
    }
    int[] left = new int[size()];
    int[] items = new int[size()];
    int itemCount = 0;
    for (int item = 0; item < size(); item++) {
      if (upper[item] > lower[item]) {
        left[item] = copiesThatMayFit(item, upper[item] - lower[item], room, tightestFrom);
        if (left[item] > 0) {
          items[itemCount++] = item;
        }
      }
    }
    long[] totals = rows.usageOf(left).totals();
    if (totals[rows.atLeastRow()] > room[rows.atLeastRow()]) {
      return null;
    }
    int[] keptRows = rowsThatMatter(room, totals, tightestFrom);
    return select(
        Arrays.copyOf(items, itemCount),
        left,
        keptRows,
        talliesThatMatter(left, room),
        room,
        valueOf(lower),
        taking(lower));
  }

  /** A quick test on two rows; what passes may still not fit. */
  private int copiesThatMayFit(int item, int wanted, long[] room, int[] tightestFrom) {
    int copies = wanted;
    if (rows.firstRow(item) < tightestFrom.length) {
      copies = copiesWithin(item, copies, tightestFrom[rows.firstRow(item)], room);
    }
    if (rows.fullRow(item) < tightestFrom.length) {
      copies = copiesWithin(item, copies, tightestFrom[rows.fullRow(item)], room);
    }
    return copies;
  }

  /** How many of the wanted copies fit one work row's room, which is not negative. */
  int copiesWithin(int item, int wanted, int row, long[] room) {
    long entry = rows.entry(item, row);
    return entry * wanted <= room[row] ? wanted : (int) (room[row] / entry);
  }

  /**
   * A row follows from a later one with no more room, and from an earlier one that all the items
   * together overfill by as much.
   */
  private static int[] rowsThatMatter(long[] room, long[] totals, int[] tightestFrom) {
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

  private int[] talliesThatMatter(int[] left, long[] room) {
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

  private @Nullable Taken taking(int[] copies) {
    int length = 0;
    for (int count : copies) {
      length += count > 0 ? 2 : 0;
    }
    if (length == 0) {
      return taken;
    }
    int[] idsAndCopies = new int[length];
    for (int item = 0, at = 0; at < length; item++) {
      if (copies[item] > 0) {
        idsAndCopies[at++] = ids[item];
        idsAndCopies[at++] = copies[item];
      }
    }
    return new Taken(idsAndCopies, taken);
  }

  private Knapsack select(
      int[] items,
      int[] newCounts,
      int[] workRows,
      int[] tallyRows,
      long[] room,
      long value,
      @Nullable Taken nowTaken) {
    int[] keptIds = new int[items.length];
    int[] keptCounts = new int[items.length];
    long[] keptValues = new long[items.length];
    for (int i = 0; i < items.length; i++) {
      keptIds[i] = ids[items[i]];
      keptCounts[i] = newCounts[items[i]];
      keptValues[i] = values[items[i]];
    }
    Rows keptRows = rows.select(items, workRows, tallyRows);
    long[] keptRoom = new long[keptRows.size()];
    for (int row = 0; row < workRows.length; row++) {
      keptRoom[row] = room[workRows[row]];
    }
    keptRoom[keptRows.atMostRow()] = room[rows.atMostRow()];
    keptRoom[keptRows.atLeastRow()] = room[rows.atLeastRow()];
    for (int place = 0; place < tallyRows.length; place++) {
      keptRoom[keptRows.firstTallyRow() + place] = room[tallyRows[place]];
    }
    return new Knapsack(keptRows, keptRoom, keptIds, keptCounts, keptValues, value, nowTaken);
  }
}
