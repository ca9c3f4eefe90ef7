package dev.malleable.solver.internal.model;

/**
 * The sum in {@link MandatoryWork} at every time, not only at deadlines. It is the work done when
 * each task runs as late as it can on a cluster without limit, and is straight between its
 * <i>points</i>. Point 0 is time 0, and after the last point the curve is flat.
 */
public final class WorkCurve {
  private final long[] times;
  private final long[] totals;
  private final long[] loads;

  /** The curve of tasks of which none is too long for its deadline. */
  public WorkCurve(TaskTable tasks, Run run) {
    long[] changeTimes = new long[3 * tasks.size() + 1];
    int[] changes = new int[changeTimes.length];
    for (int task = 0; task < tasks.size(); task++) {
      run.checkCancelled();
      long start = tasks.latestStart(task);
      long firstSlot = tasks.mandatory(task, start + 1);
      changeTimes[3 * task + 1] = start;
      changes[3 * task + 1] = (int) firstSlot;
      changeTimes[3 * task + 2] = start + 1;
      changes[3 * task + 2] = (int) (tasks.parallelism(task) - firstSlot);
      changeTimes[3 * task + 3] = tasks.deadline(task);
      changes[3 * task + 3] = (int) -tasks.parallelism(task);
    }
    Sorting.sort(changeTimes, changes, run);
    times = Sorting.distinct(changeTimes);
    totals = new long[times.length];
    loads = new long[times.length];
    run.checkCancelled();
    int point = 0;
    for (int i = 0; i < changes.length; i++) {
      if (changeTimes[i] != times[point]) {
        totals[point + 1] = totalAfter(point, changeTimes[i]);
        loads[point + 1] = loads[point];
        point++;
      }
      loads[point] += changes[i];
    }
  }

  public int points() {
    return times.length;
  }

  public long time(int point) {
    return times[point];
  }

  /** The work that must be done by a point's time. */
  public long total(int point) {
    return totals[point];
  }

  /** The work that must be done by a time from this point up to the next. */
  public long totalAfter(int point, long time) {
    return totals[point] + loads[point] * (time - times[point]);
  }

  /** The machines busy from this point up to the next. */
  public long load(int point) {
    return loads[point];
  }
}
