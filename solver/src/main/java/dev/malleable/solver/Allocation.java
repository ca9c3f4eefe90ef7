package dev.malleable.solver;

import java.util.List;

/**
 * When one accepted task runs.
 *
 * @param taskId the task
 * @param segments in time order, never overlapping; touching segments differ in machines
 */
public record Allocation(String taskId, List<Segment> segments) {}
