package dev.malleable.bench.knapsack;

import dev.malleable.bench.cases.Seeds;
import dev.malleable.bench.knapsack.Items.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One knapsack problem.
 *
 * @param name its class and parameters, after {@code classic/}, {@code hard/} or {@code large/}
 * @param items what may be packed
 * @param capacity the most that they may weigh
 */
record Instance(String name, Items items, long capacity) {
  private static final long LARGE_RANGE = 10_000_000;
  private static final long LONGEST_DEADLINE = 1_000_000_000_000L;
  private static final int JOOKEN_ITEMS = 800;
  private static final double JOOKEN_SMALL_SHARE = 0.1;
  private static final double JOOKEN_EXCESS = 1e-4;
  private static final int JOOKEN_NOISE = 200;

  /** Every instance for a seed. */
  static List<Instance> all(int count, long seed) {
    List<Instance> all = new ArrayList<>();
    for (PisingerClass kind : PisingerClass.values()) {
      boolean classic = PisingerClass.CLASSIC.contains(kind);
      for (long range : classic ? List.of(1000L, 10_000L) : List.of(1000L)) {
        for (int percent : classic ? List.of(2, 25, 50, 90) : List.of(2, 50)) {
          all.add(pisinger(classic ? "classic" : "hard", kind, count, range, percent, seed));
        }
      }
    }
    for (PisingerClass kind : PisingerClass.values()) {
      if (!kind.label().endsWith("spanner")) {
        all.add(pisinger("large", kind, count, LARGE_RANGE, 50, seed));
      }
    }
    for (int digits : List.of(6, 8, 10)) {
      for (int groups : List.of(6, 10, 14)) {
        all.add(jooken(digits, groups, seed));
      }
    }
    return all;
  }

  boolean isClassic() {
    return name.startsWith("classic/");
  }

  private static Instance pisinger(
      String group, PisingerClass kind, int count, long range, int percent, long seed) {
    String name = "%s/%s-r%d-c%d%%".formatted(group, kind.label(), range, percent);
    Items items = kind.draw(count, range, Seeds.random(name, seed));
    return new Instance(
        name, items, Math.min(LONGEST_DEADLINE, items.totalWeight() * percent / 100));
  }

  /**
   * The class of Jooken, Leyman and De Causmaecker (2022): groups of items just over a half, a
   * quarter, an eighth and so on of the capacity, and a last group of tiny ones.
   */
  private static Instance jooken(int capacityDigits, int groups, long seed) {
    String name = "hard/jooken-c1e%d-g%d".formatted(capacityDigits, groups);
    SplittableRandom random = Seeds.random(name, seed);
    long capacity = Math.round(Math.pow(10, capacityDigits));
    int perGroup = (int) (JOOKEN_ITEMS * (1 - JOOKEN_SMALL_SHARE)) / (groups - 1);
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < JOOKEN_ITEMS; i++) {
      int group = 1 + i / perGroup;
      long size = group < groups ? (long) ((Math.pow(0.5, group) + JOOKEN_EXCESS) * capacity) : 0;
      items.add(
          new Item(
              size + PisingerClass.between(1, JOOKEN_NOISE, random),
              size + PisingerClass.between(1, JOOKEN_NOISE, random)));
    }
    return new Instance(name, new Items(items), capacity);
  }
}
