package dev.malleable.solver.internal.model;

import java.util.Arrays;

/**
 * Finds a time in a sorted list. A table of buckets replaces the first steps of a binary search,
 * which would each miss the cache when there are a million times.
 */
public final class TimeIndex {
  private final long[] times;
  private final int shift;
  private final int[] bucketStarts;

  /** Indexes distinct rising times that begin with 0. */
  public TimeIndex(long[] times) {
    this.times = times;
    long last = times[times.length - 1];
    shift = Math.max(0, Long.numberOfLeadingZeros(times.length) - Long.numberOfLeadingZeros(last));
    bucketStarts = new int[(int) (last >> shift) + 2];
    for (long time : times) {
      bucketStarts[(int) (time >> shift) + 1]++;
    }
    for (int bucket = 1; bucket < bucketStarts.length; bucket++) {
      bucketStarts[bucket] += bucketStarts[bucket - 1];
    }
  }

  /** The place of the first time at or after this one, which is no later than the last. */
  public int firstAtOrAfter(long time) {
    if (time <= 0) {
      return 0;
    }
    int bucket = (int) (time >> shift);
    int found = Arrays.binarySearch(times, bucketStarts[bucket], bucketStarts[bucket + 1], time);
    return found >= 0 ? found : -found - 1;
  }
}
