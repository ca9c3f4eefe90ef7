package dev.malleable.solver.internal.choose.search;

import dev.malleable.solver.internal.model.TaskTable;

/** A choice to make: which tasks to run beside those already promised. */
public final class Candidates {
  private final TaskTable tasks;
  private final long[] values;
  private final long machines;

  /**
   * The first {@code values.length} tasks are the candidates, and each fits alone. The rest are
   * required, and fit together. Values are not negative and sum to at most 2^53.
   */
  public Candidates(TaskTable tasks, long[] values, long machines) {
    this.tasks = tasks;
    this.values = values;
    this.machines = machines;
  }

  /** The candidates, then the required tasks. */
  public TaskTable tasks() {
    return tasks;
  }

  /** How many candidates there are. */
  public int size() {
    return values.length;
  }

  public long value(int candidate) {
    return values[candidate];
  }

  public long machines() {
    return machines;
  }
}
