package dev.malleable.bench.scale;

import dev.malleable.bench.measure.WrongAnswer;
import dev.malleable.solver.Problem;
import dev.malleable.solver.Result;
import dev.malleable.solver.ResultChecker;
import dev.malleable.solver.Solver;

/**
 * The mean of some runs, each from tasks in memory to the result, validation included.
 *
 * @param seconds wall time, with garbage collection
 * @param segmentsPerTask over the accepted tasks
 */
record Timing(double seconds, double segmentsPerTask) {
  /** Times the runs, and checks the last answer; the others are the same. */
  static Timing of(Job job, Job.Input input, int runs) {
    System.gc();
    long start = System.nanoTime();
    for (int run = 1; run < runs; run++) {
      Solver.solve(job.problem(input));
    }
    Problem problem = job.problem(input);
    Result result = Solver.solve(problem);
    double seconds = (System.nanoTime() - start) / 1e9 / runs;
    ResultChecker.firstBrokenRule(problem, result)
        .ifPresent(
            rule -> {
              throw new WrongAnswer(job.label(), rule);
            });
    return new Timing(
        seconds,
        result.allocations().stream().mapToInt(each -> each.segments().size()).average().orElse(0));
  }

  /** Runs a job untimed, so that its code is compiled. */
  static void warmUp(Job job, Job.Input input, int runs) {
    for (int run = 0; run < runs; run++) {
      Solver.solve(job.problem(input));
    }
  }
}
