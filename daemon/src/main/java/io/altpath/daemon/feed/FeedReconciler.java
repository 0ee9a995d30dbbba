package io.altpath.daemon.feed;

import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.NodeLayers;
import io.altpath.daemon.linkstate.Owners;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.pairing.DirectionPairing;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Works out the command that brings link state into line with a feed's topology. {@link LinkLayers}
 * then decides between its values and the operator's.
 *
 * @param awaited the links to keep although the feed lacks them
 * @param overrules as in {@link FeedUpdate}
 */
record FeedReconciler(
    String feed, TopologyRecord topology, Set<String> awaited, boolean overrules) {
  /**
   * Whether a feed decides that a link exists. It also claims those that a saved database or an
   * earlier release's state holds, which only their ids give away.
   */
  static boolean isOwn(String feed, LinkLayers link) {
    return link.owner().equals(feed)
        || (link.owner().equals(Owners.UNCLAIMED)
            && DirectionPairing.isNamedAfterItsInterfaces(link.advertised()));
  }

  /** Returns the command for this state, which is empty if it needs none. */
  FeedUpdate updateFor(LinkState state) {
    Network network = state.network();
    List<LinkLayers> held = state.layers().links();
    BitSet listed = new BitSet();
    List<LinkRecord> newLinks = new ArrayList<>();
    int expected = 0;
    for (LinkRecord link : topology.links()) {
      // The state mostly has the feed's order, which spares looking each link up.
      boolean inPlace = expected < held.size() && held.get(expected).id().equals(link.id());
      int index = inPlace ? expected : network.linkIndex(link.id());
      if (index != Network.ABSENT) {
        listed.set(index);
        expected = index + 1;
      }
      if (index == Network.ABSENT || isNews(link, held.get(index))) {
        newLinks.add(link);
      }
    }

    List<String> withdrawnLinks = new ArrayList<>();
    BitSet endsOfOwn = new BitSet();
    BitSet keptNodes = new BitSet();
    for (int index = 0; index < held.size(); index++) {
      LinkLayers link = held.get(index);
      boolean gone = !listed.get(index) && isOwn(feed, link) && !awaited.contains(link.id());
      if (gone) {
        withdrawnLinks.add(link.id());
      }
      BitSet ends = listed.get(index) || gone ? endsOfOwn : keptNodes;
      ends.set(network.tail(2 * index));
      ends.set(network.head(2 * index));
    }

    List<NodeRecord> newNodes = new ArrayList<>();
    for (NodeRecord node : topology.nodes()) {
      int index = network.nodeIndex(node.id());
      if (index != Network.ABSENT) {
        keptNodes.set(index);
      }
      if (index == Network.ABSENT || isNews(node, state.layers().nodes().get(index))) {
        newNodes.add(node);
      }
    }
    List<String> withdrawnNodes = new ArrayList<>();
    for (int index = 0; index < network.nodes().size(); index++) {
      NodeLayers node = state.layers().nodes().get(index);
      if (!keptNodes.get(index)
          && (node.owner().equals(feed)
              || (node.owner().equals(Owners.UNCLAIMED) && endsOfOwn.get(index)))) {
        withdrawnNodes.add(node.id());
      }
    }
    return new FeedUpdate(feed, overrules, withdrawnLinks, withdrawnNodes, newNodes, newLinks);
  }

  private boolean isNews(NodeRecord node, NodeLayers held) {
    return isNews(
        held.owner(), held.advertised().equals(node), overrules && held.hasOperatorFigures());
  }

  private boolean isNews(LinkRecord link, LinkLayers held) {
    return isNews(
        held.owner(), held.advertised().equals(link), overrules && held.hasOperatorFigures());
  }

  /** What two feeds report stays with the first, or they would take it from each other for ever. */
  private boolean isNews(String owner, boolean same, boolean overruled) {
    return owner.equals(feed) ? !same || overruled : !Owners.isFeed(owner);
  }
}
