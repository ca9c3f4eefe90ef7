package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.time.SlotClock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Notices when every deadline, read as slots, looks like a date that was saved as a number. */
final class DateNumbers {
  private static final long DAY = 86_400;
  private static final long SPREADSHEET_DAYS_BEFORE_1970 = 25_569;

  private final long start;
  private @Nullable Cell first;
  private boolean allLikeDates = true;

  DateNumbers(@Nullable SlotClock clock) {
    start = (clock == null ? Instant.now() : clock.start().toInstant()).getEpochSecond();
  }

  void see(Cell deadline) {
    if (allLikeDates) {
      long number = NumberReader.plainDigits(deadline.text());
      allLikeDates =
          isNearStart(number)
              || isNearStart(number / 1000)
              || (number < 100_000 && isNearStart((number - SPREADSHEET_DAYS_BEFORE_1970) * DAY));
      first = first == null ? deadline : first;
    }
  }

  private boolean isNearStart(long epochSecond) {
    return Math.abs(epochSecond - start) < 400 * DAY;
  }

  void note(Findings findings) {
    Cell example = first;
    if (allLikeDates && example != null) {
      findings.note(
          "date numbers",
          () ->
              example.described()
                  + " is read as a count of slots. If it is a date saved as a number, write it as"
                  + " 2026-03-02 18:00 and give --slot.");
    }
  }
}
