package io.altpath.search.core;

import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.storage.Chunks;
import java.util.List;
import org.agrona.collections.IntArrayList;

/**
 * The nodes and links that may differ between two networks with the same indices. It takes time in
 * proportion to the change when one network is a changed copy of the other.
 */
public final class NetworkDifference {
  private final IntArrayList nodes = new IntArrayList();
  private final IntArrayList links = new IntArrayList();
  private boolean changesSrlgs;

  /** Compares two networks, and says whether every index means the same in both. */
  @SuppressWarnings("ReferenceEquality") // An equal copy of a link merely counts as a difference.
  public boolean compare(Network before, Network after) {
    nodes.clear();
    links.clear();
    changesSrlgs = false;
    if (before.nodes().size() != after.nodes().size()
        || before.links().size() != after.links().size()
        || !compareNodes(before.nodes(), after.nodes())
        || !compareLinks(before.links(), after.links())) {
      return false;
    }
    for (int link = 0; link < after.links().size() && !nodes.isEmpty(); link++) {
      if (before.link(link) == after.link(link)
          && (differs(before, after, after.tail(2 * link))
              || differs(before, after, after.head(2 * link)))) {
        links.addInt(link);
      }
    }
    return true;
  }

  public IntArrayList nodes() {
    return nodes;
  }

  /** The links that were replaced, or have an end that differs. */
  public IntArrayList links() {
    return links;
  }

  public boolean changesSrlgs() {
    return changesSrlgs;
  }

  private boolean compareNodes(List<Node> before, List<Node> after) {
    for (int i = Chunks.nextDifference(before, after, 0);
        i < after.size();
        i = Chunks.nextDifference(before, after, i + 1)) {
      if (!before.get(i).id().equals(after.get(i).id())) {
        return false;
      } else if (!before.get(i).equals(after.get(i))) {
        nodes.addInt(i);
      }
    }
    return true;
  }

  private boolean compareLinks(List<Link> before, List<Link> after) {
    for (int i = Chunks.nextDifference(before, after, 0);
        i < after.size();
        i = Chunks.nextDifference(before, after, i + 1)) {
      Link old = before.get(i);
      Link link = after.get(i);
      if (!old.id().equals(link.id())
          || !old.from().equals(link.from())
          || !old.to().equals(link.to())) {
        return false;
      }
      links.addInt(i);
      changesSrlgs |= !old.srlgs().equals(link.srlgs());
    }
    return true;
  }

  private static boolean differs(Network before, Network after, int node) {
    return !before.node(node).equals(after.node(node));
  }
}
