package dev.malleable.cli.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterators;
import dev.malleable.v1.Limit;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveStreamRequest;
import dev.malleable.v1.SolveStreamResponse;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Iterator;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class ServeIT {
  private static void assertOneLineAndExit(String text, String... flags) throws Exception {
    try (ServerProcess server = new ServerProcess(Map.of(), flags)) {
      assertThat(server.process.waitFor()).isEqualTo(2);
      assertThat(server.log()).hasLineCount(1).startsWith("malleable: ").contains(text);
      assertThat(server.process.getInputStream()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "not a PEM certificate, --tls-cert=pom.xml --tls-key=pom.xml",
    "--tls-key, --tls-cert=pom.xml",
    "--allow-unauthenticated, --host=0.0.0.0",
    "--max-tasks is 0, --max-tasks=0",
  })
  void aMistakeIsOneLine(String text, String flags) throws Exception {
    assertOneLineAndExit(text, flags.split(" "));
  }

  @Test
  void aBusyPortIsOneLine() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      assertOneLineAndExit(port + " (--port)", "--port=" + port);
      assertOneLineAndExit(port + " (--http-port)", "--http-port=" + port);
    }
  }

  @Test
  void sigtermGivesASearchItsBestAnswerAndExitsThoughAStreamIsOpen() throws Exception {
    Map<String, String> variables =
        Map.of("MALLEABLE_SHUTDOWN_GRACE", "200ms", "MALLEABLE_LOG_FORMAT", "json");
    try (ServerProcess server = new ServerProcess(variables, "--max-request-size=1MiB").ready()) {
      Iterator<HealthCheckResponse> health =
          HealthGrpc.newBlockingStub(server.channel).watch(HealthCheckRequest.getDefaultInstance());
      assertThat(health.next().getStatus()).isEqualTo(ServingStatus.SERVING);
      Iterator<SolveStreamResponse> search =
          server
              .solver()
              .solveStream(
                  SolveStreamRequest.newBuilder().setRequest(Requests.longSearch()).build());
      search.next();

      server.terminate();

      assertThat(health.next().getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
      Result result = Iterators.getLast(search).getResponse().getResult();
      assertThat(result.getLimit()).isEqualTo(Limit.LIMIT_STOPPED);
      assertThat(result.getAllocations(0).getSegmentsList()).isNotEmpty();
      assertThat(server.process.waitFor()).isZero();
      assertThat(server.log())
          .contains("\"max_request_bytes\":1048576", "\"limit\":\"stopped\"")
          .endsWith("\"event\":\"stopped\"}\n");
    }
  }
}
