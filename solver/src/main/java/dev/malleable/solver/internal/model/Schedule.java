package dev.malleable.solver.internal.model;

import dev.malleable.solver.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Every task's segments, in time order, with no object for each. A task may have none. */
public final class Schedule {
  private final int[] firstSegments;
  private final long[] starts;
  private final long[] ends;
  private final int[] widths;

  private Schedule(int[] firstSegments, int capacity) {
    this.firstSegments = firstSegments;
    starts = new long[capacity];
    ends = new long[capacity];
    widths = new int[capacity];
  }

  /** A schedule in which none of the tasks runs. */
  public static Schedule empty(int taskCount) {
    return new Schedule(new int[taskCount + 1], 0);
  }

  /** One task's segments, as an unmodifiable view. */
  public List<Segment> segments(int task) {
    int first = firstSegments[task];
    return new ListView<>(
        firstSegments[task + 1] - first,
        i -> new Segment(starts[first + i], ends[first + i], widths[first + i]));
  }

  /** When a task that runs is done. */
  public long completion(int task) {
    return ends[firstSegments[task + 1] - 1];
  }

  private void reverseIfFalling(int from, int to) {
    for (int a = from, b = to - 1; a < b && starts[a] > starts[b]; a++, b--) {
      long start = starts[a];
      long end = ends[a];
      int width = widths[a];
      set(a, starts[b], ends[b], widths[b]);
      set(b, start, end, width);
    }
  }

  private void mergeTouching(Run run) {
    int kept = 0;
    for (int task = 0; task + 1 < firstSegments.length; task++) {
      run.checkCancelled();
      int from = firstSegments[task];
      int to = firstSegments[task + 1];
      reverseIfFalling(from, to);
      firstSegments[task] = kept;
      for (int i = from; i < to; i++) {
        if (i > from && ends[kept - 1] == starts[i] && widths[kept - 1] == widths[i]) {
          ends[kept - 1] = ends[i];
        } else {
          set(kept++, starts[i], ends[i], widths[i]);
        }
      }
    }
    firstSegments[firstSegments.length - 1] = kept;
  }

  private void set(int segment, long start, long end, int width) {
    starts[segment] = start;
    ends[segment] = end;
    widths[segment] = width;
  }

  /** Collects segments. Tasks may be interleaved; each one's come in rising or falling time. */
  public static final class Builder implements SegmentSink {
    private static final int FIELDS = 3;
    private static final int LARGEST_CHUNK = FIELDS << 14;

    // Chunks, because doubling one array would briefly hold three times the segments.
    private final List<long[]> fullChunks = new ArrayList<>();
    private final int taskCount;
    private long[] chunk = new long[FIELDS << 6];
    private int used;

    public Builder(int taskCount) {
      this.taskCount = taskCount;
    }

    /** Adds a segment. One with no time or no machines is dropped, and equal neighbours merge. */
    @Override
    public void add(int task, long start, long end, long machines) {
      if (start == end || machines == 0) {
        return;
      }
      if (used == chunk.length) {
        fullChunks.add(chunk);
        chunk = new long[Math.min(LARGEST_CHUNK, 2 * used)];
        used = 0;
      }
      chunk[used++] = (long) Math.toIntExact(machines) << Integer.SIZE | task;
      chunk[used++] = start;
      chunk[used++] = end;
    }

    /** Makes the schedule, which uses up this builder. */
    public Schedule build(Run run) {
      fullChunks.add(Arrays.copyOf(chunk, used));
      int[] next = new int[taskCount + 1];
      for (long[] fields : fullChunks) {
        run.checkCancelled();
        for (int i = 0; i < fields.length; i += FIELDS) {
          next[(int) fields[i] + 1]++;
        }
      }
      for (int task = 0; task < taskCount; task++) {
        next[task + 1] += next[task];
      }
      Schedule schedule = new Schedule(next.clone(), next[taskCount]);
      for (long[] fields : fullChunks) {
        run.checkCancelled();
        for (int i = 0; i < fields.length; i += FIELDS) {
          int width = (int) (fields[i] >>> Integer.SIZE);
          schedule.set(next[(int) fields[i]]++, fields[i + 1], fields[i + 2], width);
        }
      }
      fullChunks.clear();
      schedule.mergeTouching(run);
      return schedule;
    }
  }
}
