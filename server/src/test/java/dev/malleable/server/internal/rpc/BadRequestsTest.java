package dev.malleable.server.internal.rpc;

import static dev.malleable.server.internal.testing.TestServer.failure;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.Duration;
import com.google.protobuf.UnknownFieldSet;
import com.google.rpc.BadRequest;
import com.google.rpc.BadRequest.FieldViolation;
import dev.malleable.server.internal.testing.Raw;
import dev.malleable.server.internal.testing.Requests;
import dev.malleable.server.internal.testing.TestServer;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolverServiceGrpc;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadRequestsTest {
  private static final UnknownFieldSet FIELD_99 =
      UnknownFieldSet.newBuilder()
          .addField(99, UnknownFieldSet.Field.newBuilder().addVarint(1).build())
          .build();

  @AutoClose private static final TestServer SERVER = new TestServer();

  @AfterEach
  void nothingIsLeftBehind() {
    SERVER.awaitIdle();
  }

  private static Arguments fault(String field, String text, Consumer<SolveRequest.Builder> edit) {
    return arguments(field, text, edit);
  }

  static List<Arguments> faults() {
    return List.of(
        fault("goal", "maximize_value", r -> r.clearGoal()),
        fault("tasks[1].id", "t0", r -> r.getTasksBuilder(1).setId("t0")),
        fault("tasks[1].workload", "t1.*workload 0", r -> r.getTasksBuilder(1).setWorkload(0)),
        fault("tasks[2].value", "t2.*NaN", r -> r.getTasksBuilder(2).setValue(Double.NaN)),
        fault("tasks[0].deadline", "t0", r -> r.getTasksBuilder(0).clearDeadline()),
        fault("tasks[2]", "t2.*99", r -> r.getTasksBuilder(2).setUnknownFields(FIELD_99)),
        fault("request", "99", r -> r.setUnknownFields(FIELD_99)),
        fault("meet_deadlines", "99", r -> r.getMeetDeadlinesBuilder().setUnknownFields(FIELD_99)),
        fault("meet_deadlines.machines", "-1", r -> r.getMeetDeadlinesBuilder().setMachines(-1)),
        fault("placement", "17", r -> r.setPlacementValue(17)),
        fault(
            "maximize_value.algorithm",
            "42",
            r -> r.getMaximizeValueBuilder().setMachines(1).setAlgorithmValue(42)),
        fault("time_limit", "-3", r -> r.setTimeLimit(Duration.newBuilder().setSeconds(-3))),
        fault(
            "time_limit",
            "9223372036854775807",
            r -> r.setTimeLimit(Duration.newBuilder().setSeconds(Long.MAX_VALUE))),
        fault("name", "257", r -> r.setName("n".repeat(257))),
        fault("name", "bytes", r -> r.setName("n".repeat(1 << 20))));
  }

  private static List<FieldViolation> violations(StatusRuntimeException error) throws Exception {
    return StatusProto.fromThrowable(error)
        .getDetails(0)
        .unpack(BadRequest.class)
        .getFieldViolationsList();
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("faults")
  void namesThePlaceAndTheValue(String field, String text, Consumer<SolveRequest.Builder> edit)
      throws Exception {
    SolveRequest.Builder request = Requests.feasible(3);
    edit.accept(request);

    StatusRuntimeException error =
        failure(Code.INVALID_ARGUMENT, () -> SERVER.solver().solve(request.build()));

    assertThat(violations(error)).extracting(FieldViolation::getField).containsExactly(field);
    assertThat(violations(error).get(0).getDescription()).containsPattern(text);
    assertThat(error.getStatus().getDescription()).startsWith(field + ": ");
    assertThat(SERVER.stream(request).status().getDescription())
        .isEqualTo(error.getStatus().getDescription());
  }

  /** The client keeps gRPC's default limit of 8 KiB, past which it would lose the error. */
  @ParameterizedTest
  @ValueSource(strings = {"x", "😀", "%\n", "x😀"})
  void aHundredThousandFaultsFitInTheMetadata(String letters) throws Exception {
    SolveRequest.Builder request = Requests.feasible(0);
    for (int i = 0; i < 100_000; i++) {
      var task = request.addTasksBuilder().setId(letters.repeat(i < 20 ? 100 : 1) + i);
      task.setParallelism(1).setDeadline(1).setUnknownFields(FIELD_99);
    }

    StatusRuntimeException error =
        failure(Code.INVALID_ARGUMENT, () -> SERVER.solver().solve(request.build()));

    assertThat(violations(error)).hasSizeBetween(3, 10);
    assertThat(error.getStatus().getDescription()).containsPattern("and 19999\\d more$");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "00", // tag 0
        "0a05", // a task that is cut short
        "0affffffff0f", // a negative length
        "0a030a01ff2200", // an id that is not UTF-8
        "0a010c2200", // a group's end inside a task
        "0c", // a group's end
        "0801", // tasks as a number
        "1f8b0800", // gzip that is cut short
      })
  void bytesThatAreNoRequest(String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);

    failure(
        Code.INVALID_ARGUMENT,
        () -> Raw.call(SERVER.channel, SolverServiceGrpc.getSolveMethod(), bytes));
  }

  @Test
  void aNegativeProgressIntervalIsRefused() {
    StatusRuntimeException error =
        failure(
            Code.INVALID_ARGUMENT,
            () -> SERVER.solver().solveStream(Requests.streamed(Requests.feasible(1), -1)).next());

    assertThat(error).hasMessageContaining("progress_interval");
  }
}
