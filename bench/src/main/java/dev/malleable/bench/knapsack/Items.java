package dev.malleable.bench.knapsack;

import dev.malleable.bench.cases.Case;
import dev.malleable.solver.Task;
import java.util.List;
import java.util.stream.IntStream;

/** The items of a plain 0-1 knapsack problem. */
final class Items {
  /** One item. */
  record Item(long weight, long profit) {}

  private final List<Item> items;

  Items(List<Item> items) {
    this.items = items;
  }

  int size() {
    return items.size();
  }

  long totalWeight() {
    return items.stream().mapToLong(Item::weight).sum();
  }

  /** The same problem as tasks on one machine, all due at the capacity. */
  Case toCase(String name, long capacity) {
    List<Task> tasks =
        IntStream.range(0, size())
            .mapToObj(
                i ->
                    Task.of("i" + i, items.get(i).weight(), 1, capacity)
                        .withValue((double) items.get(i).profit()))
            .toList();
    return new Case(name, tasks, 1);
  }

  /** The optimum by the textbook table of best profit for each weight. */
  long bestProfit(int capacity) {
    long[] best = new long[capacity + 1];
    for (Item item : items) {
      int weight = (int) Math.min(item.weight(), capacity + 1L);
      long profit = item.profit();
      for (int room = capacity; room >= weight; room--) {
        best[room] = Math.max(best[room], best[room - weight] + profit);
      }
    }
    return best[capacity];
  }
}
