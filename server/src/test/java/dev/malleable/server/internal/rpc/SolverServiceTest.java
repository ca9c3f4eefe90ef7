package dev.malleable.server.internal.rpc;

import static dev.malleable.server.internal.testing.Requests.assertValid;
import static dev.malleable.server.internal.testing.TestServer.failure;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.malleable.server.internal.host.InProcessServer;
import dev.malleable.server.internal.testing.Requests;
import dev.malleable.server.internal.testing.Stream;
import dev.malleable.server.internal.testing.TestServer;
import dev.malleable.server.internal.testing.Waiting;
import dev.malleable.v1.Limit;
import dev.malleable.v1.MaximizeValue;
import dev.malleable.v1.MeetDeadlines;
import dev.malleable.v1.MinimizeCompletion;
import dev.malleable.v1.MinimizeLateness;
import dev.malleable.v1.MinimizeMachines;
import dev.malleable.v1.MonitorServiceGrpc;
import dev.malleable.v1.Progress;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolveStreamResponse;
import dev.malleable.v1.SolverServiceGrpc;
import dev.malleable.v1.Status;
import dev.malleable.v1.StopSolveRequest;
import io.grpc.Status.Code;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolverServiceTest {
  @AutoClose private static final TestServer SERVER = new TestServer();

  @AfterEach
  void nothingIsLeftBehind() {
    SERVER.awaitIdle();
  }

  private static List<SolveRequest.Builder> everyGoal(int tasks) {
    int scarce = 1 + tasks / 8;
    return List.of(
        Requests.feasible(tasks),
        Requests.tasks(tasks, 2)
            .setMaximizeValue(MaximizeValue.newBuilder().setMachines(scarce).setRelativeGap(0.01))
            .setExplain(true),
        Requests.tasks(tasks, 3).setMinimizeMachines(MinimizeMachines.getDefaultInstance()),
        Requests.tasks(tasks, 4)
            .setMinimizeCompletion(MinimizeCompletion.newBuilder().setMachines(scarce)),
        Requests.tasks(tasks, 5)
            .setMinimizeLateness(MinimizeLateness.newBuilder().setMachines(scarce)));
  }

  private static Result untimed(SolveResponse response) {
    return response.getResult().toBuilder().clearSolveTime().build();
  }

  /**
   * The sizes are none, and then one for each way in: inline, the quick lane, the standard lane.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 40, 600, 3000})
  void everyGoalGetsOneValidAnswerByEveryRoute(int tasks) {
    try (InProcessServer local = InProcessServer.start()) {
      for (SolveRequest.Builder builder : everyGoal(tasks)) {
        SolveRequest request = builder.build();
        Result result = untimed(SERVER.solver().solve(request));

        assertValid(request, result);
        assertThat(result.getAllocationsCount() + result.getRejectionsCount()).isEqualTo(tasks);
        assertThat(untimed(SERVER.solver().withCompression("gzip").solve(request)))
            .isEqualTo(result);
        assertThat(untimed(SERVER.stream(builder).last().getResponse())).isEqualTo(result);
        assertThat(untimed(SolverServiceGrpc.newBlockingStub(local.channel()).solve(request)))
            .isEqualTo(result);
      }
    }
  }

  @Test
  void infeasibleIsAnAnswerWithItsProof() {
    Result result =
        SERVER
            .solver()
            .solve(
                SolveRequest.newBuilder()
                    .addTasks(Requests.task("a", 10, 5, 2))
                    .setMeetDeadlines(MeetDeadlines.newBuilder().setMachines(4))
                    .build())
            .getResult();

    assertThat(result.getStatus()).isEqualTo(Status.STATUS_INFEASIBLE);
    assertThat(result.getOverload().getMachinesNeeded()).isEqualTo(5);
  }

  @Test
  void messagesMayPassTheDefaultOfFourMebibytes() {
    SolveRequest.Builder request = Requests.feasible(20_000);
    request.getTasksBuilderList().forEach(task -> task.setId("x".repeat(240) + task.getId()));

    SolveResponse response = SERVER.solver().solve(request.build());

    assertThat(request.build().getSerializedSize()).isGreaterThan(4 << 20);
    assertThat(response.getSerializedSize()).isGreaterThan(4 << 20);
    assertValid(request.build(), response.getResult());
  }

  @Test
  void aStreamShowsTheSearchAndAStopGivesItsBestAnswer() {
    Stream<SolveStreamResponse> stream = SERVER.stream(Requests.longSearch()).readAll();
    Waiting.until(
        "the value has moved",
        () ->
            stream.messages.stream().map(m -> m.getProgress().getObjective()).distinct().count()
                > 3);

    SERVER.stop(stream);

    SolveResponse response = stream.last().getResponse();
    List<Progress> snapshots =
        Lists.transform(stream.messages, SolveStreamResponse::getProgress).stream()
            .filter(Progress::hasObjective)
            .toList();
    assertThat(snapshots)
        .isSortedAccordingTo(Comparator.comparing(Progress::getObjective))
        .isSortedAccordingTo(Comparator.comparing(Progress::getBound).reversed())
        .allMatch(snapshot -> snapshot.getSolveId().equals(response.getSolveId()))
        .allMatch(snapshot -> snapshot.getObjective() <= response.getResult().getObjective());
    assertThat(response.getResult().getLimit()).isEqualTo(Limit.LIMIT_STOPPED);
    assertValid(Requests.longSearch().build(), response.getResult());
    // Stopping what has finished is no error.
    SERVER.stop(stream);
  }

  @Test
  void anUnknownSolveCannotBeStopped() {
    StopSolveRequest request = StopSolveRequest.newBuilder().setSolveId("nothing").build();

    failure(
        Code.NOT_FOUND,
        () -> MonitorServiceGrpc.newBlockingStub(SERVER.channel).stopSolve(request));
  }
}
