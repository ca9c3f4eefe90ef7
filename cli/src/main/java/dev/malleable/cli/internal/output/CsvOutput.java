package dev.malleable.cli.internal.output;

import dev.malleable.formats.internal.text.SafeText;
import dev.malleable.formats.internal.time.SlotClock;
import dev.malleable.v1.Allocation;
import dev.malleable.v1.Segment;
import java.io.IOException;
import java.io.Writer;

/** Writes a schedule as CSV, one row for each segment. */
final class CsvOutput {
  private static final String FORMULA_STARTS = "=+-@＝＋－＠";
  // Semicolons and tabs too: they separate cells in some countries' spreadsheets.
  private static final String NEED_QUOTES = ",;\t\n\"";

  private CsvOutput() {}

  static void write(Answer answer, Writer out) throws IOException {
    SlotClock clock = answer.clock();
    out.write("id,start,end,machines" + (clock == null ? "\n" : ",start_time,end_time\n"));
    for (Allocation allocation : answer.result().getAllocationsList()) {
      String id = cell(allocation.getTaskId());
      for (Segment segment : allocation.getSegmentsList()) {
        out.write(id + "," + segment.getStart() + "," + segment.getEnd());
        out.write("," + segment.getMachines());
        if (clock != null) {
          out.write("," + clock.timestamp(segment.getStart()));
          out.write("," + clock.timestamp(segment.getEnd()));
        }
        out.write('\n');
      }
    }
  }

  /** An id as a cell that is text in a spreadsheet and harmless on a terminal. */
  private static String cell(String id) {
    String visible = id.stripLeading();
    boolean formula = !visible.isEmpty() && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0;
    StringBuilder cell = new StringBuilder(formula ? "'" : "");
    boolean quoted = false;
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (NEED_QUOTES.indexOf(c) >= 0) {
        quoted = true;
        cell.append(c).append(c == '"' ? "\"" : "");
      } else if (SafeText.isControl(c)) {
        cell.append(SafeText.line(String.valueOf(c)));
      } else {
        cell.append(c);
      }
    }
    return quoted ? "\"" + cell + "\"" : cell.toString();
  }
}
