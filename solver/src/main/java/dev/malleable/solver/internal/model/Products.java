package dev.malleable.solver.internal.model;

/** Compares products of longs in 128 bits, where none overflows. */
public final class Products {
  private Products() {}

  /** The sign of {@code a * b - c * d}. */
  public static int compare(long a, long b, long c, long d) {
    int high = Long.compare(Math.multiplyHigh(a, b), Math.multiplyHigh(c, d));
    return high != 0 ? high : Long.compareUnsigned(a * b, c * d);
  }
}
