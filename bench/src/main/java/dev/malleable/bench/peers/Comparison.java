package dev.malleable.bench.peers;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.measure.Solve;
import java.math.BigDecimal;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Everything measured on one case.
 *
 * @param question the case
 * @param exact the solver's exact search
 * @param fast its fast one
 * @param peers each peer's answer
 */
record Comparison(Case question, Solve exact, Solve fast, Map<Peer, PeerAnswer> peers) {
  /** The time of the fastest peer that has a proof. */
  OptionalDouble fastestPeer() {
    return peers.values().stream()
        .filter(PeerAnswer::proven)
        .mapToDouble(PeerAnswer::seconds)
        .min();
  }

  /** The share of the optimum that the fast search loses; of the bound, if none is known. */
  double fastLoss() {
    double best = question.optimum().map(BigDecimal::doubleValue).orElse(exact.bound());
    return fast.shortOf(Math.max(best, exact.objective()));
  }
}
