package dev.malleable.server.internal.mapping;

import com.google.protobuf.Message;
import dev.malleable.solver.InvalidProblemException;
import dev.malleable.solver.InvalidProblemException.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Counts the faults of one request and keeps the first few. */
final class Violations {
  private static final int KEPT = 10;

  private final List<Violation> first = new ArrayList<>();
  private long count;

  static InvalidProblemException only(String field, String description) {
    return new InvalidProblemException(List.of(new Violation(field, description)), 1);
  }

  static String unknownField(int number) {
    return "field number "
        + number
        + " is unknown to this server, or has another type; leave it unset or upgrade the server";
  }

  void add(String field, String description) {
    add(() -> new Violation(field, description));
  }

  /** Takes a supplier so that millions of faults build no text. */
  void add(Supplier<Violation> violation) {
    if (count++ < KEPT) {
      first.add(violation.get());
    }
  }

  void addAll(InvalidProblemException others) {
    others.violations().forEach(violation -> add(() -> violation));
    count += others.violationCount() - others.violations().size();
  }

  /** Adds the unknown fields of this message alone. Ignoring one could give a wrong schedule. */
  void addUnknownFields(String path, Message message) {
    if (!message.getUnknownFields().isEmpty()) {
      for (int number : message.getUnknownFields().asMap().keySet()) {
        add(path, unknownField(number));
      }
    }
  }

  void throwIfAny() {
    if (count > 0) {
      throw toException();
    }
  }

  InvalidProblemException toException() {
    return new InvalidProblemException(first, count);
  }
}
