package dev.malleable.solver.internal.explain;

import dev.malleable.solver.internal.model.Products;
import dev.malleable.solver.internal.model.Run;
import dev.malleable.solver.internal.model.Saturating;
import dev.malleable.solver.internal.model.Sorting;
import dev.malleable.solver.internal.model.TaskTable;
import dev.malleable.solver.internal.model.WorkCurve;
import java.util.Arrays;

/**
 * The fewest machines to add so that each task, alone, fits beside the accepted ones. O(n log n).
 *
 * <p>The cluster needs the most, over all times, of mandatory work divided by time. The task's
 * share is one straight line before its deadline and another after it, so that time is the deadline
 * or a tangent point on the hull of either side.
 */
final class ExtraMachines {
  /** The answer for a task that is too long for any cluster. */
  static final long NEVER = -1;

  private final TaskTable tasks;
  private final WorkCurve accepted;
  private final long machines;
  private final long[] extras;

  private ExtraMachines(TaskTable tasks, WorkCurve accepted, long machines) {
    this.tasks = tasks;
    this.accepted = accepted;
    this.machines = machines;
    extras = new long[tasks.size()];
    Arrays.setAll(extras, task -> tasks.mandatory(task, 0) > 0 ? NEVER : 0);
  }

  static long[] of(TaskTable tasks, WorkCurve accepted, long machines, Run run) {
    long[] deadlines = new long[tasks.size()];
    Arrays.setAll(deadlines, tasks::deadline);
    int[] byDeadline = Sorting.sort(deadlines, run);
    ExtraMachines sweeps = new ExtraMachines(tasks, accepted, machines);
    sweeps.coverUpToDeadlines(byDeadline, run);
    sweeps.coverAfterDeadlines(byDeadline, run);
    return sweeps.extras;
  }

  private void coverUpToDeadlines(int[] byDeadline, Run run) {
    Hull hull = new Hull(accepted);
    int next = 1;
    for (int task : byDeadline) {
      run.checkCancelled();
      long deadline = tasks.deadline(task);
      while (next < accepted.points() && accepted.time(next) <= deadline) {
        run.checkCancelled();
        hull.add(next++);
      }
      if (extras[task] != NEVER) {
        cover(task, deadline, accepted.totalAfter(next - 1, deadline));
        cover(task, hull);
      }
    }
  }

  private void coverAfterDeadlines(int[] byDeadline, Run run) {
    Hull hull = new Hull(accepted);
    int next = accepted.points() - 1;
    for (int i = byDeadline.length - 1; i >= 0; i--) {
      run.checkCancelled();
      int task = byDeadline[i];
      while (next > 0 && accepted.time(next) > tasks.deadline(task)) {
        run.checkCancelled();
        hull.add(next--);
      }
      if (extras[task] != NEVER) {
        cover(task, hull);
      }
    }
  }

  private void cover(int task, Hull hull) {
    if (!hull.isEmpty()) {
      int point = hull.best((a, b) -> needsMoreLater(task, a, b));
      cover(task, accepted.time(point), accepted.total(point));
    }
  }

  private void cover(int task, long time, long acceptedWork) {
    long needed = Saturating.ceilDiv(acceptedWork + tasks.mandatory(task, time), time);
    extras[task] = Math.max(extras[task], needed - machines);
  }

  private boolean needsMoreLater(int task, int earlier, int later) {
    long share = tasks.mandatory(task, accepted.time(earlier));
    // Before the task must start, the cluster is large enough as it is.
    return share == 0
        || Products.compare(
                accepted.total(later) + tasks.mandatory(task, accepted.time(later)),
                accepted.time(earlier),
                accepted.total(earlier) + share,
                accepted.time(later))
            > 0;
  }
}
