package dev.malleable.solver;

/** A constant number of machines from time {@code start} up to, but not including, {@code end}. */
public record Segment(long start, long end, long machines) {}
