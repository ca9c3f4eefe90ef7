package dev.malleable.bench.peers;

import dev.malleable.bench.measure.Checkout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A general solver to compare with. */
public enum Peer {
  SCIP("SCIP"),
  CP_SAT("CP-SAT"),
  HIGHS("HiGHS");

  private final String title;

  Peer(String title) {
    this.title = title;
  }

  @Override
  public String toString() {
    return title;
  }

  /** The command that starts its {@link Worker}, which may keep files in a scratch folder. */
  List<String> command(Path scratch) {
    if (this == HIGHS) {
      return List.of(Checkout.root().resolve("bench/python/highs").toString());
    }
    List<String> command =
        new ArrayList<>(Checkout.javaCommand(OrToolsWorker.class, "-Djava.io.tmpdir=" + scratch));
    command.add(name());
    return command;
  }
}
