package dev.malleable.bench.limits;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.cases.Recipe;
import dev.malleable.bench.cases.Recipe.Slack;
import dev.malleable.bench.cases.Recipe.Values;
import dev.malleable.bench.cases.Seeds;
import dev.malleable.bench.measure.Solve;
import dev.malleable.bench.measure.Table;
import dev.malleable.solver.Algorithm;
import dev.malleable.solver.Limit;
import dev.malleable.solver.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** Measures how far each algorithm runs past its time limit, on cases that keep it busy. */
final class Overshoot {
  private static final double TARGET_SECONDS = 0.05;
  private static final List<Double> LIMITS_SECONDS = List.of(0.001, 0.02, 0.1, 0.4);

  /** Large numbers with no common factor leave an exact search few ties and no exact fills. */
  private static final long STRETCH = 100_003;

  private Overshoot() {}

  static void measure(long seed) {
    List<Case> cases = new ArrayList<>();
    for (int tasks : List.of(200, 2000, 20_000)) {
      for (int deadlines : List.of(4, tasks)) {
        cases.add(stretched(new Recipe(tasks, deadlines, Values.FEE, Slack.TIGHT).generate(seed)));
      }
    }
    Solve.warmUp(cases, List.of(Algorithm.values()), Duration.ofSeconds(5));
    Table table =
        new Table(
            System.out,
            "Algorithm",
            "Solves cut short",
            "Worst overshoot",
            "Where",
            "At most 50 ms");
    for (Algorithm algorithm : Algorithm.values()) {
      measure(algorithm, cases, table);
    }
  }

  private static void measure(Algorithm algorithm, List<Case> cases, Table table) {
    int cutShort = 0;
    double worst = 0;
    String where = "";
    for (Case question : cases) {
      for (double limit : LIMITS_SECONDS) {
        Solve solve = Solve.once(question, Solve.goal(question, algorithm), Solve.duration(limit));
        cutShort += solve.result().limit() == Limit.TIME ? 1 : 0;
        if (solve.seconds() - limit > worst) {
          worst = solve.seconds() - limit;
          where = question.name() + ", limit " + Table.time(limit);
        }
      }
    }
    table.row(
        algorithm.name().toLowerCase(Locale.ROOT).replace('_', '-'),
        cutShort + " of " + cases.size() * LIMITS_SECONDS.size(),
        Table.time(worst),
        where,
        Table.verdict(worst <= TARGET_SECONDS));
  }

  private static Case stretched(Case question) {
    List<Task> tasks = new ArrayList<>();
    SplittableRandom random = Seeds.random(question.name(), 0);
    for (Task task : question.tasks()) {
      long workload = task.workload() * STRETCH - random.nextLong(STRETCH);
      long deadline = task.deadline().orElseThrow() * STRETCH;
      tasks.add(
          Task.of(task.id(), workload, task.parallelism(), deadline)
              .withValue((double) (workload + 200 * STRETCH)));
    }
    return new Case(question.name(), List.copyOf(tasks), question.machines());
  }
}
