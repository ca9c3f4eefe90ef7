package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.read.ReadOptions.DecimalMark;
import dev.malleable.formats.internal.read.ReadOptions.TimesAs;
import dev.malleable.formats.internal.time.DateOrder;
import java.util.stream.Stream;

/** All of a file's {@link Habit}s, which outlive its first reading. */
record Habits(Habit<DecimalMark> decimal, Habit<DateOrder> dateOrder, Habit<TimesAs> timesAs) {
  static Habits statedBy(ReadOptions options) {
    return new Habits(
        new Habit<>(options.decimal()),
        new Habit<>(options.dateOrder()),
        new Habit<>(options.timesAs()));
  }

  /** Ends the first reading, and says whether a second is needed. */
  boolean settle() {
    return Stream.of(decimal.settle(), dateOrder.settle(), timesAs.settle()).anyMatch(b -> b);
  }
}
