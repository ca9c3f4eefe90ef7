package dev.malleable.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.solver.Overload.Demand;
import dev.malleable.solver.testing.BruteForce;
import dev.malleable.solver.testing.MaxFlow;
import dev.malleable.solver.testing.RandomTasks;
import dev.malleable.solver.testing.Seeds;
import dev.malleable.solver.testing.Solves;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeadlineGoalsTest {
  @Test
  void feasibilityAgreesWithMaxFlow() {
    Seeds.forEach(
        1500,
        random -> {
          List<Task> tasks = RandomTasks.small(random, 7);
          long machines = random.nextInt(1, 10);
          boolean fits = MaxFlow.fits(tasks, machines);
          assertThat(Solves.checked(tasks, Goal.meetDeadlines(machines)).status())
              .isEqualTo(fits ? Status.OPTIMAL : Status.INFEASIBLE);
          assertThat(BruteForce.fits(tasks, machines)).as("the other tests' judge").isEqualTo(fits);
        });
  }

  @Test
  void fewestMachinesAgreeWithMaxFlow() {
    Seeds.forEach(
        500,
        random -> {
          List<Task> tasks = RandomTasks.possible(random, 8, 12, 6);
          long fewest = Solves.checked(tasks, Goal.minimizeMachines()).machines();
          assertThat(MaxFlow.fits(tasks, fewest)).isTrue();
          assertThat(MaxFlow.fits(tasks, fewest - 1)).isFalse();
        });
  }

  @Test
  void theOverloadIsAtTheEarliestDeadlineThatNeedsTheMostMachines() {
    List<Task> tasks =
        List.of(Task.of("a", 3, 3, 1), Task.of("b", 5, 5, 2), Task.of("c", 20, 4, 6));
    assertThat(Solves.checked(tasks, Goal.meetDeadlines(2)).overload())
        .contains(
            new Overload(
                2,
                12,
                4,
                List.of(new Demand("b", 5), new Demand("c", 4), new Demand("a", 3)),
                OptionalLong.of(6)));
  }

  @Test
  void anOverloadListsTheHundredLargestDemands() {
    List<Task> tasks =
        IntStream.range(0, 300).mapToObj(i -> Task.of("t" + i, i * 7 % 300 + 1, 300, 1)).toList();
    Overload overload = Solves.checked(tasks, Goal.meetDeadlines(5)).overload().orElseThrow();
    assertThat(overload.demands().stream().map(Demand::work))
        .containsExactlyElementsOf(IntStream.range(0, 100).mapToObj(i -> 300L - i).toList());
  }

  @Test
  void everyTaskThatIsTooLongIsNamed() {
    List<Task> tasks =
        IntStream.range(0, 300).mapToObj(i -> Task.of("t" + i, i + 1, 1, 50)).toList();
    for (Goal goal : List.of(Goal.meetDeadlines(5), Goal.minimizeMachines())) {
      Overload overload = Solves.checked(tasks, goal).overload().orElseThrow();
      assertThat(overload.time()).isZero();
      assertThat(overload.demands()).hasSize(250).startsWith(new Demand("t299", 250));
    }
  }

  @Test
  void theFewestMachinesMayPassTheLimitOnAClusterSize() {
    long most = 1_000_000_000;
    List<Task> tasks = IntStream.range(0, 9).mapToObj(i -> Task.of("", most, most, 1)).toList();
    for (Placement placement : Placement.values()) {
      Problem problem =
          Problem.builder(tasks, Goal.minimizeMachines()).placement(placement).build();
      assertThat(Solves.checked(problem).machines()).isEqualTo(9 * most);
    }
  }
}
