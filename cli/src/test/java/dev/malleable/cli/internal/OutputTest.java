package dev.malleable.cli.internal;

import static dev.malleable.cli.internal.Samples.HEADER;
import static dev.malleable.cli.internal.Samples.THREE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"--algorithm fast --explain", "--goal deadlines", "--goal lateness"})
  void theTableStaysWithinAScreen(String flags) {
    String table = Outcome.of("solve - --machines 900 " + flags, Samples.many(15_000)).out();

    assertThat(table.lines()).hasSizeLessThanOrEqualTo(24);
    assertThat(table.lines().skip(2)).allMatch(line -> line.length() <= 80);
    assertThat(table).contains("--all", "--format json");
  }

  @Test
  void allListsEveryTask() {
    String table =
        Outcome.of("solve - --machines 50 --algorithm fast --all", Samples.many(100)).out();

    assertThat(table.lines().filter(line -> line.startsWith("job-"))).hasSize(100);
  }

  @Test
  void csvGainsTimestampsWithASlot() {
    String command =
        "solve - --machines 2 --format csv --slot 1h --start 2026-03-29T01:00 --time-zone"
            + " Europe/Berlin";

    assertThat(Outcome.of(command, HEADER + "a,150m,2,04:00,1").out())
        .isEqualTo(
            """
            id,start,end,machines,start_time,end_time
            a,0,1,2,2026-03-29T01:00:00+01:00,2026-03-29T03:00:00+02:00
            a,1,2,1,2026-03-29T03:00:00+02:00,2026-03-29T04:00:00+02:00
            """);
  }

  @Test
  void withCsvTheProofGoesToStandardError() {
    Outcome outcome = Outcome.of("solve - --machines 4 --goal deadlines --format csv", THREE);

    assertThat(outcome.out()).isEqualTo("id,start,end,machines\n");
    assertThat(outcome.err()).contains("6 machines would do");
    assertThat(outcome.code()).isEqualTo(1);
  }

  @Test
  void idsStayTextInASpreadsheet() {
    String file = HEADER + "=1+1,1,1,1\n+a,1,1,1\n-b,1,1,1\n@c,1,1,1\nd;=2,1,1,1\n\"e\"\"\",1,1,1";

    assertThat(Outcome.of("solve - --machines 9 --format csv", file).out().lines().skip(1))
        .containsExactly(
            "'=1+1,0,1,1",
            "'+a,0,1,1",
            "'-b,0,1,1",
            "'@c,0,1,1",
            "\"d;=2\",0,1,1",
            "\"e\"\"\",0,1,1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"table", "csv", "json"})
  void controlCharactersAreSpelledOut(String format) {
    String id = "a\033[2J\007\233\r\177\u202eb";
    String file = HEADER + '"' + id + "\",1,1,1\n\"" + id + "2\",9,1,1";
    Outcome outcome = Outcome.of("solve - --machines 1 --format " + format, file);

    assertThat(outcome.out())
        .contains("\\u001b")
        .matches("[^\\p{Cc}\\p{Cf}]*+(\n[^\\p{Cc}\\p{Cf}]*+)*");
    if (format.equals("json")) {
      assertThat(outcome.result().getAllocations(0).getTaskId()).isEqualTo(id);
    }
  }

  @Test
  void outputReplacesAFileAndKeepsItsLinkAndMode() throws IOException {
    Path file = Files.writeString(folder.resolve("real"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("plan.csv"), file);
    Path openedEarlier = Files.createLink(folder.resolve("earlier"), file);

    Outcome outcome = Outcome.of("solve - --machines 4 --output " + link, THREE);

    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).startsWith("Accepted 2 of 3");
    assertThat(link).isSymbolicLink().content().startsWith("id,start,end,machines\na,");
    assertThat(openedEarlier).hasContent("old");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void outputIsNeverTheInput() throws IOException {
    Path tasks = Files.writeString(folder.resolve("tasks.csv"), THREE);
    Path link = Files.createSymbolicLink(folder.resolve("link.svg"), tasks);

    for (String flag : new String[] {"--output " + tasks, "--output " + link, "--chart " + link}) {
      Outcome outcome = Outcome.of("solve " + tasks + " --machines 4 " + flag);

      assertThat(outcome.err()).contains("is the input");
      assertThat(outcome.code()).isEqualTo(2);
    }
    assertThat(tasks).hasContent(THREE);
  }

  @Test
  void aFailedSolveLeavesTheOutputAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("plan.json"), "old");

    assertThat(Outcome.of("solve - --machines 0 --output " + file, THREE).code()).isEqualTo(2);
    assertThat(file).hasContent("old");
    assertThat(Outcome.of("solve - --machines 4 --output " + folder + "/no/plan", THREE).err())
        .contains("its folder is missing");
  }

  @Test
  void theChartIsWrittenBesideTheTable() {
    Path chart = folder.resolve("plan.svg");

    assertThat(Outcome.of("solve - --machines 4 --chart " + chart, THREE).out())
        .startsWith("Accepted");
    assertThat(chart).content().contains("<svg", "</svg>");
  }
}
