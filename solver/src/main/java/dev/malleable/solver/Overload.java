package dev.malleable.solver;

import java.util.List;
import java.util.OptionalLong;

/**
 * Proof that no schedule exists: more work must be done by {@code time} than the machines can do. A
 * task must do {@code max(0, workload - parallelism * max(0, deadline - time))} by then.
 *
 * @param time 0 if some task is too long for any cluster; else the earliest time that needs the
 *     most machines
 * @param requiredWork the sum of what the tasks must do by then
 * @param availableWork machines * time
 * @param demands largest first: all of them at time 0, else at most 100
 * @param machinesNeeded the fewest machines on which the tasks would fit; empty at time 0
 */
public record Overload(
    long time,
    long requiredWork,
    long availableWork,
    List<Demand> demands,
    OptionalLong machinesNeeded) {
  /** One task's share of the required work. */
  public record Demand(String taskId, long work) {}
}
