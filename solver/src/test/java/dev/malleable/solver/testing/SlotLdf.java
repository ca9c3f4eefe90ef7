package dev.malleable.solver.testing;

import dev.malleable.solver.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Latest Deadline First in the steps that Wu and Loiseau give, one machine and one slot at a time.
 * Slots count from 0 here.
 */
public final class SlotLdf {
  private final long[] idle;
  private final List<long[]> placed = new ArrayList<>();
  private long[] mine;

  private SlotLdf(long machines, int horizon) {
    idle = new long[horizon];
    Arrays.fill(idle, machines);
  }

  /** The busy machines in each slot, for tasks that fit. */
  public static long[] load(List<Task> tasks, long machines, int horizon) {
    SlotLdf ldf = new SlotLdf(machines, horizon);
    tasks.stream()
        .sorted(Comparator.comparingLong(BruteForce::deadline).reversed())
        .forEachOrdered(ldf::allocate);
    return Arrays.stream(ldf.idle).map(free -> machines - free).toArray();
  }

  private void allocate(Task task) {
    mine = new long[idle.length];
    int last = (int) BruteForce.deadline(task) - 1;
    // Fully-Utilize.
    long left = task.workload();
    for (int slot = last; slot >= 0; slot--) {
      left -= take(slot, Math.min(task.parallelism(), left));
    }
    // Fully-Allocate.
    for (int slot = last; left > 0; slot--) {
      long wanted = Math.min(task.parallelism() - mine[slot], left);
      makeRoom(wanted, slot, false);
      left -= take(slot, wanted);
    }
    allocateRlm(task, last);
    placed.add(mine);
  }

  private void allocateRlm(Task task, int last) {
    int lastIdle = idleSlotBefore(last + 1);
    boolean going = true;
    for (int slot = last; going && slot > lastIdle && workBefore(slot) > 0; slot--) {
      long wanted = Math.min(task.parallelism() - mine[slot], workBefore(slot));
      going = makeRoom(wanted, slot, true);
      long moved = take(slot, wanted);
      for (int earliest = 0; moved > 0; earliest++) {
        moved += take(earliest, -Math.min(moved, mine[earliest]));
      }
    }
  }

  /** The paper's Routine. Says whether it freed all the machines that were wanted. */
  private boolean makeRoom(long wanted, int slot, boolean onlyToMoveEarlierWork) {
    while (idle[slot] < wanted) {
      int earlier = idleSlotBefore(slot);
      if (earlier < 0 || (onlyToMoveEarlierWork && workBefore(earlier) <= idle[slot])) {
        return false;
      }
      long[] donor = placed.stream().filter(y -> y[slot] > y[earlier]).findFirst().orElseThrow();
      donor[slot]--;
      idle[slot]++;
      donor[earlier]++;
      idle[earlier]--;
    }
    return true;
  }

  private long take(int slot, long wanted) {
    long machines = Math.min(wanted, idle[slot]);
    mine[slot] += machines;
    idle[slot] -= machines;
    return machines;
  }

  private int idleSlotBefore(int slot) {
    int earlier = slot - 1;
    while (earlier >= 0 && idle[earlier] == 0) {
      earlier--;
    }
    return earlier;
  }

  private long workBefore(int slot) {
    return Arrays.stream(mine, 0, slot).sum();
  }
}
