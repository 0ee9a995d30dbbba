package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LeavingArcs;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;

/** The IGP's distances to destinations, by Dijkstra's algorithm, as they are asked for. */
final class IgpDistances {
  static final long UNREACHABLE = Long.MAX_VALUE;

  /** IS-IS leaves a link with this metric out of its own routing (RFC 5305). */
  private static final long NOT_ROUTED = 0xFF_FFFF;

  private record Reached(int node, long distance) {}

  private final int[] tails;
  private final long[] metrics;
  private final boolean[] overloaded;
  private final LeavingArcs leavingArcs;
  private final Map<Integer, long[]> byDestination = new HashMap<>();

  /**
   * Takes the metrics of a state.
   *
   * @param converged whether the IGP has stopped using what is down
   */
  IgpDistances(LinkState state, boolean converged) {
    Network network = state.network();
    int arcs = 2 * network.links().size();
    tails = new int[arcs];
    metrics = new long[arcs];
    leavingArcs = LeavingArcs.in(network);
    overloaded = new boolean[network.nodes().size()];

    for (int arc = 0; arc < arcs; arc++) {
      int head = network.head(arc);
      tails[arc] = network.tail(arc);
      overloaded[head] = network.node(head).overloaded();
      metrics[arc] = metric(state, arc, converged);
    }
  }

  /** Whether both give the same distances, so that what one has worked out can be kept. */
  boolean hasSameMetrics(IgpDistances other) {
    return Arrays.equals(tails, other.tails)
        && Arrays.equals(metrics, other.metrics)
        && Arrays.equals(overloaded, other.overloaded);
  }

  long between(int node, int destination) {
    return byDestination.computeIfAbsent(destination, this::search)[node];
  }

  private long[] search(int destination) {
    long[] distances = new long[overloaded.length];
    Arrays.fill(distances, UNREACHABLE);
    distances[destination] = 0;
    PriorityQueue<Reached> queue = new PriorityQueue<>(Comparator.comparingLong(Reached::distance));
    for (Reached at = new Reached(destination, 0); at != null; at = queue.poll()) {
      if (at.distance > distances[at.node] || (overloaded[at.node] && at.node != destination)) {
        continue;
      }
      for (int leaving : leavingArcs.of(at.node)) {
        int arc = leaving ^ 1;
        if (metrics[arc] != NOT_ROUTED && at.distance + metrics[arc] < distances[tails[arc]]) {
          distances[tails[arc]] = at.distance + metrics[arc];
          queue.add(new Reached(tails[arc], distances[tails[arc]]));
        }
      }
    }
    return distances;
  }

  private static long metric(LinkState state, int arc, boolean converged) {
    Network network = state.network();
    ArcState direction = network.state(arc);
    if (direction == null
        || (converged && (direction.down() || network.node(network.head(arc)).down()))) {
      return NOT_ROUTED;
    }
    LinkRecord link = state.link(Network.linkOf(arc));
    return Objects.requireNonNull(link.leaving(network.nodeId(network.tail(arc))))
        .forwardingMetric();
  }
}
