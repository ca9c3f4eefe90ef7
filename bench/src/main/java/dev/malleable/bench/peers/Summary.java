package dev.malleable.bench.peers;

import static dev.malleable.bench.measure.Table.percent;
import static dev.malleable.bench.measure.Table.rounded;
import static dev.malleable.bench.measure.Table.time;
import static dev.malleable.bench.measure.Table.verdict;

import dev.malleable.bench.measure.Table;
import dev.malleable.bench.peers.PeerAnswer.Outcome;
import java.io.PrintStream;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;

/** Sums up one suite of cases against the project's targets. */
final class Summary {
  private final List<Comparison> results;
  private final PrintStream out;

  Summary(List<Comparison> results, PrintStream out) {
    this.results = results;
    this.out = out;
  }

  void print(String suite, List<Peer> peers) {
    out.printf("%n## %s: %d cases%n", suite, results.size());
    Table solvers = new Table(out, "Solver", "Proven", "Killed or crashed", "Wrong");
    solvers.row("malleable", where(result -> result.exact().proven()).size(), 0, 0);
    for (Peer peer : peers) {
      solvers.row(
          peer,
          count(peer, Outcome.PROVEN),
          count(peer, Outcome.KILLED) + count(peer, Outcome.CRASHED),
          count(peer, Outcome.WRONG));
    }
    Table targets = new Table(out, "What", "Measured", "Target", "Verdict");
    proofs(targets);
    speed(targets);
    equalValues(targets);
    fastSearch(targets);
  }

  private void proofs(Table targets) {
    List<Comparison> unproven = where(result -> !result.exact().proven());
    targets.row(
        "Proofs",
        results.size() - unproven.size() + " of " + results.size(),
        "All but one",
        verdict(unproven.size() <= 1));
    for (Comparison result : unproven) {
      double gap = result.exact().shortOf(result.exact().bound());
      targets.row(
          "Unproven: " + result.question().name(),
          percent(gap) + " from its bound",
          "0.002%",
          verdict(gap <= 2e-5));
    }
  }

  private void speed(Table targets) {
    List<Comparison> provenByPeer = where(result -> result.fastestPeer().isPresent());
    if (provenByPeer.isEmpty()) {
      return;
    }
    long shared = provenByPeer.stream().filter(result -> result.exact().proven()).count();
    targets.row(
        "Proofs of cases that a peer proves",
        shared + " of " + provenByPeer.size(),
        "All",
        verdict(shared == provenByPeer.size()));
    double mean =
        Math.exp(provenByPeer.stream().mapToDouble(r -> Math.log(speedUp(r))).average().orElse(0));
    targets.row(
        "Speed against the fastest peer, geometric mean",
        rounded(mean) + " times",
        "30 times",
        verdict(mean >= 30));
    Comparison worst =
        provenByPeer.stream().min(Comparator.comparingDouble(Summary::speedUp)).orElseThrow();
    targets.row(
        "The same, at worst",
        rounded(speedUp(worst)) + " times (" + worst.question().name() + ")",
        "Never slower",
        verdict(speedUp(worst) >= 1));
  }

  private void equalValues(Table targets) {
    List<Comparison> equal = where(result -> result.question().hasEqualValues());
    if (equal.isEmpty()) {
      return;
    }
    long proven = equal.stream().filter(result -> result.exact().proven()).count();
    double slowest = equal.stream().mapToDouble(r -> r.exact().seconds()).max().orElseThrow();
    targets.row(
        "Cases with equal values",
        proven + " of " + equal.size() + " proven, the slowest in " + time(slowest),
        "Each in 100 ms",
        verdict(proven == equal.size() && slowest < 0.1));
  }

  private void fastSearch(Table targets) {
    DoubleSummaryStatistics losses =
        results.stream().mapToDouble(Comparison::fastLoss).summaryStatistics();
    targets.row(
        "Value lost by `fast`, at worst",
        percent(losses.getMax()),
        "1%",
        verdict(losses.getMax() <= 0.01));
    targets.row(
        "The same, on average",
        percent(losses.getAverage()),
        "0.1%",
        verdict(losses.getAverage() <= 0.001));
  }

  private static double speedUp(Comparison result) {
    return result.fastestPeer().orElseThrow() / result.exact().seconds();
  }

  private long count(Peer peer, Outcome outcome) {
    return results.stream()
        .map(result -> result.peers().get(peer))
        .filter(answer -> answer != null && answer.outcome() == outcome)
        .count();
  }

  private List<Comparison> where(Predicate<Comparison> condition) {
    return results.stream().filter(condition).toList();
  }
}
