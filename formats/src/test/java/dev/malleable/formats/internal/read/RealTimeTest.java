package dev.malleable.formats.internal.read;

import static dev.malleable.formats.internal.read.Reading.read;
import static dev.malleable.formats.internal.read.Reading.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.malleable.formats.internal.read.ReadOptions.TimesAs;
import dev.malleable.formats.internal.time.DateOrder;
import dev.malleable.formats.internal.time.SlotClock;
import dev.malleable.v1.Task;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RealTimeTest {
  // Berlin's clocks go forward on 29 March 2026, and back on 25 October.
  private static final SlotClock CLOCK =
      new SlotClock(
          Duration.ofMinutes(15), ZonedDateTime.parse("2026-03-28T09:00+01:00[Europe/Berlin]"));
  private static final ReadOptions SLOTS = new ReadOptions(CLOCK, null, null, null, null);
  private static final String HEADER = "id;workload;parallelism;deadline\n";

  private static String due(String... deadlines) {
    StringBuilder file = new StringBuilder(HEADER);
    for (int i = 0; i < deadlines.length; i++) {
      file.append(i + ";1;1;" + deadlines[i] + "\n");
    }
    return file.toString();
  }

  private static List<Long> deadlines(String file, ReadOptions options) {
    return read(file, options).request().getTasksList().stream().map(Task::getDeadline).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          7                | 7   | 7
          90m              | 6   | 6
          91 min           | 7   | 6
          2.5h             | 10  | 10
          2,5 Hours        | 10  | 10
          1h 20m           | 6   | 5
          1d2h             | 104 | 104
          40 GPU-hours     | 160 | 160
          1-12:00:00       | 144 | 144
          2-03             | 204 | 204
          36:00:01         | 145 | 144
          1 day, 0:20:00   | 98  | 97
          PT2H             | 8   | 8
          P1DT0.5S         | 97  | 96
          """)
  void workRoundsUpAndDeadlinesDown(String text, long workload, long deadline) {
    Task task = read(HEADER + "a;" + text + ";1;" + text, SLOTS).request().getTasks(0);

    assertThat(task.getWorkload()).isEqualTo(workload);
    assertThat(task.getDeadline()).isEqualTo(deadline);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-28 18:00",
        "2026-03-28T18:14:59.999",
        "2026-03-28T17:00Z",
        "20260328T170000Z",
        "2026-03-28 17:00:00 UTC",
        "2026-03-28T22:30+0530",
        "2026-03-28 13:00 America/New_York",
        "2026-03-28T18:00+01:00[Europe/Berlin]",
        "2026/3/28 18:00",
        "28.03.2026 18:00",
        "28/03/26 18:00",
        "3/28/2026 6:00 PM",
        "28-Mar-26 18:00",
        "Sat, 28 Mar 2026 17:00:00 GMT",
        "March 28, 2026 at 6pm",
        "18:00",
        "6 pm",
        "17:00Z"
      })
  void oneMomentInManyForms(String text) {
    assertThat(deadlines(due(text), SLOTS)).containsExactly(36L);
  }

  @Test
  void aPassedDeadlineRoundsDownToo() {
    assertThat(deadlines(due("2026-03-28 08:59", "-20m"), SLOTS)).containsExactly(-1L, -2L);
  }

  @Test
  void daylightSavingCounts() {
    assertThat(deadlines(due("2026-03-29 09:00", "09:00", "1d"), SLOTS))
        .containsExactly(92L, 92L, 96L);
    assertThat(refusal(due("2026-03-29 02:30"), SLOTS)).contains("does not exist in Europe/Berlin");
    assertThat(refusal(due("2026-10-25 02:30"), SLOTS)).contains("comes twice", "+02:00 or +01:00");
  }

  @Test
  void dayAndMonthAreNeverGuessed() {
    String file = due("03/04/2026 09:00");
    long april3 = 6 * 96 - 4;

    assertThat(refusal(file, SLOTS))
        .endsWith("2026-04-03 with --date-order dmy, or 2026-03-04 with --date-order mdy.");
    assertThat(deadlines(file, new ReadOptions(CLOCK, null, null, DateOrder.MDY, null)))
        .containsExactly(-24L * 96);
    String settled = due("03/04/2026 09:00", "28/03/2026 10:00");
    assertThat(deadlines(settled, SLOTS)).containsExactly(april3, 4L);
    assertThat(read(settled, SLOTS).notes().get(0)).contains("is read as 2026-04-03");
  }

  @Test
  void aTimeWithSecondsMayBeADuration() {
    String file = due("18:00:00");

    assertThat(refusal(file, SLOTS)).contains("--times-as clock", "--times-as duration");
    assertThat(deadlines(file, new ReadOptions(CLOCK, null, null, null, TimesAs.CLOCK)))
        .containsExactly(36L);
    assertThat(deadlines(due("18:00:00", "1-00:00:00"), SLOTS)).containsExactly(72L, 96L);
    assertThat(refusal(HEADER + "a;1:30;1;1", SLOTS)).contains("or minutes and seconds");
  }

  @Test
  void aDateAloneIsItsStartAndSaysSo() {
    assertThat(deadlines(due("2026-03-29"), SLOTS)).containsExactly(60L);
    assertThat(read(due("2026-03-29"), SLOTS).notes().get(0)).contains("start of that day");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-02-30 10:00",
        "2026-03-28 25:00",
        "2026-03-28 18:00 CST",
        "P1M",
        "3 months",
        "UNLIMITED",
        "26-03-28"
      })
  void whatIsNoTimeIsRefused(String text) {
    assertThat(refusal(due(text), SLOTS)).startsWith("line 2, column 4 (deadline): \"" + text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"90m", "PT2H", "1-12:00:00", "18:00", "2026-03-28 18:00"})
  void aUnitWithoutASlotNamesTheFlag(String text) {
    assertThat(refusal(due(text))).endsWith("as in --slot 15m.");
  }

  @Test
  void aHeaderCanGiveTheUnitOrZone() {
    String units = "id,GPU hours,gpus,Deadline (min)\na,3,4,100";
    Task task = read(units, SLOTS).request().getTasks(0);

    assertThat(task).isEqualTo(Reading.task("a", 12, 4, 6).build());
    assertThat(refusal(units)).contains("--slot");
    assertThat(deadlines("id,work,gpus,due (UTC)\na,1,1,2026-03-28 17:00", SLOTS))
        .containsExactly(36L);
  }

  @Test
  void anSacctExportReads() {
    String export =
        """
        JobID|JobName|AllocCPUS|CPUTime|Deadline|
        4711|md-run|32|1-08:00:00|2026-03-28T18:00:00|
        """;

    assertThat(read(export, SLOTS).request().getTasksList())
        .containsExactly(Reading.task("4711", 128, 32, 36).build());
  }

  @ParameterizedTest
  @ValueSource(strings = {"46110", "1774720800", "1774720800000"})
  void aDateSavedAsANumberIsPointedOut(String number) {
    assertThat(read(due(number), SLOTS).notes().get(0)).contains("date saved as a number");
    assertThat(read(due(number, "12"), SLOTS).notes()).isEmpty();
  }
}
