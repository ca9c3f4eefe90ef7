package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.Limit;
import dev.malleable.solver.internal.model.Run;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * Chooses the most valuable candidates: a 0-1 knapsack with one row for each deadline, searched
 * around the prices of its linear relaxation. docs/search.md describes the method.
 */
public final class PricedSearch {
  private static final int[] NO_COPIES = {};

  /** The start's repair: a fixed amount, so that it stays near linear. */
  private static final int[] REPAIR_STATES = {64, 128, 128, 256};

  private static final long ROOT_DIVE = 32;
private static final long START_STEPS = 1 << 25;

  private final Reduction reduction;
  private final Effort effort;
  private final Incumbent incumbent;

  private PricedSearch(Candidates candidates, Run run, SearchListener listener) {
    reduction = new Reduction(candidates, new BitSet());
    effort = new Effort(run);
    incumbent = new Incumbent(reduction.knapsack(), listener, effort);
  }

  /** A good set to which nothing can be added, and a bound, in near-linear time. */
  public static Choice fast(Candidates candidates, Run run, SearchListener listener) {
    return new PricedSearch(candidates, run, listener).search(false);
  }

  /** The best set, or at a limit the best so far. Nothing can be added to it. */
  public static Choice exact(Candidates candidates, Run run, SearchListener listener) {
    return new PricedSearch(candidates, run, listener).search(true);
  }

  /** No set that fits is worth more. */
  public static long bound(Candidates candidates, Run run) {
    return new PricedSearch(candidates, run, (value, bound) -> false).relaxRoot().bound();
  }

  /** Adds to a set that fits every candidate that still does. */
  public static void fill(Candidates candidates, BitSet accepted, Run run) {
    Reduction rest = new Reduction(candidates, accepted);
    int[] copiesById = new int[rest.ids()];
    Greedy.byDensity(rest.knapsack(), run).tally(NO_COPIES, copiesById);
    accepted.or(rest.candidates(copiesById));
  }

  private Node relaxRoot() {
    return new Node(new Node.Seed(reduction.knapsack(), Prices.NONE, Centre.Guess.NONE, incumbent.bound()), -1, effort, START_STEPS);
  }

  private Choice search(boolean toProof) {
    Node root = relaxRoot();
    incumbent.offer(Greedy.byPricedWork(root.pricing(), effort.run()), NO_COPIES);
    incumbent.tighten(root.bound());
    long greedyValue = incumbent.value();
    int[] copiesById = incumbent.copiesById(reduction.ids());
    ListSearch lists = new ListSearch( incumbent, effort);
    Node core = root.fixed(incumbent, effort);
    for (int round = 0; round < REPAIR_STATES.length && core != null && !effort.ended(); round++) {
      lists.sample(core, REPAIR_STATES[round]);
      core = core.fixed(incumbent, effort);
    }
    if (core != null && core.prices().size() > 1) {
lists.dive(core, Math.min(START_STEPS, ROOT_DIVE * core.knapsack().size() * core.prices().size()));
core = core.fixed(incumbent, effort);
}
incumbent.tighten(core == null ? Long.MIN_VALUE : core.bound());
    if (toProof && core != null && !effort.ended()) {
      new ExactSearch(lists, incumbent, effort).run(core);
    }
    if (incumbent.value() > greedyValue) {
      copiesById = filled();
    }
    Limit limit = incumbent.value() == incumbent.bound() ? Limit.NONE : effort.limit();
    return new Choice(
        reduction.candidates(copiesById), incumbent.value(), incumbent.bound(), limit);
  }

  /** The lists leave out tasks of no value, and at a limit any that happen to fit. */
  private int[] filled() {
    Knapsack root = reduction.knapsack();
    int[] copiesById = incumbent.copiesById(reduction.ids());
    int[] taken = new int[root.size()];
    Arrays.setAll(taken, item -> copiesById[root.id(item)]);
    Knapsack rest =
        Objects.requireNonNull(root.restrict(taken, root.counts()), "the incumbent fits");
    incumbent.offer(Greedy.byDensity(rest, effort.run()), NO_COPIES);
    return incumbent.copiesById(reduction.ids());
  }
}
