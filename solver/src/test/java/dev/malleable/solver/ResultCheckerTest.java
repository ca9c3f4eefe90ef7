package dev.malleable.solver;

import static dev.malleable.solver.Status.FEASIBLE;
import static dev.malleable.solver.Status.INFEASIBLE;
import static dev.malleable.solver.Status.OPTIMAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.solver.Overload.Demand;
import dev.malleable.solver.Rejection.Reason;
import dev.malleable.solver.testing.Forgery;
import dev.malleable.solver.testing.RandomTasks;
import dev.malleable.solver.testing.Seeds;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class ResultCheckerTest {
  private static final List<Task> TASKS =
      List.of(Task.of("a", 4, 2, 4).withValue(3), Task.of("b", 6, 3, 6).withValue(2));

  private static Forgery forge(Goal goal) {
    return new Forgery(Problem.of(TASKS, goal));
  }

  /** A valid schedule on three machines, one task after the other. */
  private static Forgery inTurn(Goal goal) {
    return forge(goal).run(0, 0, 2, 2).run(1, 2, 4, 3);
  }

  private static String withFirstTaskRun(long... segments) {
    return inTurn(Goal.meetDeadlines(3)).run(0, segments).verdict();
  }

  private static String withOverload(
      long time, long required, long available, long needed, Demand... demands) {
    Forgery forgery = forge(Goal.meetDeadlines(1));
    forgery.overload =
        Optional.of(
            new Overload(time, required, available, List.of(demands), OptionalLong.of(needed)));
    return forgery.verdict();
  }

  private static Rejection rejection(String id, Reason reason) {
    return new Rejection(id, reason, OptionalLong.empty(), OptionalLong.empty());
  }

  @Test
  void schedules() {
    assertThat(withFirstTaskRun(0, 2, 2)).isEqualTo("valid");
    assertThat(withFirstTaskRun())
        .isEqualTo("task \"a\" gets 0 machine-slots, but its workload is 4");
    assertThat(withFirstTaskRun(0, 3, 2)).contains("gets 6 machine-slots");
    assertThat(withFirstTaskRun(0, 1, 3, 1, 2, 1)).contains("uses 3 machines at time 0");
    assertThat(withFirstTaskRun(0, 2, 2, 2, 3, 0)).contains("uses 0 machines at time 2");
    assertThat(withFirstTaskRun(4, 6, 2)).contains("ends at 6, after its deadline of 4");
    assertThat(withFirstTaskRun(1, 3, 2)).contains("5 machines are busy at time 2");
    assertThat(withFirstTaskRun(-1, 1, 2)).contains("a segment from -1 to 1");
    assertThat(withFirstTaskRun(0, 2, 1, 0, 2, 1)).contains("overlap");
    assertThat(withFirstTaskRun(0, 1, 2, 1, 2, 2)).contains("not merged");
  }

  @Test
  void workThatWrapsAroundToTheWorkloadIsCaught() {
    Problem problem =
        Problem.of(List.of(Task.of("a", 1 << 29, 1 << 29)), Goal.minimizeCompletion(1 << 29));
    assertThat(new Forgery(problem).run(0, 0, (1L << 35) + 1, 1 << 29).verdict())
        .contains("gets over 1000000000000000000 machine-slots");
  }

  @Test
  void everyTaskAppearsOnce() {
    Forgery forgery = forge(Goal.meetDeadlines(3));
    Allocation last = forgery.allocations.remove(1);
    assertThat(forgery.verdict()).contains("\"b\" is neither allocated nor rejected");
    forgery.rejections.add(rejection("b", Reason.NOT_CHOSEN));
    assertThat(forgery.verdict()).contains("this goal runs every task");
    List<Task> promised = List.of(TASKS.get(0), TASKS.get(1).withRequired(true));
    assertThat(forgery.verdict(Problem.of(promised, Goal.maximizeValue(3)))).contains("required");
    forgery.allocations.add(last);
    assertThat(forgery.verdict()).contains("\"b\" appears a second time");
    forgery.allocations.add(new Allocation("c\n", List.of()));
    assertThat(forgery.verdict()).contains("\"c\\u000a\", which is not among the tasks");
  }

  @Test
  void placements() {
    Forgery forgery = inTurn(Goal.meetDeadlines(3));
    Problem.Builder problem = Problem.builder(TASKS, Goal.meetDeadlines(3));
    assertThat(forgery.verdict(problem.placement(Placement.EARLY).build())).contains("not early");
    assertThat(forgery.verdict(problem.placement(Placement.LATE).build())).contains("not late");
    assertThat(forgery.verdict(problem.placement(Placement.LEVEL).build())).contains("load rises");
    assertThat(forgery.run(0, 2, 4, 2).run(1, 0, 2, 3).verdict(problem.build())).contains("peak");
  }

  @Test
  void aDecisionWithoutAScheduleMustStillFit() {
    Forgery forgery = forge(Goal.meetDeadlines(3)).run(0).run(1);
    Problem tooSmall = Problem.builder(TASKS, Goal.meetDeadlines(1)).skipSchedule(true).build();
    assertThat(forgery.verdict(tooSmall)).contains("is for 3 machines, not 1");
    forgery.machines = 1;
    assertThat(forgery.verdict(tooSmall)).contains("cannot all meet their deadlines");
    Problem decided = Problem.builder(TASKS, Goal.minimizeCompletion(3)).skipSchedule(true).build();
    assertThat(new Forgery(decided).claim(OPTIMAL, 7, 7).verdict()).contains("no schedule reaches");
  }

  @Test
  void valueClaims() {
    Forgery forgery = forge(Goal.maximizeValue(3));
    assertThat(forgery.claim(FEASIBLE, 5, 6).verdict()).isEqualTo("valid");
    assertThat(forgery.claim(OPTIMAL, 6, 6).verdict()).contains("given as 6, but it is 5");
    assertThat(forgery.claim(OPTIMAL, 5, 6).verdict()).contains("the status is OPTIMAL, but");
    assertThat(forgery.claim(FEASIBLE, 5, 5).verdict()).contains("the status is FEASIBLE, but");
    assertThat(forgery.claim(FEASIBLE, 5, 4).verdict()).contains("wrong side");
    assertThat(forgery.claim(FEASIBLE, 5, Double.NaN).verdict()).contains("the bound is NaN");
    forgery.claim(OPTIMAL, 5, 5).limit = Limit.TIME;
    assertThat(forgery.verdict()).contains("the limit is TIME");
    forgery.objective = OptionalDouble.empty();
    assertThat(forgery.verdict()).contains("the objective is missing");
  }

  @Test
  void aTaskThatWouldFitCannotBeHidden() {
    Forgery forgery = forge(Goal.maximizeValue(3)).claim(OPTIMAL, 3, 3);
    forgery.allocations.remove(1);
    forgery.rejections.add(rejection("b", Reason.NO_ROOM));
    assertThat(forgery.verdict()).contains("the reason is NOT_CHOSEN");
    forgery.rejections.set(0, rejection("b", Reason.NOT_CHOSEN));
    assertThat(forgery.verdict()).contains("also fits, which beats the bound of 3");
  }

  @Test
  void machineClaims() {
    Forgery forgery = inTurn(Goal.minimizeMachines());
    forgery.machines = 3;
    assertThat(forgery.claim(OPTIMAL, 3, 3).verdict()).contains("fewer machines than the bound");
    assertThat(forgery.claim(INFEASIBLE, 3, 3).verdict()).contains("there are allocations");
    forgery.allocations.clear();
    forgery.objective = OptionalDouble.empty();
    assertThat(forgery.verdict()).contains("enough machines would do");
    Forgery unproven = forge(Goal.minimizeMachines());
    unproven.overload = Optional.empty();
    assertThat(unproven.verdict()).contains("no overload proves");
  }

  @Test
  void weightedClaims() {
    Forgery forgery = forge(Goal.minimizeCompletion(3)).run(0, 2, 4, 2).run(1, 0, 2, 3);
    assertThat(forgery.verdict()).contains("given as 8, but it is 12");
    assertThat(forgery.claim(FEASIBLE, 12, 8).verdict()).isEqualTo("valid");
    assertThat(forgery.claim(FEASIBLE, 12, 8.5).verdict()).contains("beats the bound of 8.5");
    assertThat(forgery.claim(OPTIMAL, 12, 12).verdict()).contains("beats the bound of 12");
    assertThat(forge(Goal.minimizeLateness(3)).claim(INFEASIBLE, 0, 0).verdict())
        .contains("always has a schedule");
  }

  @Test
  void overloads() {
    Demand a = new Demand("a", 4);
    Demand b = new Demand("b", 6);
    assertThat(withOverload(6, 10, 6, 2, b, a)).isEqualTo("valid");
    assertThat(withOverload(6, 11, 6, 2)).contains("the tasks require 10");
    assertThat(withOverload(6, 10, 5, 2)).contains("1 machines give 6");
    assertThat(withOverload(6, 10, 6, 3)).contains("the tasks need 2");
    assertThat(withOverload(4, 4, 4, 1)).contains("proves nothing");
    assertThat(withOverload(Long.MAX_VALUE, 10, -1, 1)).contains("proves nothing");
    assertThat(withOverload(-1, 0, -1, 1)).contains("has passed");
    assertThat(withOverload(6, 10, 6, 2, a, b)).contains("out of order");
    assertThat(withOverload(6, 10, 6, 2, b, b)).contains("a second time");
    assertThat(withOverload(6, 10, 6, 2, new Demand("a", 5))).contains("must do 4");
  }

  @Test
  void anyOneWildNumberIsCaughtWithoutACrash() {
    long[] wild = {Long.MIN_VALUE, -1, 1L << 32, 1L << 62, Long.MAX_VALUE};
    List<Goal> goals =
        List.of(Goal.minimizeMachines(), Goal.minimizeLateness(3), Goal.maximizeValue(99));
    Seeds.forEach(
        1000,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 5, 9, 4);
          Forgery forgery = new Forgery(Problem.of(tasks, goals.get(random.nextInt(3))));
          Segment first = forgery.allocations.get(0).segments().get(0);
          long[] numbers = {first.start(), first.end(), first.machines()};
          long number = wild[random.nextInt(wild.length)];
          switch (random.nextInt(3)) {
            case 0 -> forgery.machines = number;
            case 1 -> forgery.claim(OPTIMAL, number * 1e289, number * 1e289);
            default -> {
              numbers[random.nextInt(3)] = number;
              forgery.run(0, numbers);
            }
          }
          assertThat(forgery.verdict()).isNotEqualTo("valid");
        });
  }
}
