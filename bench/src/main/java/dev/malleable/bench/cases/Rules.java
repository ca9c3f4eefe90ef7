package dev.malleable.bench.cases;

import dev.malleable.solver.Task;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;

/** The feasibility rule, written as plainly as it is stated and sharing no code with the solver. */
public final class Rules {
  private Rules() {}

  /** The work that a task must have done by a time. */
  public static long mandatory(Task task, long time) {
    long slotsLeft = Math.max(0, task.deadline().orElseThrow() - time);
    boolean overflows = Math.multiplyHigh(slotsLeft, 2 * task.parallelism()) != 0;
    return overflows ? 0 : Math.max(0, task.workload() - task.parallelism() * slotsLeft);
  }

  /** The work that some tasks must have done by a time. */
  public static long mandatory(List<Task> tasks, long time) {
    long work = 0;
    for (Task task : tasks) {
      work += mandatory(task, time);
    }
    return work;
  }

  /** The work that the machines can do by a time, or more than any tasks can have. */
  public static long capacity(long machines, long time) {
    return time > Long.MAX_VALUE / machines ? Long.MAX_VALUE : machines * time;
  }

  /** The times at which tasks can overload a cluster: 0 and their deadlines, rising. */
  public static long[] times(List<Task> tasks) {
    LongStream deadlines = tasks.stream().mapToLong(task -> task.deadline().orElseThrow());
    return LongStream.concat(LongStream.of(0), deadlines.filter(time -> time > 0))
        .sorted()
        .distinct()
        .toArray();
  }

  public static boolean fit(List<Task> tasks, long machines) {
    return LongStream.of(times(tasks))
        .allMatch(time -> mandatory(tasks, time) <= capacity(machines, time));
  }

  /** The fewest machines for tasks that each fit on some cluster. */
  public static long fewestMachines(List<Task> tasks) {
    return LongStream.of(times(tasks))
        .filter(time -> time > 0)
        .map(time -> (mandatory(tasks, time) + time - 1) / time)
        .max()
        .orElse(0);
  }

  /** A task's value as the decimal that it stands for. */
  public static BigDecimal value(Task task) {
    return BigDecimal.valueOf(task.value());
  }

  public static BigDecimal value(List<Task> tasks) {
    return tasks.stream().map(Rules::value).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
