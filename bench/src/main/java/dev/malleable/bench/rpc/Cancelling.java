package dev.malleable.bench.rpc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.malleable.bench.cases.Case;
import dev.malleable.bench.measure.Table;
import dev.malleable.bench.service.MeasuredServer;
import dev.malleable.bench.service.MeasuredServer.Service;
import dev.malleable.bench.service.Requests;
import dev.malleable.v1.MaximizeValue.Algorithm;
import dev.malleable.v1.Placement;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolverServiceGrpc;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/**
 * Times from a caller's giving up until its solve holds no thread. A call is abandoned ever later,
 * until one ends first, so that every phase from parsing to writing the answer is met.
 */
final class Cancelling {
  private static final long FIRST_MILLIS = 20;
  private static final long LAST_MILLIS = 2000;
  private static final double TARGET_SECONDS = 0.100;

  private enum Way {
    CANCEL,
    DISCONNECT,
    DEADLINE
  }

  private final MeasuredServer server;
  private final double growth;
  private final Table table =
      new Table(System.out, "Time to free the core", "Tries", "Median", "Worst", "Target");

  /** Each try waits {@code growth} times as long as the last before it gives up. */
  Cancelling(MeasuredServer server, double growth) {
    this.server = server;
    this.growth = growth;
  }

  void measure(int tasks, long seed) throws IOException {
    Case drawn = Requests.draw(tasks, seed);
    SolveRequest base = Requests.of(drawn).build();
    long scarce = drawn.machines();
    long enough = Requests.enoughMachines(drawn);
    String size = ", %,d tasks".formatted(tasks);
    for (Placement placement : List.of(Placement.PLACEMENT_EARLY, Placement.PLACEMENT_LATE)) {
      row(
          "MeetDeadlines, " + placement + size,
          edit(base, r -> r.setPlacement(placement).getMeetDeadlinesBuilder().setMachines(enough)),
          Way.CANCEL);
    }
    for (Algorithm algorithm :
        List.of(
            Algorithm.ALGORITHM_EXACT,
            Algorithm.ALGORITHM_GREEDY_RLM,
            Algorithm.ALGORITHM_CLASSIC_DP)) {
      row(
          "MaximizeValue, " + algorithm + size,
          edit(
              base,
              r ->
                  r.setExplain(true)
                      .getMaximizeValueBuilder()
                      .setMachines(scarce)
                      .setAlgorithm(algorithm)),
          Way.CANCEL);
    }
    row(
        "MinimizeCompletion, connection dropped" + size,
        edit(base, r -> r.getMinimizeCompletionBuilder().setMachines(scarce)),
        Way.DISCONNECT);
    row(
        "MinimizeLateness, deadline passed" + size,
        edit(base, r -> r.getMinimizeLatenessBuilder().setMachines(scarce)),
        Way.DEADLINE);
    row("A long search", Requests.longSearch(), Way.CANCEL);
  }

  private static SolveRequest edit(SolveRequest base, Consumer<SolveRequest.Builder> change) {
    SolveRequest.Builder request = base.toBuilder();
    change.accept(request);
    return request.build();
  }

  private void row(String name, SolveRequest request, Way way) throws IOException {
    List<Double> times = new ArrayList<>();
    // A deadline also runs while the request is sent, which nothing here can shorten.
    double first = way == Way.DEADLINE ? 20 * FIRST_MILLIS : FIRST_MILLIS;
    for (double millis = first; millis <= LAST_MILLIS; millis *= growth) {
      if (!giveUp(request, way, (long) millis, times)) {
        break;
      }
    }
    if (times.isEmpty()) {
      table.row(name, 0, "", "", "it ended before it could be abandoned");
      return;
    }
    Collections.sort(times);
    double worst = times.get(times.size() - 1);
    table.row(
        name,
        times.size(),
        Table.time(times.get(times.size() / 2)),
        Table.time(worst),
        "within 100 ms, " + Table.verdict(worst <= TARGET_SECONDS));
  }

  /** Returns whether the call was still running when its time came. */
  private boolean giveUp(SolveRequest request, Way way, long millis, List<Double> times)
      throws IOException {
    ManagedChannel channel = server.connect(Service.SOLVER);
    var stub = SolverServiceGrpc.newFutureStub(channel);
    long gaveUp = System.nanoTime() + MILLISECONDS.toNanos(millis);
    Future<?> call;
    boolean running;
    if (way == Way.DEADLINE) {
      call = stub.withDeadlineAfter(millis, MILLISECONDS).solve(request);
      running = fails(call);
    } else {
      call = stub.solve(request);
      server.awaitBusy();
      Uninterruptibles.sleepUninterruptibly(millis, MILLISECONDS);
      running = !call.isDone();
      gaveUp = System.nanoTime();
    }
    if (way == Way.DISCONNECT) {
      channel.shutdownNow();
    } else {
      call.cancel(true);
    }
    server.awaitIdle();
    if (running) {
      times.add((System.nanoTime() - gaveUp) / 1e9);
    }
    channel.shutdownNow();
    return running;
  }

  private static boolean fails(Future<?> call) {
    try {
      Uninterruptibles.getUninterruptibly(call);
      return false;
    } catch (ExecutionException deadlinePassed) {
      return true;
    }
  }
}
