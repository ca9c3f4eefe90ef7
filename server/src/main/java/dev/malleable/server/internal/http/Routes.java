package dev.malleable.server.internal.http;

import com.google.common.base.Splitter;
import io.netty.handler.codec.http.HttpMethod;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the HTTP port serves. A path may hold parameters, as in {@code /solves/{id}}. Handlers run
 * on a few shared threads, and may answer later from any thread. Add all routes before the port
 * opens.
 */
public final class Routes {
  /** One handler and the terms on which it is reached. */
  record Route(
      HttpMethod method, String path, boolean open, int maxBody, Consumer<Exchange> handler) {}

  record Match(Route route, Map<String, String> parameters) {}

  private final List<Route> routes = new ArrayList<>();

  /** A fixed page or asset. It needs no token, so it must hold no solve data. */
  public void asset(String path, Consumer<Exchange> handler) {
    routes.add(new Route(HttpMethod.GET, path, true, 0, handler));
  }

  public void get(String path, Consumer<Exchange> handler) {
    routes.add(new Route(HttpMethod.GET, path, false, 0, handler));
  }

  /** An action. Its body counts against the engine's memory pool as it arrives. */
  public void post(String path, int maxBodyBytes, Consumer<Exchange> handler) {
    routes.add(new Route(HttpMethod.POST, path, false, maxBodyBytes, handler));
  }

  @Nullable Match find(HttpMethod method, String path) {
    HttpMethod served = method.equals(HttpMethod.HEAD) ? HttpMethod.GET : method;
    for (Route route : routes) {
      Map<String, String> parameters = parameters(route.path(), path);
      if (parameters != null && route.method().equals(served)) {
        return new Match(route, parameters);
      }
    }
    return null;
  }

  private static @Nullable Map<String, String> parameters(String pattern, String path) {
    List<String> wanted = Splitter.on('/').splitToList(pattern);
    List<String> given = Splitter.on('/').splitToList(path);
    if (wanted.size() != given.size()) {
      return null;
    }
    Map<String, String> parameters = new HashMap<>();
    for (int i = 0; i < wanted.size(); i++) {
      String part = wanted.get(i);
      if (part.startsWith("{") && !given.get(i).isEmpty()) {
        parameters.put(part.substring(1, part.length() - 1), given.get(i));
      } else if (!part.equals(given.get(i))) {
        return null;
      }
    }
    return parameters;
  }
}
