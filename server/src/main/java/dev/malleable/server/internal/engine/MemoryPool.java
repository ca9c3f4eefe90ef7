package dev.malleable.server.internal.engine;

import java.util.concurrent.atomic.AtomicLong;

/** Bounds the memory of all calls together. Large calls cannot take the last eighth of it. */
public final class MemoryPool {
  /** A call that needs no more than this may use the whole pool. */
  private static final long SMALL_CALL_BYTES = 1 << 20;

  private final long capacity;
  private final AtomicLong used = new AtomicLong();

  MemoryPool(long capacity) {
    this.capacity = capacity;
  }

  static long largeShare(long capacity) {
    return capacity - capacity / 8;
  }

  public long used() {
    return used.get();
  }

  /** Opens an empty reservation, which its holder must close. */
  public Reservation open() {
    return new Reservation();
  }

  /** One call's share of the pool. */
  public final class Reservation implements AutoCloseable {
    private long bytes;
    private boolean closed;

    private Reservation() {}

    /**
     * Makes the share at least this large.
     *
     * @throws Refusal if the pool has no room
     */
    public synchronized void growTo(long wanted) {
      if (closed || wanted <= bytes) {
        return;
      }
      long ceiling = wanted <= SMALL_CALL_BYTES ? capacity : largeShare(capacity);
      if (wanted > ceiling) {
        throw Refusal.heapTooSmall();
      }
      long more = wanted - bytes;
      long before;
      do {
        before = used.get();
        if (before + more > ceiling) {
          throw Refusal.memoryBusy(capacity);
        }
      } while (!used.compareAndSet(before, before + more));
      bytes = wanted;
    }

    /** Records memory that is already in use, whether the pool has room or not. */
    public synchronized void set(long held) {
      if (!closed) {
        used.addAndGet(held - bytes);
        bytes = held;
      }
    }

    /** Moves the share to a new holder, leaving this reservation empty. */
    public synchronized Reservation handOver() {
      Reservation next = new Reservation();
      next.bytes = bytes;
      bytes = 0;
      return next;
    }

    @Override
    public synchronized void close() {
      set(0);
      closed = true;
    }
  }
}
