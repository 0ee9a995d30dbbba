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
import io.altpath.storage.Alignment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Works out the command that brings link state into line with a feed's topology. {@link LinkLayers}
 * then decides between its values and the operator's. It looks only at what has changed in either
 * since the last time, and at what differed then. For one thread at a time.
 */
final class FeedReconciler {
  /** The nodes or the links: R is the feed's record of one, and L its layers in the state. */
  private static final class Comparison<R, L> {
    private final Map<String, R> listed = new HashMap<>();

    /** The ids that the feed and the state may not agree on. */
    private final Set<String> inDoubt = new LinkedHashSet<>();

    private final Function<R, String> recordId;
    private final Function<L, String> layersId;
    private List<R> records = List.of();
    private List<L> held = List.of();

    Comparison(Function<R, String> recordId, Function<L, String> layersId) {
      this.recordId = recordId;
      this.layersId = layersId;
    }

    void follow(List<R> laterRecords, List<L> laterHeld) {
      Alignment<R> change = Alignment.of(records, laterRecords);
      change.removed().forEach(each -> listed.remove(recordId.apply(each)));
      change.added().forEach(each -> listed.put(recordId.apply(each), each));
      change.changed().forEach(each -> inDoubt.add(recordId.apply(each)));
      Alignment.of(held, laterHeld).changed().forEach(each -> inDoubt.add(layersId.apply(each)));
      records = laterRecords;
      held = laterHeld;
    }

    /** Returns the records that are news, and marks the indices of what the feed does not list. */
    List<R> news(ToIntFunction<String> indexOf, BiPredicate<R, L> isNews, BitSet unlisted) {
      List<R> news = new ArrayList<>();
      for (Iterator<String> ids = inDoubt.iterator(); ids.hasNext(); ) {
        String id = ids.next();
        R record = listed.get(id);
        int index = indexOf.applyAsInt(id);
        if (record == null && index != Network.ABSENT) {
          unlisted.set(index);
        } else if (record != null
            && (index == Network.ABSENT || isNews.test(record, held.get(index)))) {
          news.add(record);
        } else {
          ids.remove();
        }
      }
      return news;
    }
  }

  private final String feed;
  private final Comparison<NodeRecord, NodeLayers> nodes =
      new Comparison<>(NodeRecord::id, NodeLayers::id);
  private final Comparison<LinkRecord, LinkLayers> links =
      new Comparison<>(LinkRecord::id, LinkLayers::id);

  FeedReconciler(String feed) {
    this.feed = feed;
  }

  /**
   * Whether a feed decides that a link exists. It also claims those that a saved database or an
   * earlier release's state holds, which only their ids give away.
   */
  static boolean isOwn(String feed, LinkLayers link) {
    return link.owner().equals(feed)
        || (link.owner().equals(Owners.UNCLAIMED)
            && DirectionPairing.isNamedAfterItsInterfaces(link.advertised()));
  }

  /**
   * Returns the command for a state, which is empty if it needs none.
   *
   * @param awaited the links to keep although the feed lacks them
   * @param overrules as in {@link FeedUpdate}. Once false, it must stay so
   */
  FeedUpdate updateFor(
      LinkState state, TopologyRecord topology, Set<String> awaited, boolean overrules) {
    Network network = state.network();
    nodes.follow(topology.nodes(), state.layers().nodes());
    links.follow(topology.links(), state.layers().links());
    BitSet unlistedNodes = new BitSet();
    BitSet unlistedLinks = new BitSet();
    List<NodeRecord> newNodes =
        nodes.news(
            network::nodeIndex, (node, held) -> isNews(node, held, overrules), unlistedNodes);
    List<LinkRecord> newLinks =
        links.news(
            network::linkIndex, (link, held) -> isNews(link, held, overrules), unlistedLinks);
    List<String> withdrawnLinks = new ArrayList<>();
    BitSet keptLinks = new BitSet();
    for (int index : unlistedLinks.stream().toArray()) {
      LinkLayers link = state.layers().links().get(index);
      if (isOwn(feed, link) && !awaited.contains(link.id())) {
        withdrawnLinks.add(link.id());
      } else {
        keptLinks.set(index);
      }
    }
    List<String> withdrawnNodes = withdrawnNodes(state, unlistedNodes, keptLinks);
    return new FeedUpdate(feed, overrules, withdrawnLinks, withdrawnNodes, newNodes, newLinks);
  }

  /** A node that the feed does not list stays for as long as such a link that ends there does. */
  private List<String> withdrawnNodes(LinkState state, BitSet unlisted, BitSet keptLinks) {
    Network network = state.network();
    if (unlisted.isEmpty()) {
      return List.of();
    }
    BitSet endsOfKept = new BitSet();
    BitSet endsOfOwn = new BitSet();
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      (keptLinks.get(Network.linkOf(arc)) ? endsOfKept : endsOfOwn).set(network.tail(arc));
    }
    List<String> withdrawn = new ArrayList<>();
    for (int index : unlisted.stream().toArray()) {
      NodeLayers node = state.layers().nodes().get(index);
      if (!endsOfKept.get(index)
          && (node.owner().equals(feed)
              || (node.owner().equals(Owners.UNCLAIMED) && endsOfOwn.get(index)))) {
        withdrawn.add(node.id());
      }
    }
    return withdrawn;
  }

  private boolean isNews(NodeRecord node, NodeLayers held, boolean overrules) {
    return isNews(
        held.owner(), held.advertised().equals(node), overrules && held.hasOperatorFigures());
  }

  private boolean isNews(LinkRecord link, LinkLayers held, boolean overrules) {
    return isNews(
        held.owner(), held.advertised().equals(link), overrules && held.hasOperatorFigures());
  }

  /** What two feeds report stays with the first, or they would take it from each other for ever. */
  private boolean isNews(String owner, boolean same, boolean overruled) {
    return owner.equals(feed) ? !same || overruled : !Owners.isFeed(owner);
  }
}
