package dev.malleable.client.internal;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** An open way to a set of replicas, made by {@link ConnectionSettings#open}. Thread-safe. */
public final class Connection implements AutoCloseable {
  private final ManagedChannel channel;
  private final Monitor monitor;

  Connection(List<Address> addresses, Channels channels) {
    channel = channels.balanced(addresses);
    monitor = new Monitor(addresses, channels, channel);
  }

  /** The channel for SolverService. Any replica may get a call, so it is not for monitor calls. */
  public Channel channel() {
    return channel;
  }

  /** The monitor calls, which find the replica that has the solve. */
  public Monitor monitor() {
    return monitor;
  }

  /** Cancels the calls that are still open. */
  @Override
  public void close() {
    monitor.close();
    channel.shutdownNow();
    try {
      // Only waits for the goodbye to be sent, so that servers see an orderly end.
      channel.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static Status unknownHost(Address address, UnknownHostException cause) {
    return Status.UNAVAILABLE
        .withDescription("Unable to resolve host " + address.host())
        .withCause(cause);
  }
}
