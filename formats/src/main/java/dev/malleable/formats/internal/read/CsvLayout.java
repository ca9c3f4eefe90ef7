package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.text.SafeText;
import java.io.IOException;
import java.io.StringReader;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a CSV file's header is, and what separates its cells.
 *
 * @param offset the characters before the header
 * @param line the header's line
 * @param separator the character between cells
 */
record CsvLayout(int offset, int line, char separator) {
  private static final String SEPARATORS = ",;\t|" + CsvRows.SPACES;
  private static final int LINES_SEARCHED = 100;
  private static final int CELLS_SEARCHED = 500;
  private static final int LONGEST_HEADER = 64 << 10;
  private static final Pattern LINE = Pattern.compile("([^\r\n]*+)(?:\r\n|\r|\n|\\z)");
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\t ]*");
  private static final Pattern NO_TEXT = Pattern.compile("[,;|\\s\"]*");

  /** Finds the line and separator that give the most known headings, and notes the lines above. */
  static CsvLayout find(TextFile text, Findings findings) throws IOException {
    String head = text.head(ReadLimits.MAX_ROW_LENGTH + 1);
    String separators = SEPARATORS;
    CsvLayout best = null;
    int mostFields = 1;
    int searched = 0;
    Matcher lines = LINE.matcher(head);
    for (int line = 1; searched < LINES_SEARCHED && lines.find(); line++) {
      Matcher stated = SEPARATOR_LINE.matcher(lines.group(1));
      if (stated.matches()) {
        separators = stated.group(1) + SEPARATORS;
      } else if (!NO_TEXT.matcher(lines.group(1)).matches()) {
        searched++;
        for (int i = 0; i < separators.length(); i++) {
          CsvLayout layout = new CsvLayout(lines.start(), line, separators.charAt(i));
          int fields = lines.group(1).indexOf(layout.separator) < 0 ? 0 : layout.fieldsIn(head);
          if (fields > mostFields) {
            best = layout;
            mostFields = fields;
          }
        }
        if (mostFields >= 4) {
          break;
        }
      }
    }
    if (best == null) {
      throw noHeader(head);
    }
    best.noteLinesAbove(head, findings);
    return best;
  }

  /** How many fields this line names, misspelt ones too. */
  private int fieldsIn(String head) throws IOException {
    String rest = head.substring(offset, Math.min(head.length(), offset + LONGEST_HEADER));
    List<String> cells = firstRow(rest);
    Set<Field> fields = EnumSet.noneOf(Field.class);
    int unknown = 0;
    for (String cell : cells.subList(0, Math.min(cells.size(), CELLS_SEARCHED))) {
      Heading heading = Heading.of(cell);
      Field field = heading.field() != null ? heading.field() : heading.misspelt(fields);
      if (field != null) {
        fields.add(field);
      } else {
        unknown++;
      }
    }
    // A title or a comment may well mention the fields; between spaces, most words must be fields.
    return separator == CsvRows.SPACES && unknown >= fields.size() - 1 ? 0 : fields.size();
  }

  private List<String> firstRow(String text) throws IOException {
    try {
      return Objects.requireNonNullElse(
          new CsvRows(new StringReader(text), separator, line).next(), List.of());
    } catch (BadFileException unclosedQuote) {
      return List.of();
    }
  }

  private void noteLinesAbove(String head, Findings findings) {
    Matcher lines = LINE.matcher(head);
    for (int above = 1; above < line && lines.find(); above++) {
      String text = lines.group(1);
      if (!NO_TEXT.matcher(text).matches() && !SEPARATOR_LINE.matcher(text).matches()) {
        findings.skip(above, text);
      }
    }
  }

  private static BadFileException noHeader(String head) {
    String first = head.strip().lines().findFirst().orElse("");
    if (first.length() > ReadLimits.MAX_ROW_LENGTH) {
      return CsvRows.tooLong(1);
    }
    String what =
        first.isEmpty()
            ? "the file is empty"
            : first.startsWith("<")
                ? "this is HTML or XML; export it as CSV"
                : "no header was found; the file starts " + SafeText.quote(first);
    return new BadFileException(
        Place.WHOLE_FILE,
        what
            + ". A task file is JSON, or CSV with a header such as"
            + " id,workload,parallelism,deadline,value.");
  }
}
