package dev.malleable.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveResponse;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;

/** What a command did. */
record Outcome(int code, String out, String err) {
  /** Runs a command, given as words with spaces between them, in this JVM. */
  static Outcome of(String command, String input, Map<String, String> variables) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code =
        Main.run(
            command.split(" +", -1),
            variables,
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            out,
            err);
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  static Outcome of(String command, String input) {
    return of(command, input, Map.of());
  }

  static Outcome of(String command) {
    return of(command, "");
  }

  /** Standard output, as protobuf's own strict parser reads it. */
  Result result() {
    SolveResponse.Builder response = SolveResponse.newBuilder();
    try {
      JsonFormat.parser().merge(out, response);
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(toString(), e);
    }
    return response.getResult();
  }
}
