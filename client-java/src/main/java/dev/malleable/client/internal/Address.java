package dev.malleable.client.internal;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;

/** A host and port as the user gave them. A DNS name may stand for many replicas. */
record Address(String host, int port) {
  private static final int DEFAULT_PORT = 50051;

  /** Reads one address, or several with commas between them. */
  static List<Address> parseAll(String text) {
    return Splitter.on(',').trimResults().splitToStream(text).map(Address::parse).toList();
  }

  private static Address parse(String text) {
    HostAndPort parsed;
    try {
      parsed = HostAndPort.fromString(text).withDefaultPort(DEFAULT_PORT).requireBracketsForIPv6();
    } catch (IllegalArgumentException e) {
      throw malformed(text);
    }
    if (!parsed.getHost().matches("[\\w.:-]+") || parsed.getPort() == 0) {
      throw malformed(text);
    }
    return new Address(parsed.getHost(), parsed.getPort());
  }

  private static IllegalArgumentException malformed(String text) {
    return new IllegalArgumentException(
        "\"" + text + "\" is not a server address; write HOST:PORT, such as localhost:50051");
  }

  List<InetSocketAddress> resolve() throws UnknownHostException {
    return Arrays.stream(InetAddress.getAllByName(host))
        .map(ip -> new InetSocketAddress(ip, port))
        .toList();
  }

  @Override
  public String toString() {
    return HostAndPort.fromParts(host, port).toString();
  }
}
