package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.text.SafeText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Collects the faults and notes of one reading of a file, in bounded memory. */
final class Findings {
  private static final int LISTED = 10;

  private final List<Fault> faults = new ArrayList<>();
  private long faultCount;
  private final Map<String, String> notes = new LinkedHashMap<>();
  private final Set<String> ignored = new LinkedHashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private long skippedCount;

  void fault(Place place, String message) {
    if (faultCount++ < LISTED) {
      faults.add(new Fault(place, message));
    }
  }

  /** Adds the faults that ended the reading. */
  void add(BadFileException fatal) {
    faults.addAll(fatal.faults());
    faultCount += fatal.faultCount();
  }

  /** Keeps the first note of each kind. */
  void note(String kind, Supplier<String> note) {
    notes.computeIfAbsent(kind, unused -> note.get());
  }

  /** Records a column or field that means nothing here. */
  void ignore(String name) {
    if (ignored.size() <= 3 * LISTED) {
      ignored.add(name);
    }
  }

  /** Records a line that has text and is no task. */
  void skip(int line, String text) {
    if (skippedCount++ < LISTED) {
      skipped.add("line " + line + " " + SafeText.quote(SafeText.shorten(text, 40)));
    }
  }

  void throwIfFaulty() {
    if (faultCount > 0) {
      throw new BadFileException(faults, faultCount);
    }
  }

  List<String> notes() {
    List<String> all = new ArrayList<>();
    if (!ignored.isEmpty()) {
      all.add(
          ignored.stream()
              .limit(3 * LISTED)
              .map(SafeText::quote)
              .collect(
                  Collectors.joining(
                      ", ", "ignored ", ignored.size() > 3 * LISTED ? " and more." : ".")));
    }
    if (skippedCount > 0) {
      all.add(
          "skipped what is not a task: "
              + String.join(", ", skipped)
              + (skippedCount > LISTED ? " and " + (skippedCount - LISTED) + " more." : "."));
    }
    all.addAll(notes.values());
    return List.copyOf(all);
  }
}
