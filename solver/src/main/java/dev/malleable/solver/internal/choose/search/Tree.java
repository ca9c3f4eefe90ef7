package dev.malleable.solver.internal.choose.search;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;

/** Branch and bound below one node, best bound first, in slices of work. */
final class Tree {
  /** Past this, the tree finishes the best node depth first instead of growing. */
  private static final long BEST_FIRST_BYTES = 16 << 20;

  static final long PROOF = 2048;
  static final long SAMPLE = 64;

  /** A node that waits, without its relaxation's working arrays. */
  private record Open(Node.Seed seed, long order) {
long bound() { return seed.bound(); }
}

  private final ListSearch lists;
  private final Incumbent incumbent;
  private final Effort effort;
  private final PriorityQueue<Open> queue =
      new PriorityQueue<>(
          Comparator.comparingLong(Open::bound).thenComparingLong(Open::order).reversed());
  private final Deque<Open> dive = new ArrayDeque<>();
  private long bytes;
  private long opened;
  long visited;
private long samples;
private long sampleSteps;
private long ownSteps;
private long sliceStart;
static final long SAMPLE_SHARE = 4;

  Tree(Node top, ListSearch lists, Incumbent incumbent, Effort effort) {
    this.lists = lists;
    this.incumbent = incumbent;
    this.effort = effort;
    keep(top);
  }

  /** No solution below the top node that beats the incumbent is worth more. */
  long bound() {
    long bound = queue.isEmpty() ? Long.MIN_VALUE : queue.element().bound();
    for (Open open : dive) {
      bound = Math.max(bound, open.bound());
    }
    return bound;
  }

  /** Works for about this many steps. */
  void grow(long steps) {
    sliceStart = effort.steps();
long lastStep = sliceStart + steps;
    long proofStates = Math.max(PROOF, steps / 256);
    while (effort.steps() < lastStep && !effort.ended() && !(queue.isEmpty() && dive.isEmpty())) {
      Open open = dive.isEmpty() ? queue.remove() : dive.pop();
      account(-open.seed().knapsack().bytes());
      Node node = Node.open(open.seed(), incumbent, effort);
if (node != null && !lists.prove(node, proofStates)) {
visited++;
branch(node, proofStates); } }
ownSteps += effort.steps() - sliceStart; }

private void branch(Node opened, long proofStates) {
Node node = opened;
Split split = Branching.choose(node, incumbent.value(), effort, true);
if (Branching.isBlind(split) && node.hasManyTies()) {
node = node.centred(incumbent, effort);
if (node == null || lists.prove(node, proofStates)) { return; }
Centre centre = node.centre();
split = centre == null ? Branching.choose(node, incumbent.value(), effort, true) : Branching.atCentre(node, centre);
}
if (sampleSteps * SAMPLE_SHARE <= ownSteps + effort.steps() - sliceStart) {
long before = effort.steps();
// Sizes double as their turns halve, so that each gets the same share of the work.
lists.sample(node, (SAMPLE + node.knapsack().size()) << (Long.numberOfTrailingZeros(++samples) * 2 / 3));
sampleSteps += effort.steps() - before;
}
List<Node> sides = split.sides(incumbent, effort);
for (int side = sides.size() - 1; side >= 0; side--) { keep(sides.get(side)); }
}

private void keep(Node node) {
    Open open = new Open(node.seed(), opened++);
    account(open.seed().knapsack().bytes());
    if (bytes > BEST_FIRST_BYTES || !dive.isEmpty()) {
      dive.push(open);
    } else {
      queue.add(open);
    }
  }

  private void account(long moreBytes) {
    bytes += moreBytes;
    effort.hold(moreBytes);
  }

  void free() {
    account(-bytes);
  }
}
