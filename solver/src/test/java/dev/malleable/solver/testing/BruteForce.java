package dev.malleable.solver.testing;

import dev.malleable.solver.Task;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** Slow answers that are plainly right, for a few tasks. */
public final class BruteForce {
  private BruteForce() {}

  public static long deadline(Task task) {
    return task.deadline().orElseThrow();
  }

  /** The paper's inequality, term by term, for numbers of any size. */
  public static boolean fits(List<Task> tasks, long machines) {
    return fitsBy(0, tasks, machines)
        && tasks.stream().allMatch(task -> fitsBy(Math.max(0, deadline(task)), tasks, machines));
  }

  private static boolean fitsBy(long time, List<Task> tasks, long machines) {
    long work = 0;
    for (Task task : tasks) {
      long slotsLeft = Math.max(0, deadline(task) - time);
      if (slotsLeft <= task.workload() / task.parallelism()) {
        work += task.workload() - task.parallelism() * slotsLeft;
      }
    }
    BigInteger capacity = BigInteger.valueOf(machines).multiply(BigInteger.valueOf(time));
    return BigInteger.valueOf(work).compareTo(capacity) <= 0;
  }

  /** The most that any set with every required task is worth; empty if none fits. */
  public static Optional<BigDecimal> bestValue(List<Task> tasks, long machines) {
    return bestValue(tasks, new ArrayList<>(), machines);
  }

  private static Optional<BigDecimal> bestValue(List<Task> open, List<Task> taken, long machines) {
    if (open.isEmpty()) {
      return Optional.of(
          taken.stream().map(BruteForce::value).reduce(BigDecimal.ZERO, BigDecimal::add));
    }
    Task task = open.get(0);
    List<Task> rest = open.subList(1, open.size());
    taken.add(task);
    Optional<BigDecimal> with =
        fits(taken, machines) ? bestValue(rest, taken, machines) : Optional.empty();
    taken.remove(taken.size() - 1);
    Optional<BigDecimal> without =
        task.required() ? Optional.empty() : bestValue(rest, taken, machines);
    return with.map(value -> value.max(without.orElse(value))).or(() -> without);
  }

  /** The least largest weighted completion time or lateness, by trying every score in order. */
  public static Optional<BigDecimal> leastWorstScore(
      List<Task> tasks, long machines, boolean lateness, boolean keepDeadlines) {
    long horizon = tasks.stream().mapToLong(Task::workload).sum();
    TreeSet<BigDecimal> scores = new TreeSet<>();
    for (Task task : tasks) {
      for (long end = 1; end <= horizon; end++) {
        scores.add(value(task).multiply(BigDecimal.valueOf(end - (lateness ? deadline(task) : 0))));
      }
    }
    for (BigDecimal score : scores) {
      List<Task> due = new ArrayList<>();
      for (Task task : tasks) {
        long end = lastEnd(task, score, lateness ? deadline(task) : 0, horizon);
        long promised = keepDeadlines ? task.deadline().orElse(end) : end;
        due.add(RandomTasks.withDeadline(task, Math.min(end, promised)));
      }
      if (fits(due, machines)) {
        return Optional.of(score);
      }
    }
    return Optional.empty();
  }

  private static long lastEnd(Task task, BigDecimal score, long origin, long horizon) {
    if (task.value() == 0) {
      return score.signum() < 0 ? 0 : horizon;
    }
    BigDecimal end = score.divide(value(task), 0, RoundingMode.FLOOR).add(new BigDecimal(origin));
    return end.max(BigDecimal.ZERO).min(new BigDecimal(horizon)).longValueExact();
  }

  private static BigDecimal value(Task task) {
    return BigDecimal.valueOf(task.value());
  }
}
