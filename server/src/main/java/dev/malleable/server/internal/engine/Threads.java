package dev.malleable.server.internal.engine;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes the server's threads, none of which keeps the process alive. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String job) {
    AtomicInteger count = new AtomicInteger();
    return work -> {
      Thread thread = new Thread(work, "malleable-" + job + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }
}
