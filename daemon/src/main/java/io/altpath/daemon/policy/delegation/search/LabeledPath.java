package io.altpath.daemon.policy.delegation.search;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path and the labels that its head end pushes. It goes by ids, and so holds no network in
 * memory.
 *
 * @param igpLength that of its node segments together, when it was found
 * @param cost by its objective, when it was found
 */
public record LabeledPath(
    List<String> links,
    List<Segment> segments,
    ImmutableIntArray labels,
    long igpLength,
    long cost) {
  /** Returns it in a network, or null if its links no longer lead from one node to the other. */
  public @Nullable Path in(Network network, String headEnd, String destination) {
    int node = network.nodeIndex(headEnd);
    int[] arcs = new int[links.size()];
    for (int i = 0; i < arcs.length; i++) {
      int link = network.linkIndex(links.get(i));
      if (link == Network.ABSENT) {
        return null;
      }
      arcs[i] = LeavingArcs.along(network, link, node);
      if (network.tail(arcs[i]) != node) {
        return null;
      }
      node = network.head(arcs[i]);
    }
    return node == network.nodeIndex(destination)
        ? Path.of(network, arcs, arcs.length, null)
        : null;
  }

  long heapBytes() {
    return 160 + 4L * links.size() + 32L * labels.length();
  }
}
