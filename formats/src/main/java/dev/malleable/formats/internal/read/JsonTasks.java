package dev.malleable.formats.internal.read;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.malleable.v1.SolveRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** Reads an array of tasks, one task after another (JSON Lines), or a whole request. */
final class JsonTasks {
  private static final int MOST_KEYS = 1000;

  private final JsonParser parser;
  private final TaskCollector tasks;
  private final Findings findings;
  private final Map<String, Heading> knownKeys = new HashMap<>();

  // Tasks tend to have the same keys, whose meaning is then worked out once.
  private List<Heading> lastKeys = List.of();
  private Map<Field, Integer> lastAssigned = Map.of();

  private JsonTasks(JsonParser parser, TaskCollector tasks, Findings findings) {
    this.parser = parser;
    this.tasks = tasks;
    this.findings = findings;
  }

  static void read(TextFile text, TaskCollector tasks, Findings findings) throws IOException {
    AtomicBoolean isRequest = new AtomicBoolean();
    Json.read(text, parser -> isRequest.set(startsRequest(parser)));
    Json.read(
        text,
        parser -> {
          JsonTasks reader = new JsonTasks(parser, tasks, findings);
          if (isRequest.get()) {
            reader.readRequest();
          } else {
            while (parser.nextToken() != null) {
              reader.readTasks();
            }
          }
        });
  }

  /** An object is a task if it has a task's field, but for "name", which a request has too. */
  private static boolean startsRequest(JsonParser parser) throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      return false;
    }
    boolean isTask = false;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      Heading key = Heading.of(parser.currentName());
      if (key.key().equals("tasks")) {
        return true;
      }
      isTask |= key.field() != null && !key.key().equals("name");
      parser.nextToken();
      parser.skipChildren();
    }
    return !isTask;
  }

  private void readRequest() throws IOException {
    parser.nextToken();
    new ProtoJson(parser, findings, false)
        .readWhole(
            tasks.request(),
            SolveRequest.getDescriptor().findFieldByNumber(SolveRequest.TASKS_FIELD_NUMBER),
            this::readTasks);
  }

  private void readTasks() throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      readTask();
      return;
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      readTask();
    }
  }

  private void readTask() throws IOException {
    Place start = Json.place(parser, "");
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      findings.fault(
          start,
          Json.skipValue(parser)
              + " is not a task, which looks like {\"id\": \"a\", \"workload\": 8,"
              + " \"parallelism\": 2, \"deadline\": 5}.");
      return;
    }
    List<Heading> keys = new ArrayList<>();
    List<Place> places = new ArrayList<>();
    List<Cell> values = new ArrayList<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      if (keys.size() == MOST_KEYS) {
        throw new BadFileException(
            start, "the task has more than the limit of " + MOST_KEYS + " fields.");
      }
      if (knownKeys.size() > MOST_KEYS) {
        knownKeys.clear();
      }
      Heading key = knownKeys.computeIfAbsent(parser.currentName(), Heading::of);
      keys.add(key);
      places.add(Json.place(parser, ""));
      values.add(readValue(key));
    }
    if (!keys.equals(lastKeys)) {
      lastKeys = keys;
      lastAssigned = Heading.assign(keys, places, findings);
    }
    EnumMap<Field, Cell> cells = new EnumMap<>(Field.class);
    lastAssigned.forEach((field, index) -> cells.put(field, values.get(index)));
    tasks.add(start, cells);
  }

  private Cell readValue(Heading key) throws IOException {
    JsonToken token = parser.nextToken();
    Field field = key.field();
    Place place = Json.place(parser, field == null ? "" : field.label());
    String text = "";
    if (token.isStructStart()) {
      parser.skipChildren();
      text = token == JsonToken.START_ARRAY ? "[...]" : "{...}";
      if (field == Field.ID) {
        findings.fault(place, "an id is a string or a number, not " + text + ".");
      }
    } else if (field != null && token != JsonToken.VALUE_NULL) {
      text = field == Field.ID ? parser.getText() : Cell.trim(parser.getText());
    }
    return new Cell(
        key, text, token.isNumeric() ? Cell.Syntax.EXACT : Cell.Syntax.POINT_LIKELY, place);
  }
}
