package dev.malleable.cli.internal.solve;

import dev.malleable.formats.internal.text.Numbers;
import dev.malleable.v1.MaximizeValue;
import dev.malleable.v1.Progress;
import dev.malleable.v1.SolveRequest;
import java.io.PrintWriter;
import java.util.Locale;

/** Shows a solve that has run for over a second, on one line of a terminal. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 12;
  private static final double DEFAULT_TIME_LIMIT = 30;
  private static final String CLEAR_LINE = "\r\033[K";
  // With wrapping off, a narrow window cuts the line short and it can still be redrawn.
  private static final String WRAP_OFF = "\033[?7l";
  private static final String WRAP_ON = "\033[?7h";

  private final PrintWriter terminal;
  private final double timeLimit;
  private final boolean goesTaskByTask;
  private boolean shown;

  ProgressBar(PrintWriter terminal, SolveRequest request) {
    this.terminal = terminal;
    timeLimit = request.hasTimeLimit() ? seconds(request.getTimeLimit()) : DEFAULT_TIME_LIMIT;
    goesTaskByTask =
        request.getMaximizeValue().getAlgorithm() == MaximizeValue.Algorithm.ALGORITHM_CLASSIC_DP;
  }

  void show(Progress progress) {
    if (seconds(progress.getElapsed()) >= 1) {
      shown = true;
      terminal.print(CLEAR_LINE + WRAP_OFF + line(progress) + WRAP_ON);
      terminal.flush();
    }
  }

  private String line(Progress progress) {
    double elapsed = seconds(progress.getElapsed());
    // The bar is full when the search must end: at its time limit, or at its last task.
    double done = elapsed / timeLimit;
    if (goesTaskByTask && progress.getTasksTotal() > 0) {
      done = Math.max(done, (double) progress.getTasksDone() / progress.getTasksTotal());
    }
    int filled = (int) Math.min(WIDTH, done * WIDTH);
    StringBuilder line = new StringBuilder("█".repeat(filled) + "░".repeat(WIDTH - filled));
    line.append(String.format(Locale.ROOT, " %.1fs", elapsed));
    if (progress.getPhase() == Progress.Phase.PHASE_QUEUED) {
      return line + "  waiting for a free solver";
    }
    if (progress.hasObjective()) {
      line.append("  best ").append(Numbers.value(progress.getObjective()));
      if (progress.hasBound()) {
        line.append("  gap ").append(Numbers.gap(progress.getObjective(), progress.getBound()));
      }
    }
    if (progress.getPhase() == Progress.Phase.PHASE_SCHEDULING) {
      return line + "  building the schedule";
    }
    if (goesTaskByTask) {
      line.append("  task ").append(progress.getTasksDone());
      line.append('/').append(progress.getTasksTotal());
    }
    return line + "  Ctrl-C takes it";
  }

  private static double seconds(com.google.protobuf.Duration duration) {
    return duration.getSeconds() + duration.getNanos() / 1e9;
  }

  @Override
  public void close() {
    if (shown) {
      terminal.print(CLEAR_LINE);
      terminal.flush();
    }
  }
}
