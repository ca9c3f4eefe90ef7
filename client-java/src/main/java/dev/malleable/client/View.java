package dev.malleable.client;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import org.jspecify.annotations.Nullable;

/** An immutable value over a message. Unlike a record, it can gain fields and break no caller. */
abstract class View<M extends Message> {
  final M message;

  View(M message) {
    this.message = message;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof View<?> view && message.equals(view.message);
  }

  @Override
  public int hashCode() {
    return message.hashCode();
  }

  @Override
  public String toString() {
    String fields = TextFormat.printer().emittingSingleLine(true).printToString(message);
    return getClass().getSimpleName() + "[" + fields.strip() + "]";
  }
}
