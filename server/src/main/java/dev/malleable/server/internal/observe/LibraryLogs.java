package dev.malleable.server.internal.observe;

import dev.malleable.formats.internal.text.SafeText;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Puts the warnings of gRPC and Netty in the server's log, one line each. */
public final class LibraryLogs extends Handler {
  private static final int MESSAGE_CHARACTERS = 500;

  private final Log log;

  private LibraryLogs(Log log) {
    this.log = log;
  }

  /** Replaces the logging set-up of the whole process. */
  public static void sendTo(Log log) {
    LogManager.getLogManager().reset();
    Logger root = Logger.getLogger("");
    root.setLevel(Level.WARNING);
    root.addHandler(new LibraryLogs(log));
  }

  @Override
  public void publish(LogRecord record) {
    Throwable thrown = record.getThrown();
    // Netty warns of each call that was cancelled with data unsent; that call has its own line.
    if (thrown instanceof Http2Exception error && error.error() == Http2Error.STREAM_CLOSED) {
      return;
    }
    log.warn(
        "library",
        "logger",
        String.valueOf(record.getLoggerName()),
        "message",
        shorten(new SimpleFormatter().formatMessage(record)),
        "error",
        thrown == null ? "" : shorten(thrown));
  }

  private static String shorten(Object text) {
    return SafeText.shorten(String.valueOf(text), MESSAGE_CHARACTERS);
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
