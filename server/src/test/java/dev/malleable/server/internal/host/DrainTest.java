package dev.malleable.server.internal.host;

import static dev.malleable.server.internal.testing.TestServer.failure;
import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.server.internal.testing.Requests;
import dev.malleable.server.internal.testing.Stream;
import dev.malleable.server.internal.testing.TestServer;
import dev.malleable.server.internal.testing.Waiting;
import dev.malleable.v1.Limit;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveStreamResponse;
import io.grpc.Status.Code;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class DrainTest {
  @AutoClose private final TestServer server = TestServer.narrow(4);

  @Test
  void duringTheGracePeriodSearchesRunOnAndNewCallsAreRefused() throws Exception {
    Stream<SolveStreamResponse> search = server.longSearch(1);
    Stream<HealthCheckResponse> health =
        new Stream<>(
                server.channel,
                HealthGrpc.getWatchMethod(),
                HealthCheckRequest.getDefaultInstance())
            .readAll();
    assertThat(health.first().getStatus()).isEqualTo(ServingStatus.SERVING);
    FutureTask<Boolean> drained =
        new FutureTask<>(
            () -> {
              server.server.drain(Duration.ofHours(1));
              return true;
            });

    new Thread(drained).start();

    Waiting.until("health changes", () -> health.messages.size() == 2);
    assertThat(health.messages.get(1).getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
    assertThat(failure(Code.UNAVAILABLE, () -> server.solver().solve(Requests.feasible(1).build())))
        .hasMessageContaining("stopping");
    int seen = search.messages.size();
    Waiting.until("the search goes on", () -> search.messages.size() > seen + 3);

    server.stop(search);
    assertThat(drained.get()).isTrue();
    assertThat(search.last().hasResponse()).isTrue();
    assertThat(health.status().getCode()).isEqualTo(Code.UNAVAILABLE);
  }

  @Test
  void afterItRunningAndWaitingSearchesGiveTheirBest() throws Exception {
    List<Stream<SolveStreamResponse>> searches =
        List.of(server.longSearch(1), server.longSearch(2));

    server.server.drain(Duration.ZERO);

    for (Stream<SolveStreamResponse> search : searches) {
      Result result = search.last().getResponse().getResult();
      assertThat(result.getLimit()).isEqualTo(Limit.LIMIT_STOPPED);
      Requests.assertValid(Requests.longSearch().build(), result);
    }
  }
}
