package dev.malleable.bench.knapsack;

import dev.malleable.bench.knapsack.Items.Item;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The instance classes of Pisinger, <i>Where are the hard knapsack problems?</i> (2005). */
enum PisingerClass {
  UNCORRELATED,
  WEAKLY_CORRELATED,
  STRONGLY_CORRELATED,
  SUBSET_SUM,
  INVERSE_STRONGLY_CORRELATED,
  ALMOST_STRONGLY_CORRELATED,
  SIMILAR_WEIGHTS,
  UNCORRELATED_SPANNER,
  WEAKLY_CORRELATED_SPANNER,
  STRONGLY_CORRELATED_SPANNER,
  MULTIPLE_STRONGLY_CORRELATED,
  PROFIT_CEILING,
  CIRCLE;

  /** The four that every knapsack code is expected to solve at once. */
  static final List<PisingerClass> CLASSIC =
      List.of(UNCORRELATED, WEAKLY_CORRELATED, STRONGLY_CORRELATED, SUBSET_SUM);

  private static final int SPANNER_MULTIPLES = 10;

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Draws items whose weights, in most classes, are 1 to {@code range}. */
  Items draw(int count, long range, SplittableRandom random) {
    return switch (this) {
      case UNCORRELATED_SPANNER -> UNCORRELATED.span(count, range, random);
      case WEAKLY_CORRELATED_SPANNER -> WEAKLY_CORRELATED.span(count, range, random);
      case STRONGLY_CORRELATED_SPANNER -> STRONGLY_CORRELATED.span(count, range, random);
      default -> new Items(Stream.generate(() -> item(range, random)).limit(count).toList());
    };
  }

  private Item item(long range, SplittableRandom random) {
    long weight = between(1, range, random);
    long tenth = range / 10;
    return switch (this) {
      case UNCORRELATED -> new Item(weight, between(1, range, random));
      case WEAKLY_CORRELATED ->
          new Item(weight, between(Math.max(1, weight - tenth), weight + tenth, random));
      case STRONGLY_CORRELATED -> new Item(weight, weight + tenth);
      case SUBSET_SUM -> new Item(weight, weight);
      case INVERSE_STRONGLY_CORRELATED -> new Item(weight + tenth, weight);
      case ALMOST_STRONGLY_CORRELATED ->
          new Item(weight, weight + tenth + between(-range / 500, range / 500, random));
      case SIMILAR_WEIGHTS ->
          new Item(between(100 * range, 100 * range + 100, random), between(1, 1000, random));
      case MULTIPLE_STRONGLY_CORRELATED ->
          new Item(weight, weight + (weight % 6 == 0 ? 3 : 2) * tenth);
      case PROFIT_CEILING -> new Item(weight, (weight + 2) / 3 * 3);
      case CIRCLE ->
          new Item(weight, (long) (2.0 / 3 * Math.sqrt((double) weight * (4 * range - weight))));
      default -> throw new IllegalStateException(this + " does not draw items one by one");
    };
  }

  /** Items that are all multiples of two small ones of this class. */
  private Items span(int count, long range, SplittableRandom random) {
    List<Item> spanners = List.of(item(range, random), item(range, random));
    return new Items(
        Stream.generate(() -> multiple(spanners.get(random.nextInt(2)), random))
            .limit(count)
            .toList());
  }

  private static Item multiple(Item spanner, SplittableRandom random) {
    long times = between(1, SPANNER_MULTIPLES, random);
    return new Item(times * shrink(spanner.weight()), times * shrink(spanner.profit()));
  }

  private static long shrink(long size) {
    return (2 * size + SPANNER_MULTIPLES - 1) / SPANNER_MULTIPLES;
  }

  static long between(long least, long most, SplittableRandom random) {
    return random.nextLong(least, most + 1);
  }
}
