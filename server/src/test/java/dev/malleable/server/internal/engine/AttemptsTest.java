package dev.malleable.server.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.server.internal.mapping.WireRequest;
import dev.malleable.server.internal.testing.Requests;
import dev.malleable.server.internal.testing.Waiting;
import dev.malleable.solver.Limit;
import dev.malleable.solver.Problem;
import dev.malleable.solver.Progress;
import dev.malleable.solver.Result;
import dev.malleable.solver.ResultChecker;
import dev.malleable.solver.Solver;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AttemptsTest {
  private static Progress interruptOnce(Attempts attempts) {
    CompletableFuture<Result> first = CompletableFuture.supplyAsync(attempts::run);
    Waiting.until("the search has a value", () -> attempts.progress().objective().orElse(0) > 0);
    attempts.interrupt();
    assertThat(first.join()).isNull();
    assertThat(attempts.progress().phase()).isEqualTo(Progress.Phase.QUEUED);
    return attempts.progress();
  }

  @Test
  void anInterruptedSearchEndsAsItWouldHave() {
    Problem problem = WireRequest.toProblem(Requests.classicDp(300, 50_000).build());
    Attempts attempts = new Attempts(problem, Attempts.NEVER);

    interruptOnce(attempts);
    Result result = attempts.run();

    Result undisturbed = Solver.solve(problem);
    assertThat(result.limit()).isEqualTo(Limit.NONE);
    assertThat(result.allocations()).isEqualTo(undisturbed.allocations());
  }

  @Test
  void aSecondRunThatIsCutShortLosesNothingOfTheFirst() {
    Problem problem = WireRequest.toProblem(Requests.longSearch().build());
    Attempts attempts = new Attempts(problem, Attempts.NEVER);
    double reached = interruptOnce(attempts).objective().orElseThrow();

    CompletableFuture<Result> second = CompletableFuture.supplyAsync(attempts::run);
    Waiting.until("it runs again", () -> attempts.searchingNanos() > 0);
    assertThat(attempts.progress().objective().orElseThrow()).isGreaterThanOrEqualTo(reached);
    attempts.stop();

    Result result = second.join();
    assertThat(result.limit()).isEqualTo(Limit.STOPPED);
    assertThat(result.objective().orElseThrow()).isGreaterThanOrEqualTo(reached);
    assertThat(ResultChecker.firstBrokenRule(problem, result)).isEmpty();
  }
}
