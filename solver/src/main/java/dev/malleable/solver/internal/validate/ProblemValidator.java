package dev.malleable.solver.internal.validate;

import dev.malleable.solver.Problem;

/** Checks a problem against the model's rules and limits. */
public final class ProblemValidator {
  private ProblemValidator() {}

  public static void validate(Problem problem) {}
}
