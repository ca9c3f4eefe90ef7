package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.read.ReadOptions.TimesAs;
import dev.malleable.formats.internal.time.DateOrder;
import dev.malleable.formats.internal.time.Durations;
import dev.malleable.formats.internal.time.SlotClock;
import dev.malleable.formats.internal.time.WrittenTime;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads workloads and deadlines, written as slots, durations or dates, into slots. */
final class TimeReader {
  private static final Pattern HOURS_MINUTES = Pattern.compile("\\d{1,9}:[0-5]\\d");
  private static final Pattern WITHIN_A_DAY =
      Pattern.compile("(?:[01]?\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)?");
  private static final Pattern DOTTED_DATE = Pattern.compile("\\d\\d?\\.");

  private final @Nullable SlotClock clock;
  private final Habits habits;
  private final NumberReader numbers;
  private final Findings findings;

  TimeReader(@Nullable SlotClock clock, Habits habits, NumberReader numbers, Findings findings) {
    this.clock = clock;
    this.habits = habits;
    this.numbers = numbers;
    this.findings = findings;
  }

  /** A workload in machine-slots, which may yet be fractional or out of range. */
  BigDecimal workload(Cell cell) {
    String text = cell.plainText();
    BigDecimal unit = cell.heading().unit();
    BigDecimal number = numbers.read(cell, text, unit == null);
    if (number != null) {
      return unit == null || clock == null ? number : clock.workload(number.multiply(unit));
    }
    if (HOURS_MINUTES.matcher(text).matches()) {
      throw new BadValue(
          "could be hours and minutes, or minutes and seconds; write it as 1:30:00 or 90m, and"
              + " give --slot.");
    }
    BigDecimal seconds = duration(cell, text);
    if (seconds == null) {
      throw new BadValue("is not a number of machine-slots, nor a duration such as 90m or 2.5h.");
    }
    return clock("a duration").workload(seconds);
  }

  /** A deadline in slots, which may yet be fractional or out of range. */
  BigDecimal deadline(Cell cell) {
    String text = cell.plainText();
    BigDecimal unit = cell.heading().unit();
    BigDecimal number = numbers.read(cell, text, unit == null);
    if (number != null) {
      return unit == null || clock == null ? number : clock.deadline(number.multiply(unit));
    }
    boolean withinADay = WITHIN_A_DAY.matcher(text).matches();
    if (!withinADay || timesAs(cell, text) == TimesAs.DURATION) {
      BigDecimal seconds = signedDuration(cell, text);
      if (seconds != null) {
        if (!withinADay) {
          habits.timesAs().show(TimesAs.DURATION);
        }
        return clock("a duration").deadline(seconds);
      }
    }
    try {
      WrittenTime written = WrittenTime.parse(text);
      if (written == null) {
        throw new BadValue(
            "is not a number of slots, a duration such as 90m, or a date and time such as"
                + " 2026-03-02 18:00 (with UTC, +01:00 or Europe/Berlin after it, if need be).");
      }
      SlotClock slots = clock(written.hasDate() ? "a date" : "a time of day");
      return slots.deadline(moment(cell, written, slots.start()).toInstant());
    } catch (DateTimeException e) {
      throw new BadValue(e.getMessage() + ".");
    }
  }

  private @Nullable BigDecimal signedDuration(Cell cell, String text) {
    boolean passed = text.startsWith("-");
    String length = passed || text.startsWith("+") ? text.substring(1) : text;
    BigDecimal seconds =
        duration(cell, HOURS_MINUTES.matcher(length).matches() ? length + ":00" : length);
    return seconds != null && passed ? seconds.negate() : seconds;
  }

  private @Nullable BigDecimal duration(Cell cell, String text) {
    return Durations.seconds(text, digits -> numbers.read(cell, digits, false));
  }

  /** People write a time of day as 18:00; with seconds, it may as well be Slurm's duration. */
  private TimesAs timesAs(Cell cell, String text) {
    clock("a time");
    TimesAs stated = habits.timesAs().stated();
    if (stated != null) {
      return stated;
    }
    if (HOURS_MINUTES.matcher(text).matches()) {
      return TimesAs.CLOCK;
    }
    TimesAs inferred = habits.timesAs().choose(null);
    if (inferred == null) {
      throw new BadValue(
          "is ambiguous: a time of day with --times-as clock, or that long after the start with"
              + " --times-as duration.");
    }
    findings.note(
        "duration",
        () ->
            cell.described()
                + " is read as a duration, like the file's other deadlines; --times-as settles it.");
    return inferred;
  }

  private ZonedDateTime moment(Cell cell, WrittenTime written, ZonedDateTime start) {
    ZoneId zone = Objects.requireNonNullElse(cell.heading().zone(), start.getZone());
    if (!written.hasDate()) {
      ZonedDateTime there = start.withZoneSameInstant(written.zoneOr(zone));
      boolean today = there.toLocalTime().isBefore(written.time());
      findings.note(
          "clock",
          () -> cell.described() + " is read as the next such time of day; see --times-as.");
      return written.on(there.toLocalDate().plusDays(today ? 0 : 1), zone);
    }
    if (written.time() == null) {
      findings.note(
          "midnight",
          () ->
              cell.described() + " is read as the start of that day; add a time for a later one.");
    }
    return written.on(date(cell, written), zone);
  }

  private LocalDate date(Cell cell, WrittenTime written) {
    LocalDate dayFirst = written.dayFirst();
    LocalDate monthFirst = written.monthFirst();
    if (dayFirst != null && dayFirst.equals(monthFirst)) {
      return dayFirst;
    }
    DateOrder order = habits.dateOrder().stated();
    if (order == null && (dayFirst == null || monthFirst == null)) {
      order = dayFirst != null ? DateOrder.DMY : DateOrder.MDY;
      habits.dateOrder().show(order);
    } else if (order == null) {
      order = inferOrder(cell, written);
    }
    LocalDate date = written.date(order);
    if (date == null) {
      throw new BadValue(
          "is not a date with --date-order " + order.name().toLowerCase(Locale.ROOT) + ".");
    }
    return date;
  }

  private DateOrder inferOrder(Cell cell, WrittenTime written) {
    // Where dates are written with points, the day comes first.
    boolean dotted = DOTTED_DATE.matcher(cell.text()).lookingAt();
    DateOrder order = habits.dateOrder().choose(dotted ? DateOrder.DMY : null);
    if (order == null) {
      throw written.ambiguousDate();
    }
    findings.note(
        "date order",
        () ->
            cell.described()
                + " is read as "
                + written.date(order)
                + ", going by how the file writes dates; --date-order settles it.");
    return order;
  }

  private SlotClock clock(String what) {
    if (clock == null) {
      throw new BadValue("is " + what + "; say how long a slot is, as in --slot 15m.");
    }
    return clock;
  }
}
