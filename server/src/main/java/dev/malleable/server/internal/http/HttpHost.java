package dev.malleable.server.internal.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.malleable.server.internal.engine.MemoryPool;
import dev.malleable.server.internal.engine.Threads;
import dev.malleable.server.internal.observe.Log;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** The HTTP port. It has threads of its own, so that no page delays a gRPC call. */
public final class HttpHost implements AutoCloseable {
  private static final int HANDLER_THREADS = 3;
  private static final int WAITING_REQUESTS = 256;
  private static final int IDLE_SECONDS = 60;

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(1, Threads.named("http"), NioIoHandler.newFactory());
  private final ExecutorService handlers =
      new ThreadPoolExecutor(
          HANDLER_THREADS,
          HANDLER_THREADS,
          0,
          SECONDS,
          new ArrayBlockingQueue<>(WAITING_REQUESTS),
          Threads.named("http-handler"));
  private final HttpConnection.Site site;

  public HttpHost(
      Routes routes, HttpAccess access, MemoryPool memory, Log log, Duration uploadTimeout) {
    site = new HttpConnection.Site(routes, access, memory, handlers, log, uploadTimeout);
  }

  /** Starts to serve, and returns the port. */
  public int listen(
      InetSocketAddress address, ChannelFactory<ServerChannel> sockets, @Nullable SslContext tls)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channelFactory(sockets)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    if (tls != null) {
                      channel.pipeline().addLast(tls.newHandler(channel.alloc()));
                    }
                    // After the codec, so that headers sent byte by byte do not count as activity.
                    channel
                        .pipeline()
                        .addLast(
                            new HttpServerCodec(),
                            new IdleStateHandler(true, 0, 0, IDLE_SECONDS, SECONDS),
                            new HttpConnection(site));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(bound.cause());
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  /** Closes the port and every connection, event streams included. */
  @Override
  public void close() {
    handlers.shutdownNow();
    loop.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly(2, SECONDS);
  }
}
