package dev.malleable.client;

/** Which of the many valid schedules to return. */
public enum Placement {
  /** No machine idles while an unfinished task could use it. */
  EARLY,
  /** The lowest possible peak. */
  LEVEL,
  /** Keeps the near future free. */
  LATE
}
