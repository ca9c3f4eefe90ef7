package dev.malleable.formats.internal.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The ways that people and spreadsheets write true and false. */
public final class YesNo {
  private YesNo() {}

  /** The meaning of the word, or null if it has none. */
  public static @Nullable Boolean parse(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "1", "1.0", "1,0", "on", "x", "✓", "✔" -> true;
      case "false", "f", "no", "n", "0", "0.0", "0,0", "off" -> false;
      // A spreadsheet saves its booleans in its own language.
      case "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar", "ja", "oui" -> true;
      case "falsch", "faux", "falso", "onwaar", "nein", "non" -> false;
      default -> null;
    };
  }
}
