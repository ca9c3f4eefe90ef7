package dev.malleable.formats.internal.time;

import dev.malleable.formats.internal.text.SafeText;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out time 0, and the zone that goes with it, from what the user said. */
public final class StartTime {
  private StartTime() {}

  /**
   * The start, in {@code zone}, or else in the zone that the text names, or else in the system's.
   *
   * @param text a date and time, a time of day today, or null for now
   * @throws DateTimeException if the text is not one moment; the message is a sentence
   */
  public static ZonedDateTime of(
      @Nullable String text, @Nullable ZoneId zone, @Nullable DateOrder order, Instant now) {
    ZoneId fallback = zone != null ? zone : ZoneId.systemDefault();
    if (text == null || text.equalsIgnoreCase("now")) {
      // Rounded up, so that no slot starts in the past.
      return now.plusNanos(999_999_999).truncatedTo(ChronoUnit.SECONDS).atZone(fallback);
    }
    try {
      WrittenTime written = WrittenTime.parse(text.strip());
      if (written == null) {
        throw new DateTimeException("is not a date and time such as 2026-03-02T09:00Z");
      }
      LocalDate date =
          written.hasDate()
              ? date(written, order)
              : LocalDate.ofInstant(now, written.zoneOr(fallback));
      ZonedDateTime start = written.on(date, fallback);
      return zone == null ? start : start.withZoneSameInstant(zone);
    } catch (DateTimeException e) {
      throw new DateTimeException(SafeText.quote(text) + " " + e.getMessage() + ".", e);
    }
  }

  private static LocalDate date(WrittenTime written, @Nullable DateOrder order) {
    LocalDate dayFirst = written.dayFirst();
    LocalDate monthFirst = written.monthFirst();
    if (dayFirst == null || monthFirst == null || dayFirst.equals(monthFirst)) {
      return Objects.requireNonNull(dayFirst != null ? dayFirst : monthFirst);
    }
    if (order == null) {
      throw written.ambiguousDate();
    }
    return order == DateOrder.DMY ? dayFirst : monthFirst;
  }
}
