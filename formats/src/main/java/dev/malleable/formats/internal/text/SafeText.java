package dev.malleable.formats.internal.text;

import java.util.Locale;

/** Makes users' text safe to show, so that it cannot drive a terminal or a spreadsheet. */
public final class SafeText {
  private static final int QUOTED_LENGTH = 60;

  private SafeText() {}

  /** The text on one line, with each control character spelled out as an escape. */
  public static String line(String text) {
    if (text.chars().noneMatch(SafeText::isControl)) {
      return text;
    }
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> safe.append("\\n");
        case '\r' -> safe.append("\\r");
        case '\t' -> safe.append("\\t");
        default -> safe.append(isControl(c) ? escape(c) : String.valueOf(c));
      }
    }
    return safe.toString();
  }

  /** The text as a message shows it: on one line, in quotes, and cut short if it is long. */
  public static String quote(String text) {
    return '"' + line(shorten(text, QUOTED_LENGTH)) + '"';
  }

  /** The text, with its middle cut out if it has more than {@code length} characters. */
  public static String shorten(String text, int length) {
    if (text.codePointCount(0, text.length()) <= length) {
      return text;
    }
    // Job names tend to differ at their ends.
    int tail = (length - 1) / 3;
    return text.substring(0, text.offsetByCodePoints(0, length - 1 - tail))
        + '…'
        + text.substring(text.offsetByCodePoints(text.length(), -tail));
  }

  /** Whether a character can move a terminal's cursor, change its state or reorder its text. */
  public static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** A character as Java and JSON escape it. */
  public static String escape(char c) {
    return String.format(Locale.ROOT, "\\u%04x", (int) c);
  }
}
