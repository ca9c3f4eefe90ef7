package dev.malleable.solver.internal.choose.search;

import java.util.ArrayList;
import java.util.List;

/**
 * Closes the gap. Some knapsacks fall to one pair of long lists and others to a tree of short ones,
 * and nothing tells in advance which, so the two take turns with equal and growing effort.
 */
final class ExactSearch {
private static final int COUNT_SPLITS = 2;
private static final int DIVE = 8;
private static final int TREE_SHARE = 4;

  /** A part of the search space, with both attacks on it. */
  private static final class Region {
    Node top;
    final Tree tree;
    boolean closed;
long share;

    Region(Node top, Tree tree) {
      this.top = top;
      this.tree = tree;
    }

    long bound() {
      return closed ? Long.MIN_VALUE : Math.min(top.bound(), tree.bound());
    }
  }

  private final ListSearch lists;
  private final Incumbent incumbent;
  private final Effort effort;
  private final List<Region> regions = new ArrayList<>();

  ExactSearch(ListSearch lists, Incumbent incumbent, Effort effort) {
    this.lists = lists;
    this.incumbent = incumbent;
    this.effort = effort;
  }

  void run(Node root) {
    addRegions(root, COUNT_SPLITS);
    for (long states = 512; isOpen(); states = Math.min(2 * states, 1L << 40)) {
      for (Region region : regions) {
long before = effort.steps();
attackWithLists(region, states);
region.share = effort.steps() - before;
}
for (Region region : regions) {
boolean mayWork = region.bound() > incumbent.value() && !effort.ended();
long share = mayWork && !lists.isWithinReach(region.top) ? TREE_SHARE * region.share : region.share;
for (long steps = share; steps > 0 && isOpen() && region.bound() > incumbent.value();
            steps -= 1 << 22) {
          region.tree.grow(Math.min(steps, 1 << 22));
        }
      }
    }
  }

  /** When values are work plus a fee, the number of accepted tasks is what closes the gap. */
private void addRegions(Node top, int splitsLeft) {
Split split = splitsLeft > 0 ? Branching.choose(top, incumbent.value(), effort, false) : null;
if (split != null && split.kind() == Split.Kind.ALL_TASKS) {
for (Node side : split.sides(incumbent, effort)) { addRegions(side, splitsLeft - 1); }
} else {
regions.add(new Region(top, new Tree(top, lists, incumbent, effort)));
}
}

private boolean isOpen() {
    long bound = Long.MIN_VALUE;
    for (Region region : regions) {
      bound = Math.max(bound, region.bound());
    }
    incumbent.tighten(bound);
    return bound > incumbent.value() && !effort.ended();
  }

  private void attackWithLists(Region region, long states) {
    if (region.bound() <= incumbent.value() || effort.ended()) {
      return;
    }
    Node top = region.top.centred(incumbent, effort);
    if (top == null || lists.prove(top, 4 * states)) {
      region.closed = true;
      region.tree.free();
    } else {
      region.top = top;
      lists.sample(top, states);
if (top.prices().size() > 1) { lists.dive(top, DIVE * states); }
    }
  }
}
