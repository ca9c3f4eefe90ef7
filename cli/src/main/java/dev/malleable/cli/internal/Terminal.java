package dev.malleable.cli.internal;

/** Which streams are terminals, as the start script found them. */
public final class Terminal {
  private Terminal() {}

  /** Whether standard output is a terminal that can redraw a line. */
  public static boolean onOutput() {
    return Boolean.getBoolean("malleable.terminal.out");
  }

  /** Whether standard error is a terminal that can redraw a line. */
  public static boolean onError() {
    return Boolean.getBoolean("malleable.terminal.err");
  }
}
