package dev.malleable.bench.rpc;

import dev.malleable.bench.measure.Table;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What it costs a solve to be kept and watched. */
@Command(name = "monitor", description = "Measures what keeping and watching solves costs them.")
public final class MonitorCommand implements Callable<Integer> {
  enum Part {
    calls,
    watchers
  }

  @Option(names = "--only", paramLabel = "PART", description = "calls or watchers.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--tasks", paramLabel = "N", description = "Size of the brief calls.")
  private int tasks = 100;

  @Option(names = "--seconds", paramLabel = "S", description = "Time to warm up, and to measure.")
  private double seconds = 20;

  @Option(names = "--seed", paramLabel = "N", description = "What the case is drawn from.")
  private long seed = 1;

  @Override
  public Integer call() throws IOException {
    System.out.println(Table.hardware());
    if (parts.contains(Part.calls)) {
      KeptCalls.measure(tasks, seed, seconds);
    }
    if (parts.contains(Part.watchers)) {
      WatchedSearch.measure(seconds);
    }
    return 0;
  }
}
