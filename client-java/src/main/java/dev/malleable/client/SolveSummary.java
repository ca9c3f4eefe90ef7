package dev.malleable.client;

import dev.malleable.client.internal.Monitor;
import java.time.Instant;
import java.util.Optional;

/** One solve as an observer sees it. */
public final class SolveSummary extends View<dev.malleable.v1.SolveSummary> {
  SolveSummary(dev.malleable.v1.SolveSummary message) {
    super(message);
  }

  /** The id that the monitor calls take. */
  public String solveId() {
    return message.getSolveId();
  }

  /** Its caller's label. */
  public String name() {
    return message.getName();
  }

  /** A name such as {@code maximize_value}. */
  public String goal() {
    return message.getGoal();
  }

  /** When it arrived at its server. */
  public Instant startTime() {
    return Monitor.startTime(message);
  }

  /** Whether it still runs. */
  public State state() {
    return Wire.constant(State.class, message.getState());
  }

  /** Its latest snapshot. */
  public Progress progress() {
    return new Progress(message.getProgress());
  }

  /** What is known about its answer, once it has finished. */
  public Optional<Status> status() {
    return message.getStatusValue() == 0
        ? Optional.empty()
        : Optional.of(Wire.constant(Status.class, message.getStatus()));
  }

  /** What ended its search before it had a proof. */
  public Limit limit() {
    return Wire.limit(message.getLimit());
  }

  /** Whether a solve still runs, and if not, how it ended. */
  public enum State {
    /** Queued or being solved. */
    RUNNING,
    /** It has an answer. */
    FINISHED,
    /** Its caller went away. */
    CANCELLED,
    /** It ended in an error. */
    FAILED,
    /** Something that a newer server knows and this client does not. */
    UNKNOWN
  }
}
