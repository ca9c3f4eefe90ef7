package dev.malleable.server.internal.engine;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/** A call met one of the server's limits. UNAVAILABLE is worth retrying; the others are not. */
public final class Refusal extends StatusRuntimeException {
  private static final long serialVersionUID = 1;

  private final String limit;

  private Refusal(Status status, String limit, String message) {
    super(status.withDescription(message));
    this.limit = limit;
  }

  /** The limit's name in metrics and logs. */
  public String limit() {
    return limit;
  }

  public static Refusal tooManyBytes(int most) {
    return new Refusal(
        Status.RESOURCE_EXHAUSTED,
        "request_size",
        "the request takes over " + most + " bytes, this server's limit (--max-request-size)");
  }

  public static Refusal tooManyCalls(int most) {
    return new Refusal(
        Status.UNAVAILABLE,
        "calls",
        "the server is at its limit of " + most + " concurrent calls (--max-calls); retry");
  }

  public static Refusal stopping() {
    return new Refusal(Status.UNAVAILABLE, "stopping", "the server is stopping; retry");
  }

  static Refusal tooManyTasks(int tasks, int most) {
    return new Refusal(
        Status.RESOURCE_EXHAUSTED,
        "tasks",
        "the request has " + tasks + " tasks; this server's limit is " + most + " (--max-tasks)");
  }

  static Refusal queueFull(int most) {
    return new Refusal(
        Status.UNAVAILABLE,
        "queue",
        "the queue is at its limit of " + most + " waiting solves (--max-queue); retry");
  }

  static Refusal memoryBusy(long pool) {
    return new Refusal(
        Status.UNAVAILABLE,
        "call_memory",
        "other calls hold the server's " + (pool >> 20) + " MiB for calls (half of -Xmx); retry");
  }

  static Refusal heapTooSmall() {
    return new Refusal(
        Status.RESOURCE_EXHAUSTED,
        "heap",
        "the request needs more memory than this server's "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MiB heap allows (-Xmx)");
  }
}
