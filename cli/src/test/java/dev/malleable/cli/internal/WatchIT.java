package dev.malleable.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchIT {
  private static final Map<String, String> TOKEN = Map.of("MALLEABLE_TOKEN", "a-token-for-watch");
  private static final String RUN = "MALLEABLE_TOKEN=a-token-for-watch exec $MALLEABLE ";

  @TempDir static Path folder;
  private static Shell server;
  private static String flags;

  @BeforeAll
  static void startServer() throws Exception {
    server = new Shell(folder, RUN + "serve --port 0 --http-port 0");
    flags = " --server " + server.await("gRPC listening on (.*)\n").group(1);
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @Test
  void theListShowsNamesWithoutTheirControlCharacters() {
    String request =
        """
        {"name": "red\\u001b[31m", "minimizeMachines": {},
         "tasks": [{"workload": 4, "parallelism": 2, "deadline": 2}]}""";
    assertThat(Outcome.of("solve -" + flags, request, TOKEN).code()).isZero();

    assertThat(Outcome.of("watch" + flags, "", TOKEN).out())
        .startsWith("SOLVE ")
        .containsPattern("fewest machines +1 +optimal .* 0% +red\\\\u001b\\[31m\n");
  }

  @Test
  void aSolveIsFollowedToItsEnd() throws Exception {
    Files.writeString(
        folder.resolve("long.csv"),
        IntStream.range(0, 5000)
            .mapToObj(i -> i + "," + (1 + i * 7919 % 500) + ",1,1000000\n")
            .collect(Collectors.joining("", "id,workload,parallelism,deadline\n", "")));
    String solve = "solve long.csv --machines 1 --algorithm classic-dp --time-limit 10m";
    try (Shell solving = new Shell(folder, RUN + solve + flags);
        Shell listing = new Shell(folder, "while (" + RUN + "watch" + flags + "); do :; done")) {
      String id = listing.await("(\\w+) +most value +5,000 +searching").group(1);
      listing.signal("KILL");
      try (Shell watching = new Shell(folder, RUN + "watch " + id + flags)) {
        watching.await("searching  best [\\d,]+  bound [\\d,]+  gap .* states");
        solving.signal("TERM");
        Outcome watched = watching.finish();
        assertThat(watched.out()).startsWith(id + ": most value, 5,000 tasks\n");
        assertThat(watched.out().lines()).last().asString().containsAnyOf("cancelled", "stopped");
        assertThat(watched.code()).isZero();
      }
    }
  }

  @Test
  void mistakesHaveTheirExitCodes() {
    assertThat(Outcome.of("watch").code()).isEqualTo(2);
    assertThat(Outcome.of("watch nothing" + flags, "", TOKEN).code()).isEqualTo(2);
    Outcome noToken = Outcome.of("watch" + flags);
    assertThat(noToken.err()).contains("--token-file");
    assertThat(noToken.code()).isEqualTo(3);
  }
}
