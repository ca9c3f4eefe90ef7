package dev.malleable.formats.internal.read;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Locale;

/** The fields of a task, and what people call them. */
enum Field {
  ID("id jobid taskid name jobname taskname job task jobidraw"),
  WORKLOAD("workload work totalwork machineslots machinetime cputime gputime"),
  PARALLELISM(
      "parallelism maxparallelism maxmachines maximummachines maxnodes maxgpus maxcpus maxcores"
          + " maxworkers parallelismbound machines gpus cpus ncpus alloccpus reqcpus"),
  DEADLINE("deadline due duedate duetime dueby dueat finishby"),
  VALUE("value weight worth profit revenue"),
  REQUIRED("required isrequired mandatory mustrun");

  static final List<Field> ALL = List.of(values());

  private final String label = name().toLowerCase(Locale.ROOT);
  private final ImmutableList<String> names;

  Field(String names) {
    this.names = ImmutableList.copyOf(names.split(" "));
  }

  /** The field's own name. */
  String label() {
    return label;
  }

  /** Its names in lower case without spaces or punctuation, the plainest first. */
  List<String> names() {
    return names;
  }
}
