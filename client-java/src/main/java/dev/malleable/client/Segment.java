package dev.malleable.client;

/**
 * A constant number of machines over a stretch of time.
 *
 * @param start the first slot
 * @param end the slot after the last
 * @param machines the machines in each of these slots
 */
public record Segment(long start, long end, long machines) {}
