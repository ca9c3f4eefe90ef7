package dev.malleable.client;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

final class SampleTasks {
  /** Over 4 MiB, both as a request and as a result. */
  static final List<Task> LARGE =
      IntStream.range(0, 20_000).mapToObj(i -> Task.of("x".repeat(245) + i, 1, 1, 20_000)).toList();

  private SampleTasks() {}

  /** A search that runs until it is stopped. */
  static SolveCall longSearch(MalleableClient client) {
    List<Task> tasks =
        IntStream.range(0, 20_000)
            .mapToObj(i -> Task.of("" + i, 1 + i % 97, 1000, 200).withValue(11 + i % 97))
            .toList();
    return client
        .maximizeValue(tasks, 1000)
        .algorithm(Algorithm.CLASSIC_DP)
        .timeLimit(Duration.ofMinutes(2));
  }
}
