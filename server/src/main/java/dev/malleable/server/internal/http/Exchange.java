package dev.malleable.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.malleable.server.internal.engine.MemoryPool;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One HTTP request that has passed the checks, and the way to answer it, once, from any thread. */
public final class Exchange {
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self';"
          + " frame-ancestors 'none'";

  private final Channel channel;
  private final HttpRequest request;
  private final MemoryPool.Reservation memory;
  private final HttpHeaders headers = new DefaultHttpHeaders();
  private final AtomicBoolean answered = new AtomicBoolean();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private Map<String, String> pathParameters = Map.of();
  private Map<String, List<String>> queryParameters = Map.of();
  private ByteString body = ByteString.EMPTY;

  Exchange(Channel channel, HttpRequest request, MemoryPool.Reservation memory) {
    this.channel = channel;
    this.request = request;
    this.memory = memory;
    headers
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff")
        .set("referrer-policy", "same-origin")
        .set("cross-origin-resource-policy", "same-origin");
  }

  /** What stood for {@code {name}} in the route's path. */
  public String path(String name) {
    return Objects.requireNonNull(pathParameters.get(name), name);
  }

  public @Nullable String query(String name) {
    List<String> values = queryParameters.get(name);
    return values == null ? null : values.get(0);
  }

  public @Nullable String header(String name) {
    return request.headers().get(name);
  }

  public ByteString body() {
    return body;
  }

  /**
   * This exchange's share of the pool, which covers its body until it ends. Grow it before building
   * anything large, and give the engine its {@code handOver()}.
   */
  public MemoryPool.Reservation memory() {
    return memory;
  }

  /** Sets a header of the answer, in place of any default. */
  public void setHeader(String name, String value) {
    headers.set(name, value);
  }

  /** Runs when the answer has been sent or the connection is lost, at once if that is past. */
  public void onEnd(Runnable action) {
    var unused = ended.thenRun(action);
  }

  public void respond(int status, String contentType, String text) {
    respond(status, contentType, text.getBytes(UTF_8));
  }

  public void respond(int status, String contentType, byte[] content) {
    if (answered.getAndSet(true)) {
      return;
    }
    memory.set(content.length);
    ByteBuf buffer = Unpooled.wrappedBuffer(content);
    HttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), buffer);
    response.headers().set(headers).set(HttpHeaderNames.CONTENT_TYPE, contentType);
    HttpUtil.setContentLength(response, content.length);
    boolean keepAlive = HttpUtil.isKeepAlive(request) && HttpUtil.isKeepAlive(response);
    HttpUtil.setKeepAlive(response, keepAlive);
    // Listening before writing, or a quick caller's next request could find this one still open.
    ChannelPromise sent = channel.newPromise().addListener(done -> end());
    var unused =
        channel.writeAndFlush(
            response, keepAlive ? sent : sent.addListener(ChannelFutureListener.CLOSE));
  }

  public void fail(HttpError error) {
    if (error.status() == 401) {
      setHeader("www-authenticate", "Bearer");
    }
    respond(error.status(), "text/plain; charset=utf-8", error.getMessage() + "\n");
  }

  /** Answers with server-sent events, until either side closes the connection. */
  public EventStream events() {
    if (answered.getAndSet(true)) {
      throw new IllegalStateException("already answered");
    }
    HttpResponse response = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
    response.headers().set(headers).set(HttpHeaderNames.CONTENT_TYPE, "text/event-stream");
    HttpUtil.setTransferEncodingChunked(response, true);
    HttpUtil.setKeepAlive(response, false);
    return new EventStream(channel, response);
  }

  void setParameters(Map<String, String> path, Map<String, List<String>> query) {
    pathParameters = path;
    queryParameters = query;
  }

  void append(ByteString piece) {
    memory.growTo((long) body.size() + piece.size());
    body = body.concat(piece);
  }

  boolean isAnswered() {
    return answered.get();
  }

  void end() {
    memory.close();
    ended.complete(true);
  }
}
