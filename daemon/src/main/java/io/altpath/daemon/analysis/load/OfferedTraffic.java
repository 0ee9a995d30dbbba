package io.altpath.daemon.analysis.load;

import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Network;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A traffic matrix as steady rates between the nodes of one network, all services together. */
public final class OfferedTraffic {
  /** No link can then carry more than a long holds. */
  private static final double MAX_TOTAL_MBPS = 1e12;

  private final Map<Integer, Map<Integer, Long>> bpsBySource = new TreeMap<>();
  private double totalMbps;

  /**
   * Adds up the demands of each pair of nodes. Those from a node to itself load no link.
   *
   * @param nodeId gives the id of the node that a name means, or refuses it
   */
  public OfferedTraffic(DemandMatrix matrix, Network network, UnaryOperator<String> nodeId) {
    matrix.forEachRate(
        (from, to, mbps) ->
            add(network.nodeIndex(nodeId.apply(from)), network.nodeIndex(nodeId.apply(to)), mbps));
  }

  public Set<Integer> sources() {
    return bpsBySource.keySet();
  }

  /** Returns what a source offers, in bit/s by destination. */
  public Map<Integer, Long> from(int source) {
    return bpsBySource.getOrDefault(source, Map.of());
  }

  public long totalBps() {
    return bpsBySource.values().stream()
        .flatMap(rates -> rates.values().stream())
        .mapToLong(Long::longValue)
        .sum();
  }

  private void add(int source, int destination, double mbps) {
    totalMbps += mbps;
    if (totalMbps > MAX_TOTAL_MBPS) {
      throw new BadInputException("the demands add up to more than 10^12 Mb/s");
    }
    if (source != destination) {
      bpsBySource
          .computeIfAbsent(source, key -> new TreeMap<>())
          .merge(destination, Math.round(mbps * 1e6), Long::sum);
    }
  }
}
