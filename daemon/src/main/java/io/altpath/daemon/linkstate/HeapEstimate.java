package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.commands.Update;
import java.util.List;

/**
 * Estimates the heap that a node or link takes in the link state, with its indices. It allows for
 * an operator's changes beforehand, so that none of those makes the estimate grow.
 */
final class HeapEstimate {
  private static final int NODE_BYTES = 300;
  private static final int LINK_BYTES = 580;
  private static final int OWN_REVERSE_BYTES = 260;
  private static final int LIST_BYTES = 24;
  private static final int INDEX_BYTES = 70;

  /** The builder's and the listeners' notes on a node or link that a command touches. */
  private static final int CHANGE_BYTES = 250;

  /** A changed link, while its earlier self lives on. */
  private static final int COPY_BYTES = 450;

  private static final int LINKS_PER_REMOVED_NODE = 16;
  private static final int STRING_BYTES = 56;
  private static final int NUMBER_BYTES = 24;
  private static final int PREFIX_BYTES = 140;

  private HeapEstimate() {}

  static long of(NodeLayers layers) {
    return of(layers.effective());
  }

  static long of(LinkLayers layers) {
    return of(layers.effective(), layers.advertised());
  }

  /** What a rebuild takes beside the network that it starts from, for so many nodes and links. */
  static long ofIndices(long elements) {
    return INDEX_BYTES * elements;
  }

  /** What a command takes until it is published, in a network of so many nodes and links. */
  static long whileApplying(Command command, long elements) {
    if (command instanceof Update update) {
      long removed =
          update.replace()
              ? elements
              : update.removeLinks().size()
                  + (long) LINKS_PER_REMOVED_NODE * update.removeNodes().size();
      long changed = (long) update.nodeChanges().size() + update.linkChanges().size();
      return ofGiven(update.nodes(), update.links())
          + CHANGE_BYTES * Math.min(removed, elements)
          + (CHANGE_BYTES + COPY_BYTES) * Math.min(changed, elements);
    }
    if (command instanceof FeedUpdate update) {
      long withdrawn = (long) update.withdrawnNodes().size() + update.withdrawnLinks().size();
      return ofGiven(update.nodes(), update.links()) + CHANGE_BYTES * withdrawn;
    }
    return (CHANGE_BYTES + COPY_BYTES)
        * (command instanceof BookingChange change ? 1L + change.booked().size() : 1);
  }

  private static long ofGiven(List<NodeRecord> nodes, List<LinkRecord> links) {
    long bytes = 0;
    for (NodeRecord node : nodes) {
      bytes += CHANGE_BYTES + of(node);
    }
    for (LinkRecord link : links) {
      bytes += CHANGE_BYTES + of(link, link);
    }
    // In an empty network, the links declare their ends.
    return bytes + (nodes.isEmpty() ? (long) NODE_BYTES * links.size() : 0);
  }

  private static long of(NodeRecord node) {
    return NODE_BYTES
        + of(node.id())
        + of(node.name())
        + of(node.srv6Sid())
        + (long) PREFIX_BYTES * node.prefixes().size()
        + (long) NUMBER_BYTES * node.srgb().size();
  }

  private static long of(LinkRecord link, LinkRecord advertised) {
    long bytes = LINK_BYTES + of(link.id()) + of(link.from()) + of(link.to()) + of(link.forward());
    boolean symmetric = advertised.forward().equals(advertised.back());
    return link.back() == null
        ? bytes
        : bytes + of(link.back()) + (symmetric ? 0 : OWN_REVERSE_BYTES);
  }

  private static long of(LinkDirection direction) {
    return of(direction.groups())
        + of(direction.addresses())
        + of(direction.srv6Sid())
        + (long) NUMBER_BYTES * direction.srlgs().size();
  }

  private static long of(List<String> texts) {
    long bytes = texts.isEmpty() ? 0 : LIST_BYTES;
    for (int i = 0; i < texts.size(); i++) {
      bytes += of(texts.get(i));
    }
    return bytes;
  }

  private static long of(String text) {
    return text.isEmpty() ? 0 : STRING_BYTES + 2L * text.length();
  }
}
