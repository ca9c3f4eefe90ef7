package dev.malleable.bench.algorithms;

import dev.malleable.bench.cases.Case;
import dev.malleable.bench.cases.Recipe;
import dev.malleable.bench.cases.Recipe.Slack;
import dev.malleable.bench.cases.Recipe.Values;
import dev.malleable.bench.measure.Referee;
import dev.malleable.bench.measure.Solve;
import dev.malleable.bench.measure.SolveOptions;
import dev.malleable.bench.measure.Table;
import dev.malleable.solver.Algorithm;
import dev.malleable.solver.Goal;
import dev.malleable.solver.Limit;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sets the four ways of choosing tasks side by side. */
@Command(
    name = "algorithms",
    description = "Compares the value and time of greedy-rlm, fast, classic-dp and exact.")
public final class AlgorithmsCommand implements Callable<Integer> {
  private static final List<Recipe> RECIPES =
      List.of(
          new Recipe(20, 4, Values.PRICED, Slack.TIGHT),
          new Recipe(100, 1, Values.PRICED, Slack.LOOSE),
          new Recipe(200, 24, Values.PRICED, Slack.LOOSE),
          new Recipe(200, 24, Values.PRICED, Slack.TIGHT),
          new Recipe(2000, 288, Values.RANDOM, Slack.LOOSE),
          new Recipe(2000, 288, Values.RANDOM, Slack.TIGHT));

  @Mixin private SolveOptions options = new SolveOptions();

  @Option(names = "--seed", paramLabel = "N", description = "What the cases are drawn from.")
  private long seed = 1;

  @Override
  public Integer call() throws IOException {
    List<Case> cases =
        RECIPES.stream().filter(r -> options.wants(r.name())).map(r -> r.generate(seed)).toList();
    options.warmUp(cases, Algorithm.values());
    System.out.println(Table.hardware());
    Table table =
        new Table(
            System.out,
            "Case",
            "greedy-rlm",
            "fast",
            "classic-dp",
            "classic-dp, 1 deadline",
            "exact");
    for (Case question : cases) {
      Solve exact = Solve.median(question, Solve.goal(question, Algorithm.EXACT), options.limit());
      Goal.MaximizeValue classic = Solve.goal(question, Algorithm.CLASSIC_DP);
      table.row(
          question.name(),
          measure(question, Solve.goal(question, Algorithm.GREEDY_RLM), exact),
          measure(question, Solve.goal(question, Algorithm.FAST), exact),
          measure(question, classic, exact),
          measure(question, classic.withMaxDistinctDeadlines(1), exact),
          describe(exact, exact));
    }
    return 0;
  }

  private String measure(Case question, Goal goal, Solve exact) {
    Solve solve = Solve.median(question, goal, options.limit());
    Referee.checkBound(question, solve.result(), BigDecimal.valueOf(exact.objective()), "exact");
    Referee.checkBound(question, exact.result(), BigDecimal.valueOf(solve.objective()), "another");
    return describe(solve, exact);
  }

  /** The value as a share of the exact search's bound, rounded down, and the time. */
  private static String describe(Solve solve, Solve exact) {
    double percent = Math.floor(10_000 * (1 - solve.shortOf(exact.bound()))) / 100;
    Limit limit = solve.result().limit();
    String note = limit == Limit.NONE ? "" : " (" + limit.name().toLowerCase(Locale.ROOT) + ")";
    return Table.plain(percent) + "%, " + Table.time(solve.seconds()) + note;
  }
}
