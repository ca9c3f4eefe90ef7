package dev.malleable.bench.rpc;

import dev.malleable.bench.measure.Table;
import dev.malleable.bench.service.MeasuredServer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures the service from outside, with the server in another process. */
@Command(
    name = "rpc",
    description = "Measures small calls against an echo and under load, and cancelling.")
public final class RpcCommand implements Callable<Integer> {
  enum Part {
    echo,
    load,
    cancel
  }

  @Option(names = "--only", split = ",", paramLabel = "PART", description = "echo, load or cancel.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--short", description = "Measure for less time, for tuning.")
  private boolean brief;

  @Option(names = "--seed", paramLabel = "N", description = "What the cases are drawn from.")
  private long seed = 1;

  @Option(names = "--cancel-tasks", paramLabel = "N", description = "Size of the abandoned calls.")
  private int cancelTasks = 1_000_000;

  @Override
  public Integer call() throws IOException {
    System.out.println(Table.hardware());
    try (MeasuredServer server = new MeasuredServer()) {
      if (parts.contains(Part.echo)) {
        new AgainstEcho(server, seed).measure(brief ? 25 : 30, brief ? 6 : 15);
      }
      if (parts.contains(Part.load)) {
        UnderLoad.measure(server, seed, brief ? 2 : 5);
      }
      if (parts.contains(Part.cancel)) {
        new Cancelling(server, brief ? 3 : 1.8).measure(cancelTasks, seed);
      }
    }
    return 0;
  }
}
