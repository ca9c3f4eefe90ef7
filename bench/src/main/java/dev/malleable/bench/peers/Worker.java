package dev.malleable.bench.peers;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A peer's process, which is how a native solver that overruns can be killed.
 *
 * <p>It prints {@code ready} once it has started. For each line {@code SECONDS FILE} that it reads,
 * it prints {@code built} once it has the {@link Model}, and then {@code answer PROVEN SECONDS
 * COLUMN...} with 1 or 0, its own solving time and the chosen columns. Other output is ignored.
 */
final class Worker implements AutoCloseable {
  /** What {@link #await} returns if the process has ended. */
  static final String ENDED = "ended";

  private final Process process;
  private final Writer requests;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  Worker(List<String> command) throws IOException {
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    requests = process.outputWriter(StandardCharsets.UTF_8);
    Thread reader = new Thread(this::readLines, "peer-output");
    reader.setDaemon(true);
    reader.start();
  }

  void request(double seconds, Path model) throws IOException {
    requests.write(seconds + " " + model + "\n");
    requests.flush();
  }

  /** The next line that starts with a word, {@link #ENDED}, or null if neither comes in time. */
  @Nullable String await(String word, double seconds) throws InterruptedException {
    long end = System.nanoTime() + Math.round(seconds * 1e9);
    String line;
    do {
      line = lines.poll(end - System.nanoTime(), TimeUnit.NANOSECONDS);
    } while (line != null && !line.startsWith(word) && !line.equals(ENDED));
    return line;
  }

  private void readLines() {
    try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        lines.add(line);
      }
    } catch (IOException killed) {
      // The stream closes under this thread when the process is killed, which is an end too.
    } finally {
      lines.add(ENDED);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
