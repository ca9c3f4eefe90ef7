package dev.malleable.server.internal.dashboard;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.primitives.Ints;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.malleable.formats.internal.chart.Chart;
import dev.malleable.formats.internal.chart.TasksById;
import dev.malleable.formats.internal.text.Numbers;
import dev.malleable.formats.internal.text.SafeText;
import dev.malleable.formats.internal.text.Sentences;
import dev.malleable.formats.internal.time.SlotClock;
import dev.malleable.server.internal.http.Exchange;
import dev.malleable.server.internal.http.HttpError;
import dev.malleable.server.internal.monitor.SolveRegistry;
import dev.malleable.server.internal.monitor.TrackedSolve;
import dev.malleable.server.internal.monitor.TrackedSolve.Kept;
import dev.malleable.server.internal.monitor.TrackedSolve.Missing;
import dev.malleable.v1.Overload;
import dev.malleable.v1.Rejection;
import dev.malleable.v1.Result;
import dev.malleable.v1.SolveRequest;
import dev.malleable.v1.SolveResponse;
import dev.malleable.v1.Status;
import dev.malleable.v1.Task;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Answers a page's request for a finished solve, from the bytes that were kept. */
record ResultView(
    Exchange http,
    SolveRequest request,
    Result result,
    @Nullable SlotClock clock,
    List<String> notes) {
  private static final int MOST_ROWS = 20_000;
  private static final int NARROWEST_CHART = 280;
  private static final int WIDEST_CHART = 2000;

  /** Heap for each kept byte, as messages and then as a chart or a table. */
  private static final long PARSED_BYTES = 20;

  static ResultView open(Exchange http, SolveRegistry registry) {
    TrackedSolve solve = registry.get(http.path("id"));
    TrackedSolve.Outcome outcome = solve.outcome();
    if (!(outcome instanceof Kept kept)) {
      throw missing((Missing) outcome, registry.resultBytes());
    }
    http.memory().growTo(PARSED_BYTES * kept.bytes());
    TrackedSolve.Upload upload = solve.upload();
    try {
      return new ResultView(
          http,
          SolveRequest.parseFrom(kept.request()),
          SolveResponse.parseFrom(kept.response()).getResult(),
          upload == null ? null : upload.clock(),
          upload == null ? List.of() : upload.notes());
    } catch (InvalidProtocolBufferException e) {
      throw new HttpError(410, "The request cannot be shown: " + e.getMessage());
    }
  }

  private static HttpError missing(Missing why, long mostBytes) {
    return switch (why) {
      case PENDING -> new HttpError(409, "The solve is still running.");
      case NO_ANSWER ->
          new HttpError(410, "There is no result: the caller went away, or the solve failed.");
      case TOO_LARGE ->
          new HttpError(
              410,
              String.format(
                  Locale.ROOT,
                  "The result was too large to keep: with its tasks it takes over %.1f MiB. For a"
                      + " picture, solve the file with malleable solve --chart.",
                  mostBytes / (double) (1 << 20)));
      case DISPLACED ->
          new HttpError(410, "The result is no longer kept: newer ones needed the room.");
    };
  }

  /** The chart for a page of the given width, or else as a file. */
  void sendChart() {
    String width = http.query("width");
    Integer pixels = width == null ? null : Ints.tryParse(width);
    String svg =
        pixels == null
            ? Chart.svg(request, result, clock)
            : Chart.embedded(
                request,
                result,
                clock,
                Ints.constrainToRange(pixels, NARROWEST_CHART, WIDEST_CHART));
    http.respond(200, "image/svg+xml; charset=utf-8", svg);
  }

  void sendResult() {
    http.respond(200, JsonText.CONTENT_TYPE, JsonText.object(this::write));
  }

  private void write(JsonGenerator json) throws IOException {
    TasksById tasks = new TasksById(request);
    boolean infeasible = result.getStatus() == Status.STATUS_INFEASIBLE;
    JsonText.strings(json, "answer", Sentences.answer(request.getGoalCase(), result, clock));
    JsonText.strings(json, "notes", notes);
    json.writeBooleanField("infeasible", infeasible);
    json.writeBooleanField("explained", request.getExplain());
    json.writeNumberField(
        "rowCount",
        infeasible ? result.getOverload().getDemandsCount() : result.getRejectionsCount());
    json.writeArrayFieldStart("rows");
    if (infeasible) {
      writeDemands(json, tasks);
    } else {
      writeRejections(json, tasks);
    }
    json.writeEndArray();
  }

  private void writeDemands(JsonGenerator json, TasksById tasks) throws IOException {
    Overload overload = result.getOverload();
    String when =
        overload.getTime() == 0
            ? " too many, even at full parallelism"
            : " by " + (clock == null ? "time " : "") + time(overload.getTime());
    for (var demand : overload.getDemandsList().stream().limit(MOST_ROWS).toList()) {
      String why = Numbers.count(demand.getWork(), "machine-slot") + when;
      writeRow(json, demand.getTaskId(), tasks, why);
    }
  }

  private void writeRejections(JsonGenerator json, TasksById tasks) throws IOException {
    Comparator<Rejection> mostValuable =
        Comparator.comparingDouble(rejection -> -TasksById.value(tasks.get(rejection.getTaskId())));
    for (var rejection :
        result.getRejectionsList().stream().sorted(mostValuable).limit(MOST_ROWS).toList()) {
      writeRow(json, rejection.getTaskId(), tasks, Sentences.rejection(rejection, this::time));
    }
  }

  private String time(long time) {
    return clock == null ? Numbers.whole(time) : clock.shortLabel(time);
  }

  private void writeRow(JsonGenerator json, String id, TasksById tasks, String why)
      throws IOException {
    Task task = tasks.get(id);

    json.writeStartObject();
    json.writeStringField("id", SafeText.line(id));
    json.writeStringField("value", Numbers.value(TasksById.value(task)));
    json.writeStringField("workload", Numbers.whole(task.getWorkload()));
    json.writeStringField("parallelism", Numbers.whole(task.getParallelism()));
    json.writeStringField("deadline", time(task.getDeadline()));
    json.writeStringField("why", why);
    json.writeEndObject();
  }
}
