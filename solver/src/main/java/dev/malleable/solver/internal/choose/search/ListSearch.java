package dev.malleable.solver.internal.choose.search;

/** Decides how to use the two lists on a node: for a proof if one is in reach, else for a find. */
final class ListSearch {
  /** How many sets of different ranks add up to at most each limit: the size of a ranked list. */
  private static final long[] RANKED_STATES = rankedStates(200);

  
  private static final double REACH = 1e10;
private static final int POLISH_ROUNDS = 2;
private static final int POLISH = 256;

private final Incumbent incumbent;
  private final Effort effort;
  private long samples;

  ListSearch( Incumbent incumbent, Effort effort) {
    
    this.incumbent = incumbent;
    this.effort = effort;
  }

  private static long[] rankedStates(int maxLimit) {
    long[] states = new long[maxLimit + 1];
    states[0] = 1;
    for (int rank = 1; rank <= maxLimit; rank++) {
      for (int sum = maxLimit; sum >= rank; sum--) {
        states[sum] += states[sum - rank];
      }
    }
    for (int sum = 1; sum <= maxLimit; sum++) {
      states[sum] += states[sum - 1];
    }
    return states;
  }

  private static int rankLimit(long states) {
    int limit = 1;
    while (limit + 1 < RANKED_STATES.length && RANKED_STATES[limit + 1] <= states) {
      limit++;
    }
    return limit;
  }

  /** Whether lists alone might prove a node in seconds, once the incumbent is a little better. */
boolean isWithinReach(Node node) {
Moves moves = Moves.complete(node.pricing(), node.guide(), incumbent.value());
return moves.halves[0].states(moves.costLimit, REACH) <= REACH;
}

/** Says whether it proved, with about this many states a half, that nothing better is left. */
  boolean prove(Node node, long states) {
    Moves moves = Moves.complete(node.pricing(), node.guide(), incumbent.value());
effort.spend(3L * node.knapsack().size());
Half half = moves.halves[0];
int mostHeld = StateList.MAX_STATES / 2;
return half.states(moves.costLimit, (double) states) <= (double) states && (states <= mostHeld || half.states(moves.costLimit / 2, mostHeld) <= mostHeld) && (new TwoLists(moves, incumbent, effort, 32 * states).exhaust()
            || node.bound() <= incumbent.value());
  }

  /** Picks from an order in ever longer strides: its first items are often too much alike to fill a wide gap. */
private static int[] spread(int[] order, int count) {
if (order.length <= count) { return order; }
int[] picked = new int[count];
for (int place = 0; place < count; place++) {
double along = (double) place / count;
picked[place] = order[place + (int) ((order.length - count) * along * along * along)];
}
return picked;
}

/** Looks for a better solution among about this many states a half. */
  void sample(Node node, long states) {
    
    long best = incumbent.value();
Centre centre = node.centre();
long seed = samples++;
Start start = centre == null ? node.pricing().start() : Draw.rounded(centre, seed, effort);
int[] order = centre == null ? Moves.byLoss(node.pricing(), best, seed) : Draw.byDoubt(centre, start, seed);
sample(node, start, seed % 2 == 1 ? spread(order, 2 * rankLimit(2 * states)) : order, states);
}

/** Dives from a node for about this many steps, and polishes what it finds with short lists. */
void dive(Node node, long steps) {
Start start = Dive.from(node, incumbent.value(), samples++, effort, steps);
for (int round = 0; start != null && round < POLISH_ROUNDS && node.bound() > incumbent.value() && !effort.ended(); round++) {
incumbent.offer(node.knapsack(), start.copies());
long before = incumbent.value();
sample(node, start, Moves.bySize(node.pricing(), before, samples++), POLISH + steps / 256);
if (incumbent.value() > before) { start = new Start(node.knapsack(), incumbent.copiesIn(node.knapsack())); round--; }
}
}

private void sample(Node node, Start start, int[] order, long states) {
int walkedLimit = rankLimit(2 * states);
effort.spend(2L * node.knapsack().size());
Moves moves = Moves.ranked(node.pricing(), start, incumbent.value(), order, walkedLimit);
new TwoLists(moves, incumbent, effort, 16 * states).sample(rankLimit(Math.min(states / 2, StateList.MAX_STATES)), walkedLimit);
}
}
