package dev.malleable.bench.service;

import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.SolverServiceGrpc;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A Solve that does no work: it gives every caller the answer that the first one got. */
final class Echo extends SolverServiceGrpc.SolverServiceImplBase {
  private final Function<SolveRequest, SolveResponse> solver;
  private volatile @Nullable SolveResponse first;

  Echo(Function<SolveRequest, SolveResponse> solver) {
    this.solver = solver;
  }

  @Override
  public void solve(SolveRequest request, StreamObserver<SolveResponse> caller) {
    if (first == null) {
      first = solver.apply(request);
    }
    caller.onNext(first);
    caller.onCompleted();
  }
}
