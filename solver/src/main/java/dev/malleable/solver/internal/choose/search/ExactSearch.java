package dev.malleable.solver.internal.choose.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Closes the gap. Some knapsacks fall to one pair of long lists, others to a tree of short ones or
 * to {@link OneRow}, and little tells in advance which. So they take turns, with doubling effort,
 * and share the incumbent.
 */
final class ExactSearch {
  private static final int COUNT_SPLITS = 2;
  private static final long FIRST_STATES = 512;

  /** Easy knapsacks are proven before this, and are spared the sort. */
  private static final long ONE_ROW_FROM_STATES = 4096;

  /** How much more work the tree gets than lists that have no hope of a proof. */
  private static final int TREE_SHARE = 4;

  /** The bound is reported after each slice of a tree's turn. */
  private static final long SLICE_STEPS = 1 << 21;

  private static final long SECOND_TREE_FROM_STEPS = 1L << 22;

  /** A tree waits until the lists have had as much work as its first nodes would take. */
  private static final long STEPS_PER_ITEM_IN_A_NODE = 256;

  /** A part of the search space, with the trees that each cover all of it. */
  private static final class Region {
    final List<Tree> trees = new ArrayList<>();
    Node top;
    long listSteps;
    long treeCredit;

    Region(Node top, Tree tree) {
      this.top = top;
      treeCredit = -STEPS_PER_ITEM_IN_A_NODE * top.knapsack().size();
      trees.add(tree);
    }

    long bound() {
      long bound = top.bound();
      for (Tree tree : trees) {
        bound = Math.min(bound, tree.bound());
      }
      return bound;
    }
  }

  private final Node root;
  private final ListSearch lists;
  private final Incumbent incumbent;
  private final Effort effort;
  private final List<Region> regions = new ArrayList<>();
  private @Nullable OneRow oneRow;

  ExactSearch(Node root, ListSearch lists, Incumbent incumbent, Effort effort) {
    this.root = root;
    this.lists = lists;
    this.incumbent = incumbent;
    this.effort = effort;
  }

  void run() {
    addRegions(root, COUNT_SPLITS);
    regions.sort(Comparator.comparingLong(Region::bound).reversed());
    // Shorter lists would cost less than the passes over the items that prepare them.
    long firstStates = Math.max(FIRST_STATES, root.knapsack().size());
    for (long states = firstStates; isOpen(); states = Math.min(2 * states, 1L << 40)) {
      long before = effort.steps();
      // The first region often reaches its bound at once, which spares the others.
      int turns = states == firstStates ? 1 : regions.size();
      for (Region region : regions.subList(0, turns)) {
        takeListTurn(region, states);
      }
      for (Region region : regions) {
        takeTreeTurn(region);
      }
      if (states >= ONE_ROW_FROM_STATES && isOpen()) {
        takeOneRowTurn(effort.steps() - before);
      }
    }
  }

  /** Each side of a good split on the number of tasks deserves long lists of its own. */
  private void addRegions(Node top, int splitsLeft) {
    Split split = splitsLeft > 0 ? Branching.choose(top, incumbent.value(), effort, false) : null;
    if (split != null && split.kind() == Split.Kind.ALL_TASKS) {
      for (Node side : split.sides(incumbent, effort)) {
        addRegions(side, splitsLeft - 1);
      }
    } else {
      regions.add(new Region(top, new Tree(top, true, lists, incumbent, effort)));
    }
  }

  /** Reports the bound, and says whether the search goes on. */
  private boolean isOpen() {
    long bound = Long.MIN_VALUE;
    for (Region region : regions) {
      bound = Math.max(bound, region.bound());
    }
    incumbent.tighten(bound);
    return incumbent.bound() > incumbent.value() && !effort.ended();
  }

  private boolean isOpen(Region region) {
    return isOpen() && region.bound() > incumbent.value();
  }

  private void takeListTurn(Region region, long states) {
    if (!isOpen(region)) {
      return;
    }
    Node top = region.top.centred(incumbent, effort);
    long before = effort.steps();
    if (top == null || lists.prove(top, 4 * states)) {
      region.trees.forEach(Tree::clear);
      return;
    }
    region.top = top;
    effort.reportUndecided(top.knapsack());
    lists.sample(top, states);
    lists.dive(top, 8 * states);
    region.listSteps = effort.steps() - before;
  }

  private void takeTreeTurn(Region region) {
    if (!isOpen(region)) {
      return;
    }
    region.treeCredit += region.listSteps * (lists.isWithinReach(region.top) ? 1 : TREE_SHARE);
    while (region.treeCredit > 0 && isOpen(region)) {
      long before = effort.steps();
      nextTree(region).grow(Math.min(region.treeCredit, SLICE_STEPS));
      region.treeCredit -= effort.steps() - before;
    }
  }

  /**
   * Lifted splits close ties quickly, but are poor at finding solutions in them. So if they drag
   * on, a tree without them gets half of the work.
   */
  private Tree nextTree(Region region) {
    Tree first = region.trees.get(0);
    if (region.trees.size() == 1 && first.hasLifted() && first.steps() >= SECOND_TREE_FROM_STEPS) {
      region.trees.add(new Tree(region.top, false, lists, incumbent, effort));
    }
    return Collections.min(region.trees, Comparator.comparingLong(Tree::steps));
  }

  private void takeOneRowTurn(long steps) {
    if (oneRow == null) {
      Node core = root.fixed(incumbent, effort);
      oneRow =
          core != null && OneRow.suits(core.knapsack())
              ? new OneRow(core.knapsack(), incumbent, effort)
              : null;
    }
    if (oneRow != null && oneRow.advance(steps)) {
      incumbent.tighten(incumbent.value());
    }
  }
}
