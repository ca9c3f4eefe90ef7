package dev.malleable.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.server.internal.access.ConnectionLimit;
import dev.malleable.server.internal.observe.Log;
import dev.malleable.server.internal.observe.LogFormat;
import dev.malleable.server.internal.testing.TestServer;
import dev.malleable.server.internal.testing.Waiting;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Speaks HTTP over a bare socket, since clients will not set every header that matters here. */
@Timeout(60)
class HttpHostTest {
  @AutoClose private static final TestServer SERVER = new TestServer();

  @AutoClose private final Log log = new Log(new PrintWriter(Writer.nullWriter()), LogFormat.TEXT);
  @AutoClose private HttpHost host;
  private final CompletableFuture<Exchange> streaming = new CompletableFuture<>();
  private int port;

  @BeforeEach
  void start() throws IOException {
    Routes routes = new Routes();
    routes.get("/hello/{name}", x -> x.respond(200, "text/plain", x.path("name") + x.query("q")));
    routes.post("/echo", 10, x -> x.respond(200, "text/plain", x.body().toByteArray()));
    routes.get("/bug", x -> x.path("absent"));
    routes.get("/events", streaming::complete);
    HttpAccess access = new HttpAccess(null, false, List.of("solver.example"));
    host =
        new HttpHost(routes, access, SERVER.server.engine().memory(), log, Duration.ofSeconds(3));
    port =
        host.listen(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            ConnectionLimit.sockets(100, () -> {}),
            null);
  }

  @AfterEach
  void noMemoryIsHeld() {
    SERVER.awaitIdle();
  }

  private Socket send(String line, String headers, String body) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    String request = line + " HTTP/1.1\r\nConnection: close\r\n" + headers + "\r\n\r\n" + body;
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private String ask(String line, String headers, String body) throws IOException {
    try (Socket socket = send(line, headers, body)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8).substring(9);
    }
  }

  @Test
  void routesGetTheirParametersAndAnswersCarryAPolicy() throws IOException {
    assertThat(ask("GET /hello/a%20b?q=c", "Host: localhost:1", ""))
        .startsWith("200")
        .contains("content-security-policy: default-src 'self'", "nosniff")
        .endsWith("a bc");
    assertThat(ask("HEAD /hello/a", "Host: [::1]:1", "")).startsWith("200").endsWith("\r\n\r\n");
  }

  /** Many times, since the next request has to arrive just as the answer's sender finishes. */
  @Test
  void aRequestRightAfterAnAnswerIsNotTakenForPipelining() throws IOException {
    byte[] request = "GET /hello/a?q=b HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      var answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      for (int i = 0; i < 5000; i++) {
        socket.getOutputStream().write(request);
        assertThat(answers.readLine()).as("answer %d", i).isEqualTo("HTTP/1.1 200 OK");
        assertThat(answers.lines().takeWhile(header -> !header.isEmpty()))
            .contains("content-length: 2");
        assertThat(answers.skip(2)).isEqualTo(2);
      }
    }
  }

  @Test
  void mistakesGetTheirStatus() throws IOException {
    assertThat(ask("GET /nowhere", "Host: localhost", "")).startsWith("404");
    assertThat(ask("GET /hello/%zz", "Host: localhost", "")).startsWith("400");
    assertThat(ask("GET /hello/a", "Host: localhost\r\nBad Header", "")).startsWith("400");
    assertThat(ask("GET /bug", "Host: localhost", ""))
        .startsWith("500")
        .doesNotContain("Exception");
  }

  @Test
  void otherSitesAreKeptOut() throws IOException {
    String own = "Host: solver.example:1\r\n";
    assertThat(ask("POST /echo", own + "Origin: http://solver.example:1", "")).startsWith("200");
    assertThat(ask("POST /echo", own + "Origin: http://solver.example:2", "")).startsWith("403");
    assertThat(ask("POST /echo", own + "Origin: null", "")).startsWith("403");
    assertThat(ask("GET /hello/a", own + "Sec-Fetch-Site: cross-site", "")).startsWith("403");
    assertThat(ask("GET /hello/a", "Host: other.example:1", "")).startsWith("403");
  }

  @Test
  void bodiesAreLimitedHoweverTheyAreSent() throws IOException {
    String sized = "Host: localhost\r\nContent-Length: ";
    String chunked = "Host: localhost\r\nTransfer-Encoding: chunked";
    assertThat(ask("POST /echo", sized + 10, "0123456789")).endsWith("0123456789");
    assertThat(ask("POST /echo", sized + 11, "0123456789a")).startsWith("413");
    assertThat(ask("POST /echo", sized + "11\r\nExpect: 100-continue", "")).startsWith("413");
    assertThat(ask("POST /echo", chunked, "6\r\n012345\r\n6\r\n012345\r\n0\r\n\r\n"))
        .startsWith("413");
  }

  @Test
  void anUploadThatTricklesIsEnded() throws Exception {
    try (Socket socket = send("POST /echo", "Host: localhost\r\nContent-Length: 10", "")) {
      for (int sent = 0; sent < 9 && socket.getInputStream().available() == 0; sent++) {
        socket.getOutputStream().write('x');
        Thread.sleep(800);
      }

      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).endsWith("408");
    }
  }

  @Test
  void eventsFlowUntilTheServerCloses() throws IOException {
    try (Socket socket = send("GET /events", "Host: localhost", "")) {
      EventStream events = streaming.join().events();
      events.send("tick", "a\nb");
      Waiting.until("it has left", events::isReady);
      events.close();

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains("text/event-stream", "event: tick\ndata: a\ndata: b\n\n");
    }
  }

  @Test
  void aRouteHearsThatItsReaderLeft() throws IOException {
    CompletableFuture<Boolean> ended = new CompletableFuture<>();
    Socket socket = send("GET /events", "Host: localhost", "");
    EventStream events = streaming.join().events();
    streaming.join().onEnd(() -> ended.complete(true));

    socket.close();

    assertThat(ended.join()).isTrue();
    assertThat(events.isReady()).isFalse();
  }
}
