package dev.malleable.server.internal.http;

import com.google.common.base.Throwables;
import com.google.protobuf.ByteString;
import dev.malleable.server.internal.engine.MemoryPool;
import dev.malleable.server.internal.observe.Log;
import io.grpc.StatusRuntimeException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.IdleStateEvent;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Takes one connection's requests, one at a time, through the checks to their routes. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the connection anyway.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
  /** What all connections share. */
  record Site(
      Routes routes,
      HttpAccess access,
      MemoryPool memory,
      Executor handlers,
      Log log,
      Duration uploadTimeout) {}

  private final Site site;
  private @Nullable Exchange exchange;
  private Routes.@Nullable Route route;
  private @Nullable HttpError refusal;
  private boolean handling;
  private long beganNanos;

  HttpConnection(Site site) {
    this.site = site;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    if (message instanceof HttpRequest request) {
      if (exchange != null) {
        // Pipelining would let a caller that never reads pile up answers.
        context.close();
        return;
      }
      begin(context, request);
    }
    Exchange current = exchange;
    if (current == null || handling || current.isAnswered()) {
      return;
    }
    if (message.decoderResult().isFailure()) {
      refuseAndClose(current, new HttpError(400, "the request is not valid HTTP, or too long"));
    } else if (Duration.ofNanos(System.nanoTime() - beganNanos).compareTo(site.uploadTimeout())
        > 0) {
      refuseAndClose(current, new HttpError(408, "the upload outlasted --transfer-timeout"));
    } else if (message instanceof HttpContent content) {
      receive(current, content);
    }
  }

  private void begin(ChannelHandlerContext context, HttpRequest request) {
    Exchange started = new Exchange(context.channel(), request, site.memory().open());
    exchange = started;
    route = null;
    refusal = null;
    handling = false;
    beganNanos = System.nanoTime();
    started.onEnd(() -> exchange = null);
    try {
      route = admit(started, request);
    } catch (HttpError error) {
      refusal = error;
    } catch (IllegalArgumentException malformed) {
      refusal = new HttpError(400, "the address is not valid");
    }
    if (HttpUtil.is100ContinueExpected(request)) {
      if (refusal == null) {
        context.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
      } else {
        refuseAndClose(started, refusal);
      }
    }
  }

  private Routes.Route admit(Exchange started, HttpRequest request) {
    QueryStringDecoder uri = new QueryStringDecoder(request.uri());
    Routes.Match match = site.routes().find(request.method(), uri.path());
    site.access().check(request.headers(), match == null || match.route().open());
    if (match == null) {
      throw new HttpError(404, "no such page");
    }
    if (HttpUtil.getContentLength(request, 0L) > match.route().maxBody()) {
      throw tooLarge(match.route());
    }
    started.setParameters(match.parameters(), uri.parameters());
    return match.route();
  }

  /** A refused body is read and dropped, since a browser hears no answer while it is sending. */
  private void receive(Exchange current, HttpContent content) {
    Routes.Route target = route;
    if (refusal == null && target != null) {
      try {
        if ((long) current.body().size() + content.content().readableBytes() > target.maxBody()) {
          refusal = tooLarge(target);
        } else {
          current.append(ByteString.copyFrom(content.content().nioBuffer()));
        }
      } catch (StatusRuntimeException full) {
        refusal = HttpError.of(full);
      }
    }
    if (!(content instanceof LastHttpContent)) {
      return;
    }
    handling = true;
    if (refusal != null) {
      current.fail(refusal);
    } else if (target != null) {
      try {
        site.handlers().execute(() -> handle(target, current));
      } catch (RejectedExecutionException stopping) {
        current.fail(new HttpError(503, "the server is busy or stopping; retry"));
      }
    }
  }

  private void handle(Routes.Route target, Exchange current) {
    try {
      target.handler().accept(current);
    } catch (HttpError error) {
      current.fail(error);
    } catch (StatusRuntimeException error) {
      current.fail(HttpError.of(error));
    } catch (RuntimeException | VirtualMachineError bug) {
      site.log()
          .warn("http", "path", target.path(), "error", Throwables.getStackTraceAsString(bug));
      current.fail(new HttpError(500, "the server failed; its log says why"));
    }
  }

  private static void refuseAndClose(Exchange current, HttpError error) {
    current.setHeader("connection", "close");
    current.fail(error);
  }

  private static HttpError tooLarge(Routes.Route route) {
    return new HttpError(413, "the body may take at most " + route.maxBody() + " bytes");
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    boolean waitingForUs = exchange != null && handling && !exchange.isAnswered();
    if (event instanceof IdleStateEvent && !waitingForUs) {
      context.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (exchange != null) {
      exchange.end();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable resetOrBadHandshake) {
    context.close();
  }
}
