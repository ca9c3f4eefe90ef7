package dev.malleable.bench.peers;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.cases.CaseFolder;
import dev.malleable.bench.cases.Recipe;
import dev.malleable.bench.measure.Checkout;
import dev.malleable.bench.measure.Referee;
import dev.malleable.bench.measure.Solve;
import dev.malleable.bench.measure.SolveOptions;
import dev.malleable.bench.measure.Table;
import dev.malleable.solver.Algorithm;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Races the exact search against general solvers. */
@Command(
    name = "peers",
    description = "Times proofs of the best value beside SCIP, CP-SAT and HiGHS.")
public final class PeersCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec spec;

  @Mixin private SolveOptions options = new SolveOptions();

  @Option(
      names = "--cases",
      paramLabel = "FOLDER",
      description = "A folder whose expected.csv lists cases as file, machines and optimum.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--seed",
      split = ",",
      paramLabel = "N",
      description = "Generate 36 cases from each seed. With no --cases, the default is 1.")
  private List<Long> seeds = new ArrayList<>();

  @Option(
      names = "--peers",
      split = ",",
      paramLabel = "NAME",
      description = "Any of scip, cp-sat and highs, or none.")
  private List<String> peerNames = new ArrayList<>(List.of("scip", "cp-sat", "highs"));

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where results.csv, summary.md and proofs.svg go.")
  private Path out = Checkout.root().resolve("build/bench/peers");

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Peer> peers =
        peerNames.stream()
            .filter(n -> !n.equals("none"))
            .map(this::peer)
            .sorted()
            .distinct()
            .toList();
    Map<String, List<Case>> suites = suites();
    options.warmUp(
        suites.values().stream().flatMap(List::stream).toList(), Algorithm.EXACT, Algorithm.FAST);
    Files.createDirectories(out);

    Map<String, List<Comparison>> results = new LinkedHashMap<>();
    try (Panel panel = new Panel(peers, options.limitSeconds());
        ResultLog log = new ResultLog(out.resolve("results.csv"), peers)) {
      for (Map.Entry<String, List<Case>> suite : suites.entrySet()) {
        for (Case question : suite.getValue()) {
          Comparison result = compare(question, panel);
          log.add(suite.getKey(), result);
          results.computeIfAbsent(suite.getKey(), name -> new ArrayList<>()).add(result);
        }
      }
    }
    report(results, peers);
    return 0;
  }

  private Comparison compare(Case question, Panel panel) throws IOException, InterruptedException {
    Solve exact = Solve.median(question, Solve.goal(question, Algorithm.EXACT), options.limit());
    if (exact.result().objective().isEmpty()) {
      throw new IOException(question.name() + ": its required tasks do not fit");
    }
    Solve fast = Solve.median(question, Solve.goal(question, Algorithm.FAST), options.limit());
    Referee.expect(fast.bound() >= exact.objective(), question, "exact beats the bound of fast");
    Referee.expect(exact.bound() >= fast.objective(), question, "fast beats the bound of exact");
    if (question.optimum().filter(listed -> listed.doubleValue() < exact.objective()).isPresent()) {
      System.err.println(question.name() + ": a valid set beats the optimum in expected.csv");
    }
    return new Comparison(question, exact, fast, panel.challenge(question, exact.result()));
  }

  private void report(Map<String, List<Comparison>> results, List<Peer> peers) throws IOException {
    Path summary = out.resolve("summary.md");
    try (PrintStream file = new PrintStream(summary.toFile(), StandardCharsets.UTF_8)) {
      file.printf("%s; %s a case.%n", Table.hardware(), Table.time(options.limitSeconds()));
      results.forEach((suite, compared) -> new Summary(compared, file).print(suite, peers));
    }
    List<Comparison> all = results.values().stream().flatMap(List::stream).toList();
    Files.writeString(
        out.resolve("proofs.svg"), ProofPlot.draw(all, peers, options.limitSeconds()));
    System.out.println();
    System.out.print(Files.readString(summary));
    System.err.println("Wrote results.csv, summary.md and proofs.svg in " + out);
  }

  private Map<String, List<Case>> suites() throws IOException {
    Map<String, List<Case>> suites = new LinkedHashMap<>();
    for (Path folder : folders) {
      suites.put(folder.toString(), CaseFolder.read(folder, options::wants));
    }
    for (long seed : seeds.isEmpty() && folders.isEmpty() ? List.of(1L) : seeds) {
      suites.put(
          "Seed " + seed,
          Recipe.family().stream()
              .filter(recipe -> options.wants(recipe.name()))
              .map(recipe -> recipe.generate(seed))
              .toList());
    }
    return suites;
  }

  private Peer peer(String name) {
    return Arrays.stream(Peer.values())
        .filter(peer -> peer.toString().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new ParameterException(
                    spec.commandLine(), "--peers takes scip, cp-sat, highs or none, not " + name));
  }
}
