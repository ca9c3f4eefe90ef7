package dev.malleable.cli.internal.output;

import com.google.protobuf.util.JsonFormat;
import dev.malleable.formats.internal.text.SafeText;
import dev.malleable.v1.SolveResponse;
import java.io.IOException;
import java.io.Writer;

/** Writes a response as canonical proto JSON. */
final class JsonOutput {
  private JsonOutput() {}

  static void write(SolveResponse response, Writer out) throws IOException {
    Escaping escaping = new Escaping(out);
    JsonFormat.printer().appendTo(response, escaping);
    escaping.append('\n').drain();
  }

  /**
   * Escapes the control characters that JSON lets through, which can only be inside strings. It
   * also gathers the printer's many small pieces, each of which would take the writer's lock.
   */
  private static final class Escaping implements Appendable {
    private final Writer out;
    private final char[] buffer = new char[8192];
    private int size;

    Escaping(Writer out) {
      this.out = out;
    }

    @Override
    public Escaping append(CharSequence text) throws IOException {
      return append(text, 0, text.length());
    }

    @Override
    public Escaping append(CharSequence text, int start, int end) throws IOException {
      for (int i = start; i < end; i++) {
        append(text.charAt(i));
      }
      return this;
    }

    @Override
    public Escaping append(char c) throws IOException {
      if (c > '~' && SafeText.isControl(c)) {
        return append(SafeText.escape(c));
      }
      if (size == buffer.length) {
        drain();
      }
      buffer[size++] = c;
      return this;
    }

    void drain() throws IOException {
      out.write(buffer, 0, size);
      size = 0;
    }
  }
}
