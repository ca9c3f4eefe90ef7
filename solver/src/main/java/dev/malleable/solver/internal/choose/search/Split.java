package dev.malleable.solver.internal.choose.search;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A way to cut a node in two: on the copies of one item, or on the number of accepted tasks. */
final class Split {
  private static final int COUNT = -1;
  private static final int MAX_TRIED_ITEMS = 4;
  private static final double FRACTION = 1e-6;

  private final Node node;
  private final int item;

  /** One side takes at most this many, and the other more. */
  private final int most;

  private final Prices[] prices = new Prices[2];

  /** The share of the node's allowance that each side is expected to lose. */
  private final double[] falls = new double[2];

  private Split(Node node, int item, int most) {
    this.node = node;
    this.item = item;
    this.most = most;
    prices[0] = node.prices();
    prices[1] = node.prices();
  }

  /** The split on the number of accepted tasks, or null if the relaxation's number is whole. */
  static @Nullable Split onCount(Node node, long best) {
    Relaxation relaxation = node.relaxation();
    double count = 0;
    for (int copies : relaxation.roundedDown()) {
      count += copies;
    }
    for (int position = 0; position < relaxation.basicItems(); position++) {
      count += relaxation.level(position) - Math.floor(relaxation.level(position) + 1e-9);
    }
    Rows rows = node.knapsack().rows();
    boolean withinLimits =
        count < (double) node.knapsack().capacity(rows.atMostRow())
            && -count < (double) node.knapsack().capacity(rows.atLeastRow());
    if (!isFractional(count) || !withinLimits) {
      return null;
    }
    Split split = new Split(node, COUNT, (int) count);
    split.tryOut(0, relaxation.withCapacity(rows.atMostRow(), split.most), best);
    split.tryOut(1, relaxation.withCapacity(rows.atLeastRow(), -split.most - 1L), best);
    return split;
  }

  /**
   * The split that lowers both sides' bounds most, found by trying. Where ties hide any fall, it is
   * the item with the fewest substitutes: hundreds of interchangeable items act as one continuous
   * one, and are best left for the lists to fill in with.
   */
  static Split best(Node node, long best) {
    Relaxation relaxation = node.relaxation();
    Split chosen = null;
    int chosenSubstitutes = 0;
    for (int position : promisingPositions(node)) {
      int item = relaxation.basicItem(position);
      Split split = new Split(node, item, (int) relaxation.level(position));
      split.tryOut(0, relaxation.withBounds(item, 0, split.most), best);
      split.tryOut(
          1, relaxation.withBounds(item, split.most + 1, node.knapsack().count(item)), best);
      int substitutes = relaxation.substitutes(position);
      if (chosen == null
          || split.score() > chosen.score()
          || (split.score() == chosen.score() && substitutes < chosenSubstitutes)) {
        chosen = split;
        chosenSubstitutes = substitutes;
      }
    }
    Split onCount = onCount(node, best);
    if (onCount != null && onCount.pays() && (chosen == null || onCount.score() > chosen.score())) {
      return onCount;
    }
    // With no fraction to cut off, rounding has misled the relaxation; any split makes progress.
    return chosen != null ? chosen : new Split(node, 0, (node.knapsack().count(0) - 1) / 2);
  }

  /** The fractional basic items whose fraction is worth most. */
  private static List<Integer> promisingPositions(Node node) {
    Relaxation relaxation = node.relaxation();
    List<Integer> positions = new ArrayList<>();
    double[] stakes = new double[relaxation.basicItems()];
    for (int position = 0; position < stakes.length; position++) {
      double level = relaxation.level(position);
      int item = relaxation.basicItem(position);
      if (isFractional(level) && level < node.knapsack().count(item)) {
        stakes[position] =
            Math.abs(level - Math.rint(level)) * (double) node.knapsack().value(item);
        positions.add(position);
      }
    }
    positions.sort((a, b) -> Double.compare(stakes[b], stakes[a]));
    return positions.subList(0, Math.min(MAX_TRIED_ITEMS, positions.size()));
  }

  private static boolean isFractional(double level) {
    return level > 0 && Math.abs(level - Math.rint(level)) > FRACTION;
  }

  private void tryOut(int side, Relaxation narrowed, long best) {
    narrowed.solve(best, Long.MAX_VALUE);
    prices[side] = narrowed.prices();
    double fall = node.relaxation().objective() - narrowed.objective();
    falls[side] = Math.min(1, fall / Math.max(1e-3, node.pricing().allowance(best)));
  }

  private double score() {
    return Math.max(1e-3, falls[0]) * Math.max(1e-3, falls[1]);
  }

  /** Whether the sides are enough easier to make up for being two. */
  boolean pays() {
    return falls[0] + falls[1] > 0.4;
  }

  /** The sides that may hold a better solution, the more promising first. */
  List<Node> sides(Incumbent incumbent, Effort effort) {
    List<Node> sides = new ArrayList<>(2);
    int first = falls[1] < falls[0] ? 1 : 0;
    for (int side : new int[] {first, 1 - first}) {
      Node opened = Node.open(knapsack(side), prices[side], node.bound(), incumbent, effort);
      if (opened != null) {
        sides.add(opened);
      }
    }
    return sides;
  }

  private @Nullable Knapsack knapsack(int side) {
    Knapsack whole = node.knapsack();
    if (item == COUNT) {
      return side == 0
          ? whole.withCapacity(whole.rows().atMostRow(), most)
          : whole.withCapacity(whole.rows().atLeastRow(), -most - 1L);
    }
    int[] lower = new int[whole.size()];
    int[] upper = whole.counts();
    if (side == 0) {
      upper[item] = most;
    } else {
      lower[item] = most + 1;
    }
    return whole.restrict(lower, upper);
  }
}
