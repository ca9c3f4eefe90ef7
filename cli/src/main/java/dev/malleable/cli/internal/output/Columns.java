package dev.malleable.cli.internal.output;

import java.util.ArrayList;
import java.util.List;

/** Lines up rows of cells for a terminal. */
public final class Columns {
  private static final String GAP = "  ";

  private final String alignment;
  private final int[] widths;
  private final List<List<String>> rows = new ArrayList<>();

  /** Takes one character for each column: {@code <} for left and {@code >} for right. */
  public Columns(String alignment) {
    this.alignment = alignment;
    this.widths = new int[alignment.length()];
  }

  /** Adds a row of cells that are already safe to show. A column of empty cells is left out. */
  public void add(String... cells) {
    rows.add(List.of(cells));
    for (int i = 0; i < cells.length; i++) {
      widths[i] = Math.max(widths[i], width(cells[i]));
    }
  }

  /** The width of the widest line. */
  int width() {
    int total = -GAP.length();
    for (int width : widths) {
      total += width == 0 ? 0 : width + GAP.length();
    }
    return total;
  }

  /** The rows, all of the same width. */
  List<String> paddedLines() {
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        if (widths[i] > 0) {
          String padding = " ".repeat(widths[i] - width(row.get(i)));
          line.append(line.isEmpty() ? "" : GAP);
          line.append(alignment.charAt(i) == '<' ? row.get(i) + padding : padding + row.get(i));
        }
      }
      lines.add(line.toString());
    }
    return lines;
  }

  /** The rows, without trailing spaces. */
  public List<String> lines() {
    return paddedLines().stream().map(String::stripTrailing).toList();
  }

  private static int width(String text) {
    return text.codePoints().map(Columns::width).sum();
  }

  /** Terminals give accents no cell, and East Asian characters and emoji two. */
  private static int width(int c) {
    if (c < 0x300) {
      return 1;
    }
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (c >= 0x2e80 && c <= 0xa4cf)
            || (c >= 0xac00 && c <= 0xd7a3)
            || (c >= 0xf900 && c <= 0xfaff)
            || (c >= 0xff01 && c <= 0xff60)
            || (c >= 0x1f300 && c <= 0x3fffd);
    return wide ? 2 : 1;
  }
}
