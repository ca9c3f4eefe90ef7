package dev.malleable.server.internal.monitor;

import com.google.protobuf.ByteString;
import dev.malleable.server.internal.engine.Solve;
import dev.malleable.server.internal.engine.SolveListener;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The running solves and the latest finished ones, by id. */
public final class SolveRegistry implements SolveListener {
  private static final int FINISHED_KEPT = 256;

  private final Map<String, Solve> solves = new HashMap<>();
  private final ArrayDeque<Solve> finished = new ArrayDeque<>();

  @Override
  public synchronized void started(Solve solve) {
    solves.put(solve.id(), solve);
  }

  @Override
  public synchronized void ended(Solve solve, ByteString request, @Nullable ByteString response) {
    finished.add(solve);
    if (finished.size() > FINISHED_KEPT) {
      solves.remove(finished.remove().id());
    }
  }

  public synchronized Optional<Solve> find(String id) {
    return Optional.ofNullable(solves.get(id));
  }
}
