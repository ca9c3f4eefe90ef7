package dev.malleable.bench.rpc;

import java.util.Arrays;

/** The times of calls made one after another. */
final class Latencies {
  private long[] nanos = new long[1024];
  private int count;

  void time(Runnable call) {
    long start = System.nanoTime();
    call.run();
    long time = System.nanoTime() - start;
    if (count == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * count);
    }
    nanos[count++] = time;
  }

  int count() {
    return count;
  }

  /** The time in seconds within which this share of the calls ended. */
  double quantile(double share) {
    Arrays.sort(nanos, 0, count);
    return nanos[(int) Math.ceil(share * count) - 1] / 1e9;
  }
}
