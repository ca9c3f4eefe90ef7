package dev.malleable.bench.rpc;

import dev.malleable.bench.measure.Table;
import dev.malleable.bench.measure.WrongAnswer;
import dev.malleable.bench.service.MeasuredServer;
import dev.malleable.bench.service.Requests;
import dev.malleable.v1.MonitorServiceGrpc;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveStreamRequest;
import dev.malleable.v1.SolverServiceGrpc;
import dev.malleable.v1.WatchSolveRequest;
import dev.malleable.v1.WatchSolveResponse;
import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One classic DP, run to its end again and again with more or fewer watchers. */
final class WatchedSearch {
  private static final List<Integer> WATCHERS = List.of(0, 10, 200);
  private static final int TASKS = 110;

  private WatchedSearch() {}

  static void measure(double seconds) throws IOException {
    SolveRequest whole = Requests.longSearch();
    SolveRequest.Builder part =
        whole.toBuilder().clearTasks().addAllTasks(whole.getTasksList().subList(0, TASKS));
    // Half of the work fits, so that there is a choice to make.
    part.getTasksBuilderList().forEach(task -> task.setDeadline(1000L * TASKS));
    SolveRequest request = part.build();
    List<Latencies> times = WATCHERS.stream().map(count -> new Latencies()).toList();
    try (MeasuredServer server = new MeasuredServer()) {
      Channel channel = server.connect(MeasuredServer.Service.SOLVER);
      for (long start = System.nanoTime(); System.nanoTime() - start < seconds * 1e9; ) {
        WATCHERS.forEach(count -> solve(channel, request, count));
      }
      for (long start = System.nanoTime(); System.nanoTime() - start < seconds * 1e9; ) {
        for (int i = 0; i < WATCHERS.size(); i++) {
          int count = WATCHERS.get(i);
          times.get(i).time(() -> solve(channel, request, count));
        }
      }
    }
    System.out.printf("%nA classic DP of %d tasks, %d times each.%n", TASKS, times.get(0).count());
    Table table = new Table(System.out, "Watchers", "Median", "Change");
    for (int i = 0; i < WATCHERS.size(); i++) {
      double median = times.get(i).quantile(0.5);
      table.row(
          WATCHERS.get(i),
          Table.time(median),
          Table.percent(median / times.get(0).quantile(0.5) - 1));
    }
  }

  private static void solve(Channel channel, SolveRequest request, int watchers) {
    var events =
        SolverServiceGrpc.newBlockingStub(channel)
            .solveStream(SolveStreamRequest.newBuilder().setRequest(request).build());
    String id = events.next().getProgress().getSolveId();
    List<Watcher> watching = new ArrayList<>();
    for (int i = 0; i < watchers; i++) {
      watching.add(new Watcher());
      MonitorServiceGrpc.newStub(channel)
          .watchSolve(WatchSolveRequest.newBuilder().setSolveId(id).build(), watching.get(i));
    }
    events.forEachRemaining(event -> {});
    if (watching.stream().anyMatch(watcher -> watcher.failed)) {
      throw new WrongAnswer("watched search", "a watcher was turned away");
    }
  }

  private static final class Watcher implements StreamObserver<WatchSolveResponse> {
    private volatile boolean failed;

    @Override
    public void onNext(WatchSolveResponse snapshot) {}

    @Override
    public void onError(Throwable error) {
      failed = true;
    }

    @Override
    public void onCompleted() {}
  }
}
