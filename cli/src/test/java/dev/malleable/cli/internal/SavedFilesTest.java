package dev.malleable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.v1.Allocation;
import dev.malleable.v1.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files that a release could open, which every later one must open too. Never edit them; add a
 * folder for each release that takes new forms. They all hold the same three tasks.
 */
class SavedFilesTest {
  private static final String RESULT = "result-";

  private static List<Path> saved(boolean results) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/saved"))) {
      return files
          .filter(file -> file.toString().matches(".*\\.(csv|jsonl?)"))
          .filter(file -> file.getFileName().toString().startsWith(RESULT) == results)
          .toList();
    }
  }

  static List<Path> taskFiles() throws IOException {
    return saved(false);
  }

  static List<Path> resultFiles() throws IOException {
    return saved(true);
  }

  @ParameterizedTest
  @MethodSource("taskFiles")
  void aTaskFileStillMeansTheSame(Path file) {
    String flags = " --machines 16 --explain --slot 15m --start 2026-03-02T09:00Z --format json";
    Result result = Outcome.of("solve " + file + flags).result();

    assertThat(result.getAllocationsList())
        .extracting(Allocation::getTaskId)
        .containsExactly("réindex", "billing");
    assertThat(result.getObjective()).isEqualTo(1301);
    assertThat(result.getRejections(0).getEarliestDeadline()).isEqualTo(14);
  }

  @ParameterizedTest
  @MethodSource("resultFiles")
  void aResultIsStillValid(Path file) {
    String goal = file.getFileName().toString().replace(RESULT, "").replace(".json", "");
    Outcome outcome =
        Outcome.of("check " + file.resolveSibling("clean.csv") + " " + file + " --goal " + goal);

    assertThat(outcome.out()).startsWith("The result is valid.");
    assertThat(outcome.err()).doesNotContain("ignored");
  }
}
