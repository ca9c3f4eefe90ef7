package dev.malleable.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;

/**
 * Server-sent events. Writing never blocks, so check {@link #isReady} and skip what a stalled
 * reader has no room for. A connection that is silent for a minute is closed: send something more
 * often.
 */
public final class EventStream {
  private final Channel channel;
  private ChannelFuture lastWrite;

  EventStream(Channel channel, HttpResponse head) {
    this.channel = channel;
    lastWrite = channel.writeAndFlush(head);
  }

  /** Whether everything sent so far has left for the reader. */
  public synchronized boolean isReady() {
    return lastWrite.isSuccess() && channel.isActive();
  }

  public synchronized void send(String event, String data) {
    StringBuilder text = new StringBuilder("event: ").append(event).append('\n');
    data.lines().forEach(line -> text.append("data: ").append(line).append('\n'));
    byte[] bytes = text.append('\n').toString().getBytes(UTF_8);
    lastWrite = channel.writeAndFlush(new DefaultHttpContent(Unpooled.wrappedBuffer(bytes)));
  }

  /** Closes the connection once what was sent has left. */
  public synchronized void close() {
    lastWrite =
        channel
            .writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT)
            .addListener(ChannelFutureListener.CLOSE);
  }
}
