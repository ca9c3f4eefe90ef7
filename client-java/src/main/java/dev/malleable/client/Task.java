package dev.malleable.client;

import java.util.OptionalLong;

/** A job whose machine count may change from slot to slot at no cost. Immutable. */
public final class Task extends View<dev.malleable.v1.Task> {
  private Task(dev.malleable.v1.Task message) {
    super(message);
  }

  /** A task of value 1 that is on time if it ends at or before {@code deadline}. */
  public static Task of(String id, long workload, long parallelism, long deadline) {
    return new Task(start(id, workload, parallelism).setDeadline(deadline).build());
  }

  /** A task of value 1 with no deadline, which only minimizing completion time takes. */
  public static Task of(String id, long workload, long parallelism) {
    return new Task(start(id, workload, parallelism).build());
  }

  private static dev.malleable.v1.Task.Builder start(String id, long workload, long parallelism) {
    return dev.malleable.v1.Task.newBuilder()
        .setId(id)
        .setWorkload(workload)
        .setParallelism(parallelism)
        .setValue(1);
  }

  /** This task with another value. */
  public Task withValue(double value) {
    return new Task(message.toBuilder().setValue(value).build());
  }

  /** This task, promised or not. */
  public Task withRequired(boolean required) {
    return new Task(message.toBuilder().setRequired(required).build());
  }

  /** Unique in a request. If every id is empty, tasks are named by position: "0", "1", ... */
  public String id() {
    return message.getId();
  }

  /** Total work in machine-slots. */
  public long workload() {
    return message.getWorkload();
  }

  /** The most machines that the task can use at once. */
  public long parallelism() {
    return message.getParallelism();
  }

  /** The time by which it must end; zero or less has already passed. */
  public OptionalLong deadline() {
    return Wire.optional(message.hasDeadline(), message.getDeadline());
  }

  /** What finishing on time is worth, or the task's weight for completion time and lateness. */
  public double value() {
    return message.getValue();
  }

  /** Whether it is already promised, so that it may not be rejected. */
  public boolean required() {
    return message.getRequired();
  }
}
