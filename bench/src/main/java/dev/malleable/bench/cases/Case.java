package dev.malleable.bench.cases;

import dev.malleable.solver.Task;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * One question of which tasks are worth most.
 *
 * @param name what reports call it
 * @param tasks the tasks, each with a deadline
 * @param machines the size of the cluster
 * @param optimum the best value, if it is known from elsewhere
 */
public record Case(String name, List<Task> tasks, long machines, Optional<BigDecimal> optimum) {
  public Case(String name, List<Task> tasks, long machines) {
    this(name, tasks, machines, Optional.empty());
  }

  public Case withOptimum(BigDecimal value) {
    return new Case(name, tasks, machines, Optional.of(value));
  }

  public boolean hasEqualValues() {
    return tasks.stream().mapToDouble(Task::value).distinct().count() == 1;
  }
}
