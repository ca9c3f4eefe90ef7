package dev.malleable.solver.internal.place;

import dev.malleable.solver.internal.model.Run;
import dev.malleable.solver.internal.model.SegmentSink;
import dev.malleable.solver.internal.model.TaskTable;
import java.util.Arrays;

/**
 * A schedule in which no machine idles while an unfinished task could use it.
 *
 * <p>A sweep forward in time never lets a task run narrower than in the level schedule, so every
 * deadline holds. It lends the other machines to tasks by earliest deadline, and takes them back
 * when the level schedule needs them. Lending to the same tasks again and again could cost n^2
 * segments, so each task is served once. After that, idle machines start the level schedule's
 * changes ahead of time, and when none is left nothing can be taken back. O(n log n).
 */
final class EarlyPlacement {
  private final TaskTable tasks;
  private final SegmentSink sink;
  private final Run run;
  private final WidthChanges changes;
  // Running tasks, by when they have less than a slot's work left.
  private final TaskHeap endings;

  // A task has run at its width since some time, and had this much work left then.
  private final int[] widths;
  private final long[] since;
  private final long[] workLeft;
  // What the level schedule gives each task, as far as its changes have been read.
  private final int[] levelWidths;
  // Tasks that may be wider than that, the most recent on top.
  private final int[] borrowers;
  private final boolean[] borrowing;
  private int borrowerCount;

  private long now;
  private long idle;
  private int nextToLend;
  private int nextToFill;

  private EarlyPlacement(TaskTable tasks, long machines, SegmentSink sink, Run run) {
    this.tasks = tasks;
    this.sink = sink;
    this.run = run;
    idle = machines;
    changes = new WidthChanges(tasks, run);
    endings = new TaskHeap(tasks.size());
    widths = new int[tasks.size()];
    since = new long[tasks.size()];
    workLeft = new long[tasks.size()];
    Arrays.setAll(workLeft, tasks::workload);
    levelWidths = new int[tasks.size()];
    borrowers = new int[tasks.size()];
    borrowing = new boolean[tasks.size()];
  }

  /** Places tasks that come by rising deadline and fit on the machines. */
  static void place(TaskTable tasks, long machines, SegmentSink sink, Run run) {
    new EarlyPlacement(tasks, machines, sink, run).sweep();
  }

  private void sweep() {
    while (now != Long.MAX_VALUE) {
      while (endings.firstTime() == now) {
        int task = endings.firstTask();
        resize(task, workLeftNow(task));
      }
      while (changes.time() == now) {
        startNextChange();
      }
      useIdleMachines();
      while (!changes.isEmpty() && workLeft[changes.task()] == 0) {
        changes.advance();
      }
      now = Math.min(endings.firstTime(), changes.time());
    }
  }

  private void useIdleMachines() {
    nextToLend = widenFrom(nextToLend);
    while (idle > 0 && !changes.isEmpty()) {
      startNextChange();
    }
    nextToFill = widenFrom(nextToFill);
  }

  /** Gives idle machines to tasks in order, and returns the first that may want more. */
  private int widenFrom(int first) {
    int task = first;
    while (idle > 0 && task < tasks.size() && widen(task, tasks.parallelism(task))) {
      task++;
    }
    return task;
  }

  /**
   * Makes the next change if it is due, else what idle machines allow. A fall only marks a loan.
   */
  private void startNextChange() {
    int task = changes.task();
    levelWidths[task] = (int) changes.width();
    if (changes.time() == now) {
      takeBack(shortfall(task, changes.width()));
    }
    if (widen(task, changes.width())) {
      changes.advance();
    }
  }

  /** Moves a task up towards a width, and says whether it now has all of that it can use. */
  private boolean widen(int task, long width) {
    long wanted = shortfall(task, width);
    long given = Math.min(wanted, idle);
    if (given > 0) {
      resize(task, widths[task] + given);
    }
    if (widths[task] > levelWidths[task] && !borrowing[task]) {
      borrowing[task] = true;
      borrowers[borrowerCount++] = task;
    }
    return given == wanted;
  }

  private long shortfall(int task, long width) {
    run.checkCancelled();
    return Math.max(0, Math.min(width, workLeftNow(task)) - widths[task]);
  }

  /** Makes this many machines idle. The level schedule fits, so the borrowers hold enough. */
  private void takeBack(long machines) {
    while (idle < machines) {
      int task = borrowers[borrowerCount - 1];
      int borrowed = widths[task] - levelWidths[task];
      if (borrowed > 0) {
        resize(task, widths[task] - Math.min(borrowed, machines - idle));
      } else {
        borrowing[task] = false;
        borrowerCount--;
      }
    }
  }

  private long workLeftNow(int task) {
    return workLeft[task] - widths[task] * (now - since[task]);
  }

  private void resize(int task, long width) {
    run.checkCancelled();
    sink.add(task, since[task], now, widths[task]);
    workLeft[task] = workLeftNow(task);
    since[task] = now;
    idle += widths[task] - width;
    widths[task] = (int) width;
    if (width == 0) {
      endings.remove(task);
    } else {
      endings.put(task, now + workLeft[task] / width);
    }
  }
}
