package dev.malleable.formats.internal.text;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the word that a misspelt one was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** The nearest of the words, if it is one slip away, or two for a long word; else null. */
  public static @Nullable String nearest(String typed, Collection<String> words) {
    String lower = typed.toLowerCase(Locale.ROOT);
    String nearest = null;
    int least = Integer.MAX_VALUE;
    for (String word : words) {
      int allowed = word.length() < 7 ? 1 : 2;
      if (Math.abs(word.length() - lower.length()) <= allowed) {
        int slips = slips(lower, word.toLowerCase(Locale.ROOT));
        if (slips <= allowed && slips < least) {
          nearest = word;
          least = slips;
        }
      }
    }
    return nearest;
  }

  /** Says that {@code typed} is none of the words, and which one it is near to, if any. */
  public static String notOneOf(String typed, Collection<String> words) {
    String meant = nearest(typed, words);
    return SafeText.quote(typed)
        + " is not one of "
        + String.join(", ", words)
        + (meant == null ? "." : "; did you mean " + SafeText.quote(meant) + "?");
  }

  /** The letters added, dropped, changed or swapped with a neighbour between two words. */
  private static int slips(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
