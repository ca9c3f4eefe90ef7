package dev.malleable.solver;

import java.util.List;
import java.util.stream.Collectors;

/** A problem is malformed, or one of its numbers is out of range. */
public final class InvalidProblemException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /**
   * One fault.
   *
   * @param field its place, as the gRPC API spells it: {@code tasks[3].workload}
   * @param description the task, the value and the fix
   */
  public record Violation(String field, String description) implements java.io.Serializable {}

  private final List<Violation> violations;
  private final long violationCount;

  /** Reports the first {@code violations} of {@code violationCount} in all. */
  public InvalidProblemException(List<Violation> violations, long violationCount) {
    super(message(violations, violationCount));
    this.violations = List.copyOf(violations);
    this.violationCount = violationCount;
  }

  private static String message(List<Violation> violations, long count) {
    String listed =
        violations.stream()
            .map(v -> v.field() + ": " + v.description())
            .collect(Collectors.joining("\n"));
    return count > violations.size()
        ? listed + "\nand " + (count - violations.size()) + " more"
        : listed;
  }

  /** The first few faults. */
  public List<Violation> violations() {
    return violations;
  }

  /** How many faults there are, listed or not. */
  public long violationCount() {
    return violationCount;
  }
}
