package dev.malleable.cli.internal;

import static dev.malleable.cli.internal.Samples.THREE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
  private static final String BY_HAND =
      """
      {"result": {"status": "STATUS_OPTIMAL", "objective": 10.5, "bound": 10.5, "machines": 4,
        "allocations": [
          {"task_id": "a", "segments": [{"start": 0, "end": 3, "machines": 4}]},
          {"task_id": "c", "segments": [{"start": 4, "end": 6, "machines": 2}]}],
        "rejections": [{"task_id": "b", "reason": "REASON_NO_ROOM"}]}}
      """;

  @TempDir Path folder;
  private String check;

  @BeforeEach
  void saveTasks() throws IOException {
    check = "check " + Files.writeString(folder.resolve("tasks.csv"), THREE) + " - ";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--machines 4 --explain --algorithm greedy-rlm",
        "--machines 4 --goal deadlines",
        "--goal machines --placement level",
        "--machines 4 --goal completion --epsilon 0.5",
        "--machines 4 --goal lateness --placement late"
      })
  void whatSolveWritesIsValidUnderTheSameFlags(String flags) {
    String saved = Outcome.of("solve - --format json " + flags, THREE).out();
    Outcome outcome = Outcome.of(check + flags, saved);

    assertThat(outcome.out()).startsWith("The result is valid.");
    assertThat(outcome.code()).isZero();
  }

  @Test
  void withoutMachinesTheResultsOwnAreUsed() {
    Outcome outcome = Outcome.of(check.strip(), BY_HAND);

    assertThat(outcome.err()).contains("the result's own 4 machines");
    assertThat(outcome.code()).isZero();
    assertThat(Outcome.of(check + "--machines 5", BY_HAND).code()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "end": 3               | "end": 2                | workload
          "start": 4, "end": 6   | "start": 2, "end": 4    | machines
          "start": 4, "end": 6   | "start": 7, "end": 9    | deadline
          10.5                   | 11                      | objective
          STATUS_OPTIMAL         | STATUS_UNSPECIFIED      | status
          """)
  void theBrokenRuleIsNamed(String right, String wrong, String rule) {
    Outcome outcome = Outcome.of(check + "--machines 4", BY_HAND.replace(right, wrong));

    assertThat(outcome.out()).startsWith("Invalid: ").contains(rule).hasLineCount(1);
    assertThat(outcome.code()).isEqualTo(1);
  }

  @Test
  void aFileThatIsNoResultIsBadInput() {
    assertThat(Outcome.of(check + "--machines 4", BY_HAND.substring(0, 90)).code()).isEqualTo(2);
    assertThat(Outcome.of(check + "--machines 4", THREE).err()).contains("solve --format json");
  }
}
