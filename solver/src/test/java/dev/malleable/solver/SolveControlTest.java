package dev.malleable.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SolveControlTest {
  private static List<Task> tasks(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Task.of("", 90 + i % 50, 3, 50 + i).withValue(1 + i % 7))
        .toList();
  }

  @Test
  void progressEndsAtTheResultsFigures() {
    SolveControl control = new SolveControl();
    assertThat(control.progress().phase()).isEqualTo(Progress.Phase.QUEUED);
    Result result = Solver.solve(Problem.of(tasks(50), Goal.minimizeLateness(4)), control);
    assertThat(control.progress().phase()).isEqualTo(Progress.Phase.SCHEDULING);
    assertThat(control.progress().objective()).isEqualTo(result.objective());
    assertThat(control.progress().bound()).isEqualTo(result.bound());
  }

  @Test
  void aCallersDeadlineEndsTheSearch() {
    SolveControl control = new SolveControl();
    control.answerWithin(Duration.ZERO);
    assertThat(Solver.solve(Problem.of(tasks(50), Goal.minimizeLateness(4)), control).limit())
        .isEqualTo(Limit.TIME);
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    Problem problem = Problem.of(tasks(1), Goal.minimizeMachines());
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Solver.solve(problem)).isInstanceOf(CancellationException.class);
      assertThatThrownBy(() -> Problem.of(tasks(1), Goal.minimizeMachines()))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aSolveCancelledBeforeItBeginsThrows() {
    SolveControl control = new SolveControl();
    control.cancel();
    assertThatThrownBy(() -> Solver.solve(Problem.of(tasks(1), Goal.minimizeMachines()), control))
        .isInstanceOf(CancellationException.class);
  }
}
