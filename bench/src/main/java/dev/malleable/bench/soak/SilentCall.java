package dev.malleable.bench.soak;

import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolverServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;

/**
 * A Solve call on whose connection nothing but keepalive pings moves. Its request is held open,
 * which is as silent as a long search and takes no core.
 */
final class SilentCall {
  private final Known known;
  private final ClientCall<SolveRequest, SolveResponse> call;
  private final CompletableFuture<SolveResponse> response = new CompletableFuture<>();

  SilentCall(Channel channel, Known known) {
    this.known = known;
    call = channel.newCall(SolverServiceGrpc.getSolveMethod(), CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(SolveResponse message) {
            response.complete(message);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            response.completeExceptionally(status.asException());
          }
        },
        new Metadata());
    call.request(1);
    call.sendMessage(known.request());
  }

  /** Ends the silence, and throws unless the right answer comes. */
  void finish() {
    call.halfClose();
    known.check(response.join());
  }
}
