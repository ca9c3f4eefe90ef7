package dev.malleable.client.internal;

import dev.malleable.v1.SolverServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends a Solve once more if its replica died while answering. gRPC's own retries end when the
 * response headers arrive, and a large schedule is on its way for a good while after that.
 */
final class CutOffAnswerRetry implements ClientInterceptor {
  @Override
  public <Q, A> ClientCall<Q, A> interceptCall(
      MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
    if (!method
        .getFullMethodName()
        .equals(SolverServiceGrpc.getSolveMethod().getFullMethodName())) {
      return next.newCall(method, options);
    }
    Context caller = Context.current();
    return new Call<>(
        () -> {
          Context previous = caller.attach();
          try {
            return next.newCall(method, options);
          } finally {
            caller.detach(previous);
          }
        });
  }

  /** A unary call that tells its listener nothing until an attempt has ended for good. */
  private static final class Call<Q, A> extends ClientCall<Q, A> {
    private final Supplier<ClientCall<Q, A>> attempts;
    private final Metadata headers = new Metadata();
    private ClientCall<Q, A> attempt;
    private @Nullable Listener<A> listener;
    private @Nullable Q request;
    private boolean mayRetry = true;

    Call(Supplier<ClientCall<Q, A>> attempts) {
      this.attempts = attempts;
      attempt = attempts.get();
    }

    @Override
    public synchronized void start(Listener<A> listener, Metadata headers) {
      this.listener = listener;
      this.headers.merge(headers);
      startAttempt(listener);
    }

    private void startAttempt(Listener<A> listener) {
      Metadata copy = new Metadata();
      copy.merge(headers);
      attempt.start(new AttemptListener(listener), copy);
      attempt.request(1);
    }

    @Override
    public void request(int messages) {}

    @Override
    public synchronized void sendMessage(Q request) {
      this.request = request;
      attempt.sendMessage(request);
    }

    @Override
    public synchronized void halfClose() {
      attempt.halfClose();
    }

    @Override
    public synchronized void cancel(@Nullable String message, @Nullable Throwable cause) {
      mayRetry = false;
      attempt.cancel(message, cause);
    }

    private synchronized boolean retry() {
      if (!mayRetry || request == null) {
        return false;
      }
      mayRetry = false;
      attempt = attempts.get();
      startAttempt(Objects.requireNonNull(listener));
      attempt.sendMessage(request);
      attempt.halfClose();
      return true;
    }

    private final class AttemptListener extends Listener<A> {
      private final Listener<A> caller;
      private @Nullable Metadata answerHeaders;
      private @Nullable A answer;

      AttemptListener(Listener<A> caller) {
        this.caller = caller;
      }

      @Override
      public void onHeaders(Metadata headers) {
        answerHeaders = headers;
      }

      @Override
      public void onMessage(A message) {
        answer = message;
      }

      @Override
      public void onClose(Status status, Metadata trailers) {
        if (status.getCode() == Status.Code.UNAVAILABLE && answerHeaders != null && retry()) {
          return;
        }
        if (answerHeaders != null) {
          caller.onHeaders(answerHeaders);
        }
        if (answer != null) {
          caller.onMessage(answer);
        }
        caller.onClose(status, trailers);
      }
    }
  }
}
