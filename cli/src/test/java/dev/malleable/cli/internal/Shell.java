package dev.malleable.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real process: a bash script, in which $MALLEABLE is the packaged program. */
final class Shell implements AutoCloseable {
  static final Path CHECKOUT = Path.of("..").toAbsolutePath().normalize();
  static final Path PROGRAM = CHECKOUT.resolve("cli/target/dist/bin/malleable");
  private static final int PATIENCE_SECONDS = 120;

  private final Process process;
  private final Path out;
  private final Path err;

  Shell(Path folder, String script) throws IOException {
    out = Files.createTempFile(folder, ".out", "");
    err = Files.createTempFile(folder, ".err", "");
    // From a file, since this JVM's locale may not pass other than ASCII in an argument.
    Path file = Files.writeString(Files.createTempFile(folder, ".script", ""), script);
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-o", "pipefail", file.toString())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("MALLEABLE_.*|.*JAVA.*_OPT.*"));
    builder.environment().put("MALLEABLE", PROGRAM.toString());
    process = builder.start();
    process.getOutputStream().close();
  }

  static Outcome run(Path folder, String script) throws IOException, InterruptedException {
    try (Shell shell = new Shell(folder, script)) {
      return shell.finish();
    }
  }

  Outcome finish() throws IOException, InterruptedException {
    if (!process.waitFor(PATIENCE_SECONDS, SECONDS)) {
      throw new AssertionError("still running: " + Files.readString(err));
    }
    return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Waits for text on either stream, and returns its match. */
  Matcher await(String regex) throws IOException, InterruptedException {
    for (int tries = 0; ; tries++) {
      boolean alive = process.isAlive();
      String text = readSoFar(out) + readSoFar(err);
      Matcher match = Pattern.compile(regex).matcher(text);
      if (match.find()) {
        return match;
      }
      if (!alive || tries > 20 * PATIENCE_SECONDS) {
        throw new AssertionError("no " + regex + " in: " + text);
      }
      Thread.sleep(50);
    }
  }

  private static String readSoFar(Path file) throws IOException {
    return UTF_8.decode(ByteBuffer.wrap(Files.readAllBytes(file))).toString();
  }

  void signal(String name) throws IOException, InterruptedException {
    new ProcessBuilder("bash", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }
}
