package dev.malleable.client;

import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolveStreamRequest;
import dev.malleable.v1.SolveStreamResponse;
import dev.malleable.v1.SolverServiceGrpc.SolverServiceStub;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call on the wire. Whatever completes its future before the server does cancels the call. */
final class PendingSolve {
  private final CompletableFuture<Result> future = new CompletableFuture<>();
  // gRPC runs one call's callbacks one at a time.
  private @Nullable SolveResponse response;
  private boolean midway;
  private volatile boolean ended;

  private PendingSolve() {}

  static CompletableFuture<Result> unary(SolverServiceStub stub, SolveRequest request) {
    PendingSolve solve = new PendingSolve();
    stub.solve(request, solve.new Observer<>(response -> solve.response = response));
    return solve.future;
  }

  static CompletableFuture<Result> streamed(
      SolverServiceStub stub, SolveStreamRequest request, Consumer<? super Progress> listener) {
    PendingSolve solve = new PendingSolve();
    stub.solveStream(request, solve.new Observer<>(event -> solve.onEvent(event, listener)));
    return solve.future;
  }

  private void onEvent(SolveStreamResponse event, Consumer<? super Progress> listener) {
    midway = true;
    if (event.hasResponse()) {
      response = event.getResponse();
    } else if (event.hasProgress() && !future.isDone()) {
      try {
        listener.accept(new Progress(event.getProgress()));
      } catch (RuntimeException | Error e) {
        future.completeExceptionally(e);
      }
    }
  }

  private void end(Supplier<MalleableException> withoutResult) {
    ended = true;
    if (response == null) {
      future.completeExceptionally(withoutResult.get());
    } else {
      future.complete(new Result(response));
    }
  }

  private final class Observer<A> implements ClientResponseObserver<Object, A> {
    private final Consumer<A> receiver;

    Observer(Consumer<A> receiver) {
      this.receiver = receiver;
    }

    @Override
    public void beforeStart(ClientCallStreamObserver<Object> call) {
      var unused =
          future.whenComplete(
              (result, error) -> {
                if (!ended) {
                  call.cancel("the caller gave up", null);
                }
              });
    }

    @Override
    public void onNext(A message) {
      receiver.accept(message);
    }

    @Override
    public void onError(Throwable error) {
      end(() -> MalleableException.from(error, midway));
    }

    @Override
    public void onCompleted() {
      end(StreamBrokenException::closedEarly);
    }
  }
}
