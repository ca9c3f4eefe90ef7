package dev.malleable.server.internal.rpc;

import static dev.malleable.server.internal.testing.TestServer.failure;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Durations;
import dev.malleable.server.internal.testing.Requests;
import dev.malleable.server.internal.testing.Stream;
import dev.malleable.server.internal.testing.TestServer;
import dev.malleable.server.internal.testing.Waiting;
import dev.malleable.v1.Limit;
import dev.malleable.v1.ListSolvesRequest;
import dev.malleable.v1.MonitorServiceGrpc;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolveStreamResponse;
import dev.malleable.v1.SolverServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SlowCallersTest {
  private static final int WINDOW = 512;

  private static ManagedChannel tinyWindow(TestServer server) {
    return server.connect(builder -> builder.flowControlWindow(WINDOW));
  }

  /** Starts a call that reads nothing. */
  private static <Q, R> ClientCall<Q, R> begin(
      ManagedChannel channel, MethodDescriptor<Q, R> method, CompletableFuture<Status> end) {
    ClientCall<Q, R> call = channel.newCall(method, CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status);
          }
        },
        new Metadata());
    return call;
  }

  private static ServerReflectionRequest about(String service) {
    return ServerReflectionRequest.newBuilder().setFileContainingSymbol(service).build();
  }

  /** How a call to the monitor ends, which shares its count of calls with reflection. */
  private static Code listing(ManagedChannel channel) {
    return new Stream<>(
            channel,
            MonitorServiceGrpc.getListSolvesMethod(),
            ListSolvesRequest.getDefaultInstance())
        .status()
        .getCode();
  }

  @Test
  void aStalledReaderCostsOneSnapshotAndStillGetsTheResult() {
    try (TestServer server = new TestServer()) {
      SolveRequest.Builder request = Requests.longSearch().setTimeLimit(Durations.fromSeconds(1));
      Stream<SolveStreamResponse> stalled =
          new Stream<>(
              tinyWindow(server),
              SolverServiceGrpc.getSolveStreamMethod(),
              Requests.streamed(request, 1));

      // The solve ends, hundreds of snapshots later, without the reader having read a byte.
      Waiting.until("the solve ends", () -> server.log().contains("\"limit\":\"time\""));
      assertThat(stalled.messages).isEmpty();

      SolveResponse response = stalled.last().getResponse();
      int[] framed =
          stalled.messages.stream()
              .filter(SolveStreamResponse::hasProgress)
              .mapToInt(message -> 5 + message.getSerializedSize())
              .toArray();
      int beforeTheLast = Arrays.stream(framed, 0, framed.length - 1).sum();
      assertThat(beforeTheLast).isBetween(WINDOW / 2, WINDOW);
      assertThat(response.getResult().getLimit()).isEqualTo(Limit.LIMIT_TIME);
      Requests.assertValid(request.build(), response.getResult());
      server.awaitIdle();
    }
  }

  @Test
  void anAnswerThatNobodyReadsCountsAsMemoryAndAsACall() {
    try (TestServer server = new TestServer(config -> config.maxCalls = 1)) {
      SolveRequest request = Requests.feasible(5000).build();
      Stream<SolveResponse> stalled =
          new Stream<>(tinyWindow(server), SolverServiceGrpc.getSolveMethod(), request);
      Waiting.until("the solve ends", () -> server.log().contains("optimal"));

      assertThat(server.server.engine().memory().used()).isGreaterThan(50_000);
      assertThat(failure(Code.UNAVAILABLE, () -> server.solver().solve(request)))
          .hasMessageContainingAll("limit of 1 ", "--max-calls");

      Requests.assertValid(request, stalled.last().getResult());
      server.awaitIdle();
      assertThat(server.solver().solve(request).hasResult()).isTrue();
    }
  }

  @Test
  void anAnswerThatNobodyReadsIsDroppedInTheEnd() {
    try (TestServer server = new TestServer(c -> c.transferTimeout = Duration.ofSeconds(2))) {
      Stream<SolveResponse> stalled =
          new Stream<>(
              tinyWindow(server),
              SolverServiceGrpc.getSolveMethod(),
              Requests.feasible(5000).build());
      Waiting.until("the solve ends", () -> server.log().contains("optimal"));

      server.awaitIdle();

      assertThat(stalled.status().isOk()).isFalse();
    }
  }

  @Test
  void reflectionDoesNotPileUpAnswersThatNobodyReads() {
    try (TestServer server = new TestServer(config -> config.maxCalls = 1)) {
      CompletableFuture<Status> end = new CompletableFuture<>();
      ManagedChannel channel = tinyWindow(server);
      Waiting.until("it is connected", () -> channel.getState(true) == ConnectivityState.READY);
      var call = begin(channel, ServerReflectionGrpc.getServerReflectionInfoMethod(), end);
      call.sendMessage(about(SolverServiceGrpc.SERVICE_NAME));
      // On the same connection, so that it arrives second.
      assertThat(listing(channel)).isEqualTo(Code.UNAVAILABLE);

      for (int i = 0; i < 100; i++) {
        call.sendMessage(about(SolverServiceGrpc.SERVICE_NAME));
      }

      // A client that holds unread bytes hears of the end only once it reads, so ask the server.
      Waiting.until("the call's place is free", () -> listing(server.channel) == Code.OK);
      call.request(1);
      assertThat(end.join().getCode()).isEqualTo(Code.CANCELLED);
    }
  }

  @Test
  void reflectionAnswersAboutEveryServiceAtOnce() {
    try (TestServer server = new TestServer()) {
      var reflect = ServerReflectionGrpc.getServerReflectionInfoMethod();
      var list = ServerReflectionRequest.newBuilder().setListServices("").build();
      var services =
          new Stream<>(server.channel, reflect, list)
              .last()
              .getListServicesResponse()
              .getServiceList();
      assertThat(services).isNotEmpty();
      CompletableFuture<Status> end = new CompletableFuture<>();
      var call = begin(tinyWindow(server), reflect, end);

      services.forEach(service -> call.sendMessage(about(service.getName())));
      call.halfClose();
      call.request(services.size());

      assertThat(end.join().getCode()).isEqualTo(Code.OK);
    }
  }

  @Test
  void aRequestThatNeverEndsIsDroppedButALongSearchIsNot() {
    try (TestServer server = new TestServer(c -> c.transferTimeout = Duration.ofSeconds(2))) {
      Stream<SolveStreamResponse> search = server.longSearch(1);
      CompletableFuture<Status> end = new CompletableFuture<>();
      var call = begin(server.channel, SolverServiceGrpc.getSolveMethod(), end);
      call.sendMessage(Requests.feasible(100_000).build());

      assertThat(end.join().isOk()).isFalse();
      server.stop(search);
      assertThat(search.last().getResponse().getResult().getLimit()).isEqualTo(Limit.LIMIT_STOPPED);
      server.awaitIdle();
    }
  }
}
