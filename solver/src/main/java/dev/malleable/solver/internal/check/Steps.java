package dev.malleable.solver.internal.check;

import dev.malleable.solver.internal.model.Sorting;
import java.util.Arrays;

/** Busy machines over time, summed from rectangles. Step {@code i} lasts until step i + 1. */
final class Steps {
  private final long[] starts;
  private final long[] heights;
  private final long[] areasBefore;

  private Steps(long[] times, int[] changes) {
    Sorting.sort(times, changes);
    starts = Sorting.distinct(times);
    heights = new long[starts.length];
    areasBefore = new long[starts.length];
    long height = 0;
    int next = 0;
    for (int step = 0; step < starts.length; step++) {
      areasBefore[step] = step == 0 ? 0 : areaWithin(step - 1, starts[step]);
      while (next < times.length && times[next] == starts[step]) {
        height += changes[next++];
      }
      heights[step] = height;
    }
  }

  /** How many steps there are. One starts at time 0, and the last has no height. */
  int size() {
    return starts.length;
  }

  long start(int step) {
    return starts[step];
  }

  long height(int step) {
    return heights[step];
  }

  /** The step that holds a time of 0 or more. */
  int at(long time) {
    int found = Arrays.binarySearch(starts, time);
    return found >= 0 ? found : -found - 2;
  }

  /** The work done by a time of 0 or more. */
  long areaUpTo(long time) {
    return areaWithin(at(time), time);
  }

  long areaBefore(int step) {
    return areasBefore[step];
  }

  private long areaWithin(int step, long time) {
    return areasBefore[step] + heights[step] * (time - starts[step]);
  }

  static final class Builder {
    private long[] times = new long[63];
    private int[] changes = new int[times.length];
    private int size = 1;

    void add(long start, long end, long height) {
      if (size + 2 > times.length) {
        times = Arrays.copyOf(times, size + size / 2);
        changes = Arrays.copyOf(changes, times.length);
      }
      times[size] = start;
      changes[size++] = Math.toIntExact(height);
      times[size] = end;
      changes[size++] = Math.toIntExact(-height);
    }

    Steps build() {
      times = Arrays.copyOf(times, size);
      changes = Arrays.copyOf(changes, size);
      return new Steps(times, changes);
    }
  }
}
