package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import java.util.List;

/** Estimates the heap that a node or link takes in the link state, with its indices. */
final class HeapEstimate {
  private static final int NODE_BYTES = 300;
  private static final int LINK_BYTES = 700;
  private static final int STRING_BYTES = 56;
  private static final int NUMBER_BYTES = 24;
  private static final int PREFIX_BYTES = 140;

  private HeapEstimate() {}

  static long of(NodeLayers layers) {
    NodeRecord node = layers.effective();
    return NODE_BYTES
        + of(node.id())
        + of(node.name())
        + of(node.srv6Sid())
        + (long) PREFIX_BYTES * node.prefixes().size()
        + (long) NUMBER_BYTES * node.srgb().size();
  }

  static long of(LinkLayers layers) {
    LinkRecord link = layers.effective();
    long bytes = LINK_BYTES + of(link.id()) + of(link.from()) + of(link.to()) + of(link.forward());
    return link.back() == null ? bytes : bytes + of(link.back());
  }

  private static long of(LinkDirection direction) {
    return of(direction.groups())
        + of(direction.addresses())
        + of(direction.srv6Sid())
        + (long) NUMBER_BYTES * direction.srlgs().size();
  }

  private static long of(List<String> texts) {
    return texts.isEmpty() ? 0 : texts.stream().mapToLong(HeapEstimate::of).sum();
  }

  private static long of(String text) {
    return text.isEmpty() ? 0 : STRING_BYTES + 2L * text.length();
  }
}
