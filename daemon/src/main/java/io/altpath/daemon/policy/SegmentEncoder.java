package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final LinkState state;
  private final Network network;
  private final Segments segments;
  private final int headEnd;
  private final int destination;

  private final Map<FirstSid, InetAddress> exits;

  /** {@code exits} holds the next hop to each first SID of the paths encoded so far. */
  SegmentEncoder(PolicyContext context, Map<FirstSid, InetAddress> exits) {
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
    for (int i = 0; i < path.hops(); i++) {
      String reason = whyIneligible(path.arc(i));
      if (reason != null) {
        return reason;
      }
    }
    if (path.hops() > maxHops()) {
      return policy.encoding() == Encoding.MPLS
          ? "it needs %d labels, and the limit is %d".formatted(path.hops() - 1, maxHops() - 1)
          : "it needs %d SIDs, and the limit is %d".formatted(path.hops(), MAX_SIDS);
    }
    return policy.encoding() == Encoding.SRV6 ? whySidsIneligible(path) : null;
  }

  int maxHops() {
    long labels = state.node(headEnd).maxLabels().orElse(MAX_LABELS);
    return switch (policy.encoding()) {
      case SRV6 -> MAX_SIDS;
      case MPLS -> (int) Math.min(labels, MAX_LABELS) + 1;
      case FIRST_HOP -> Integer.MAX_VALUE;
    };
  }

  /** Takes down the arcs that no eligible path uses, in a network with this state's indices. */
  Network restrict(Network view) {
    List<Link> changed = new ArrayList<>();
    for (int i = 0; i < view.links().size(); i++) {
      boolean out = whyIneligible(2 * i) != null;
      boolean back = whyIneligible(2 * i + 1) != null;
      if (out || back) {
        Link link = view.link(i);
        Link down = link.withDown(true);
        changed.add(
            new Link(
                link.id(),
                link.from(),
                link.to(),
                (out ? down : link).forward(),
                (back ? down : link).reverse(),
                link.srlgs()));
      }
    }
    return view.withLinks(changed);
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
      labels = Objects.requireNonNull(segments.labels(path));
    } else if (policy.encoding() == Encoding.SRV6) {
      sids =
          Objects.requireNonNull(segments.sids(path)).stream().map(IpAddresses::parseSid).toList();
      exits.put(firstSid(path), ipv6NextHop(path));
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

  @Nullable String whyIneligible(int arc) {
    if (network.tail(arc) == headEnd) {
      return whyIneligibleAsFirstHop(arc);
    } else if (policy.encoding() == Encoding.MPLS && !segments.hasLabel(arc)) {
      return linkName(arc) + " has no label at " + network.node(network.tail(arc)).id();
    } else if (policy.encoding() == Encoding.SRV6 && segments.sid(arc).isEmpty()) {
      return linkName(arc) + " has no SRv6 SID at " + network.node(network.tail(arc)).id();
    }
    return null;
  }

  private @Nullable String whyIneligibleAsFirstHop(int arc) {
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
    FirstSid first = firstSid(path);
    InetAddress exit = exits.get(first);
    return exit == null || exit.equals(ipv6NextHop(path))
        ? null
        : "an earlier policy reaches " + Prefix.of(first.sid) + " over another link";
  }

  private FirstSid firstSid(Path path) {
    return new FirstSid(
        headEnd, IpAddresses.parseSid(Objects.requireNonNull(segments.sids(path)).get(0)));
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
