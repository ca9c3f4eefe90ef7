package dev.malleable.client.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.io.Resources;
import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import io.grpc.ChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.MetadataUtils;
import io.netty.channel.ChannelOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;

/** Makes channels whose limits, retries and keepalive match the server's. */
final class Channels {
  private static final int KEEPALIVE_SECONDS = 30;
  private static final int CONNECT_TIMEOUT_MILLIS = 5_000;

  // A retry replays the caller's own request object, so a large buffer holds no extra memory.
  // The default of 1 MiB would leave larger requests without retries.
  private static final long RETRY_BUFFER_BYTES = 1L << 40;

  private final ChannelCredentials credentials;
  private final Metadata headers;

  Channels(ChannelCredentials credentials, Metadata headers) {
    this.credentials = credentials;
    this.headers = headers;
  }

  /** A channel that spreads calls over every healthy replica, and retries them. */
  ManagedChannel balanced(List<Address> addresses) {
    String target =
        addresses.size() == 1
            ? "dns:///" + addresses.get(0).toString().replace("[", "%5B").replace("]", "%5D")
            : AddressListResolver.target(addresses);
    return build(
        NettyChannelBuilder.forTarget(target, credentials)
            .disableServiceConfigLookUp()
            .defaultServiceConfig(serviceConfig())
            .enableRetry()
            .perRpcBufferLimit(RETRY_BUFFER_BYTES)
            .retryBufferSize(RETRY_BUFFER_BYTES)
            .intercept(new CutOffAnswerRetry()));
  }

  /** A channel to one of the replicas that {@code name} stands for. */
  ManagedChannel direct(Address name, InetSocketAddress replica) {
    return build(
        NettyChannelBuilder.forAddress(replica, credentials).overrideAuthority(name.toString()));
  }

  private ManagedChannel build(NettyChannelBuilder builder) {
    return builder
        .maxInboundMessageSize(Integer.MAX_VALUE)
        .keepAliveTime(KEEPALIVE_SECONDS, SECONDS)
        .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
        .build();
  }

  private static Map<String, ?> serviceConfig() {
    try {
      String json =
          Resources.toString(Resources.getResource(Channels.class, "service_config.json"), UTF_8);
      return new Gson().fromJson(json, new TypeToken<Map<String, Object>>() {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
