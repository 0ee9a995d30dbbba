package io.altpath.daemon.policy.steering;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which paths one policy's encoding can express in one link state, and their segments. */
final class SegmentEncoder {
  /** The most that the kernel pushes. */
  private static final int MAX_LABELS = 30;

  /** The most that are sure to fit the 1,024 characters that iproute2 reads. */
  private static final int MAX_SIDS = 24;

  /** A head end routes an encapsulated packet anew, so paths with one first SID share an exit. */
  record FirstSid(int headEnd, Inet6Address sid) {}

  private final Policy policy;
  private final Snapshot snapshot;
  private final TunnelViews views;
  private final LinkState state;
  private final Network network;
  private final Segments segments;
  private final int headEnd;
  private final int destination;

  private final Map<FirstSid, InetAddress> exits;

  /** {@code exits} holds the next hop to each first SID of the paths encoded so far. */
  SegmentEncoder(PolicyContext context, Map<FirstSid, InetAddress> exits, TunnelViews views) {
    this.snapshot = context.snapshot();
    this.views = views;
    this.policy = context.policy();
    this.state = context.snapshot().state();
    this.network = state.network();
    this.segments = state.segments();
    this.headEnd = context.headEnd();
    this.destination = context.destination();
    this.exits = exits;
  }

  /** Says why a path of this state is not eligible, or returns null if it is. */
  @Nullable String whyIneligible(Path path) {
    String reason = whyIneligible(path.arc(0));
    if (reason != null || policy.encoding() == Encoding.FIRST_HOP) {
      return reason;
    }
    Path encoded = encoded(path);
    if (encoded.segments().isEmpty()) {
      return missingSid(path);
    }
    if (policy.encoding() == Encoding.SRV6) {
      return whySidsIneligible(encoded);
    }
    int labels = encoded.segments().size() - 1;
    return labels > maxLabels()
        ? "it needs %d labels, and the limit is %d".formatted(labels, maxLabels())
        : null;
  }

  /**
   * Returns a class's best paths among those that this tunnel can push.
   *
   * @param usable a network with this state's indices
   */
  List<Path> search(Network usable, TrafficClass wanted) {
    int most = policy.encoding() == Encoding.SRV6 ? MAX_SIDS : maxLabels() + 1;
    TrafficClass withinDepth =
        wanted.toBuilder()
            .maxSegments(Math.min(wanted.maxSegments(), most))
            .protect(Set.of())
            .build();
    List<Link> changed = new ArrayList<>();
    for (int arc : LeavingArcs.in(usable).of(headEnd)) {
      if (whyIneligible(arc) != null) {
        changed.add(usable.link(Network.linkOf(arc)).withDown(true));
      }
    }
    Network restricted = usable.withLinks(changed).withSegmentView(view().view());
    return view().solver().route(restricted, withinDepth, headEnd, destination).paths();
  }

  /**
   * Encodes an eligible path of this state, and claims the exit to its first SID.
   *
   * @param way all that the packets cross, beyond the path too
   */
  EncodedPath encode(Path path, SteeredWay way, PrefixCoverage coverage) {
    List<Integer> labels = List.of();
    List<Inet6Address> sids = List.of();
    if (policy.encoding() == Encoding.MPLS) {
      labels =
          encoded(path).segments().stream()
              .skip(1)
              .map(segment -> segments.label(path, segment).orElseThrow())
              .toList();
    } else if (policy.encoding() == Encoding.SRV6) {
      sids = sids(encoded(path));
      exits.put(new FirstSid(headEnd, sids.get(0)), ipv6NextHop(path));
    }
    Map<AddressFamily, InetAddress> nextHops = new EnumMap<>(AddressFamily.class);
    for (Prefix prefix : policy.prefixes()) {
      nextHops.computeIfAbsent(
          prefix.family(), family -> Objects.requireNonNull(nextHop(path.arc(0), family)));
    }
    List<String> links = way.dearest().linkIds();
    List<String> otherLinks =
        way.arcs().stream()
            .map(arc -> network.linkId(Network.linkOf(arc)))
            .filter(id -> !links.contains(id))
            .distinct()
            .toList();
    List<InetAddress> linkAddresses =
        way.arcs().stream()
            .flatMap(arc -> Stream.ofNullable(nextHop(arc, AddressFamily.IPV4)))
            .toList();
    return new EncodedPath(
        links,
        nextHops,
        labels,
        sids,
        coverage,
        linkAddresses,
        new EncodedPath.Figures(otherLinks, way.delayNs(), way.hops()));
  }

  /** Says why an arc cannot be the first hop, or returns null if it can. */
  @Nullable String whyIneligible(int arc) {
    String neighbour = network.node(network.head(arc)).id();
    for (AddressFamily family : AddressFamily.values()) {
      boolean needed = policy.prefixes().stream().anyMatch(prefix -> prefix.family() == family);
      if (needed && nextHop(arc, family) == null) {
        return linkName(arc)
            + " has no "
            + (family == AddressFamily.IPV6 || policy.encoding() == Encoding.SRV6 ? "IPv6 " : "")
            + "address at "
            + neighbour;
      }
    }
    return null;
  }

  private @Nullable String whySidsIneligible(Path path) {
    if (state.node(destination).srv6Sid().isEmpty()) {
      return "node " + network.node(destination).id() + " has no SRv6 SID";
    }
    List<Inet6Address> sids = sids(path);
    if (sids.size() > MAX_SIDS) {
      return "it needs %d SIDs, and the limit is %d".formatted(sids.size(), MAX_SIDS);
    }
    FirstSid first = new FirstSid(headEnd, sids.get(0));
    InetAddress exit = exits.get(first);
    return exit == null || exit.equals(ipv6NextHop(path))
        ? null
        : "an earlier policy reaches " + Prefix.of(first.sid) + " over another link";
  }

  /**
   * The first SID is always the neighbour's. The head end's route to it catches other routers'
   * packets too, and a route to a farther SID would take those off their own paths.
   */
  private List<Inet6Address> sids(Path encoded) {
    List<String> sids = new ArrayList<>();
    for (Segment segment : Iterables.skip(encoded.segments(), 1)) {
      if (segment.isNode() && sids.isEmpty()) {
        sids.add(views.endSid(snapshot, encoded.node(1)));
      }
      sids.add(
          segment.isNode()
              ? views.endSid(snapshot, encoded.node(segment.end()))
              : segments.sid(encoded.arc(segment.start())));
    }
    sids.add(state.node(destination).srv6Sid());
    return sids.stream().map(IpAddresses::parseSid).toList();
  }

  /**
   * Returns the path with its list in the tunnel's view, where the first segment is the next hop.
   */
  private Path encoded(Path path) {
    return view()
        .solver()
        .withSegments(
            Path.of(network.withSegmentView(view().view()), path.arcs(), path.hops(), null));
  }

  /** Names the link at which a path can no longer be written, going back from its end. */
  private String missingSid(Path path) {
    int hop = path.hops() - 1;
    while (hop > 1
        && !encoded(
                Path.of(
                    network,
                    Arrays.copyOfRange(path.arcs(), hop, path.hops()),
                    path.hops() - hop,
                    null))
            .segments()
            .isEmpty()) {
      hop--;
    }
    return "%s has no %s at %s"
        .formatted(
            linkName(path.arc(hop)),
            policy.encoding() == Encoding.MPLS ? "label" : "SRv6 SID",
            network.nodeId(path.node(hop)));
  }

  private TunnelViews.TunnelView view() {
    return views.of(state, headEnd, policy.encoding());
  }

  private int maxLabels() {
    return (int) Math.min(state.node(headEnd).maxLabels().orElse(MAX_LABELS), MAX_LABELS);
  }

  private InetAddress ipv6NextHop(Path path) {
    return Objects.requireNonNull(nextHop(path.arc(0), AddressFamily.IPV6));
  }

  /** IPv4 packets can go by an IPv6 next hop, but not the other way round. */
  private @Nullable InetAddress nextHop(int arc, AddressFamily packets) {
    boolean needsIpv6 = packets == AddressFamily.IPV6 || policy.encoding() == Encoding.SRV6;
    InetAddress ipv4 = needsIpv6 ? null : nextHopIn(arc, AddressFamily.IPV4);
    return ipv4 != null ? ipv4 : nextHopIn(arc, AddressFamily.IPV6);
  }

  private @Nullable InetAddress nextHopIn(int arc, AddressFamily family) {
    return segments.nextHops(arc).stream()
        .map(IpAddresses::parse)
        .filter(
            address ->
                AddressFamily.of(address) == family && IpAddresses.namesOneInterface(address))
        .findFirst()
        .orElse(null);
  }

  private String linkName(int arc) {
    return "link " + network.link(Network.linkOf(arc)).id();
  }
}
