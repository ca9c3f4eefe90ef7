package dev.malleable.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.solver.testing.RandomTasks;
import dev.malleable.solver.testing.Seeds;
import dev.malleable.solver.testing.SlotLdf;
import dev.malleable.solver.testing.Solves;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlacementTest {
  private static final int HORIZON = 30;

  private static Result place(List<Task> tasks, long machines, Placement placement) {
    return Solves.checked(
        Problem.builder(tasks, Goal.meetDeadlines(machines)).placement(placement).build());
  }

  private static long enoughMachines(List<Task> tasks, SplittableRandom random) {
    long fewest = Solves.fewestMachines(tasks);
    return fewest + (random.nextBoolean() ? 0 : random.nextLong(fewest + 1));
  }

  private static long segments(Result result) {
    return result.allocations().stream().mapToLong(each -> each.segments().size()).sum();
  }

  @Test
  void lateHasTheLoadThatThePapersStepsReachInEverySlot() {
    Seeds.forEach(
        3000,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 12, HORIZON, 8);
          long machines = enoughMachines(tasks, random);
          assertThat(Solves.load(place(tasks, machines, Placement.LATE).allocations(), HORIZON))
              .as("%s on %d", tasks, machines)
              .isEqualTo(SlotLdf.load(tasks, machines, HORIZON));
        });
  }

  @Test
  void earlyLeavesNoMachineIdleThatATaskCouldUse() {
    Seeds.forEach(
        3000,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 12, HORIZON, 8);
          long machines = enoughMachines(tasks, random);
          List<Allocation> allocations = place(tasks, machines, Placement.EARLY).allocations();
          long[] load = Solves.load(allocations, HORIZON);
          for (int i = 0; i < tasks.size(); i++) {
            long[] used = Solves.load(List.of(allocations.get(i)), HORIZON);
            long left = tasks.get(i).workload();
            for (int slot = 0; slot < HORIZON; slot++) {
              long usable = Math.min(left, tasks.get(i).parallelism());
              assertThat(load[slot] == machines || used[slot] == usable).isTrue();
              left -= used[slot];
            }
          }
        });
  }

  @Test
  void levelPeaksAtTheFewestMachinesAndNeverRises() {
    Seeds.forEach(
        3000,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 12, HORIZON, 8);
          long[] load = Solves.load(place(tasks, 1000, Placement.LEVEL).allocations(), HORIZON);
          assertThat(load[0]).isEqualTo(Solves.fewestMachines(tasks));
          assertThat(load).isSortedAccordingTo((a, b) -> Long.compare(b, a));
        });
  }

  @Test
  void earlyServesTheEarliestDeadlineFirst() {
    List<Task> tasks = List.of(Task.of("later", 8, 4, 200), Task.of("sooner", 8, 4, 100));
    assertThat(place(tasks, 4, Placement.EARLY).allocations().get(1).segments())
        .containsExactly(new Segment(0, 2, 4));
  }

  @ParameterizedTest
  @EnumSource
  void segmentsStayFewOnAnyHorizon(Placement placement) {
    Seeds.forEach(
        100,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 500, 1L << random.nextInt(2, 40), 64);
          Result result = place(tasks, enoughMachines(tasks, random), placement);
          assertThat(segments(result)).isLessThanOrEqualTo(7L * tasks.size());
        });
  }

  @ParameterizedTest
  @EnumSource
  void manyTasksWithManyDeadlines(Placement placement) {
    SplittableRandom random = new SplittableRandom(1);
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < 50_000; i++) {
      long deadline = 1 + random.nextLong(1L << random.nextInt(20, 40));
      tasks.add(Task.of("", 1 + random.nextLong(deadline), random.nextInt(1, 9), deadline));
    }
    assertThat(place(tasks, enoughMachines(tasks, random), placement).allocations())
        .hasSameSizeAs(tasks);
  }

  /** Wide tasks end and start in turn, so each could start and stop all the narrow ones. */
  @Test
  void earlyDoesNotLendToTheSameTasksAgainAndAgain() {
    int count = 200;
    long end = 100L * count;
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long ends = 20L * i + 10;
      tasks.add(Task.of("ends" + i, count * ends, count, ends));
      tasks.add(Task.of("narrow" + i, 20L * count, 1, end - 1));
      tasks.add(Task.of("starts" + i, count * (end - ends - 10), count, end));
    }
    Result result = place(tasks, Solves.fewestMachines(tasks), Placement.EARLY);
    assertThat(segments(result)).isLessThanOrEqualTo(5L * tasks.size());
  }
}
