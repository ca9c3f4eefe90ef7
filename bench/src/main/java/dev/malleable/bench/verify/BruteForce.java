package dev.malleable.bench.verify;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.cases.Rules;
import dev.malleable.solver.Task;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds the best value by trying every set that fits. */
final class BruteForce {
  private final List<Task> tasks;
  private final long[] times;
  private final BigDecimal[] values;

  private BruteForce(List<Task> tasks) {
    this.tasks = tasks;
    times = Rules.times(tasks);
    values = tasks.stream().map(Rules::value).toArray(BigDecimal[]::new);
  }

  /** Empty if the required tasks do not fit. */
  static Optional<BigDecimal> optimum(Case question) {
    BruteForce search = new BruteForce(question.tasks());
    long[] room =
        Arrays.stream(search.times).map(t -> Rules.capacity(question.machines(), t)).toArray();
    return search.best(0, room);
  }

  private Optional<BigDecimal> best(int next, long[] room) {
    if (next == tasks.size()) {
      return Optional.of(BigDecimal.ZERO);
    }
    Task task = tasks.get(next);
    long[] left = new long[room.length];
    boolean fits = true;
    for (int row = 0; row < room.length; row++) {
      left[row] = room[row] - Rules.mandatory(task, times[row]);
      fits &= left[row] >= 0;
    }
    Optional<BigDecimal> with =
        fits ? best(next + 1, left).map(values[next]::add) : Optional.empty();
    Optional<BigDecimal> without = task.required() ? Optional.empty() : best(next + 1, room);
    return with.isEmpty() ? without : Optional.of(with.get().max(without.orElse(BigDecimal.ZERO)));
  }
}
