package dev.malleable.server.internal.dashboard;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.protobuf.util.Timestamps;
import dev.malleable.formats.internal.text.SafeText;
import dev.malleable.formats.internal.text.SolveWords;
import dev.malleable.server.internal.monitor.Curve;
import dev.malleable.server.internal.monitor.SolveRegistry;
import dev.malleable.server.internal.monitor.TrackedSolve;
import dev.malleable.v1.SolveSummary;
import java.io.IOException;

/** Live solves as the page shows them. */
final class SolveJson {
  private SolveJson() {}

  static String list(SolveRegistry registry) {
    return JsonText.object(
        json -> {
          json.writeArrayFieldStart("solves");
          for (SolveSummary solve : registry.list()) {
            TrackedSolve tracked = registry.find(solve.getSolveId());
            json.writeStartObject();
            summary(json, solve);
            json.writeBooleanField(
                "brief", tracked == null || tracked.kind() == TrackedSolve.Kind.BRIEF);
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  static String one(TrackedSolve tracked) {
    // Read first: once it is settled the summary is final too.
    boolean settled = tracked.outcome() != TrackedSolve.Missing.PENDING;
    SolveSummary solve = tracked.solve().summary();
    return JsonText.object(
        json -> {
          summary(json, solve);
          json.writeBooleanField("settled", settled);
          json.writeNumberField("tasksDone", solve.getProgress().getTasksDone());
          json.writeNumberField("states", solve.getProgress().getStates());
          json.writeArrayFieldStart("curve");
          for (Curve.Point point : tracked.curve()) {
            json.writeStartObject();
            json.writeNumberField("seconds", point.seconds());
            numberIfKnown(json, "objective", point.objective());
            numberIfKnown(json, "bound", point.bound());
            json.writeNumberField("states", point.states());
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  private static void summary(JsonGenerator json, SolveSummary solve) throws IOException {
    SolveWords words = new SolveWords(solve);
    json.writeStringField("id", solve.getSolveId());
    json.writeStringField("name", SafeText.line(solve.getName()));
    json.writeStringField("goal", words.goal());
    json.writeNumberField("tasks", solve.getProgress().getTasksTotal());
    json.writeNumberField("started", Timestamps.toMillis(solve.getStartTime()));
    json.writeBooleanField("running", words.isRunning());
    json.writeStringField("state", words.state());
    json.writeStringField("elapsed", words.elapsed());
    json.writeStringField("objective", words.objective());
    json.writeStringField("bound", words.bound());
    json.writeStringField("gap", words.gap());
  }

  private static void numberIfKnown(JsonGenerator json, String name, double number)
      throws IOException {
    if (Double.isFinite(number)) {
      json.writeNumberField(name, number);
    }
  }
}
