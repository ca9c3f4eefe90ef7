package dev.malleable.solver.testing;

import dev.malleable.solver.Task;
import java.util.List;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.flow.EdmondsKarpMFImpl;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/**
 * Decides what fits by a flow from tasks to slots, which owes nothing to the paper's inequality.
 */
public final class MaxFlow {
  private MaxFlow() {}

  public static boolean fits(List<Task> tasks, long machines) {
    Graph<Object, DefaultWeightedEdge> graph =
        new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    graph.addVertex("source");
    graph.addVertex("sink");
    long work = 0;
    for (Task task : tasks) {
      work += task.workload();
      Graphs.addEdgeWithVertices(graph, "source", task, (double) task.workload());
      for (long slot = 0; slot < BruteForce.deadline(task); slot++) {
        Graphs.addEdgeWithVertices(graph, task, slot, (double) task.parallelism());
        Graphs.addEdgeWithVertices(graph, slot, "sink", (double) machines);
      }
    }
    return Math.round(new EdmondsKarpMFImpl<>(graph).getMaximumFlowValue("source", "sink")) == work;
  }
}
