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
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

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
    Set<String> linkIds = topology.links().stream().map(LinkRecord::id).collect(Collectors.toSet());
    List<String> withdrawnLinks = new ArrayList<>();
    Set<String> endsOfOwn = new HashSet<>();
    Set<String> keptNodes =
        topology.nodes().stream()
            .map(NodeRecord::id)
            .collect(Collectors.toCollection(HashSet::new));
    for (LinkLayers link : state.layers().links()) {
      boolean listed = linkIds.contains(link.id());
      boolean gone = !listed && isOwn(feed, link) && !awaited.contains(link.id());
      if (gone) {
        withdrawnLinks.add(link.id());
      }
      Collections.addAll(
          listed || gone ? endsOfOwn : keptNodes, link.advertised().from(), link.advertised().to());
    }
    List<String> withdrawnNodes =
        state.layers().nodes().stream()
            .filter(
                node ->
                    node.owner().equals(feed)
                        || (node.owner().equals(Owners.UNCLAIMED) && endsOfOwn.contains(node.id())))
            .map(NodeLayers::id)
            .filter(id -> !keptNodes.contains(id))
            .toList();
    return new FeedUpdate(
        feed,
        overrules,
        withdrawnLinks,
        withdrawnNodes,
        topology.nodes().stream().filter(node -> isNews(node, state)).toList(),
        topology.links().stream().filter(link -> isNews(link, state)).toList());
  }

  private boolean isNews(NodeRecord node, LinkState state) {
    int index = state.network().nodeIndex(node.id());
    if (index == Network.ABSENT) {
      return true;
    }
    NodeLayers held = state.layers().nodes().get(index);
    return isNews(held.owner(), held.advertised().equals(node), held.hasOperatorFigures());
  }

  private boolean isNews(LinkRecord link, LinkState state) {
    int index = state.network().linkIndex(link.id());
    if (index == Network.ABSENT) {
      return true;
    }
    LinkLayers held = state.layers().links().get(index);
    return isNews(held.owner(), held.advertised().equals(link), held.hasOperatorFigures());
  }

  /** What two feeds report stays with the first, or they would take it from each other for ever. */
  private boolean isNews(String owner, boolean same, boolean hasOperatorFigures) {
    return owner.equals(feed) ? !same || (overrules && hasOperatorFigures) : !Owners.isFeed(owner);
  }
}
