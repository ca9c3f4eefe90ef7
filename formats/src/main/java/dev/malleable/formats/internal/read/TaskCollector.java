package dev.malleable.formats.internal.read;

import dev.malleable.formats.internal.text.SafeText;
import dev.malleable.formats.internal.text.YesNo;
import dev.malleable.formats.internal.time.SlotClock;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.Task;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns rows of cells, from a file of any format, into the tasks of a request. */
final class TaskCollector {
  private static final int LONGEST_NUMBER = 100;

  private final ReadLimits limits;
  private final @Nullable SlotClock clock;
  private final Findings findings;
  private final NumberReader numbers;
  private final TimeReader times;
  private final SolveRequest.Builder request = SolveRequest.newBuilder();
  private final TaskPlaces places = new TaskPlaces();
  private final Map<String, Integer> lineOfId = new HashMap<>();
  private final DateNumbers dateNumbers;
  private @Nullable Heading firstWithUnit;

  TaskCollector(ReadLimits limits, @Nullable SlotClock clock, Habits habits, Findings findings) {
    this.limits = limits;
    this.clock = clock;
    this.findings = findings;
    this.numbers = new NumberReader(habits.decimal(), findings);
    this.times = new TimeReader(clock, habits, numbers, findings);
    this.dateNumbers = new DateNumbers(clock);
  }

  /** The request so far, for its settings. */
  SolveRequest.Builder request() {
    return request;
  }

  /** Adds one task. Fields that it lacks have no cell. */
  void add(Place row, EnumMap<Field, Cell> cells) {
    limits.checkTasks(request.getTasksCount() + 1, row);
    Task.Builder task = Task.newBuilder();
    for (Field field : Field.ALL) {
      Cell cell = cells.get(field);
      Place place = cell == null ? row : cell.place();
      places.add(place);
      if (cell != null && !cell.text().isEmpty()) {
        try {
          set(task, field, cell);
        } catch (BadValue e) {
          findings.fault(place, SafeText.quote(cell.text()) + " " + e.getMessage());
        }
      } else if (field == Field.WORKLOAD || field == Field.PARALLELISM) {
        findings.fault(place, "the " + field.label() + " is missing; every task needs one.");
      }
    }
    request.addTasks(task);
  }

  private void set(Task.Builder task, Field field, Cell cell) {
    if (field != Field.ID && cell.text().length() > LONGEST_NUMBER) {
      throw new BadValue("is too long for a " + field.label() + ".");
    }
    switch (field) {
      case ID -> task.setId(id(cell));
      case WORKLOAD -> task.setWorkload(positive(wholeNumber(field, cell)));
      case PARALLELISM -> task.setParallelism(positive(wholeNumber(field, cell)));
      case DEADLINE -> {
        task.setDeadline(wholeNumber(field, cell));
        dateNumbers.see(cell);
      }
      case VALUE -> {
        long plain = NumberReader.plainDigits(cell.text());
        task.setValue(plain >= 0 ? (double) plain : numbers.value(cell));
      }
      case REQUIRED -> {
        Boolean required = YesNo.parse(cell.plainText());
        if (required == null) {
          throw new BadValue("is not yes or no, true or false, or 1 or 0.");
        }
        task.setRequired(required);
      }
    }
  }

  /** An id as it is compared: the same whichever way a system stores its accents. */
  static String normalId(String id) {
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }

  private String id(Cell cell) {
    String id = normalId(cell.text());
    for (int i = 0; i < id.length(); i = id.offsetByCodePoints(i, 1)) {
      if (Character.getType(id.codePointAt(i)) == Character.SURROGATE) {
        throw new BadValue("has half of a character in it. Was it cut short?");
      }
    }
    Integer earlier = lineOfId.putIfAbsent(id, cell.place().line());
    if (earlier != null) {
      throw new BadValue("is also the id on line " + earlier + "; give each task its own.");
    }
    return id;
  }

  private long wholeNumber(Field field, Cell cell) {
    boolean hasUnit = field != Field.PARALLELISM && cell.heading().unit() != null;
    long plain = hasUnit ? -1 : NumberReader.plainDigits(cell.text());
    if (plain >= 0) {
      return plain;
    }
    if (hasUnit && clock == null) {
      checkSameUnit(cell.heading());
    }
    BigDecimal number =
        switch (field) {
          case WORKLOAD -> times.workload(cell);
          case DEADLINE -> times.deadline(cell);
          default -> numbers.read(cell, cell.plainText(), true);
        };
    if (number == null || (field == Field.PARALLELISM && !NumberReader.isWhole(number))) {
      throw new BadValue("is not a whole number of machines.");
    }
    if (!NumberReader.isWhole(number)) {
      throw new BadValue(
          "is not a whole number of slots. Round it, or write a duration such as 2.5h"
              + (field == Field.DEADLINE ? " or a date" : "")
              + (clock == null ? " and give --slot." : "."));
    }
    try {
      return number.longValueExact();
    } catch (ArithmeticException e) {
      throw new BadValue("is too large.");
    }
  }

  /** With no clock, a unit in the header is the slot, so all headers must name the same one. */
  private void checkSameUnit(Heading heading) {
    if (firstWithUnit == null) {
      firstWithUnit = heading;
    } else if (Objects.requireNonNull(heading.unit()).compareTo(firstWithUnit.unit()) != 0) {
      throw new BadValue(
          "is under "
              + SafeText.quote(heading.text())
              + ", whose unit is not that of "
              + SafeText.quote(firstWithUnit.text())
              + "; say how long a slot is, as in --slot 15m.");
    }
  }

  private static long positive(long number) {
    if (number < 1) {
      throw new BadValue("is too small; it must be at least 1.");
    }
    return number;
  }

  /** Whether a cell holds the sum of the workloads so far, as in a row of totals. */
  boolean isTotalWorkload(Cell cell) {
    List<Task> tasks = request.getTasksList();
    try {
      return !tasks.isEmpty()
          && cell.text().length() <= LONGEST_NUMBER
          && wholeNumber(Field.WORKLOAD, cell) == tasks.stream().mapToLong(Task::getWorkload).sum();
    } catch (BadValue e) {
      return false;
    }
  }

  TaskFile finish() {
    findings.throwIfFaulty();
    dateNumbers.note(findings);
    return new TaskFile(request.build(), findings.notes(), places);
  }
}
