package io.altpath.daemon.schema;

import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a router needs to send packets along a path. The next hop chooses the first link, so labels
 * and SIDs start with the second.
 *
 * @param nodes the messages of the paths' network, by index
 * @param links likewise
 */
public record Segments(IntFunction<Node> nodes, IntFunction<Link> links) {
  /** For answers that are to carry none. */
  public static final Segments NONE =
      new Segments(index -> Node.getDefaultInstance(), index -> Link.getDefaultInstance());

  /** For paths in the network of this resolved topology. */
  public static Segments of(Topology topology) {
    return new Segments(topology::getNodes, topology::getLinks);
  }

  /** Whether any of these has an address, a label or a SID. */
  public static boolean anyIn(Collection<Node> nodes, Collection<Link> links) {
    return nodes.stream().anyMatch(node -> !node.getSrv6Sid().isEmpty())
        || links.stream().anyMatch(Segments::anyIn);
  }

  /** Adds to a path's message as much as the topology says. */
  public void describe(Path path, io.altpath.v1.Path.Builder message) {
    if (equals(NONE)) {
      return;
    }
    message.addAllNextHops(nextHops(path.arc(0)));
    List<Integer> labels = labels(path);
    if (labels != null) {
      message.addAllLabels(labels);
    }
    List<String> sids = sids(path);
    if (sids != null) {
      message.addAllSrv6Sids(sids);
    }
  }

  /** Returns the addresses of the interface that an arc enters. */
  public List<String> nextHops(int arc) {
    return addresses(arc ^ 1);
  }

  /** Returns the addresses of the interface that an arc leaves. */
  public List<String> addresses(int arc) {
    return isForward(arc)
        ? link(arc).getAddressesList()
        : link(arc).getReverse().getAddressesList();
  }

  public boolean hasLabel(int arc) {
    return isForward(arc) ? link(arc).hasLabel() : link(arc).getReverse().hasLabel();
  }

  /** Returns an arc's End.X SID, which is empty if unknown. */
  public String sid(int arc) {
    return isForward(arc) ? link(arc).getSrv6Sid() : link(arc).getReverse().getSrv6Sid();
  }

  /** Returns the label stack, outermost first, or null if a label is unknown. */
  public @Nullable List<Integer> labels(Path path) {
    for (int i = 1; i < path.hops(); i++) {
      if (!hasLabel(path.arc(i))) {
        return null;
      }
    }
    List<Integer> labels = new ArrayList<>(path.hops());
    for (int i = 1; i < path.hops(); i++) {
      int arc = path.arc(i);
      labels.add(isForward(arc) ? link(arc).getLabel() : link(arc).getReverse().getLabel());
    }
    return labels;
  }

  /** Returns the End.X SIDs and then the destination's, or null if one is unknown. */
  public @Nullable List<String> sids(Path path) {
    String last = nodes.apply(path.node(path.hops())).getSrv6Sid();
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

  private static boolean anyIn(Link link) {
    return link.getAddressesCount() + link.getReverse().getAddressesCount() > 0
        || link.hasLabel()
        || link.getReverse().hasLabel()
        || !(link.getSrv6Sid().isEmpty() && link.getReverse().getSrv6Sid().isEmpty());
  }

  private Link link(int arc) {
    return links.apply(Network.linkOf(arc));
  }

  private static boolean isForward(int arc) {
    return (arc & 1) == 0;
  }
}
