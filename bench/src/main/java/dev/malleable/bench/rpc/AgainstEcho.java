package dev.malleable.bench.rpc;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.measure.Table;
import dev.malleable.bench.measure.WrongAnswer;
import dev.malleable.bench.service.MeasuredServer;
import dev.malleable.bench.service.MeasuredServer.Service;
import dev.malleable.bench.service.Requests;
import dev.malleable.v1.MeetDeadlines;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolverServiceGrpc;
import dev.malleable.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;

/**
 * Compares a 100-task MeetDeadlines call with echoes of the same messages. The services take short
 * turns, so that a change in the machine's speed reaches all alike.
 */
final class AgainstEcho {
  private static final int CALLERS = 16;
  private static final long TURN_NANOS = 250_000_000;

  private final SolveRequest request;
  private final Result answer;
  private final List<Contender> contenders;

  private final class Contender {
    private final SolverServiceBlockingStub stub;
    private Latencies latencies = new Latencies();
    private long calls;
    private long nanos;

    Contender(SolverServiceBlockingStub stub) {
      this.stub = stub;
    }

    void call() {
      if (stub.solve(request).getResult().getAllocationsCount() != answer.getAllocationsCount()) {
        throw new WrongAnswer("100 tasks", "the answer changed");
      }
    }

    void alone() {
      for (long start = System.nanoTime(); System.nanoTime() - start < TURN_NANOS; ) {
        latencies.time(this::call);
      }
    }

    void together() {
      long start = System.nanoTime();
      List<CompletableFuture<Long>> callers = new ArrayList<>();
      for (int i = 0; i < CALLERS; i++) {
        callers.add(
            CompletableFuture.supplyAsync(() -> callFrom(start), r -> new Thread(r).start()));
      }
      calls += callers.stream().mapToLong(CompletableFuture::join).sum();
      nanos += System.nanoTime() - start;
    }

    private long callFrom(long start) {
      long made = 0;
      for (; System.nanoTime() - start < TURN_NANOS; made++) {
        call();
      }
      return made;
    }

    void forget() {
      latencies = new Latencies();
      calls = 0;
      nanos = 0;
    }
  }

  AgainstEcho(MeasuredServer server, long seed) {
    Case drawn = Requests.draw(100, seed);
    request =
        Requests.of(drawn)
            .setMeetDeadlines(
                MeetDeadlines.newBuilder().setMachines(Requests.enoughMachines(drawn)))
            .build();
    contenders =
        Arrays.stream(Service.values())
            .map(service -> SolverServiceGrpc.newBlockingStub(server.connect(service)))
            .map(Contender::new)
            .toList();
    answer = contenders.get(0).stub.solve(request).getResult();
    Requests.check("100 tasks", request, answer);
  }

  void measure(double warmUpSeconds, double seconds) {
    takeTurns(warmUpSeconds);
    contenders.forEach(Contender::forget);
    takeTurns(seconds);

    System.out.printf(
        "%nA 100-task MeetDeadlines call: %,d bytes in, %,d out; %,d timed alone.%n",
        request.getSerializedSize(),
        answer.getSerializedSize(),
        contenders.get(0).latencies.count());
    Table table =
        new Table(
            System.out,
            "",
            "Solve",
            "Echo, same transport",
            "Ratio",
            "Echo, stock grpc-java",
            "Ratio",
            "Target");
    timeRow(table, "Median", 0.5, 1.5);
    timeRow(table, "99th percentile", 0.99, 3);
    double[] rates = each(contender -> contender.calls * 1e9 / contender.nanos);
    table.row(
        "Calls a second, " + CALLERS + " callers",
        "%,.0f".formatted(rates[0]),
        "%,.0f".formatted(rates[1]),
        Table.percent(rates[0] / rates[1]) + ", " + Table.verdict(rates[0] >= 0.6 * rates[1]),
        "%,.0f".formatted(rates[2]),
        Table.percent(rates[0] / rates[2]) + ", " + Table.verdict(rates[0] >= 0.6 * rates[2]),
        "at least 60%");
  }

  private void timeRow(Table table, String name, double share, double most) {
    double[] times = each(contender -> contender.latencies.quantile(share));
    table.row(
        name,
        Table.time(times[0]),
        Table.time(times[1]),
        Table.rounded(times[0] / times[1]) + ", " + Table.verdict(times[0] <= most * times[1]),
        Table.time(times[2]),
        Table.rounded(times[0] / times[2]) + ", " + Table.verdict(times[0] <= most * times[2]),
        "at most " + Table.plain(most));
  }

  private double[] each(ToDoubleFunction<Contender> figure) {
    return contenders.stream().mapToDouble(figure).toArray();
  }

  private void takeTurns(double seconds) {
    for (long start = System.nanoTime(); System.nanoTime() - start < seconds * 1e9; ) {
      contenders.forEach(Contender::together);
      contenders.forEach(Contender::alone);
    }
  }
}
