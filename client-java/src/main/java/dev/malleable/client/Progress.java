package dev.malleable.client;

import java.time.Duration;
import java.util.OptionalDouble;

/** A snapshot of a solve. Each stands alone, so a slow reader may get fewer. */
public final class Progress extends View<dev.malleable.v1.Progress> {
  Progress(dev.malleable.v1.Progress message) {
    super(message);
  }

  /** The id that the monitor calls take. */
  public String solveId() {
    return message.getSolveId();
  }

  /** What the solve is doing. */
  public Phase phase() {
    return Wire.constant(Phase.class, message.getPhase());
  }

  /** The time so far. */
  public Duration elapsed() {
    return Wire.duration(message.getElapsed());
  }

  /** The best objective so far. */
  public OptionalDouble objective() {
    return Wire.optional(message.hasObjective(), message.getObjective());
  }

  /** The tightest bound so far. */
  public OptionalDouble bound() {
    return Wire.optional(message.hasBound(), message.getBound());
  }

  /** The tasks that the search has dealt with. */
  public long tasksDone() {
    return message.getTasksDone();
  }

  /** The tasks that it has to deal with. */
  public long tasksTotal() {
    return message.getTasksTotal();
  }

  /** The dynamic-programming states held now. */
  public long states() {
    return message.getStates();
  }

  /** What a running solve is doing. */
  public enum Phase {
    /** Waiting for a core. */
    QUEUED,
    /** Choosing tasks. */
    SEARCHING,
    /** Placing the chosen tasks. */
    SCHEDULING,
    /** Something that a newer server knows and this client does not. */
    UNKNOWN
  }
}
