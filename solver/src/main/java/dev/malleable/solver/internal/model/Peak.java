package dev.malleable.solver.internal.model;

import dev.malleable.solver.Overload;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/** The row at which a set of tasks needs the most machines. It decides whether they fit. */
public final class Peak {
  private static final int MOST_DEMANDS = 100;

  private final MandatoryWork work;
  private final int row;
  private final long requiredWork;
  private final long machinesNeeded;

  private Peak(MandatoryWork work, int row, long requiredWork, long machinesNeeded) {
    this.work = work;
    this.row = row;
    this.requiredWork = requiredWork;
    this.machinesNeeded = machinesNeeded;
  }

  /** The peak of all these tasks; use {@link TaskTable#select} for some of them. */
  public static Peak of(TaskTable tasks, Run run) {
    MandatoryWork work = new MandatoryWork(tasks, run);
    run.checkCancelled();
    long[] totals = work.totals();
    run.checkCancelled();
    if (totals[0] > 0) {
      return new Peak(work, 0, totals[0], Long.MAX_VALUE);
    }
    int peakRow = 0;
    long machines = 0;
    for (int row = 1; row < totals.length; row++) {
      if (totals[row] > work.capacity(row, machines)) {
        peakRow = row;
        machines = Saturating.ceilDiv(totals[row], work.time(row));
      }
    }
    return new Peak(work, peakRow, totals[peakRow], machines);
  }

  /** The fewest machines on which the tasks fit; empty if some task is too long for any cluster. */
  public OptionalLong machinesNeeded() {
    return machinesNeeded == Long.MAX_VALUE
        ? OptionalLong.empty()
        : OptionalLong.of(machinesNeeded);
  }

  public boolean fitsOn(long machines) {
    return machinesNeeded <= machines;
  }

  /** The proof that the tasks do not fit on this many machines; {@code ids} names each task. */
  public Overload overload(long machines, IntFunction<String> ids) {
    return new Overload(
        work.time(row), requiredWork, work.capacity(row, machines), demands(ids), machinesNeeded());
  }

  private List<Overload.Demand> demands(IntFunction<String> ids) {
    int[] tasks = row == 0 ? everyDemandingTask() : mostDemandingTasks();
    return Arrays.stream(tasks)
        .mapToObj(task -> new Overload.Demand(ids.apply(task), work.demand(task, row)))
        .toList();
  }

  private int[] everyDemandingTask() {
    long[] negated = new long[work.tasks().size()];
    Arrays.setAll(negated, task -> -work.demand(task, row));
    return Arrays.stream(Sorting.order(negated)).filter(task -> negated[task] < 0).toArray();
  }

  /** Keeps a short sorted list, which most tasks miss by one comparison. */
  private int[] mostDemandingTasks() {
    int[] tasks = new int[MOST_DEMANDS];
    long[] demands = new long[MOST_DEMANDS];
    int count = 0;
    for (int task = 0; task < work.tasks().size(); task++) {
      long demand = work.demand(task, row);
      if (demand > demands[MOST_DEMANDS - 1]) {
        count = Math.min(count + 1, MOST_DEMANDS);
        int place = count - 1;
        for (; place > 0 && demands[place - 1] < demand; place--) {
          demands[place] = demands[place - 1];
          tasks[place] = tasks[place - 1];
        }
        demands[place] = demand;
        tasks[place] = task;
      }
    }
    return Arrays.copyOf(tasks, count);
  }
}
