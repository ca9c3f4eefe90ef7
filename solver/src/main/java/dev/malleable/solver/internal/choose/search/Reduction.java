package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.internal.model.MandatoryWork;
import dev.malleable.solver.internal.model.Run;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * Turns candidates into a knapsack, and its solutions back. Required tasks come out of the
 * capacity, rows that cannot matter go, and tasks that the remaining rows cannot tell apart become
 * copies of one item, whose id is the first of them.
 */
final class Reduction {
  private static final int NONE = -1;

  private final Knapsack knapsack;
  private final int[] nextTwin;

  /** Reduces the choice among the candidates that are not accepted yet. */
  Reduction(Candidates candidates, BitSet accepted, Run run) {
    nextTwin = new int[candidates.size()];
    Arrays.fill(nextTwin, NONE);
    Knapsack all = knapsackOf(candidates, run);
    run.checkCancelled();
    int[] lower = new int[all.size()];
    for (int task = accepted.nextSetBit(0); task >= 0; task = accepted.nextSetBit(task + 1)) {
      lower[task] = 1;
    }
    Knapsack single =
        Objects.requireNonNull(all.restrict(lower, all.counts()), "the given tasks fit");
    run.checkCancelled();
    knapsack = grouped(single);
    run.checkCancelled();
  }

  private static Knapsack knapsackOf(Candidates candidates, Run run) {
    MandatoryWork work =
        new MandatoryWork(candidates.tasks().withParallelismAtMost(candidates.machines()), run);
    MandatoryWork.Sum required = work.newSum();
    for (int task = candidates.size(); task < candidates.tasks().size(); task++) {
      required.add(task);
    }
    long[] capacities = required.totals();
    for (int row = 0; row < capacities.length; row++) {
      capacities[row] = work.capacity(row, candidates.machines()) - capacities[row];
    }
    long[] values = new long[candidates.size()];
    Arrays.setAll(values, candidates::value);
    if (candidates.size() < candidates.tasks().size()) {
      work = work.select(Knapsack.upTo(candidates.size()), Knapsack.upTo(work.rows()));
    }
    return Knapsack.of(new Rows(work), values, capacities);
  }

  private Knapsack grouped(Knapsack single) {
    int mask = Integer.highestOneBit(single.size() + 1) * 4 - 1;
    int[] firstOfGroup = new int[mask + 1];
    Arrays.fill(firstOfGroup, NONE);
    int[] counts = new int[single.size()];
    int[] lastTwin = new int[single.size()];
    boolean anyTwins = false;
    for (int item = 0; item < single.size(); item++) {
      int slot =
          (int) Mixing.mix(single.rows().columnHash(item) + Mixing.mix(single.value(item))) & mask;
      while (firstOfGroup[slot] != NONE && !areTwins(single, firstOfGroup[slot], item)) {
        slot = (slot + 1) & mask;
      }
      if (firstOfGroup[slot] == NONE) {
        firstOfGroup[slot] = item;
      } else {
        nextTwin[lastTwin[firstOfGroup[slot]]] = single.id(item);
        anyTwins = true;
      }
      lastTwin[firstOfGroup[slot]] = single.id(item);
      counts[firstOfGroup[slot]]++;
    }
    return anyTwins
        ? Objects.requireNonNull(single.restrict(new int[single.size()], counts))
        : single;
  }

  private static boolean areTwins(Knapsack single, int a, int b) {
    return single.value(a) == single.value(b) && single.rows().sameColumn(a, b);
  }

  Knapsack knapsack() {
    return knapsack;
  }

  /** One more than the largest id. */
  int ids() {
    return nextTwin.length;
  }

  /** The candidates that these copies stand for: of equal tasks, the earliest. */
  BitSet candidates(int[] copiesById) {
    BitSet accepted = new BitSet(copiesById.length);
    for (int id = 0; id < copiesById.length; id++) {
      for (int copy = 0, task = id; copy < copiesById[id]; copy++, task = nextTwin[task]) {
        accepted.set(task);
      }
    }
    return accepted;
  }
}
