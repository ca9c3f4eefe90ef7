package dev.malleable.bench.limits;

/** Does nothing, to show what starting a JVM costs. */
final class EmptyProgram {
  private EmptyProgram() {}

  public static void main(String[] args) {}
}
