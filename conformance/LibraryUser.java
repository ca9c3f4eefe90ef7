import dev.malleable.solver.Goal;
import dev.malleable.solver.Problem;
import dev.malleable.solver.Result;
import dev.malleable.solver.Solver;
import dev.malleable.solver.Task;
import java.util.List;

/** Runs the main job on the solver library as it is published. */
class LibraryUser {
  public static void main(String[] args) {
    List<Task> tasks =
        List.of(
            Task.of("reindex", 120, 16, 12).withValue(300),
            Task.of("backfill", 150, 16, 12).withValue(90));
    Result result = Solver.solve(Problem.of(tasks, Goal.maximizeValue(16)));
    System.out.println(result.status() + " " + result.objective().orElseThrow());
  }
}
