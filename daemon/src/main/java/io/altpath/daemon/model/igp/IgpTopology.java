package io.altpath.daemon.model.igp;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.hash.Hashing;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.pairing.DirectionPair;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.storage.Alignment;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.agrona.collections.ObjectHashSet;

/**
 * Turns a link-state database into altpath's nodes and links. It remembers the last one, and
 * converts only what has changed since. For one thread.
 */
public final class IgpTopology {
  /** Whose unreserved bandwidth stands in when no available bandwidth is advertised. */
  public static final int DEFAULT_CLASS_TYPE = 7;

  /** All that a node is made from. */
  private record Advertised(
      List<IgpRouter> inAreas, List<Prefix> lans, List<IgpPrefix> externals, long maxMetric) {}

  private final int classType;

  /** Few sets of admin groups occur, so the links of one conversion share their names. */
  private final Map<List<Integer>, List<String>> groupNames = new HashMap<>();

  // What it was last given, and what that came to.
  private LinkStateDatabase last =
      new LinkStateDatabase(LinkStateDatabase.Protocol.OSPF, "", List.of(), Map.of());
  private List<IgpLink> lastLinks = List.of();
  private final Map<String, NodeRecord> nodes = new LinkedHashMap<>();
  private List<LinkRecord> links = List.of();

  public IgpTopology(int classType) {
    this.classType = classType;
  }

  /** Returns the topology. A link in both levels has its metrics from level 2. */
  public TopologyRecord of(LinkStateDatabase database, List<AreaLinks> areas) {
    groupNames.clear();
    List<IgpLink> distinct = distinct(areas);
    links = Alignment.of(lastLinks, distinct).map(links, link -> directions(link).toRecord());
    lastLinks = distinct;
    convertNodes(database);
    last = database;
    return new TopologyRecord(List.copyOf(nodes.values()), links);
  }

  /** Returns the links with no more than their routers state, for defaults to fill. */
  public List<DirectionPair> statedLinks(List<AreaLinks> areas) {
    return distinct(areas).stream().map(this::directions).toList();
  }

  private void convertNodes(LinkStateDatabase database) {
    Set<String> changed = changedNodes(last, database);
    List<IgpRouter> routers = routers(database);
    routers.removeIf(router -> !changed.contains(router.id()) || isStarting(router));
    routers.sort(Comparator.comparingLong(IgpRouter::systemId));
    Map<String, NodeRecord> converted =
        ImmutableMap.copyOf(Maps.transformValues(advertised(database, routers), IgpTopology::node));
    Sets.difference(changed, converted.keySet()).forEach(nodes::remove);
    nodes.putAll(converted);
  }

  /** IS-IS lists a router that is starting before it has its id, as if it were another one. */
  private static boolean isStarting(IgpRouter router) {
    return router.adjacencies().isEmpty() && router.id().equals(Long.toString(router.systemId()));
  }

  private static Set<String> changedNodes(LinkStateDatabase before, LinkStateDatabase now) {
    Set<String> ids = new HashSet<>();
    Alignment.of(routers(before), routers(now)).changed().forEach(router -> ids.add(router.id()));
    if (before.protocol() != now.protocol()) {
      routers(now).forEach(router -> ids.add(router.id()));
    }
    Sets.symmetricDifference(lans(before), lans(now)).forEach(lan -> ids.addAll(lan.routers()));
    Sets.symmetricDifference(before.externals().entrySet(), now.externals().entrySet())
        .forEach(each -> ids.add(each.getKey()));
    return ids;
  }

  private static List<IgpRouter> routers(LinkStateDatabase database) {
    List<IgpRouter> all = new ArrayList<>();
    database.areas().forEach(area -> all.addAll(area.routers()));
    return all;
  }

  private static Set<Pseudonode> lans(LinkStateDatabase database) {
    Set<Pseudonode> all = new HashSet<>();
    database.areas().forEach(area -> all.addAll(area.pseudonodes()));
    return all;
  }

  /** An id repeats only in another area. */
  private static List<IgpLink> distinct(List<AreaLinks> areas) {
    if (areas.size() == 1) {
      return areas.get(0).links();
    }
    List<IgpLink> all = new ArrayList<>();
    areas.forEach(area -> all.addAll(area.links()));
    Set<String> ids = new ObjectHashSet<>(2 * all.size());
    all.removeIf(link -> !ids.add(link.id()));
    return all;
  }

  private static Map<String, Advertised> advertised(
      LinkStateDatabase database, List<IgpRouter> routers) {
    // An IS-IS router may also drain itself with the highest metric that is still routed by.
    boolean ospf = database.protocol() == LinkStateDatabase.Protocol.OSPF;
    long maxMetric = ospf ? IgpAdjacency.MAX_OSPF_METRIC : IgpAdjacency.MAX_ISIS_METRIC - 1;
    Map<String, Advertised> byId = new LinkedHashMap<>();
    routers.forEach(
        router ->
            byId.computeIfAbsent(
                    router.id(),
                    id ->
                        new Advertised(
                            new ArrayList<>(1),
                            new ArrayList<>(0),
                            database.externals().getOrDefault(id, List.of()),
                            maxMetric))
                .inAreas
                .add(router));
    for (IgpArea area : database.areas()) {
      for (Pseudonode lan : area.pseudonodes()) {
        for (String id : lan.routers()) {
          Advertised member = byId.get(id);
          if (member != null
              && lan.prefix() != null
              && adjacencies(member).anyMatch(each -> each.neighbour().equals(lan.id()))) {
            member.lans.add(lan.prefix());
          }
        }
      }
    }
    return byId;
  }

  private static NodeRecord node(Advertised advertised) {
    NodeRecord.Builder node = NodeRecord.builder(advertised.inAreas.get(0).id());
    Set<Prefix> prefixes = new TreeSet<>(advertised.lans);
    advertised.externals.forEach(each -> prefixes.add(each.prefix()));
    for (IgpRouter router : Lists.reverse(advertised.inAreas)) {
      router.prefixes().stream()
          .filter(each -> each.type() != IgpPrefix.RouteType.INTER_AREA)
          .forEach(each -> prefixes.add(each.prefix()));
      if (!router.name().isEmpty()) {
        node.name(router.name());
      }
      SegmentRouting segments = router.segmentRouting();
      segments.msd().ifPresent(node::maxLabels);
      segments.sidIndex().stream()
          .filter(index -> index <= IpAddresses.MAX_LABEL)
          .forEach(node::sidIndex);
      segments.decapsulatingSids().stream().findFirst().ifPresent(node::srv6Sid);
      // RFC 8660 section 2.3 has blocks that overlap ignored.
      if (!segments.srgb().isEmpty() && LabelBlock.firstOverlap(segments.srgb()) < 0) {
        node.srgb(segments.srgb());
      }
    }
    return node.prefixes(prefixes).overloaded(refusesTransit(advertised)).build().values();
  }

  private static boolean refusesTransit(Advertised advertised) {
    long least = adjacencies(advertised).mapToLong(IgpTopology::igpMetric).min().orElse(0);
    return least >= advertised.maxMetric
        || advertised.inAreas.stream().anyMatch(router -> router.has(IgpRouter.Flag.OVERLOADED));
  }

  private static Stream<IgpAdjacency> adjacencies(Advertised advertised) {
    return advertised.inAreas.stream().flatMap(router -> router.adjacencies().stream());
  }

  private DirectionPair directions(IgpLink link) {
    List<Integer> risks = risks(link);
    return new DirectionPair(
        link.id(),
        link.forward().from().id(),
        link.back().from().id(),
        stated(link.forward(), risks),
        stated(link.back(), risks));
  }

  private Overlay<LinkDirection> stated(IgpLink.Direction direction, List<Integer> risks) {
    IgpAdjacency adjacency = direction.adjacency();
    TeFigures te = adjacency.te();
    LinkDirection.Builder stated =
        LinkDirection.builder()
            .igpMetric(igpMetric(adjacency))
            .metric(te.metric().orElse(igpMetric(adjacency)))
            .groups(
                groupNames.computeIfAbsent(
                    te.groups(), bits -> List.copyOf(Lists.transform(bits, String::valueOf))))
            .srlgs(te.srlgs().isEmpty() ? risks : union(risks, te.srlgs()))
            .addresses(direction.port().addresses());
    te.capacityMbps().ifPresent(stated::capacityMbps);
    if (classType < te.unreservedMbps().size()) {
      stated.availableMbps(te.unreservedMbps().get(classType));
    }
    te.availableMbps().ifPresent(stated::availableMbps);
    te.delayUs().ifPresent(us -> stated.delayMs(us / 1000.0));
    Optional.ofNullable(adjacency.labels().get(direction.to().id())).ifPresent(stated::label);
    Optional.ofNullable(adjacency.srv6Sids().get(direction.to().id())).ifPresent(stated::srv6Sid);
    return stated.build();
  }

  private static List<Integer> union(List<Integer> one, List<Integer> other) {
    return Stream.concat(one.stream(), other.stream())
        .distinct()
        .sorted(Integer::compareUnsigned)
        .toList();
  }

  private static long igpMetric(IgpAdjacency adjacency) {
    return adjacency.metric() == IgpAdjacency.ABSENT ? adjacency.ipv6Metric() : adjacency.metric();
  }

  /** The links of a LAN fail together with its switch, and those of one router with its port. */
  private static List<Integer> risks(IgpLink link) {
    Pseudonode lan = link.lan();
    if (lan == null || lan.routers().size() <= 2) {
      return List.of();
    }
    String segment = lan.prefix() == null ? lan.id() : lan.prefix().toString();
    return Stream.of("", link.forward().from().id(), link.back().from().id())
        .map(
            router ->
                Hashing.murmur3_32_fixed()
                    .hashString(segment + " " + router, StandardCharsets.UTF_8))
        // The upper half of the numbers keeps clear of those that people choose.
        .map(hash -> hash.asInt() | Integer.MIN_VALUE)
        .distinct()
        .sorted(Integer::compareUnsigned)
        .toList();
  }
}
