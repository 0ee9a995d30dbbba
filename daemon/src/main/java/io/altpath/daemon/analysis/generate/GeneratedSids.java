package io.altpath.daemon.analysis.generate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;

/** Gives a network the MPLS SIDs that routers with segment routing would advertise. */
public final class GeneratedSids {
  private static final int FIRST_GLOBAL_LABEL = 16_000;
  private static final int USUAL_SRGB_SIZE = 8_000;

  private GeneratedSids() {}

  /** A node's index is its position. Each router's adjacency labels count on from the one SRGB. */
  public static Topology addTo(Topology resolved) {
    int size = Math.max(USUAL_SRGB_SIZE, resolved.getNodesCount());
    if (size > IpAddresses.MAX_LABEL / 2) {
      throw new BadInputException(
          "--sids: there are not enough MPLS labels for " + size + " nodes");
    }
    Topology.Builder topology = resolved.toBuilder();
    for (int node = 0; node < topology.getNodesCount(); node++) {
      topology
          .getNodesBuilder(node)
          .setSidIndex(node)
          .clearSrgb()
          .addSrgb(Node.LabelBlock.newBuilder().setFirst(FIRST_GLOBAL_LABEL).setSize(size));
    }
    Multiset<String> labelled = HashMultiset.create();
    for (Link.Builder link : topology.getLinksBuilderList()) {
      link.setLabel(FIRST_GLOBAL_LABEL + size + labelled.add(link.getFrom(), 1));
      if (!link.getOneWay()) {
        link.getReverseBuilder()
            .setLabel(FIRST_GLOBAL_LABEL + size + labelled.add(link.getTo(), 1));
      }
    }
    return topology.build();
  }
}
