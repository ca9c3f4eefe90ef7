package dev.malleable.bench.limits;

import dev.malleable.bench.measure.Table;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures the waits that a user notices at either end of a solve. */
@Command(
    name = "limits",
    description =
        "Measures how far time limits are overshot, and a cold start of the command line.")
public final class LimitsCommand implements Callable<Integer> {
  @Option(names = "--seed", paramLabel = "N", description = "What the cases are drawn from.")
  private long seed = 1;

  @Option(names = "--skip-overshoot", description = "Measure only the cold start.")
  private boolean skipOvershoot;

  @Option(names = "--skip-cold-start", description = "Measure only the overshoot.")
  private boolean skipColdStart;

  @Override
  public Integer call() throws IOException, InterruptedException {
    System.out.println(Table.hardware());
    if (!skipColdStart) {
      ColdStart.measure();
    }
    if (!skipOvershoot) {
      Overshoot.measure(seed);
    }
    return 0;
  }
}
