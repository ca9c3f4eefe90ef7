package dev.malleable.solver.testing;

import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Runs a property on seeded cases. {@code -Dmalleable.cases=100} runs 100 times as many. */
public final class Seeds {
  private static final int MULTIPLE = Integer.getInteger("malleable.cases", 1);

  private Seeds() {}

  public static void forEach(int cases, Consumer<SplittableRandom> property) {
    for (int seed = 0; seed < cases * MULTIPLE; seed++) {
      try {
        property.accept(new SplittableRandom(seed));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("seed " + seed + ": " + failure, failure);
      }
    }
  }
}
