package dev.malleable.server.internal.http;

import com.google.common.base.Ascii;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.malleable.server.internal.access.Token;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the HTTP port. A browser reaches it on behalf of any site that is open in it, so a
 * request must also show that it came from this server's own pages.
 *
 * @param token if set, needed for everything but assets
 * @param tls whether the port uses TLS
 * @param hostNames the names by which the port may be asked for, beside localhost and addresses
 */
public record HttpAccess(@Nullable Token token, boolean tls, List<String> hostNames) {
  void check(HttpHeaders headers, boolean asset) {
    String host = headers.get(HttpHeaderNames.HOST, "");
    // Another site can point its own name at this address. A token or a certificate defeats that.
    if (token == null && !tls && !isOwnName(host)) {
      throw new HttpError(403, "this server does not answer to that host name; see --allow-host");
    }
    if (asset) {
      return;
    }
    String origin = headers.get(HttpHeaderNames.ORIGIN);
    String site = headers.get("sec-fetch-site", "none");
    boolean ownOrigin =
        origin == null
            || Ascii.equalsIgnoreCase(origin, "https://" + host)
            || (!tls && Ascii.equalsIgnoreCase(origin, "http://" + host));
    if (!ownOrigin || !(site.equals("none") || site.equals("same-origin"))) {
      throw new HttpError(403, "requests from other sites are refused");
    }
    if (token != null && !token.admits(headers.get(HttpHeaderNames.AUTHORIZATION))) {
      throw new HttpError(401, "send this server's token, as `Authorization: Bearer TOKEN`");
    }
  }

  private boolean isOwnName(String hostHeader) {
    String name;
    try {
      name = HostAndPort.fromString(hostHeader).getHost();
    } catch (IllegalArgumentException malformed) {
      return false;
    }
    return Ascii.equalsIgnoreCase(name, "localhost")
        || InetAddresses.isInetAddress(name)
        || hostNames.stream().anyMatch(allowed -> Ascii.equalsIgnoreCase(allowed, name));
  }
}
