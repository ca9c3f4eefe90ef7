package dev.malleable.client;

import com.google.common.base.Throwables;
import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.BadRequest;
import io.grpc.Status.Code;
import io.grpc.protobuf.StatusProto;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call failed. An impossible problem is not a failure but a {@link Status#INFEASIBLE} result. */
public class MalleableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The gRPC status. */
  private final Code code;

  /** The malformed fields. */
  private final List<FieldViolation> violations;

  MalleableException(
      Code code, String description, List<FieldViolation> violations, @Nullable Throwable cause) {
    super(code + ": " + description, cause);
    this.code = code;
    this.violations = List.copyOf(violations);
  }

  /** Converts a gRPC error; {@code midway} says that its stream had begun. */
  static MalleableException from(Throwable error, boolean midway) {
    io.grpc.Status status = io.grpc.Status.fromThrowable(error);
    Code code = status.getCode();
    String description = Objects.requireNonNullElse(status.getDescription(), "no reason given");
    if (status.getCause() != null) {
      // gRPC describes every transport failure as "io exception".
      description += " (" + Throwables.getRootCause(error).getMessage() + ")";
    }
    if (midway && (code == Code.UNAVAILABLE || code == Code.INTERNAL || code == Code.UNKNOWN)) {
      return new StreamBrokenException(code, description, error);
    }
    return new MalleableException(code, description, violationsOf(error), error);
  }

  private static List<FieldViolation> violationsOf(Throwable error) {
    List<FieldViolation> violations = new ArrayList<>();
    try {
      com.google.rpc.Status details = StatusProto.fromThrowable(error);
      for (Any detail : details == null ? List.<Any>of() : details.getDetailsList()) {
        if (detail.is(BadRequest.class)) {
          for (var violation : detail.unpack(BadRequest.class).getFieldViolationsList()) {
            violations.add(new FieldViolation(violation.getField(), violation.getDescription()));
          }
        }
      }
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      // Details that cannot be read must not hide the error itself.
      error.addSuppressed(e);
    }
    return violations;
  }

  /** The kind of failure, such as {@code INVALID_ARGUMENT} or {@code UNAVAILABLE}. */
  public Code code() {
    return code;
  }

  /** The first few malformed fields of an invalid request; otherwise empty. */
  public List<FieldViolation> violations() {
    return violations;
  }
}
