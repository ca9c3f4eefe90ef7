package dev.malleable.client;

import io.grpc.Status.Code;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream ended midway. What it sent until then is no result. */
public final class StreamBrokenException extends MalleableException {
  private static final long serialVersionUID = 1;

  StreamBrokenException(Code code, String description, @Nullable Throwable cause) {
    super(code, "the stream broke before the solve ended: " + description, List.of(), cause);
  }

  static StreamBrokenException closedEarly() {
    return new StreamBrokenException(Code.UNAVAILABLE, "the server closed it", null);
  }
}
