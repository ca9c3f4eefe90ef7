package dev.malleable.solver.internal.model;

import java.util.Arrays;

/** Stable radix sorts on primitive keys: the JDK cannot sort indexes by a key without boxing. */
public final class Sorting {
  private static final int INSERTION_SORT_BELOW = 48;

  private Sorting() {}

  /** The indexes of the keys by rising key; equal keys keep their order. */
  public static int[] order(long[] keys) {
    int[] indexes = new int[keys.length];
    Arrays.setAll(indexes, i -> i);
    sort(keys.clone(), indexes);
    return indexes;
  }

  /** The indexes of the keys by rising key; equal keys keep their order. */
  public static int[] order(double[] keys) {
    long[] bits = new long[keys.length];
    for (int i = 0; i < keys.length; i++) {
      long raw = Double.doubleToRawLongBits(keys[i] + 0.0);
      bits[i] = raw ^ ((raw >> 63) >>> 1);
    }
    return order(bits);
  }

  /** Sorts keys in place. */
  public static void sort(long[] keys) {
    sort(keys, new int[keys.length]);
  }

  /** Sorts keys in place, and moves each payload with its key. */
  public static void sort(long[] keys, int[] payloads) {
    if (keys.length < INSERTION_SORT_BELOW) {
      insertionSort(keys, payloads);
    } else {
      radixSort(keys, payloads);
    }
  }

  /** The distinct values of sorted keys. */
  public static long[] distinct(long[] sorted) {
    long[] distinct = new long[sorted.length];
    int count = 0;
    for (long key : sorted) {
      if (count == 0 || key != distinct[count - 1]) {
        distinct[count++] = key;
      }
    }
    return count == sorted.length ? distinct : Arrays.copyOf(distinct, count);
  }

  private static void insertionSort(long[] keys, int[] payloads) {
    for (int i = 1; i < keys.length; i++) {
      long key = keys[i];
      int payload = payloads[i];
      int to = i;
      for (; to > 0 && keys[to - 1] > key; to--) {
        keys[to] = keys[to - 1];
        payloads[to] = payloads[to - 1];
      }
      keys[to] = key;
      payloads[to] = payload;
    }
  }

  private static void radixSort(long[] keys, int[] payloads) {
    int size = keys.length;
    long least = Long.MAX_VALUE;
    for (long key : keys) {
      least = Math.min(least, key);
    }
    long varyingBits = 0;
    for (long key : keys) {
      varyingBits |= key - least;
    }
    int digitBits = size < 2048 ? 8 : 11;
    int mask = (1 << digitBits) - 1;
    int[] starts = new int[mask + 2];
    long[] fromKeys = keys;
    int[] fromPayloads = payloads;
    long[] toKeys = new long[size];
    int[] toPayloads = new int[size];
    for (int shift = Long.numberOfTrailingZeros(varyingBits);
        shift < Long.SIZE && varyingBits >>> shift != 0;
        shift += digitBits) {
      Arrays.fill(starts, 0);
      for (long key : fromKeys) {
        starts[((int) ((key - least) >>> shift) & mask) + 1]++;
      }
      for (int digit = 0; digit < mask; digit++) {
        starts[digit + 1] += starts[digit];
      }
      for (int i = 0; i < size; i++) {
        int to = starts[(int) ((fromKeys[i] - least) >>> shift) & mask]++;
        toKeys[to] = fromKeys[i];
        toPayloads[to] = fromPayloads[i];
      }
      long[] spareKeys = fromKeys;
      int[] sparePayloads = fromPayloads;
      fromKeys = toKeys;
      fromPayloads = toPayloads;
      toKeys = spareKeys;
      toPayloads = sparePayloads;
    }
    System.arraycopy(fromKeys, 0, keys, 0, size);
    System.arraycopy(fromPayloads, 0, payloads, 0, size);
  }
}
