package dev.malleable.server.internal.testing;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A call of any kind whose messages are collected, and read only when the test says so. */
public final class Stream<R> {
  public final List<R> messages = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Status> status = new CompletableFuture<>();
  private final ClientCall<?, R> call;

  /** Sends the request and reads nothing yet. */
  public <Q> Stream(Channel channel, MethodDescriptor<Q, R> method, Q request) {
    ClientCall<Q, R> started = channel.newCall(method, CallOptions.DEFAULT);
    call = started;
    started.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(R message) {
            messages.add(message);
          }

          @Override
          public void onClose(Status end, Metadata trailers) {
            status.complete(end);
          }
        },
        new Metadata());
    started.sendMessage(request);
    started.halfClose();
  }

  /** Reads one message and then stalls, unless {@link #readAll} was called. */
  public R first() {
    call.request(1);
    Waiting.until("a message or the end", () -> !messages.isEmpty() || status.isDone());
    if (messages.isEmpty()) {
      throw status.join().asRuntimeException();
    }
    return messages.get(0);
  }

  public Stream<R> readAll() {
    call.request(Integer.MAX_VALUE / 2);
    return this;
  }

  /** Reads to the end. */
  public Status status() {
    readAll();
    return status.orTimeout(60, TimeUnit.SECONDS).join();
  }

  /** Reads to the end, which must be OK. */
  public R last() {
    if (!status().isOk()) {
      throw status().asRuntimeException();
    }
    return messages.get(messages.size() - 1);
  }

  public void cancel() {
    call.cancel("the test cancelled", null);
  }
}
