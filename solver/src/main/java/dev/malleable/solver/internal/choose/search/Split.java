package dev.malleable.solver.internal.choose.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cut of a node in two, on a whole quantity: one side has at most some number, the other more.
 */
final class Split {
  /** What is counted. */
  enum Kind {
    ITEM,
    ALL_TASKS,
    TALLY
  }

  private static final double NO_FALL = 1e-4;

  private final Node node;
  private final Kind kind;
  private final List<Supplier<@Nullable Knapsack>> parts;
  private final Prices[] prices = new Prices[2];

  /** The share of the node's allowance that each side is expected to lose. */
  private final double[] falls = new double[2];

  private int firstSide;

  private Split(
      Node node, Kind kind, Supplier<@Nullable Knapsack> fewer, Supplier<@Nullable Knapsack> more) {
    this.node = node;
    this.kind = kind;
    parts = List.of(fewer, more);
    prices[0] = node.prices();
    prices[1] = node.prices();
  }

  static Split onItem(Node node, int item, int most) {
    Knapsack whole = node.knapsack();
    return new Split(
        node,
        Kind.ITEM,
        () -> narrowed(whole, item, 0, most),
        () -> narrowed(whole, item, most + 1, whole.count(item)));
  }

  private static @Nullable Knapsack narrowed(Knapsack whole, int item, int least, int most) {
    int[] lower = new int[whole.size()];
    int[] upper = whole.counts();
    lower[item] = least;
    upper[item] = most;
    return whole.restrict(lower, upper);
  }

  static Split onAllTasks(Node node, long most) {
    Knapsack whole = node.knapsack();
    return new Split(
        node,
        Kind.ALL_TASKS,
        () -> whole.withCapacity(whole.rows().atMostRow(), most),
        () -> whole.withCapacity(whole.rows().atLeastRow(), -most - 1));
  }

  static Split onTally(Node node, int[] entries, long most) {
    int[] negated = new int[entries.length];
    for (int item = 0; item < entries.length; item++) {
      negated[item] = -entries[item];
    }
    Knapsack whole = node.knapsack();
    return new Split(
        node,
        Kind.TALLY,
        () -> whole.withTally(entries, most),
        () -> whole.withTally(negated, -most - 1));
  }

  Kind kind() {
    return kind;
  }

  /** Puts the side with more first, or last. */
  Split preferring(boolean more) {
    firstSide = more ? 1 : 0;
    return this;
  }

  /** Solves both sides' relaxations, to see how far they fall. */
  Split tried(long best, Effort effort) {
    for (int side = 0; side < 2; side++) {
      Knapsack part = parts.get(side).get();
      if (part == null) {
        falls[side] = 1;
      } else {
        Relaxation relaxation = new Relaxation(part, node.prices(), effort);
        relaxation.solve(best);
        note(side, relaxation, best);
      }
    }
    return preferring(falls[1] < falls[0]);
  }

  /** Like {@link #tried}, and quicker, for a split at the level of a basic item. */
  Split triedAt(int position, long best) {
    note(0, node.relaxation().rounded(position, false, best), best);
    note(1, node.relaxation().rounded(position, true, best), best);
    return preferring(falls[1] < falls[0]);
  }

  private void note(int side, Relaxation solved, long best) {
    prices[side] = solved.prices();
    double fall = node.relaxation().objective() - solved.objective();
    falls[side] = Math.min(1, fall / Math.max(1e-3, node.pricing().allowance(best)));
  }

  /** From 1, when neither side falls, to 10^8, when both are ruled out. */
  double score() {
    return Math.max(1, falls[0] / NO_FALL) * Math.max(1, falls[1] / NO_FALL);
  }

  /** The sides that may hold a better solution, the more promising first. */
  List<Node> sides(Incumbent incumbent, Effort effort) {
    List<Node> sides = new ArrayList<>(2);
    for (int side : new int[] {firstSide, 1 - firstSide}) {
      Node opened = node.openPart(parts.get(side).get(), prices[side], incumbent, effort);
      if (opened != null) {
        sides.add(opened);
      }
    }
    return sides;
  }
}
