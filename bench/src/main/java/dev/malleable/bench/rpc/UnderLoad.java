package dev.malleable.bench.rpc;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.measure.Table;
import dev.malleable.bench.measure.WrongAnswer;
import dev.malleable.bench.service.MeasuredServer;
import dev.malleable.bench.service.MeasuredServer.Service;
import dev.malleable.bench.service.Requests;
import dev.malleable.v1.MaximizeValue;
import dev.malleable.v1.MeetDeadlines;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolverServiceGrpc;
import dev.malleable.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import dev.malleable.v1.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;

/** Times small calls while long searches fill every core and as many again wait for one. */
final class UnderLoad {
  private static final int CASES = 50;
  private static final double TARGET_SECONDS = 0.020;

  private UnderLoad() {}

  static void measure(MeasuredServer server, long seed, double seconds) throws IOException {
    List<SolveRequest> deadlines = new ArrayList<>();
    List<SolveRequest> value = new ArrayList<>();
    for (int i = 0; i < CASES; i++) {
      Case drawn = Requests.draw(100, seed * CASES + i);
      long enough = Requests.enoughMachines(drawn);
      deadlines.add(
          Requests.of(drawn)
              .setMeetDeadlines(MeetDeadlines.newBuilder().setMachines(enough))
              .build());
      value.add(
          Requests.of(drawn)
              .setMaximizeValue(MaximizeValue.newBuilder().setMachines(drawn.machines()))
              .build());
    }
    SolverServiceBlockingStub stub =
        SolverServiceGrpc.newBlockingStub(server.connect(Service.SOLVER));
    for (List<SolveRequest> requests : List.of(deadlines, value)) {
      requests.forEach(
          request -> Requests.check("100 tasks", request, stub.solve(request).getResult()));
      time(stub, requests, seconds, 0);
    }

    var background = SolverServiceGrpc.newFutureStub(server.connect(Service.SOLVER));
    List<Future<?>> searches = new ArrayList<>();
    for (int i = 0; i < 2 * Runtime.getRuntime().availableProcessors(); i++) {
      searches.add(background.solve(Requests.longSearch()));
    }
    server.awaitFull();
    Table table =
        new Table(
            System.out,
            "100 tasks, every core on a long search",
            "Calls",
            "Median",
            "99th percentile",
            "Target");
    row(table, "MeetDeadlines", time(stub, deadlines, seconds, 1_000_000));
    row(table, "MaximizeValue, proven", time(stub, value, seconds, 1_000_000));
    if (searches.stream().anyMatch(Future::isDone)) {
      throw new IOException("a long search ended early, so the cores were not all busy");
    }
    searches.forEach(search -> search.cancel(true));
    server.awaitIdle();
  }

  private static Latencies time(
      SolverServiceBlockingStub stub,
      List<SolveRequest> requests,
      double seconds,
      long pauseNanos) {
    Latencies latencies = new Latencies();
    for (long start = System.nanoTime(); System.nanoTime() - start < seconds * 1e9; ) {
      SolveRequest request = requests.get(latencies.count() % requests.size());
      latencies.time(
          () -> {
            if (stub.solve(request).getResult().getStatus() != Status.STATUS_OPTIMAL) {
              throw new WrongAnswer("100 tasks", "not proven");
            }
          });
      LockSupport.parkNanos(pauseNanos);
    }
    return latencies;
  }

  private static void row(Table table, String goal, Latencies latencies) {
    double tail = latencies.quantile(0.99);
    table.row(
        goal,
        "%,d".formatted(latencies.count()),
        Table.time(latencies.quantile(0.5)),
        Table.time(tail),
        "under 20 ms, " + Table.verdict(tail < TARGET_SECONDS));
  }
}
