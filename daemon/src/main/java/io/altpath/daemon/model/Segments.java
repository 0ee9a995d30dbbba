package io.altpath.daemon.model;

import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a router needs to send packets along a path. The next hop chooses the first link, so labels
 * and SIDs start with the second.
 *
 * @param nodes the records of the paths' network, by index
 * @param links likewise
 */
public record Segments(IntFunction<NodeRecord> nodes, IntFunction<LinkRecord> links) {
  private static final NodeRecord BARE_NODE = NodeRecord.of("");
  private static final LinkRecord BARE_LINK =
      new LinkRecord("", "", "", LinkDirection.DEFAULT, null, false, LinkRecord.ReverseForm.NONE);

  /** For answers that are to carry none. */
  public static final Segments NONE = new Segments(index -> BARE_NODE, index -> BARE_LINK);

  public static boolean anyIn(NodeRecord node) {
    return !node.srv6Sid().isEmpty() || node.sidIndex().isPresent();
  }

  /** Whether a link has an address, a label or a SID. */
  public static boolean anyIn(LinkRecord link) {
    return anyIn(link.forward()) || (link.back() != null && anyIn(link.back()));
  }

  /** Returns the addresses of the interface that an arc enters. */
  public List<String> nextHops(int arc) {
    return addresses(arc ^ 1);
  }

  /** Returns the addresses of the interface that an arc leaves. */
  public List<String> addresses(int arc) {
    return direction(arc).addresses();
  }

  public boolean hasLabel(int arc) {
    return direction(arc).label().isPresent();
  }

  /** Returns an arc's End.X SID, which is empty if unknown. */
  public String sid(int arc) {
    return direction(arc).srv6Sid();
  }

  /** Returns the label that the router at the start of one of a path's segments reads, if known. */
  public OptionalInt label(Path path, Segment segment) {
    if (!segment.isNode()) {
      return direction(path.arc(segment.start())).label();
    }
    OptionalLong index = nodes.apply(path.node(segment.end())).sidIndex();
    return index.isEmpty()
        ? OptionalInt.empty()
        : LabelBlock.label(nodes.apply(path.node(segment.start())).srgb(), index.getAsLong());
  }

  /** Returns the label stack, outermost first, or null if a label is unknown. */
  public @Nullable List<Integer> labels(Path path) {
    List<Integer> labels = new ArrayList<>(path.hops());
    for (int i = 1; i < path.hops(); i++) {
      OptionalInt label = direction(path.arc(i)).label();
      if (label.isEmpty()) {
        return null;
      }
      labels.add(label.getAsInt());
    }
    return labels;
  }

  /** Returns the End.X SIDs and then the destination's, or null if one is unknown. */
  public @Nullable List<String> sids(Path path) {
    String last = nodes.apply(path.node(path.hops())).srv6Sid();
    if (last.isEmpty()) {
      return null;
    }
    List<String> sids = new ArrayList<>(path.hops());
    for (int i = 1; i < path.hops(); i++) {
      sids.add(sid(path.arc(i)));
    }
    sids.add(last);
    return sids.contains("") ? null : sids;
  }

  private static boolean anyIn(LinkDirection direction) {
    return !direction.addresses().isEmpty()
        || direction.label().isPresent()
        || !direction.srv6Sid().isEmpty();
  }

  private LinkDirection direction(int arc) {
    return links.apply(Network.linkOf(arc)).direction(arc);
  }
}
