package io.altpath.daemon.policy.delegation;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.graph.Network;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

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
    BitSet changedNodes = new BitSet();
    for (int node = 0; node < now.nodes().size(); node++) {
      int was =
          earlierIndex(node, now.nodeId(node), old.nodes().size(), old::nodeId, old::nodeIndex);
      if (was == Network.ABSENT
          || !old.node(was).equals(now.node(node))
          || !before.state().node(was).equals(after.state().node(node))) {
        changedNodes.set(node);
      }
    }
    BitSet kept = new BitSet();
    IntFunction<String> idAt = old::linkId;
    ToIntFunction<String> indexOf = old::linkIndex;
    // Links keep their order, so nearly each follows the one before.
    int expected = 0;
    for (int link = 0; link < now.links().size(); link++) {
      int was = earlierIndex(expected, now.linkId(link), old.links().size(), idAt, indexOf);
      if (was != Network.ABSENT) {
        kept.set(was);
        expected = was + 1;
      }
      if (was == Network.ABSENT
          || changedNodes.get(now.tail(2 * link))
          || changedNodes.get(now.head(2 * link))
          || !old.link(was).equals(now.link(link))
          || !before.state().link(was).equals(after.state().link(link))) {
        visitor.visit(
            was,
            link,
            was != Network.ABSENT
                && before.epoch() == after.epoch()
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

  private static LinkRecord unbooked(Snapshot snapshot, int link) {
    return snapshot.state().layers().links().get(link).unbooked();
  }

  private static int earlierIndex(
      int index, String id, int count, IntFunction<String> idAt, ToIntFunction<String> indexOf) {
    return index < count && idAt.apply(index).equals(id) ? index : indexOf.applyAsInt(id);
  }
}
