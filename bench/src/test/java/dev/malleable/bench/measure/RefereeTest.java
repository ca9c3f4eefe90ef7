package dev.malleable.bench.measure;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.malleable.bench.cases.Case;
import dev.malleable.solver.Allocation;
import dev.malleable.solver.Limit;
import dev.malleable.solver.Result;
import dev.malleable.solver.Status;
import dev.malleable.solver.Task;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RefereeTest {
  // "long" must have done 1 by time 2, so it fits with "late" but not with "urgent".
  private static final Case CASE =
      new Case(
              "three",
              List.of(
                  Task.of("urgent", 4, 2, 2).withValue(0.05),
                  Task.of("long", 5, 1, 6).withValue(0.1),
                  Task.of("late", 1, 1, 6).withValue(0.2).withRequired(true)),
              2)
          .withOptimum(new BigDecimal("0.3"));

  @Test
  void acceptsTheTruth() {
    assertThatCode(() -> Referee.check(CASE, result(Status.OPTIMAL, 0.3, 0.3, "long", "late")))
        .doesNotThrowAnyException();
  }

  @Test
  void refusesEachKindOfWrongAnswer() {
    assertRefused(result(Status.OPTIMAL, 0.35, 0.35, "urgent", "long", "late"), "do not fit");
    assertRefused(result(Status.FEASIBLE, 0.1, 0.3, "long"), "promise");
    assertRefused(result(Status.OPTIMAL, 0.3, 0.3, "long", "late", "late"), "repeated");
    assertRefused(result(Status.OPTIMAL, 0.3, 0.3, "urgent", "late"), "is claimed for 0.25");
    assertRefused(result(Status.OPTIMAL, 0.25, 0.25, "urgent", "late"), "the known optimum");
    assertRefused(result(Status.OPTIMAL, 0.25, 0.3, "urgent", "late"), "disagree");
    assertRefused(result(Status.INFEASIBLE, 0, 0), "do fit");
  }

  private static void assertRefused(Result result, String fault) {
    assertThatThrownBy(() -> Referee.check(CASE, result))
        .isInstanceOf(WrongAnswer.class)
        .hasMessageContaining(fault);
  }

  private static Result result(Status status, double objective, double bound, String... ids) {
    return new Result(
        status,
        Limit.NONE,
        OptionalDouble.of(objective),
        OptionalDouble.of(bound),
        CASE.machines(),
        Stream.of(ids).map(id -> new Allocation(id, List.of())).toList(),
        List.of(),
        Optional.empty(),
        Duration.ZERO);
  }
}
