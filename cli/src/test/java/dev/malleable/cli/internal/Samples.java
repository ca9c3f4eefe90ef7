package dev.malleable.cli.internal;

import java.util.Random;

/** Task files for the commands' tests. */
final class Samples {
  static final String HEADER = "id,workload,parallelism,deadline,value\n";

  /** On 4 machines only one of a and b fits; all three need 6. */
  static final String THREE = HEADER + "a,12,4,4,9.5\nb,9,3,4,7\nc,4,2,8,1\n";

  private Samples() {}

  /** Tasks of equal value, with ids "job-0", "job-1", ... */
  static String many(int count) {
    Random random = new Random(count);
    StringBuilder file = new StringBuilder(HEADER);
    for (int i = 0; i < count; i++) {
      int deadline = 50 + random.nextInt(1000);
      int parallelism = 1 + random.nextInt(16);
      int workload = 1 + random.nextInt(deadline * parallelism / 2);
      file.append("job-" + i + "," + workload + "," + parallelism + "," + deadline + ",1\n");
    }
    return file.toString();
  }

  /** A knapsack that takes the classic DP some 10^10 steps on one machine, in little memory. */
  static String longForTheClassicDp() {
    Random random = new Random(1);
    StringBuilder file = new StringBuilder(HEADER);
    for (int i = 0; i < 20_000; i++) {
      int workload = 1 + random.nextInt(1000);
      file.append(i + "," + workload + ",1,300000," + (workload + 10) + "\n");
    }
    return file.toString();
  }
}
