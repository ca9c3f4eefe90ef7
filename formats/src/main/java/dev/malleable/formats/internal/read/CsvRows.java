package dev.malleable.formats.internal.read;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Splits text into rows of trimmed cells, and knows the line that each starts on. */
final class CsvRows {
  /** The separator of columns that are lined up with any number of spaces. */
  static final char SPACES = ' ';

  private static final int READ_AHEAD = 16 << 10;

  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final char separator;
  private final int firstLine;
  private int line;
  private long rowLength;

  /** Reads {@code text}, which starts at line {@code firstLine} of its file. */
  CsvRows(Reader text, char separator, int firstLine) throws IOException {
    this.separator = separator;
    this.firstLine = firstLine;
    parser =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get()
            .parse(new LimitedReader(text));
    records = parser.iterator();
  }

  /** The next row, or null after the last. */
  @Nullable List<String> next() {
    line = firstLine + (int) parser.getCurrentLineNumber();
    rowLength = 0;
    try {
      if (!records.hasNext()) {
        return null;
      }
    } catch (UncheckedIOException e) {
      throw new BadFileException(
          Place.line(line),
          "a cell opens with a quote that never closes. Inside quotes, write a quote as \"\".");
    }
    String[] values = records.next().values();
    List<String> cells = new ArrayList<>(values.length);
    for (String value : values) {
      String cell = Cell.trim(value);
      if (separator != SPACES || !cell.isEmpty()) {
        cells.add(withoutTextFormula(cell));
      }
    }
    return cells;
  }

  /** Exports write ="007" to keep a spreadsheet from dropping the zeros. */
  private static String withoutTextFormula(String cell) {
    return cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1
        ? cell.substring(2, cell.length() - 1)
        : cell;
  }

  /** The line that the newest row starts on. */
  int line() {
    return line;
  }

  static BadFileException tooLong(int line) {
    return new BadFileException(
        Place.line(line),
        "the row is longer than the limit of 1 MiB. Is a line end or a closing quote missing?");
  }

  /** Stops a row that never ends before it fills the heap. */
  private final class LimitedReader extends Reader {
    private final Reader text;

    LimitedReader(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = text.read(buffer, offset, Math.min(length, READ_AHEAD));
      rowLength += count;
      if (rowLength > ReadLimits.MAX_ROW_LENGTH + READ_AHEAD) {
        throw tooLong(line);
      }
      return count;
    }

    @Override
    public void close() {}
  }
}
