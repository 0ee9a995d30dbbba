package io.altpath.daemon.model.reservations;

import io.altpath.graph.Network;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call that has been admitted, or the booking of a router's path, which has no class.
 *
 * @param since when it first was; no two have the same
 * @param until the end of its lease, or null
 * @param links the ids of those that it holds bandwidth on, from the source; none while it is
 *     stranded
 */
public record ReservationRecord(
    String id, CallTerms terms, Instant since, @Nullable Instant until, List<String> links) {
  /** How the id of a path's booking begins. No call's may. */
  public static final String PATH_PREFIX = "pcep:";

  public boolean isOfPath() {
    return id.startsWith(PATH_PREFIX);
  }

  public boolean isStranded() {
    return links.isEmpty();
  }

  public ReservationRecord over(List<String> newLinks) {
    return new ReservationRecord(id, terms, since, until, newLinks);
  }

  /** Returns the arcs of its links in a network, or none unless they make its whole path there. */
  public int[] arcs(Network network) {
    int[] arcs = survivingArcs(network);
    boolean isWhole =
        !isStranded()
            && arcs.length == links.size()
            && network.head(arcs[arcs.length - 1]) == network.nodeIndex(terms.to());
    return isWhole ? arcs : new int[0];
  }

  /**
   * Returns the arcs of its links in a network. Where links have gone, those are the ones that can
   * still be followed from either end.
   */
  public int[] survivingArcs(Network network) {
    int[] arcs = new int[links.size()];
    int count = 0;
    for (int node = network.nodeIndex(terms.from()); count < arcs.length; count++) {
      arcs[count] = arcLeaving(network, node, links.get(count));
      if (arcs[count] == Network.ABSENT) {
        break;
      }
      node = network.head(arcs[count]);
    }
    int gap = count;
    int node = gap == arcs.length ? Network.ABSENT : network.nodeIndex(terms.to());
    for (int hop = arcs.length - 1; hop > gap; hop--) {
      int back = arcLeaving(network, node, links.get(hop));
      if (back == Network.ABSENT) {
        break;
      }
      arcs[count++] = back ^ 1;
      node = network.head(back);
    }
    return count == arcs.length ? arcs : Arrays.copyOf(arcs, count);
  }

  /** Returns the arc of a link that leaves a node, or {@link Network#ABSENT}. */
  public static int arcLeaving(Network network, int node, String linkId) {
    int link = network.linkIndex(linkId);
    if (link == Network.ABSENT) {
      return Network.ABSENT;
    }
    int arc = network.tail(2 * link) == node ? 2 * link : 2 * link + 1;
    return network.tail(arc) == node ? arc : Network.ABSENT;
  }
}
