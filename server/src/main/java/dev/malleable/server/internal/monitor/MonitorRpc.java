package dev.malleable.server.internal.monitor;

import dev.malleable.server.internal.engine.Solve;
import dev.malleable.v1.MonitorServiceGrpc;
import dev.malleable.v1.StopSolveRequest;
import dev.malleable.v1.StopSolveResponse;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Optional;

/** MonitorService. Its methods run on the transport's threads, so none may block. */
public final class MonitorRpc extends MonitorServiceGrpc.MonitorServiceImplBase {
  private final SolveRegistry registry;

  public MonitorRpc(SolveRegistry registry) {
    this.registry = registry;
  }

  @Override
  public void stopSolve(StopSolveRequest request, StreamObserver<StopSolveResponse> response) {
    Optional<Solve> solve = registry.find(request.getSolveId());
    if (solve.isEmpty()) {
      response.onError(
          Status.NOT_FOUND
              .withDescription(
                  "no solve has this id here; it may be on another replica, or no longer kept")
              .asException());
      return;
    }
    solve.get().stop();
    response.onNext(StopSolveResponse.getDefaultInstance());
    response.onCompleted();
  }
}
