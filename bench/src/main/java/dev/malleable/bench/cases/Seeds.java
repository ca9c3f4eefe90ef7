package dev.malleable.bench.cases;

import java.util.SplittableRandom;

/** Gives each case its own random numbers, so that it is the same whichever others are run. */
public final class Seeds {
  private Seeds() {}

  public static SplittableRandom random(String caseName, long seed) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + caseName.hashCode());
  }
}
