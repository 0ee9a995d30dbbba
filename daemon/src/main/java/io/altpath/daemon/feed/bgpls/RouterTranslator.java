package io.altpath.daemon.feed.bgpls;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.daemon.wire.bgp.LinkStateAttribute;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.OfNode;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.OfPrefix;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.NodeDescriptor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns what one router advertises in one area into an {@link IgpRouter}. */
final class RouterTranslator {
  private static final int OVERLOAD = 0x80;
  private static final int ATTACHED = 0x40;
  private static final int AREA_BORDER = 0x10;

  private static final int ISIS_SID_READVERTISED = 0x80;
  private static final int ISIS_SID_OF_NODE = 0x40;
  private static final int ISIS_PREFIX_READVERTISED = 0x40;
  private static final int ISIS_PREFIX_OF_NODE = 0x20;
  private static final int OSPF_SID_MAPPED = 0x20;
  private static final int OSPF_PREFIX_OF_NODE = 0x40;
  private static final int OSPFV3_PREFIX_OF_NODE = 0x20;

  /** End.DT6, End.DT4 and End.DT46, plain and with compressed SIDs. */
  private static final Set<Integer> DECAPSULATING = Set.of(18, 19, 20, 62, 63, 64);

  /** The flavours of End, likewise. */
  private static final Set<Integer> END =
      Set.of(1, 2, 3, 4, 28, 29, 30, 31, 42, 43, 44, 45, 46, 47, 48, 49, 50);

  private final NodeDescriptor node;
  private final List<Advertisement> advertised;
  private final RouterIds ids;

  RouterTranslator(NodeDescriptor node, List<Advertisement> advertised, RouterIds ids) {
    this.node = node;
    this.advertised = advertised;
    this.ids = ids;
  }

  /**
   * Returns null if it has no Node NLRI, which alone says what it is called and if it is drained.
   */
  @Nullable IgpRouter translate() {
    OfNode own = null;
    for (Advertisement each : advertised) {
      own = each.nlri().subject() instanceof Nlri.Node ? each.attribute().node() : own;
    }
    if (own == null) {
      return null;
    }
    List<IgpPrefix> prefixes = prefixes(advertised);
    return new IgpRouter(
        ids.of(node),
        node.router(),
        own.name(),
        flags(own, prefixes),
        own.areas(),
        new AdjacencyTranslator(node, ids).translate(advertised),
        prefixes,
        Map.of(),
        new SegmentRouting(
            srgb(own), sidIndex(), msd(), List.of(), sids(END), sids(DECAPSULATING)));
  }

  static List<IgpPrefix> prefixes(List<Advertisement> advertised) {
    List<IgpPrefix> prefixes = new ArrayList<>();
    for (Advertisement each : advertised) {
      if (each.nlri().subject() instanceof Nlri.Reachability reachability
          && each.attribute().prefix().routed()
          && AdjacencyTranslator.isRouted(each.nlri())) {
        OfPrefix attribute = each.attribute().prefix();
        prefixes.add(
            new IgpPrefix(
                reachability.prefix(),
                type(reachability, attribute),
                Math.max(0, attribute.metric())));
      }
    }
    prefixes.sort(Comparator.comparing(IgpPrefix::prefix));
    return prefixes;
  }

  private static RouteType type(Nlri.Reachability reachability, OfPrefix attribute) {
    return switch (reachability.ospfRouteType()) {
      case 2 -> RouteType.INTER_AREA;
      case 3, 5 -> RouteType.EXTERNAL_1;
      case 4, 6 -> RouteType.EXTERNAL_2;
      default -> attribute.leakedDown() ? RouteType.INTER_AREA : RouteType.INTRA_AREA;
    };
  }

  /** BGP-LS does not carry which families a router routes, so IPv6 goes by its prefixes. */
  private Set<Flag> flags(OfNode own, List<IgpPrefix> prefixes) {
    Set<Flag> flags =
        EnumSet.of(ExportedIgp.of(node) == ExportedIgp.OSPFV3 ? Flag.IPV6 : Flag.IPV4);
    for (IgpPrefix each : prefixes) {
      if (each.prefix().family() == AddressFamily.IPV6) {
        flags.add(Flag.IPV6);
      }
    }
    for (Advertisement each : advertised) {
      if (each.nlri().topology() == AdjacencyTranslator.IPV6_TOPOLOGY) {
        flags.add(Flag.MULTI_TOPOLOGY);
      }
    }
    if (refusesTransit(own, prefixes)) {
      flags.add(Flag.OVERLOADED);
    }
    if (own.ipv6Overloaded()) {
      flags.add(Flag.IPV6_OVERLOADED);
    }
    int border =
        switch (node.protocol()) {
          case ISIS_LEVEL_1 -> ATTACHED;
          case ISIS_LEVEL_2 -> 0;
          case OSPF_V2, OSPF_V3 -> AREA_BORDER;
        };
    if ((own.flags() & border) != 0) {
      flags.add(Flag.BORDER);
    }
    return flags;
  }

  /** An OSPFv3 instance for IPv4 clears the V6 bit on every router (RFC 5838). */
  private boolean refusesTransit(OfNode own, List<IgpPrefix> prefixes) {
    int needed = 0;
    if (node.protocol() == NodeDescriptor.Protocol.OSPF_V3) {
      boolean forIpv4 =
          prefixes.stream().anyMatch(each -> each.prefix().family() == AddressFamily.IPV4);
      needed = forIpv4 ? OfNode.ROUTER : OfNode.ROUTER | OfNode.V6;
    }
    return (own.flags() & (OVERLOAD | needed)) != needed;
  }

  /** One bad range shifts every index after it, so RFC 8660 has the whole SRGB ignored. */
  private static List<LabelBlock> srgb(OfNode own) {
    List<LabelBlock> blocks = new ArrayList<>();
    for (LinkStateAttribute.LabelRange range : own.srgb()) {
      if (range.first() < IpAddresses.MIN_LABEL
          || range.size() == 0
          || range.first() + range.size() - 1 > IpAddresses.MAX_LABEL) {
        return ImmutableList.of();
      }
      blocks.add(new LabelBlock(range.first(), range.size()));
    }
    return ImmutableList.copyOf(blocks);
  }

  /** That of its router id, or else of its lowest IPv4 address. */
  private OptionalLong sidIndex() {
    String id = ids.of(node);
    NavigableMap<Prefix, Long> indices = new TreeMap<>();
    for (Advertisement each : Lists.reverse(advertised)) {
      OfPrefix attribute = each.attribute().prefix();
      if (attribute.sidIndex() != ABSENT
          && attribute.routed()
          && each.nlri().topology() == 0
          && each.nlri().subject() instanceof Nlri.Reachability host
          && host.prefix().family() == AddressFamily.IPV4
          && host.prefix().length() == Integer.SIZE
          && type(host, attribute) == RouteType.INTRA_AREA) {
        if (host.prefix().address().getHostAddress().equals(id)) {
          return OptionalLong.of(attribute.sidIndex());
        } else if (isNodeSid(attribute)) {
          indices.putIfAbsent(host.prefix(), attribute.sidIndex());
        }
      }
    }
    return indices.isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(indices.firstEntry().getValue());
  }

  /** An anycast SID, or one that it only passes on, may lead to another router. */
  private boolean isNodeSid(OfPrefix prefix) {
    // The prefix's own flags overrule those of its SID (RFC 8667, section 2.1.1.2).
    if (node.protocol().isIsis() && prefix.flags() != ABSENT) {
      return (prefix.flags() & (ISIS_PREFIX_READVERTISED | ISIS_PREFIX_OF_NODE))
          == ISIS_PREFIX_OF_NODE;
    } else if (node.protocol().isIsis()) {
      return (prefix.sidFlags() & (ISIS_SID_READVERTISED | ISIS_SID_OF_NODE)) == ISIS_SID_OF_NODE;
    }
    int ofNode =
        ExportedIgp.of(node) == ExportedIgp.OSPFV3 ? OSPFV3_PREFIX_OF_NODE : OSPF_PREFIX_OF_NODE;
    return (prefix.sidFlags() & OSPF_SID_MAPPED) == 0
        && (prefix.flags() == ABSENT || (prefix.flags() & ofNode) != 0);
  }

  /** The lowest of the node's and its links'. */
  private OptionalInt msd() {
    int least = Integer.MAX_VALUE;
    for (Advertisement each : advertised) {
      int msd = each.attribute().node().msd();
      least = msd > 0 ? Math.min(least, msd) : least;
    }
    return least == Integer.MAX_VALUE ? OptionalInt.empty() : OptionalInt.of(least);
  }

  private List<String> sids(Set<Integer> behaviors) {
    Set<String> sids = new TreeSet<>();
    for (Advertisement each : advertised) {
      if (each.nlri().subject() instanceof Nlri.Srv6Sid sid
          && behaviors.contains(each.attribute().behavior())) {
        sids.add(sid.sid());
      }
    }
    return List.copyOf(sids);
  }
}
