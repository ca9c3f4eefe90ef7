package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.text.SafeText;
import dev.malleable.formats.internal.text.Spelling;
import dev.malleable.formats.internal.time.Durations;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a column's header or a JSON key means.
 *
 * @param text as it is written
 * @param key in lower case, without spaces, punctuation or unit
 * @param field the field that it names, if any
 * @param unit the seconds in the unit of "workload (hours)"
 * @param zone the zone of "deadline (UTC)"
 */
record Heading(
    String text,
    String key,
    @Nullable Field field,
    @Nullable BigDecimal unit,
    @Nullable ZoneId zone) {
  private static final int LONGEST = 80;
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^)\\]]*)[)\\]]");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Set<String> UNSUPPORTED =
      Set.of(
          ("release releasetime releasedate earlieststart notbefore minmachines minimummachines"
                  + " minparallelism minnodes mingpus mincpus mincores minworkers")
              .split(" "));
  private static final Map<String, Field> FIELDS = new HashMap<>();

  static {
    for (Field field : Field.values()) {
      field.names().forEach(name -> FIELDS.put(name, field));
    }
  }

  // Short names are one slip away from too many other words.
  private static final List<String> TELLING_NAMES =
      FIELDS.keySet().stream()
          .filter(name -> name.length() > 5 || name.equals(Field.VALUE.label()))
          .sorted()
          .toList();

  static Heading of(String text) {
    if (text.isEmpty() || text.length() > LONGEST) {
      return new Heading(text, "", null, null, null);
    }
    Matcher brackets = BRACKETS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC));
    String remark = brackets.find() ? brackets.group(1).strip() : "";
    String key = keyOf(brackets.replaceAll(""));
    if (key.isEmpty()) {
      key = keyOf(remark);
    }
    if (!FIELDS.containsKey(key)) {
      return withUnitInName(text, key);
    }
    boolean isZone = remark.equals("UTC") || remark.contains("/");
    ZoneId zone =
        isZone && ZoneId.getAvailableZoneIds().contains(remark) ? ZoneId.of(remark) : null;
    return new Heading(text, key, FIELDS.get(key), unitOf(keyOf(remark)), zone);
  }

  /** Reads "workload_hours", "GPU hours" and sacct's "CPUTimeRAW". */
  private static Heading withUnitInName(String text, String key) {
    if (key.equals("cputimeraw")) {
      return new Heading(text, key, Field.WORKLOAD, BigDecimal.ONE, null);
    }
    if (Durations.isMachineTime(key)) {
      return new Heading(text, key, Field.WORKLOAD, Durations.unit(key), null);
    }
    for (Field field : List.of(Field.WORKLOAD, Field.DEADLINE)) {
      for (String name : field.names()) {
        String rest = key.startsWith(name) ? key.substring(name.length()) : "";
        // One letter more, as in "deadlines", is a slip and not a unit.
        BigDecimal unit = rest.length() > 1 || rest.equals("h") ? unitOf(rest) : null;
        if (unit != null || rest.equals("slots")) {
          return new Heading(text, name, field, unit, null);
        }
      }
    }
    return new Heading(text, key, null, null, null);
  }

  private static @Nullable BigDecimal unitOf(String key) {
    return Durations.unit(key.startsWith("in") ? key.substring(2) : key);
  }

  private static String keyOf(String text) {
    return PUNCTUATION.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /**
   * Decides which heading gives each field, and reports those that are misspelt, doubled or
   * unsupported. The others are noted as ignored.
   *
   * @return the index of each field's heading
   */
  static Map<Field, Integer> assign(List<Heading> headings, List<Place> places, Findings findings) {
    Map<Field, Integer> chosen = new EnumMap<>(Field.class);
    for (int i = 0; i < headings.size(); i++) {
      Field field = headings.get(i).field;
      if (field != null) {
        chosen.merge(field, i, (a, b) -> headings.get(b).rank() < headings.get(a).rank() ? b : a);
      }
    }
    for (int i = 0; i < headings.size(); i++) {
      Heading heading = headings.get(i);
      Integer winner = heading.field == null ? null : chosen.get(heading.field);
      if (heading.text.isEmpty() || (winner != null && winner == i)) {
        continue;
      }
      String fault =
          winner == null
              ? heading.faultAsUnknown(chosen.keySet())
              : heading.clash(headings.get(winner));
      if (fault == null) {
        findings.ignore(heading.text);
      } else {
        findings.fault(places.get(i), SafeText.quote(heading.text) + " " + fault);
      }
    }
    return chosen;
  }

  private int rank() {
    int rank = field == null ? -1 : field.names().indexOf(key);
    return rank < 0 ? Integer.MAX_VALUE : rank;
  }

  /** A field's own name beats a synonym, and any id will do; between other names we cannot tell. */
  private @Nullable String clash(Heading winner) {
    if (field == null || (!key.equals(winner.key) && (winner.rank() == 0 || field == Field.ID))) {
      return null;
    }
    return "and "
        + SafeText.quote(winner.text)
        + " both give the "
        + field.label()
        + "; remove or rename one.";
  }

  private @Nullable String faultAsUnknown(Set<Field> present) {
    if (UNSUPPORTED.contains(key)) {
      return "is not supported: every task can start now and shrink to no machines. Ignoring it"
          + " would give a wrong schedule; remove it if that is acceptable.";
    }
    Field meant = misspelt(present);
    return meant == null
        ? null
        : "is not a known name; did you mean " + SafeText.quote(meant.label()) + "?";
  }

  /** The field, out of those that are not present, whose name this is a slip away from. */
  @Nullable Field misspelt(Set<Field> present) {
    Field meant = field == null ? FIELDS.get(Spelling.nearest(key, TELLING_NAMES)) : null;
    return meant == null || present.contains(meant) ? null : meant;
  }
}
