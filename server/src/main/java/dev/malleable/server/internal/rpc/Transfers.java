package dev.malleable.server.internal.rpc;

import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Traces every call of a network server, and ends those that hold memory for a slow caller. */
public final class Transfers extends ServerStreamTracer.Factory {
  private final Set<Transfer> open = ConcurrentHashMap.newKeySet();

  @Override
  public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
    return new Transfer(open);
  }

  /** Ends each call that has been sending its request, or reading its response, for longer. */
  public void abortSlowerThan(Duration timeout) {
    open.forEach(transfer -> transfer.abortIfSlowerThan(timeout));
  }
}
