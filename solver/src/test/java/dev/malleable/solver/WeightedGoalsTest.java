package dev.malleable.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.malleable.solver.testing.BruteForce;
import dev.malleable.solver.testing.RandomTasks;
import dev.malleable.solver.testing.Seeds;
import dev.malleable.solver.testing.Solves;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeightedGoalsTest {
  private static final long TERA = 1_000_000_000_000L;
  private static final double[][] HARD_WEIGHTS = {
    {0, 1e-300, 3e-300, 1, 1e300},
    {4.9e-324, 1e-323, 3e-320, 2.3e-308},
    {1, 1.0000000000000002, 0.9999999999999999, 0.5, 0.3333333333333333},
    {0.1, 0.3, 0.30000000000000004, 0.6}
  };

  private static List<Task> tasks(SplittableRandom random) {
    List<Task> tasks = RandomTasks.small(random, 6);
    double[] weights = HARD_WEIGHTS[random.nextInt(HARD_WEIGHTS.length)];
    if (random.nextInt(3) == 0) {
      tasks.replaceAll(task -> task.withValue(weights[random.nextInt(weights.length)]));
    }
    return tasks;
  }

  private static void assertOptimum(Result result, Optional<BigDecimal> optimum) {
    assertThat(result.status()).isEqualTo(optimum.isPresent() ? Status.OPTIMAL : Status.INFEASIBLE);
    optimum.ifPresent(best -> assertThat(result.objective()).hasValue(best.doubleValue()));
  }

  @Test
  void completionAgreesWithBruteForce() {
    Seeds.forEach(
        1000,
        random -> {
          List<Task> tasks = tasks(random);
          long machines = random.nextInt(1, 10);
          boolean keep = random.nextBoolean();
          tasks.replaceAll(
              task ->
                  random.nextInt(4) > 0
                      ? task
                      : Task.of(task.id(), task.workload(), task.parallelism()));
          assertOptimum(
              Solves.checked(tasks, Goal.minimizeCompletion(machines).withKeepDeadlines(keep)),
              BruteForce.leastWorstScore(tasks, machines, false, keep));
        });
  }

  @Test
  void latenessAgreesWithBruteForce() {
    Seeds.forEach(
        1000,
        random -> {
          List<Task> tasks = tasks(random);
          long machines = random.nextInt(1, 10);
          assertOptimum(
              Solves.checked(tasks, Goal.minimizeLateness(machines)),
              BruteForce.leastWorstScore(tasks, machines, true, false));
        });
  }

  @Test
  void largerProblemsPassTheCheckersProofOfOptimality() {
    Seeds.forEach(
        150,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 200, 1L << random.nextInt(3, 30), 40);
          if (random.nextBoolean()) {
            tasks.replaceAll(task -> task.withValue(random.nextDouble(1, 4)));
          }
          long machines = random.nextLong(2 * Solves.fewestMachines(tasks)) + 1;
          for (Goal goal :
              List.of(Goal.minimizeLateness(machines), Goal.minimizeCompletion(machines))) {
            assertThat(Solves.checked(tasks, goal).status()).isEqualTo(Status.OPTIMAL);
          }
        });
  }

  @Test
  void epsilonStopsEarlyWithinItsFactor() {
    int[] stoppedEarly = {0};
    Seeds.forEach(
        300,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 30, 1000, 6);
          double best = Solves.checked(tasks, Goal.minimizeCompletion(5)).objective().orElseThrow();
          Result rough = Solves.checked(tasks, Goal.minimizeCompletion(5).withEpsilon(0.25));
          assertThat(rough.objective().orElseThrow()).isBetween(best, 1.25 * best);
          assertThat(rough.bound().orElseThrow()).isLessThanOrEqualTo(best);
          assertThat(rough.limit())
              .isEqualTo(rough.status() == Status.OPTIMAL ? Limit.NONE : Limit.GAP);
          stoppedEarly[0] += rough.limit() == Limit.GAP ? 1 : 0;
        });
    assertThat(stoppedEarly[0]).isPositive();
  }

  @Test
  void aTimeLimitOrAStopLeavesAValidAnswerAndATrueBound() {
    List<Task> tasks =
        IntStream.range(0, 50).mapToObj(i -> Task.of("", 90 + i, 3, i).withValue(1 + i)).toList();
    for (Goal goal : List.of(Goal.minimizeLateness(4), Goal.minimizeCompletion(4))) {
      Result timed = Solves.checked(Problem.builder(tasks, goal).timeLimit(Duration.ZERO).build());
      assertThat(timed.status()).isEqualTo(Status.FEASIBLE);
      assertThat(timed.limit()).isEqualTo(Limit.TIME);

      SolveControl control = new SolveControl();
      control.stop();
      Result stopped = Solver.solve(Problem.of(tasks, goal), control);
      assertThat(stopped.limit()).isEqualTo(Limit.STOPPED);
      assertThat(ResultChecker.firstBrokenRule(Problem.of(tasks, goal), stopped)).isEmpty();
    }
  }

  @Test
  void latenessIsNegativeWhenAllCanBeEarlyUnlessAWeightIsZero() {
    Task task = Task.of("a", 4, 2, 10).withValue(1.5);
    assertThat(Solves.checked(List.of(task), Goal.minimizeLateness(2)).objective()).hasValue(-12);
    List<Task> withWeightless = List.of(task, Task.of("b", 1, 1, 10).withValue(0));
    assertThat(Solves.checked(withWeightless, Goal.minimizeLateness(2)).objective()).hasValue(0);
  }

  @Test
  void weightsAreTheDecimalsTyped() {
    List<Task> tasks =
        List.of(Task.of("a", 1, 1).withValue(0.3), Task.of("b", 2, 1).withValue(0.1));
    assertThat(Solves.checked(tasks, Goal.minimizeCompletion(1)).objective()).hasValue(0.3);
  }

  @Test
  void aLightTaskIsNotLeftFarPastTheEndOfTheWork() {
    List<Task> tasks = List.of(Task.of("heavy", 4, 2), Task.of("light", 4, 2).withValue(1e-9));
    for (Placement placement : Placement.values()) {
      Result result =
          Solves.checked(
              Problem.builder(tasks, Goal.minimizeCompletion(2)).placement(placement).build());
      assertThat(result.allocations().get(1).segments()).containsExactly(new Segment(2, 4, 2));
    }
  }

  @Test
  void anObjectiveTooLargeForADoubleIsRefused() {
    List<Task> late = List.of(Task.of("a", TERA, 1, 0).withValue(1e300));
    List<Task> early = List.of(Task.of("a", 1, 1, TERA).withValue(1e300));
    for (List<Task> tasks : List.of(late, early)) {
      assertThatThrownBy(() -> Solves.checked(tasks, Goal.minimizeLateness(1)))
          .isInstanceOf(InvalidProblemException.class)
          .hasMessageContaining("E+312, which is too large for a double; divide every value");
    }
  }

  @Test
  void anObjectiveThatFitsIsFoundThoughAWorseOneWouldNot() {
    List<Task> tasks =
        List.of(
            Task.of("a", 1, 1).withValue(1e307),
            Task.of("b", 1, 1).withValue(1e307),
            Task.of("c", TERA / 4, 1));
    Problem problem = Problem.of(tasks, Goal.minimizeCompletion(1));
    assertThat(Solves.checked(problem).objective()).hasValue(2e307);
  }

  @Test
  void aHorizonPastTheLimitIsRefused() {
    List<Task> tooMuch = List.of(Task.of("a", TERA, 5), Task.of("b", 1, 1));
    assertThatThrownBy(() -> Solves.checked(tooMuch, Goal.minimizeCompletion(1)))
        .isInstanceOf(InvalidProblemException.class)
        .hasMessageContaining("need 1,000,000,000,001 slots");
    List<Task> longIfBest = List.of(Task.of("a", TERA, 1).withValue(0), Task.of("b", 2, 2));
    assertThatThrownBy(() -> Solves.checked(longIfBest, Goal.minimizeCompletion(2)))
        .isInstanceOf(InvalidProblemException.class)
        .hasMessageContaining("must end by time 1,000,000,000,000");
  }
}
