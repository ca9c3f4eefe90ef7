package dev.malleable.solver.internal.place;

/** Tasks by a time that may change, earliest first. Four children a node halve the cache misses. */
final class TaskHeap {
  private static final int CHILDREN = 4;

  private final long[] times;
  private final int[] tasks;
  // Each task's place plus one, or 0 if it is not in the heap.
  private final int[] places;
  private int size;

  TaskHeap(int taskCount) {
    times = new long[taskCount];
    tasks = new int[taskCount];
    places = new int[taskCount];
  }

  /** The earliest time; never, if the heap is empty. */
  long firstTime() {
    return size == 0 ? Long.MAX_VALUE : times[0];
  }

  int firstTask() {
    return tasks[0];
  }

  /** Adds a task, or moves it. */
  void put(int task, long time) {
    sift(places[task] == 0 ? size++ : places[task] - 1, task, time);
  }

  void remove(int task) {
    int place = places[task] - 1;
    places[task] = 0;
    if (place >= 0 && place < --size) {
      sift(place, tasks[size], times[size]);
    }
  }

  private void sift(int from, int task, long time) {
    int place = from;
    while (place > 0 && times[(place - 1) / CHILDREN] > time) {
      int parent = (place - 1) / CHILDREN;
      set(place, tasks[parent], times[parent]);
      place = parent;
    }
    while (CHILDREN * place + 1 < size) {
      int child = earliestChild(place);
      if (times[child] >= time) {
        break;
      }
      set(place, tasks[child], times[child]);
      place = child;
    }
    set(place, task, time);
  }

  private int earliestChild(int place) {
    int earliest = CHILDREN * place + 1;
    int end = Math.min(size, earliest + CHILDREN);
    for (int child = earliest + 1; child < end; child++) {
      if (times[child] < times[earliest]) {
        earliest = child;
      }
    }
    return earliest;
  }

  private void set(int place, int task, long time) {
    times[place] = time;
    tasks[place] = task;
    places[task] = place + 1;
  }
}
