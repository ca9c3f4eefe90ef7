package dev.malleable.server.internal.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.util.Durations;
import dev.malleable.solver.Algorithm;
import dev.malleable.solver.Allocation;
import dev.malleable.solver.Goal;
import dev.malleable.solver.Limit;
import dev.malleable.solver.Overload;
import dev.malleable.solver.Placement;
import dev.malleable.solver.Problem;
import dev.malleable.solver.Rejection;
import dev.malleable.solver.Result;
import dev.malleable.solver.Segment;
import dev.malleable.solver.Status;
import dev.malleable.solver.Task;
import dev.malleable.v1.MaximizeValue;
import dev.malleable.v1.MinimizeCompletion;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolveStreamRequest;
import dev.malleable.v1.SolveStreamResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The hand-written reader and writer against protobuf's generated ones. */
class WireFormatTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** A number of any length on the wire, up to about 10^9. */
  private long number() {
    return random.nextLong(1L << random.nextInt(1, 30));
  }

  private OptionalLong maybe() {
    return random.nextBoolean() ? OptionalLong.of(number()) : OptionalLong.empty();
  }

  private String id(int index) {
    return "é漢😀x".repeat(random.nextInt(50)) + index;
  }

  @Test
  void aNewFieldMustBeTaughtToTheReaderAndTheWriter() {
    assertThat(dev.malleable.v1.Task.getDescriptor().getFields())
        .extracting(FieldDescriptor::getName)
        .containsExactly("id", "workload", "parallelism", "deadline", "value", "required");
    assertThat(dev.malleable.v1.Allocation.getDescriptor().getFields()).hasSize(2);
    assertThat(dev.malleable.v1.Segment.getDescriptor().getFields()).hasSize(3);
  }

  @Test
  void tasksAreReadAsTheyWereWritten() {
    SolveRequest.Builder request =
        SolveRequest.newBuilder()
            .setMinimizeCompletion(
                MinimizeCompletion.newBuilder()
                    .setMachines(7)
                    .setEpsilon(0.25)
                    .setKeepDeadlines(true));
    List<Task> expected = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      var sent = request.addTasksBuilder().setId(id(i));
      sent.setWorkload(1 + number()).setParallelism(1 + number());
      Task task = Task.of(sent.getId(), sent.getWorkload(), sent.getParallelism());
      if (random.nextBoolean()) {
        sent.setDeadline(number() - 1000);
        task = Task.of(task.id(), task.workload(), task.parallelism(), sent.getDeadline());
      }
      if (random.nextBoolean()) {
        task = task.withValue(sent.setValue(random.nextInt(30) / 10.0).getValue());
      }
      expected.add(task.withRequired(sent.setRequired(random.nextBoolean()).getRequired()));
    }

    Problem problem = WireRequest.toProblem(request.build());

    assertThat(problem.tasks()).isEqualTo(expected);
    assertThat(problem.goal())
        .usingRecursiveComparison()
        .isEqualTo(Goal.minimizeCompletion(7).withEpsilon(0.25).withKeepDeadlines(true));
    assertThat(problem.placement()).isEmpty();
    assertThat(problem.timeLimit()).hasSeconds(30);
  }

  @Test
  void everySettingArrives() {
    Problem problem =
        WireRequest.toProblem(
            SolveRequest.newBuilder()
                .setMaximizeValue(
                    MaximizeValue.newBuilder()
                        .setMachines(3)
                        .setAlgorithm(MaximizeValue.Algorithm.ALGORITHM_FAST)
                        .setRelativeGap(0.5)
                        .setMaxDistinctDeadlines(4))
                .setPlacement(dev.malleable.v1.Placement.PLACEMENT_LATE)
                .setTimeLimit(Durations.fromMillis(1500))
                .setExplain(true)
                .setSkipSchedule(true)
                .build());

    assertThat(problem.goal())
        .usingRecursiveComparison()
        .isEqualTo(
            Goal.maximizeValue(3)
                .withAlgorithm(Algorithm.FAST)
                .withRelativeGap(0.5)
                .withMaxDistinctDeadlines(4));
    assertThat(problem.placement()).contains(Placement.LATE);
    assertThat(problem.timeLimit()).hasMillis(1500);
    assertThat(List.of(problem.explain(), problem.skipSchedule())).containsOnly(true);
  }

  @Test
  void aStreamRequestInPiecesMeansWhatProtobufSays() throws Exception {
    ByteString bytes = ByteString.EMPTY;
    for (String name : List.of("a", "b")) {
      SolveStreamRequest.Builder piece = SolveStreamRequest.newBuilder();
      piece.getRequestBuilder().setName(name).addTasksBuilder().setId(name);
      bytes = bytes.concat(piece.build().toByteString());
    }

    StreamRequest parts = StreamRequest.split(bytes);

    assertThat(SolveRequest.parseFrom(parts.request()))
        .isEqualTo(SolveStreamRequest.parseFrom(bytes).getRequest());
    assertThat(parts.progressInterval()).hasMillis(100);
  }

  @Test
  void resultsAreReadBackAsTheyWereWritten() throws Exception {
    for (int tasks : new int[] {0, 1, 2, 3, 10, 100, 20_000}) {
      Result result = randomResult(tasks);

      ByteString bytes = ResponseWriter.write("id", result, () -> {});

      SolveResponse response = SolveResponse.parseFrom(bytes);
      assertThat(response.getSolveId()).isEqualTo("id");
      assertThat(FromProto.result(response.getResult())).isEqualTo(result);
      assertThat(bytes.size()).isEqualTo(response.getSerializedSize());
      assertThat(SolveStreamResponse.parseFrom(ResponseWriter.asStreamEvent(bytes)).getResponse())
          .isEqualTo(response);
    }
  }

  private Result randomResult(int tasks) {
    List<Allocation> allocations = new ArrayList<>();
    List<Rejection> rejections = new ArrayList<>();
    for (int i = 0; i < tasks; i++) {
      if (random.nextInt(3) == 0) {
        rejections.add(new Rejection(id(i), pick(Rejection.Reason.values()), maybe(), maybe()));
        continue;
      }
      List<Segment> segments = new ArrayList<>();
      for (int left = i == 7 ? 50_000 : random.nextInt(6); left > 0; left--) {
        segments.add(new Segment(number(), 1 + number() * 1000, 1 + number()));
      }
      allocations.add(new Allocation(id(i), segments));
    }
    Overload overload =
        new Overload(number(), number(), number(), List.of(new Overload.Demand("a", 1)), maybe());
    return new Result(
        pick(Status.values()),
        pick(Limit.values()),
        tasks % 2 == 0 ? OptionalDouble.of(0) : OptionalDouble.empty(),
        tasks % 2 == 0 ? OptionalDouble.of(-1.5) : OptionalDouble.empty(),
        number(),
        allocations,
        rejections,
        tasks % 3 == 0 ? Optional.of(overload) : Optional.empty(),
        Duration.ofNanos(number() * 100));
  }

  private <T> T pick(T[] values) {
    return values[random.nextInt(values.length)];
  }
}
