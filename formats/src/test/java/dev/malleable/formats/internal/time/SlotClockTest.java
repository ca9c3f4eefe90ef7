package dev.malleable.formats.internal.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.junit.jupiter.api.Test;

class SlotClockTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final Instant NOW = Instant.parse("2026-10-24T20:15:30.2Z");

  @Test
  void labelsFollowTheClockThroughDaylightSaving() {
    SlotClock clock = new SlotClock(Duration.ofHours(1), StartTime.of("23:00", BERLIN, null, NOW));

    assertThat(clock.shortLabel(0)).isEqualTo("23:00");
    assertThat(clock.shortLabel(3)).isEqualTo("Sun 02:00+02:00");
    assertThat(clock.shortLabel(4)).isEqualTo("Sun 02:00+01:00");
    assertThat(clock.shortLabel(200)).isEqualTo("2026-11-02 06:00");
    assertThat(clock.timestamp(5)).isEqualTo("2026-10-25T03:00:00+01:00");
  }

  @Test
  void aTimePastTheCalendarIsShownAsItsSlot() {
    SlotClock clock = new SlotClock(Duration.ofDays(7), NOW.atZone(BERLIN));

    assertThat(clock.shortLabel(1_000_000_000_000L)).isEqualTo("slot 1000000000000");
    assertThat(clock.timestamp(1_000_000_000_000L)).isEmpty();
  }

  @Test
  void theStartGivesTheZoneUnlessOneIsNamed() {
    assertThat(StartTime.of("2026-03-02T09:00-05:00", null, null, NOW))
        .isEqualTo(ZonedDateTime.parse("2026-03-02T09:00-05:00"));
    assertThat(StartTime.of("2026-03-02T09:00Z", BERLIN, null, NOW))
        .hasToString("2026-03-02T10:00+01:00[Europe/Berlin]");
    assertThat(StartTime.of(null, BERLIN, null, NOW))
        .hasToString("2026-10-24T22:15:31+02:00[Europe/Berlin]");
    assertThatThrownBy(() -> StartTime.of("03/04/2026", BERLIN, null, NOW))
        .hasMessageContaining("--date-order");
  }
}
