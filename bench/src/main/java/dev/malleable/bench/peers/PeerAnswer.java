package dev.malleable.bench.peers;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * What a peer made of a case.
 *
 * @param outcome how it ended
 * @param seconds its own time for solving, without building the model
 * @param value the value of its set, if it gave one that fits
 */
public record PeerAnswer(Outcome outcome, double seconds, Optional<BigDecimal> value) {
  /** How a peer's solve ended. */
  public enum Outcome {
    /** It claimed a proof within the limit. */
    PROVEN,
    UNPROVEN,
    /** It overran the limit, and was killed. */
    KILLED,
    /** Its process died. */
    CRASHED,
    /** Its set does not fit, or a better set disproves its proof. */
    WRONG
  }

  public boolean proven() {
    return outcome == Outcome.PROVEN;
  }

  /** This answer, in the light of a valid set with the given value. */
  PeerAnswer beside(double otherValue) {
    boolean disproved = proven() && value.orElseThrow().doubleValue() < otherValue;
    return disproved ? new PeerAnswer(Outcome.WRONG, seconds, value) : this;
  }
}
