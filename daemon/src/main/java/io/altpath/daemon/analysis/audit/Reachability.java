package io.altpath.daemon.analysis.audit;

import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.IntArrayList;

/**
 * Reachability from a source over the arcs that a class admits, and the nodes that each failure
 * disconnects. Bounds on a path's delay and hops play no part. Not thread-safe.
 *
 * <p>A failure can only disconnect nodes that lie below it in the source's breadth-first tree, so
 * only those are searched again. All of a source's failures take about (arcs × depth of the tree)
 * steps.
 */
final class Reachability {
  private static final int NONE = -1;

  private final Network network;
  private final LeavingArcs leavingArcs;
  private final BitSet admitted = new BitSet();
  private final BitSet overloaded = new BitSet();
  private final Map<Integer, IntArrayList> linksBySrlg = new HashMap<>();

  private final int[] treeArc;
  private final BitSet reached = new BitSet();
  private int source;

  private final int[] pending;
  private int pendingCount;
  private final BitSet failedLinks = new BitSet();
  private int failedNode;
  private final BitSet disconnected = new BitSet();

  Reachability(Network network, TrafficClass trafficClass) {
    int nodes = network.nodes().size();
    this.network = network;
    this.leavingArcs = LeavingArcs.in(network);
    this.treeArc = new int[nodes];
    this.pending = new int[nodes];
    for (int node = 0; node < nodes; node++) {
      overloaded.set(node, network.node(node).overloaded());
    }
    for (int link = 0; link < network.links().size(); link++) {
      admitted.set(2 * link, trafficClass.admits(network, 2 * link));
      admitted.set(2 * link + 1, trafficClass.admits(network, 2 * link + 1));
      for (int srlg : network.link(link).srlgs()) {
        linksBySrlg.computeIfAbsent(srlg, key -> new IntArrayList()).addInt(link);
      }
    }
  }

  /** Builds the tree of a source, and returns the other nodes in it. Valid until the next call. */
  BitSet reachableFrom(int newSource) {
    source = newSource;
    Arrays.fill(treeArc, NONE);
    reached.clear();
    pendingCount = 0;
    pending[pendingCount++] = source;
    for (int i = 0; i < pendingCount; i++) {
      for (int arc : leavingArcs.of(pending[i])) {
        int head = network.head(arc);
        if (isUsable(arc) && head != source && !reached.get(head)) {
          reached.set(head);
          treeArc[head] = arc;
          pending[pendingCount++] = head;
        }
      }
    }
    return reached;
  }

  /** Returns every risk that could disconnect a node from the source. */
  List<Risk> relevantRisks() {
    List<Risk> relevantRisks = new ArrayList<>();
    for (int node = reached.nextSetBit(0); node >= 0; node = reached.nextSetBit(node + 1)) {
      relevantRisks.add(new Risk(Risk.Kind.LINK, Network.linkOf(treeArc[node])));
      relevantRisks.add(new Risk(Risk.Kind.NODE, node));
    }
    linksBySrlg.keySet().forEach(srlg -> relevantRisks.add(new Risk(Risk.Kind.SRLG, srlg)));
    return relevantRisks;
  }

  /**
   * Returns the nodes that a failure disconnects, except a failed one. Valid until the next call.
   */
  BitSet disconnectedBy(Risk risk) {
    disconnected.clear();
    failedLinks.clear();
    failedNode = NONE;
    pendingCount = 0;
    switch (risk.kind()) {
      case LINK -> failLink(risk.index());
      case SRLG ->
          linksBySrlg.getOrDefault(risk.index(), new IntArrayList()).forEachInt(this::failLink);
      case NODE -> {
        failedNode = risk.index();
        disconnectChildren(failedNode);
      }
    }
    for (int i = 0; i < pendingCount; i++) {
      disconnectChildren(pending[i]);
    }
    reconnect();
    return disconnected;
  }

  private void failLink(int link) {
    failedLinks.set(link);
    disconnectHead(2 * link);
    disconnectHead(2 * link + 1);
  }

  private void disconnectChildren(int node) {
    for (int arc : leavingArcs.of(node)) {
      disconnectHead(arc);
    }
  }

  private void disconnectHead(int arc) {
    int head = network.head(arc);
    if (treeArc[head] == arc && !disconnected.get(head)) {
      disconnected.set(head);
      pending[pendingCount++] = head;
    }
  }

  /** Reconnects the nodes that a surviving arc still leads to, and whatever they lead to. */
  private void reconnect() {
    int reconnected = 0;
    for (int i = 0; i < pendingCount; i++) {
      if (hasSurvivingInArc(pending[i])) {
        disconnected.clear(pending[i]);
        pending[reconnected++] = pending[i];
      }
    }
    for (int i = 0; i < reconnected; i++) {
      for (int arc : leavingArcs.of(pending[i])) {
        if (disconnected.get(network.head(arc)) && survives(arc)) {
          disconnected.clear(network.head(arc));
          pending[reconnected++] = network.head(arc);
        }
      }
    }
  }

  private boolean hasSurvivingInArc(int node) {
    for (int arc : leavingArcs.of(node)) {
      int neighbour = network.head(arc);
      boolean connected =
          neighbour == source || (reached.get(neighbour) && !disconnected.get(neighbour));
      if (connected && survives(arc ^ 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean survives(int arc) {
    return isUsable(arc)
        && network.tail(arc) != failedNode
        && !failedLinks.get(Network.linkOf(arc));
  }

  private boolean isUsable(int arc) {
    return admitted.get(arc) && (network.tail(arc) == source || !overloaded.get(network.tail(arc)));
  }
}
