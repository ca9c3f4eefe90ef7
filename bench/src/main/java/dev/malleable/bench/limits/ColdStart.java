package dev.malleable.bench.limits;

import dev.malleable.bench.measure.Checkout;
import dev.malleable.bench.measure.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;

/** Times the README's first example from a new process, beside a JVM that does nothing. */
final class ColdStart {
  private static final int RUNS = 9;
  private static final double TARGET_SECONDS = 1;

  private ColdStart() {}

  static void measure() throws IOException, InterruptedException {
    String example =
        Files.readAllLines(Checkout.root().resolve("README.md")).stream()
            .map(line -> line.replaceFirst("^\\$ ", "").replaceFirst(" +#.*", "").strip())
            .filter(line -> line.startsWith("./malleable solve "))
            .findFirst()
            .orElseThrow(() -> new IOException("README.md has no ./malleable solve line"));
    double empty = medianSeconds(Checkout.javaCommand(EmptyProgram.class));
    double solve = medianSeconds(List.of(example.split(" +", -1)));
    Table table = new Table(System.out, "From a new process", "Median of " + RUNS, "Under 1 s");
    table.row("An empty JVM", Table.time(empty), "");
    table.row("`" + example + "`", Table.time(solve), Table.verdict(solve < TARGET_SECONDS));
  }

  private static double medianSeconds(List<String> command)
      throws IOException, InterruptedException {
    // The first run may build the program.
    seconds(command);
    double[] times = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      times[i] = seconds(command);
    }
    Arrays.sort(times);
    return times[RUNS / 2];
  }

  private static double seconds(List<String> command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    int exitCode =
        new ProcessBuilder(command)
            .directory(Checkout.root().toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .waitFor();
    if (exitCode != 0) {
      throw new IOException(String.join(" ", command) + " ended with exit code " + exitCode);
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
