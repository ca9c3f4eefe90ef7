package dev.malleable.bench.measure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The checkout that is being measured, and how to start more of it. */
public final class Checkout {
  private Checkout() {}

  /** The checkout's folder, which {@code bench/run} passes in. */
  public static Path root() {
    return Path.of(System.getProperty("bench.root", "."));
  }

  /** The command that runs one of the benchmarks' classes in a new JVM. */
  public static List<String> javaCommand(Class<?> main, String... jvmFlags) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(jvmFlags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command;
  }
}
