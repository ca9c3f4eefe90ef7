package dev.malleable.solver;

/** Which of the many valid schedules to return. */
public enum Placement {
  /** No machine idles while an unfinished task could use it. */
  EARLY,
  /** The lowest possible peak, with load that never rises over time. */
  LEVEL,
  /** Latest Deadline First: as much work as possible after every deadline. */
  LATE
}
