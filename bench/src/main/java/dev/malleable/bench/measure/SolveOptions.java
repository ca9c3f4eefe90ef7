package dev.malleable.bench.measure;

import dev.malleable.bench.cases.Case;
import dev.malleable.solver.Algorithm;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options of every benchmark that times the solver on a list of cases. */
public final class SolveOptions {
  @Option(
      names = "--match",
      paramLabel = "REGEX",
      description = "Run only the cases with this in their names.")
  private Pattern match = Pattern.compile(".*");

  @Option(names = "--time-limit", paramLabel = "SECONDS", description = "The time for each solve.")
  private double limitSeconds = 10;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "How long to solve the cases before timing begins.")
  private double warmUpSeconds = 8;

  public boolean wants(String caseName) {
    return match.matcher(caseName).find();
  }

  public double limitSeconds() {
    return limitSeconds;
  }

  public Duration limit() {
    return Solve.duration(limitSeconds);
  }

  /** Warms up on the cases that were selected, of which there must be some. */
  public void warmUp(List<Case> cases, Algorithm... algorithms) throws IOException {
    if (cases.isEmpty()) {
      throw new IOException("no case matches " + match);
    }
    Solve.warmUp(cases, List.of(algorithms), Solve.duration(warmUpSeconds));
  }
}
