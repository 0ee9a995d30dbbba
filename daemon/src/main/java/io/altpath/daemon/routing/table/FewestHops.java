package io.altpath.daemon.routing.table;

import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.NetworkDifference;
import java.util.Arrays;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Lower bounds on the fewest hops from one source within a class's absolute bounds, which is what
 * its hop slack counts from. They are exact in the network that they were computed on, and follow
 * later ones at a cost in proportion to the change. Immutable.
 */
final class FewestHops {
  private static final int UNREACHED = Integer.MAX_VALUE;

  private final Network network;
  private final TrafficClass trafficClass;
  private final int source;
  private final int[] hops;

  /** Without the delay bound, so that they hold whatever becomes of the delays. */
  private final int[] hopsAtAnyDelay;

  /** The most hops that the arcs admitted since can save a path together. */
  private final long savedHops;

  private final boolean exact;

  private FewestHops(
      Network network,
      TrafficClass trafficClass,
      int source,
      int[] hops,
      int[] hopsAtAnyDelay,
      long savedHops,
      boolean exact) {
    this.network = network;
    this.trafficClass = trafficClass;
    this.source = source;
    this.hops = hops;
    this.hopsAtAnyDelay = hopsAtAnyDelay;
    this.savedHops = savedHops;
    this.exact = exact;
  }

  /** Takes a breadth-first search, and with a delay bound a Bellman-Ford search by hop count. */
  static FewestHops compute(Network network, TrafficClass trafficClass, int source) {
    LeavingArcs leaving = LeavingArcs.in(network);
    int[] atAnyDelay = search(network, leaving, trafficClass, source, false);
    int[] hops =
        boundsDelay(trafficClass)
            ? search(network, leaving, trafficClass, source, true)
            : atAnyDelay;
    return new FewestHops(network, trafficClass, source, hops, atAnyDelay, 0, true);
  }

  boolean isExact() {
    return exact;
  }

  /** Whether a path of some hops to a node is certainly within the class's hop slack. */
  boolean allows(int node, int pathHops) {
    return pathHops <= (long) hops[node] - savedHops + trafficClass.hopSlack();
  }

  boolean reaches(int node) {
    return hops[node] != UNREACHED;
  }

  /** Returns bounds that hold in another network, or null if those take a new search. */
  @Nullable FewestHops in(Network other) {
    if (other == network) {
      return this;
    }
    NetworkDifference difference = new NetworkDifference();
    if (!difference.compare(network, other)) {
      return null;
    }
    int[] bounds = hops;
    long saved = savedHops;
    for (int i = 0; i < 2 * difference.links().size(); i++) {
      int arc = 2 * difference.links().getInt(i / 2) + i % 2;
      int toTail = hopsAtAnyDelay[other.tail(arc)];
      int toHead = hopsAtAnyDelay[other.head(arc)];
      if (toTail == UNREACHED || !isOpen(other, trafficClass, source, arc)) {
        continue;
      } else if (toHead == UNREACHED) {
        return null;
      }
      if (!isOpen(network, trafficClass, source, arc)) {
        saved += Math.max(0, toHead - toTail - 1);
        bounds = hopsAtAnyDelay;
      } else if (delayNs(other, arc) < delayNs(network, arc)) {
        bounds = hopsAtAnyDelay;
      }
    }
    return new FewestHops(other, trafficClass, source, bounds, hopsAtAnyDelay, saved, false);
  }

  /** Round {@code n} finds each node's least delay in {@code n} hops, if that beats fewer hops. */
  private static int[] search(
      Network network, LeavingArcs leaving, TrafficClass trafficClass, int source, boolean timed) {
    int[] fewest = new int[network.nodes().size()];
    long[] leastNs = new long[fewest.length];
    int[] lastRound = new int[fewest.length];
    Arrays.fill(fewest, UNREACHED);
    Arrays.fill(leastNs, Long.MAX_VALUE);
    fewest[source] = 0;
    leastNs[source] = 0;
    IntArrayList improved = new IntArrayList();
    improved.addInt(source);
    for (int round = 1; !improved.isEmpty(); round++) {
      int[] tails = improved.toIntArray();
      long[] startsNs = Arrays.stream(tails).mapToLong(tail -> leastNs[tail]).toArray();
      improved.clear();
      for (int i = 0; i < tails.length; i++) {
        for (int arc : leaving.of(tails[i])) {
          int head = network.head(arc);
          if (startsNs[i] >= leastNs[head] || !isOpen(network, trafficClass, source, arc)) {
            continue;
          }
          long addedNs = timed ? delayNs(network, arc) : 0;
          if (addedNs <= trafficClass.maxDelayNs() - startsNs[i]
              && startsNs[i] + addedNs < leastNs[head]) {
            leastNs[head] = startsNs[i] + addedNs;
            fewest[head] = Math.min(fewest[head], round);
            if (lastRound[head] != round) {
              lastRound[head] = round;
              improved.addInt(head);
            }
          }
        }
      }
    }
    return fewest;
  }

  private static boolean isOpen(Network network, TrafficClass trafficClass, int source, int arc) {
    int tail = network.tail(arc);
    return trafficClass.admits(network, arc)
        && (tail == source || !network.node(tail).overloaded());
  }

  private static boolean boundsDelay(TrafficClass trafficClass) {
    return trafficClass.maxDelayNs() != TrafficClass.ANY_DELAY;
  }

  private static long delayNs(Network network, int arc) {
    return Objects.requireNonNull(network.state(arc)).delayNs();
  }
}
