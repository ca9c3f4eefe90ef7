package dev.malleable.server.internal.http;

import io.grpc.StatusRuntimeException;

/** Thrown by a route, or by the checks before it, to answer with a status and plain text. */
public final class HttpError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  public HttpError(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  /** The engine's error in HTTP's terms. */
  public static HttpError of(StatusRuntimeException error) {
    int status =
        switch (error.getStatus().getCode()) {
          case INVALID_ARGUMENT -> 400;
          case NOT_FOUND -> 404;
          case RESOURCE_EXHAUSTED -> 413;
          case UNAVAILABLE -> 503;
          default -> 500;
        };
    String description = error.getStatus().getDescription();
    return new HttpError(
        status, description == null ? error.getStatus().getCode().name() : description);
  }

  public int status() {
    return status;
  }
}
