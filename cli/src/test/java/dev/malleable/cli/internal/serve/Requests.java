package dev.malleable.cli.internal.serve;

import dev.malleable.v1.MaximizeValue;
import dev.malleable.v1.SolveRequest;

final class Requests {
  private Requests() {}

  /** A feasible MeetDeadlines request whose ids are at least this long. */
  static SolveRequest.Builder feasible(int tasks, int idLength) {
    SolveRequest.Builder request = SolveRequest.newBuilder();
    String prefix = "t".repeat(idLength);
    for (int i = 0; i < tasks; i++) {
      request
          .addTasksBuilder()
          .setId(prefix + i)
          .setWorkload(1 + i % 997)
          .setParallelism(1 + i % 7)
          .setDeadline(1000 + i % 1009);
    }
    request.getMeetDeadlinesBuilder().setMachines(1 + tasks / 2);
    return request;
  }

  /** A classic DP that runs until its time limit, or its memory's. */
  static SolveRequest.Builder longSearch() {
    SolveRequest.Builder request = feasible(5000, 0);
    request
        .getTasksBuilderList()
        .forEach(t -> t.setDeadline(200_000).setValue(t.getWorkload() + 9.0));
    request
        .getMaximizeValueBuilder()
        .setMachines(1)
        .setAlgorithm(MaximizeValue.Algorithm.ALGORITHM_CLASSIC_DP);
    request.getTimeLimitBuilder().setSeconds(600);
    return request;
  }
}
