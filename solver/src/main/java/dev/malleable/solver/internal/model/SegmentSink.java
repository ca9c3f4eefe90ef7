package dev.malleable.solver.internal.model;

/** Takes segments as a placement makes them. */
@FunctionalInterface
public interface SegmentSink {
  /** The task runs on this many machines from {@code start} up to {@code end}. */
  void add(int task, long start, long end, long machines);
}
