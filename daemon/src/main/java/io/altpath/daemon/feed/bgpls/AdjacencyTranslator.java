package io.altpath.daemon.feed.bgpls;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import com.google.common.collect.Lists;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.wire.bgp.LinkStateAttribute;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.AdjacencySid;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.NodeDescriptor;
import io.altpath.daemon.wire.bgp.TeAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Turns a router's Link NLRIs into its adjacencies. One adjacency may come as several: for each
 * family, topology or producer, or because an older description was never withdrawn.
 */
final class AdjacencyTranslator {
  static final int IPV6_TOPOLOGY = 2;

  private static final int ISIS_IPV6_OR_SET = 0x80 | 0x08;
  private static final int ISIS_BACKUP = 0x40;
  private static final int OSPF_GROUP = 0x10;
  private static final int OSPF_OR_SRV6_BACKUP = 0x80;

  private static final Comparator<String> IPV4_FIRST =
      Comparator.comparing((String address) -> address.contains(":"))
          .thenComparing(Comparator.naturalOrder());

  /** The NLRIs of one adjacency, the newest first. */
  private static final class Parts {
    final List<Advertisement> all = new ArrayList<>(1);
    List<String> localAddresses;
    List<String> remoteAddresses;
    long localId;
    long remoteId;

    Parts(Advertisement advertisement, Nlri.HalfLink link) {
      all.add(advertisement);
      localAddresses = union(link.localAddresses(), List.of());
      remoteAddresses = union(link.remoteAddresses(), List.of());
      LinkStateAttribute.OfLink attribute = advertisement.attribute().link();
      localId = link.localId() != 0 ? link.localId() : attribute.localId();
      remoteId = link.localId() != 0 ? link.remoteId() : attribute.remoteId();
    }

    /** Unnumbered interfaces may share a borrowed address, so ids decide where both have one. */
    boolean isSameInterface(Parts other) {
      if (localId != 0 && other.localId != 0) {
        return localId == other.localId;
      }
      return !Collections.disjoint(localAddresses, other.localAddresses)
          || (isAnonymous() && other.isAnonymous());
    }

    boolean isAnonymous() {
      return localId == 0 && localAddresses.isEmpty();
    }

    boolean hasOnlyIpv6() {
      return metric(0) == IgpAdjacency.ABSENT
          || (!localAddresses.isEmpty() && localAddresses.get(0).contains(":"));
    }

    void add(Parts other) {
      all.addAll(other.all);
      localAddresses = union(localAddresses, other.localAddresses);
      remoteAddresses = union(remoteAddresses, other.remoteAddresses);
      localId = localId != 0 ? localId : other.localId;
      remoteId = remoteId != 0 ? remoteId : other.remoteId;
    }

    long metric(int topology) {
      for (Advertisement each : all) {
        if (each.nlri().topology() == topology) {
          return each.attribute().link().igpMetric();
        }
      }
      return IgpAdjacency.ABSENT;
    }

    /** The one of the standard topology, if there is one. */
    Advertisement standard() {
      for (Advertisement each : all) {
        if (each.nlri().topology() == 0) {
          return each;
        }
      }
      return all.get(0);
    }

    private static List<String> union(List<String> one, List<String> other) {
      return one.size() < 2 && other.isEmpty()
          ? one
          : Stream.concat(one.stream(), other.stream()).distinct().sorted(IPV4_FIRST).toList();
    }
  }

  private final NodeDescriptor node;
  private final RouterIds ids;

  AdjacencyTranslator(NodeDescriptor node, RouterIds ids) {
    this.node = node;
    this.ids = ids;
  }

  /** Passes over what is no link, and a link with no IGP metric. */
  List<IgpAdjacency> translate(List<Advertisement> advertised) {
    Map<NodeDescriptor, List<Parts>> byNeighbour = new TreeMap<>();
    for (Advertisement each : Lists.reverse(advertised)) {
      if (each.nlri().subject() instanceof Nlri.HalfLink link
          && each.attribute().link().igpMetric() != ABSENT
          && isRouted(each.nlri())) {
        addOrJoin(
            byNeighbour.computeIfAbsent(link.remote(), key -> new ArrayList<>(1)),
            new Parts(each, link));
      }
    }
    List<IgpAdjacency> adjacencies = new ArrayList<>();
    byNeighbour.forEach(
        (far, parallel) -> {
          joinFamilies(parallel);
          parallel.forEach(parts -> adjacencies.add(adjacency(far, parts)));
        });
    return adjacencies;
  }

  /** Whether it is in a topology that unicast traffic follows. */
  static boolean isRouted(Nlri nlri) {
    return nlri.topology() == 0 || nlri.topology() == IPV6_TOPOLOGY;
  }

  private static void addOrJoin(List<Parts> parallel, Parts parts) {
    for (Parts known : parallel) {
      if (parts.isSameInterface(known)) {
        known.add(parts);
        return;
      }
    }
    parallel.add(parts);
  }

  /** With no ids, the two families of one link look like two links, which would back each other. */
  private static void joinFamilies(List<Parts> parallel) {
    if (parallel.size() == 2
        && parallel.get(0).hasOnlyIpv6() != parallel.get(1).hasOnlyIpv6()
        && (parallel.get(0).localId == 0 || parallel.get(1).localId == 0)) {
      Parts ipv6 = parallel.remove(parallel.get(0).hasOnlyIpv6() ? 0 : 1);
      parallel.get(0).add(ipv6);
    }
  }

  private IgpAdjacency adjacency(NodeDescriptor far, Parts parts) {
    Map<String, Integer> labels = new HashMap<>();
    Map<String, String> srv6Sids = new HashMap<>();
    // A protected SID lets the router take a detour of its own, so it is the second choice.
    for (boolean backup : new boolean[] {false, true}) {
      for (Advertisement each : parts.all) {
        for (AdjacencySid sid : each.attribute().link().sids()) {
          if (isProtected(sid) == backup) {
            addSid(sid, far, labels, srv6Sids);
          }
        }
      }
    }

    return new IgpAdjacency(
        far.isLan() ? IgpAdjacency.Kind.LAN : IgpAdjacency.Kind.POINT_TO_POINT,
        ids.of(far),
        parts.metric(0),
        parts.metric(IPV6_TOPOLOGY),
        new Port(parts.localAddresses, parts.localId),
        far.isLan() ? Port.UNKNOWN : new Port(parts.remoteAddresses, parts.remoteId),
        null,
        figures(parts.standard().attribute().te()),
        labels,
        srv6Sids.isEmpty() ? Map.of() : srv6Sids);
  }

  private void addSid(
      AdjacencySid sid,
      NodeDescriptor far,
      Map<String, Integer> labels,
      Map<String, String> srv6Sids) {
    boolean isis = node.protocol().isIsis();
    if (sid.neighbour() == ABSENT && far.isLan() && isis) {
      return; // Only OSPF's leads to the designated router.
    }
    String to = ids.of(node, sid.neighbour() == ABSENT ? far.router() : sid.neighbour());
    if (sid.label() == ABSENT) {
      srv6Sids.putIfAbsent(to, sid.srv6Sid());
    } else if ((sid.flags() & (isis ? ISIS_IPV6_OR_SET : OSPF_GROUP)) == 0) {
      labels.putIfAbsent(to, sid.label());
    }
  }

  private boolean isProtected(AdjacencySid sid) {
    boolean isisLabel = node.protocol().isIsis() && sid.label() != ABSENT;
    return (sid.flags() & (isisLabel ? ISIS_BACKUP : OSPF_OR_SRV6_BACKUP)) != 0;
  }

  private static TeFigures figures(TeAttributes te) {
    return new TeFigures(
        te.metric() < 0 ? OptionalLong.empty() : OptionalLong.of(te.metric()),
        te.capacityMbps() < 0 ? OptionalDouble.empty() : OptionalDouble.of(te.capacityMbps()),
        te.availableMbps() < 0 ? OptionalDouble.empty() : OptionalDouble.of(te.availableMbps()),
        te.unreservedMbps(),
        te.delayUs() < 0 ? OptionalLong.empty() : OptionalLong.of(te.delayUs()),
        te.groups(),
        te.srlgs());
  }
}
