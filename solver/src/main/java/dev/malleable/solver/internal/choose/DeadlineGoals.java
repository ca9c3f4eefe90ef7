package dev.malleable.solver.internal.choose;

import dev.malleable.solver.Limit;
import dev.malleable.solver.Status;
import dev.malleable.solver.internal.model.Peak;
import dev.malleable.solver.internal.model.Run;
import dev.malleable.solver.internal.model.TaskTable;
import java.util.function.IntFunction;

/** The two goals that one sweep of the mandatory work decides. */
public final class DeadlineGoals {
  private DeadlineGoals() {}

  public static Decision meetDeadlines(
      TaskTable tasks, long machines, IntFunction<String> ids, Run run) {
    Peak peak = Peak.of(tasks, run);
    return peak.fitsOn(machines)
        ? Decision.withoutObjective(Status.OPTIMAL, tasks, Decision.everyTask(tasks), machines)
        : Decision.infeasible(tasks, machines, peak.overload(machines, ids));
  }

  public static Decision minimizeMachines(TaskTable tasks, IntFunction<String> ids, Run run) {
    Peak peak = Peak.of(tasks, run);
    if (peak.machinesNeeded().isEmpty()) {
      return Decision.infeasible(tasks, 0, peak.overload(0, ids));
    }
    long fewest = peak.machinesNeeded().getAsLong();
    // At most the sum of the parallelisms, which a double holds exactly.
    double objective = (double) fewest;
    Decision decision =
        Decision.of(tasks, Decision.everyTask(tasks), fewest, objective, objective, Limit.NONE);
    return fewest == 0 ? decision : decision.withOverload(peak.overload(fewest - 1, ids));
  }
}
