package dev.malleable.server.internal.mapping;

import com.google.protobuf.ByteString;
import dev.malleable.v1.SolveStreamRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The two parts of a SolveStreamRequest.
 *
 * @param request the SolveRequest, still serialized
 * @param progressInterval the time between progress messages
 */
public record StreamRequest(ByteString request, Duration progressInterval) {
  private static final Duration DEFAULT_INTERVAL = Duration.ofMillis(100);
  private static final Duration MIN_INTERVAL = Duration.ofMillis(1);
  private static final Duration MAX_INTERVAL = Duration.ofDays(1);
  private static final int MAX_PIECES = 1024;

  /**
   * Takes a serialized SolveStreamRequest apart.
   *
   * @throws dev.malleable.solver.InvalidProblemException if it is malformed
   */
  public static StreamRequest split(ByteString bytes) {
    // Protobuf lets a message field come in pieces, whose meaning is that of their concatenation.
    List<ByteString> pieces = new ArrayList<>();
    SolveStreamRequest rest;
    try {
      rest =
          SolveStreamRequest.parseFrom(
              Envelope.walk(
                  bytes,
                  SolveStreamRequest::getDescriptor,
                  in -> {
                    if (pieces.size() == MAX_PIECES) {
                      throw new IOException("it comes in over " + MAX_PIECES + " pieces");
                    }
                    pieces.add(in.readBytes());
                  }));
    } catch (IOException e) {
      throw Envelope.malformed(e);
    }
    Violations violations = new Violations();
    violations.addUnknownFields("request", rest);
    Duration interval =
        rest.hasProgressInterval()
            ? Settings.duration("progress_interval", rest.getProgressInterval(), violations)
            : DEFAULT_INTERVAL;
    violations.throwIfAny();
    return new StreamRequest(ByteString.copyFrom(pieces), clamp(interval));
  }

  private static Duration clamp(Duration interval) {
    if (interval.compareTo(MIN_INTERVAL) < 0) {
      return MIN_INTERVAL;
    }
    return interval.compareTo(MAX_INTERVAL) > 0 ? MAX_INTERVAL : interval;
  }
}
