package dev.malleable.solver.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.solver.Allocation;
import dev.malleable.solver.Goal;
import dev.malleable.solver.Problem;
import dev.malleable.solver.Result;
import dev.malleable.solver.ResultChecker;
import dev.malleable.solver.Segment;
import dev.malleable.solver.Solver;
import dev.malleable.solver.Task;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Solves problems in tests, and reads their results. */
public final class Solves {
  private Solves() {}

  /** Solves, and fails unless the result passes the checker. */
  public static Result checked(Problem problem) {
    Result result = Solver.solve(problem);
    assertThat(ResultChecker.firstBrokenRule(problem, result))
        .as(() -> problem.tasks().stream().limit(20).toList() + " on " + result.machines())
        .isEmpty();
    return result;
  }

  public static Result checked(List<Task> tasks, Goal goal) {
    return checked(Problem.of(tasks, goal));
  }

  public static long fewestMachines(List<Task> tasks) {
    Problem problem = Problem.builder(tasks, Goal.minimizeMachines()).skipSchedule(true).build();
    return Solver.solve(problem).machines();
  }

  public static List<Task> accepted(List<Task> tasks, Result result) {
    Set<String> ids =
        result.allocations().stream().map(Allocation::taskId).collect(Collectors.toSet());
    return tasks.stream().filter(task -> ids.contains(task.id())).toList();
  }

  /** The machines that these allocations use in each slot before the horizon. */
  public static long[] load(List<Allocation> allocations, int horizon) {
    long[] load = new long[horizon];
    for (Allocation allocation : allocations) {
      for (Segment segment : allocation.segments()) {
        for (int slot = (int) segment.start(); slot < segment.end(); slot++) {
          load[slot] += segment.machines();
        }
      }
    }
    return load;
  }
}
