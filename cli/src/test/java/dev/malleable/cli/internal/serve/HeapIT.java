package dev.malleable.cli.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import dev.malleable.server.internal.engine.Limits;
import dev.malleable.server.internal.mapping.FromProto;
import dev.malleable.server.internal.mapping.WireRequest;
import dev.malleable.solver.ResultChecker;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolverServiceGrpc;
import dev.malleable.v1.Task;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Servers with a fixed heap, which die if it ever runs out. */
@Timeout(300)
class HeapIT {
  private static final int MIB = 1 << 20;

  private static ServerProcess withHeap(String size) throws Exception {
    String flags = "-XX:+ExitOnOutOfMemoryError -XX:+UseG1GC -Xmx" + size;
    return new ServerProcess(Map.of("JAVA_OPTS", flags), "--threads=2").ready();
  }

  private static SolveRequest emptyTasks(int count) {
    return Requests.feasible(0, 0)
        .addAllTasks(Collections.nCopies(count, Task.getDefaultInstance()))
        .build();
  }

  @Test
  void aMillionTasksGoInAndTheirScheduleComesBackInTwoGibibytes() throws Exception {
    try (ServerProcess server = withHeap("2g")) {
      SolveRequest request = Requests.feasible(1_000_000, 1).build();

      Result result = server.solver().solve(request).getResult();

      assertThat(result.getAllocationsCount()).isEqualTo(1_000_000);
      assertThat(
              ResultChecker.firstBrokenRule(
                  WireRequest.toProblem(request), FromProto.result(result)))
          .isEmpty();
    }
  }

  @Test
  void aSmallHeapRefusesWhatItCannotHoldAndSolvesTheLargestThatItAdmits() throws Exception {
    Limits limits = Limits.forHeap(512 * MIB, 2);
    try (ServerProcess server = withHeap("512m")) {
      var gzip = server.solver().withCompression("gzip");
      assertThatThrownBy(() -> server.solver().solve(emptyTasks(5_000_000)))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "5000000 tasks", "--max-tasks");
      SolveRequest twentyMebibytes = emptyTasks(10 * MIB);
      assertThatThrownBy(() -> server.solver().solve(twentyMebibytes))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "" + limits.maxRequestBytes());
      assertThatThrownBy(() -> gzip.solve(twentyMebibytes))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "--max-request-size");
      assertThatThrownBy(() -> server.solver().solve(emptyTasks(limits.maxTasks())))
          .hasMessageContainingAll("INVALID_ARGUMENT", " more");

      int idLength = limits.maxRequestBytes() / limits.maxTasks() - 20;
      SolveRequest largest = Requests.feasible(limits.maxTasks(), idLength).build();
      List<ListenableFuture<SolveResponse>> crowd = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        crowd.add(SolverServiceGrpc.newFutureStub(server.channel).solve(largest));
      }
      Futures.successfulAsList(crowd).get();

      assertThat(crowd.stream().map(HeapIT::code))
          .containsOnly(Status.Code.OK, Status.Code.UNAVAILABLE);
      assertThat(server.solver().solve(largest).getResult().getAllocationsCount())
          .isEqualTo(limits.maxTasks());
    }
  }

  private static Status.Code code(ListenableFuture<?> call) {
    try {
      Futures.getDone(call);
      return Status.Code.OK;
    } catch (ExecutionException e) {
      return Status.fromThrowable(e).getCode();
    }
  }
}
