package io.altpath.daemon.policy.delegation;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.graph.Network;
import java.util.BitSet;
import java.util.List;

/** The links that differ between two snapshots, or have an end that does. */
final class ChangedLinks {
  /** Takes a link's index in each snapshot, which is {@link Network#ABSENT} where it is missing. */
  @FunctionalInterface
  interface Visitor {
    void visit(int before, int after, boolean onlyInBookings);
  }

  private ChangedLinks() {}

  /** Takes time in proportion to the network, but little for each link that is the same object. */
  static void forEach(Snapshot before, Snapshot after, Visitor visitor) {
    Network old = before.settled();
    Network now = after.settled();
    BitSet changedNodes = changedNodes(before, after);
    BitSet kept = new BitSet();
    // Links keep their order, so nearly each follows the one before.
    int expected = 0;
    for (int link = 0; link < now.links().size(); link++) {
      int same =
          countSame(
              old.links(),
              before.state().layers().links(),
              expected,
              now.links(),
              after.state().layers().links(),
              link);
      for (int i = 0; i < same && !changedNodes.isEmpty(); i++) {
        if (hasEndAmong(now, link + i, changedNodes)) {
          visitor.visit(expected + i, link + i, false);
        }
      }
      kept.set(expected, expected + same);
      expected += same;
      link += same;
      if (link == now.links().size()) {
        break;
      }
      int was = old.linkIndex(now.linkId(link));
      if (was == Network.ABSENT) {
        visitor.visit(was, link, false);
        continue;
      }
      kept.set(was);
      expected = was + 1;
      if (hasEndAmong(now, link, changedNodes)
          || !old.link(was).equals(now.link(link))
          || !before.state().link(was).equals(after.state().link(link))) {
        visitor.visit(
            was,
            link,
            before.epoch() == after.epoch()
                && changedNodes.isEmpty()
                && unbooked(before, was).equals(unbooked(after, link)));
      }
    }
    for (int was = kept.nextClearBit(0);
        was < old.links().size();
        was = kept.nextClearBit(was + 1)) {
      visitor.visit(was, Network.ABSENT, false);
    }
  }

  private static boolean hasEndAmong(Network network, int link, BitSet nodes) {
    return nodes.get(network.tail(2 * link)) || nodes.get(network.head(2 * link));
  }

  private static BitSet changedNodes(Snapshot before, Snapshot after) {
    Network old = before.settled();
    Network now = after.settled();
    BitSet changed = new BitSet();
    int expected = 0;
    for (int node = 0; node < now.nodes().size(); node++) {
      node +=
          countSame(
              old.nodes(),
              before.state().layers().nodes(),
              expected,
              now.nodes(),
              after.state().layers().nodes(),
              node);
      if (node == now.nodes().size()) {
        break;
      }
      int was = old.nodeIndex(now.nodeId(node));
      expected = was + 1;
      if (was == Network.ABSENT
          || !old.node(was).equals(now.node(node))
          || !before.state().node(was).equals(after.state().node(node))) {
        changed.set(node);
      }
    }
    return changed;
  }

  /**
   * Counts the elements, from an old and a new index on, that are the very same in both their
   * forms.
   */
  @SuppressWarnings("ReferenceEquality") // To look inside each would take ten times as long.
  private static int countSame(
      List<?> old, List<?> oldLayers, int was, List<?> now, List<?> layers, int is) {
    int most = Math.min(old.size() - was, now.size() - is);
    int count = 0;
    while (count < most
        && oldLayers.get(was + count) == layers.get(is + count)
        && (old.get(was + count) == now.get(is + count)
            || old.get(was + count).equals(now.get(is + count)))) {
      count++;
    }
    return count;
  }

  private static LinkRecord unbooked(Snapshot snapshot, int link) {
    return snapshot.state().layers().links().get(link).unbooked();
  }
}
